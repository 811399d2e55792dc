// Finds the placeholders in a fixed script, and puts names in their place.
import type { Node } from "oxc-parser";
import type { NewImport } from "../../../../syntax/modules/edit/style.js";
import { type AnalysedScript, isName, type NameNode } from "../../../../syntax/modules/scopes.js";
import { byStart, overlaps, type Span, type TextEdit } from "../../../../text/edits.js";
import { indexOfPlaceholder } from "../rule/names.js";

/** In source order. A shorthand's key and value are two nodes, of which the value is listed. */
export function listPlaceholders({ nodes, parentOf }: AnalysedScript): NameNode[] {
  const isKey = (node: Node, parent = parentOf(node)): boolean =>
    (parent?.type === "Property" && parent.shorthand && parent.value !== node) ||
    (parent?.type === "ExportSpecifier" && parent.local !== node);
  return nodes
    .filter(isName)
    .filter((node) => indexOfPlaceholder(node.name) !== undefined && !isKey(node))
    .sort(byStart);
}

/** `{ a }` and `export { a }` keep their key or exported name, and are as short as they can be. */
export function fitToShorthand(
  { parentOf, text }: AnalysedScript,
  node: NameNode,
  edit: TextEdit,
  imports: readonly NewImport[],
  isNew: (span: Span) => boolean,
): TextEdit {
  const parent = parentOf(node);
  const isExport = parent?.type === "ExportSpecifier";
  const key = isExport
    ? parent.exported
    : parent?.type === "Property" && !parent.computed
      ? parent.key
      : undefined;
  if (!key || !parent) return edit;
  const isShorthand = key.start === node.start;
  const name = isShorthand
    ? imports[indexOfPlaceholder(node.name) ?? -1]?.local
    : text.slice(key.start, key.end);
  const span = { start: Math.min(key.start, edit.start), end: Math.max(key.end, edit.end) };
  // A key that the file itself spelt out stays so.
  const separator = isExport ? edit.end : key.end;
  if (name === edit.text && (isShorthand || isNew({ start: separator, end: separator })))
    return { ...span, text: name };
  return isShorthand
    ? { ...edit, text: isExport ? `${edit.text} as ${name}` : `${name}: ${edit.text}` }
    : edit;
}

/** A rewritten declaration may hold placeholders of its own: `const { a } = require("m"), b = …`. */
export function mergeEdits(
  text: string,
  importEdits: readonly TextEdit[],
  nameEdits: readonly TextEdit[],
): TextEdit[] {
  const isInside = (inner: Span, outer: Span): boolean =>
    outer.start < outer.end && overlaps(inner, outer);
  const merged = importEdits.map((outer) => {
    let newText = outer.text;
    for (const inner of nameEdits.filter((edit) => isInside(edit, outer)))
      newText = newText.replace(text.slice(inner.start, inner.end), () => inner.text);
    return { ...outer, text: newText };
  });
  const others = nameEdits.filter((inner) => !importEdits.some((outer) => isInside(inner, outer)));
  return [...merged, ...others].sort((a, b) => byStart(a, b) || a.end - b.end);
}
