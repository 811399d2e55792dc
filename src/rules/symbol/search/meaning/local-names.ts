import { findSegment, isInTemplate } from "../../../../syntax/templates/code/source-map.js";
import { isComponent } from "../../compiler/file-host.js";
import type { LoadedProgram } from "../../compiler/program.js";
import { findMarkupOffsets } from "../syntax/markup.js";
import { findNameNodes, isScopedName, type NameNode } from "../syntax/name-nodes.js";

/**
 * True if an import in a component must keep its local name, as in `New as Old`: where part of the
 * template was not read and has either name, or where the template cannot take the new one.
 */
export function keepsLocalName({ rule, files }: LoadedProgram, node: NameNode): boolean {
  const { name, newName } = rule;
  const file = node.getSourceFile();
  const path = files.pathOf(file.fileName) ?? "";
  const translation = isComponent(path) ? files.templates.translationOf(path) : undefined;
  // An auto-import is in no file, so it has no local name to keep.
  if (!translation || newName === undefined || !findSegment(translation, node.getStart()))
    return false;
  const text = files.textOf(path) ?? "";
  const isUnread = translation.unread.some(
    ({ start, end, kind }) =>
      kind === "elsewhere" ||
      [name, newName].some((each) => findMarkupOffsets(text.slice(start, end), each).length > 0),
  );
  if (isUnread || translation.lookups.some(({ names }) => names.includes(newName))) return true;

  const [uses = [], others = []] = [name, newName].map((each) =>
    findNameNodes(file, each).filter(isScopedName),
  );
  const isUnspellable = (use: NameNode): boolean => {
    const { site, role } = findSegment(translation, use.getStart()) ?? {};
    return (
      !!site &&
      site.spell(site.names.map((each, index) => (index === role ? newName : each))) === undefined
    );
  };
  const involvesTemplate = [...uses, ...others].some((use) =>
    isInTemplate(translation, use.getStart()),
  );
  return uses.some(isUnspellable) || (others.length > 0 && involvesTemplate);
}
