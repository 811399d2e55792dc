import { isComponent } from "../../compiler/file-host.js";
import type { LoadedProgram } from "../../compiler/program.js";
import { findMarkupOffsets } from "../syntax/markup.js";
import type { NameNode } from "../syntax/name-nodes.js";

/** Markup is not rewritten, so in a component whose markup has either name, an import keeps its own. */
export function keepsLocalName({ rule, files }: LoadedProgram, node: NameNode): boolean {
  const path = files.pathOf(node.getSourceFile().fileName) ?? "";
  if (!isComponent(path) || rule.newName === undefined) return false;
  const text = files.textOf(path) ?? "";
  return [rule.name, rule.newName].some((name) => findMarkupOffsets(text, name).length > 0);
}
