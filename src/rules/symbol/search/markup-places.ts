import { placeAt, type Place } from "../../../text/messages/notices.js";
import { isComponent } from "../compiler/file-host.js";
import { findWordOffsets } from "../compiler/identifiers.js";
import { pathOfNode } from "../compiler/locations.js";
import { ownerNodeOf } from "./meaning/declarations.js";
import type { NameUse } from "./meaning/uses.js";
import type { SymbolSearch } from "./search.js";
import { findMarkupOffsets, isMarkupFile, toVueKebabCase } from "./syntax/markup.js";
import { isTopLevelDeclaration } from "./syntax/scopes.js";

/** The places in markup that may refer to the symbol and are not followed, by the reason for that. */
export async function findMarkupPlaces(
  search: SymbolSearch,
  symbolUses: NameUse[],
): Promise<Record<string, Place[]>> {
  const { rule, files } = search.program;
  const markupFiles = await findMarkupFiles(search, symbolUses);
  const read = await files.project.open(markupFiles);
  const places = markupFiles.flatMap((path) => {
    const text = read(path) ?? "";
    const [first] = (isComponent(path) ? findMarkupOffsets : findWordOffsets)(text, rule.name);
    return first === undefined ? [] : [placeAt(path, text, first)];
  });
  return { "is in markup, where references are not followed": places };
}

async function findMarkupFiles(search: SymbolSearch, symbolUses: NameUse[]): Promise<string[]> {
  const { rule, files } = search.program;
  const { project } = files;
  // A component's markup sees the top-level names of its script. The search does not rename the
  // local name of an import that the markup uses, so that one is not among `symbolUses`.
  const declaring = symbolUses
    .filter(({ node, side }) => side !== "left" && isTopLevelDeclaration(node))
    .map(({ node }) => pathOfNode(files, node))
    .filter(isComponent);
  if (search.isLocal) return declaring;

  const isMember = [...search.group].some(ownerNodeOf);
  const searched = new Set(search.uses.map(({ node }) => pathOfNode(files, node)));
  const others = project.paths.filter(
    (path) => isMarkupFile(path) || (isComponent(path) && (isMember || !searched.has(path))),
  );
  const withName = await project.filterByLiterals(others, [rule.name, toVueKebabCase(rule.name)]);
  return [...new Set([...declaring, ...withName])].sort();
}
