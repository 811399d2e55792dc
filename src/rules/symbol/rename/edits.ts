import { ts } from "ts-morph";
import type { TextEdit } from "../../../text/edits.js";
import type { NameUse } from "../search/meaning/uses.js";
import { type NameNode, nameStart } from "../search/syntax/name-nodes.js";

/** `uses` are the node's uses of the symbol. A shorthand is expanded if only one side is renamed. */
export function createRenameEdit(node: NameNode, uses: NameUse[], newName: string): TextEdit {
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
