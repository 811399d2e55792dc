import { ts } from "ts-morph";
import { addToGroup, groupBy } from "../../base/multimap.js";
import { compareNames } from "../../base/paths.js";
import type { TextEdit } from "../../text/edits.js";
import type { ProjectFindings } from "../contract/matcher.js";
import { pathOfNode } from "./compiler/locations.js";
import type { NameUse } from "./search/meaning/uses.js";
import type { SymbolSearch } from "./search/search.js";
import { type NameNode, nameNodeOf, nameStart } from "./search/syntax/name-nodes.js";

/** Turns the symbol's uses into places in the user's files and, for a rename, into edits of those. */
export function toMatchesAndEdits(
  search: SymbolSearch,
  uses: readonly NameUse[],
): Pick<ProjectFindings, "matches" | "edits"> {
  const { rule, files } = search.program;
  const { name, newName } = rule;
  const usesByNode = groupBy(uses, (use) => use.node);
  // A ban reports the references, but not the declaration itself.
  const allowed = new Set(newName ? [] : search.target.map(nameNodeOf));
  const references = [...usesByNode.keys()]
    .filter((node) => !allowed.has(node))
    .map((node) => ({ node, path: pathOfNode(files, node), start: nameStart(node) }))
    .sort((a, b) => compareNames(a.path, b.path) || a.start - b.start);
  const matches = references.map(({ path, start }) => ({ path, start, end: start + name.length }));
  if (!newName) return { matches };

  const edits = new Map<string, TextEdit[]>();
  for (const { node, path } of references)
    addToGroup(edits, path, createRenameEdit(node, usesByNode.get(node) ?? [], newName));
  return { matches, edits };
}

/** `uses` are the node's uses of the symbol. A shorthand is expanded if only one side is renamed. */
function createRenameEdit(node: NameNode, uses: NameUse[], newName: string): TextEdit {
  const { parent, text: oldName } = node;
  const start = nameStart(node);
  const end = start + oldName.length;
  const isSpecifier = ts.isImportOrExportSpecifier(parent);
  if (isSpecifier && parent.propertyName) {
    const otherSide = parent.name === node ? parent.propertyName : parent.name;
    // Write `a` rather than `a as a`, unless that would delete a comment.
    if (ts.isIdentifier(otherSide) && otherSide.text === newName && !parent.getText().includes("/"))
      return { start: parent.propertyName.getStart(), end: parent.name.end, text: newName };
  }
  const side = uses.length === 1 ? uses[0]?.side : undefined;
  if (side === undefined) return { start, end, text: newName };
  const sides = side === "left" ? [newName, oldName] : [oldName, newName];
  return { start, end, text: sides.join(isSpecifier ? " as " : ": ") };
}
