// Finds the placeholders in a fixed script, and puts names in their place.
import type { Node } from "oxc-parser";
import { type AnalysedScript, isName, type NameNode } from "../../../../syntax/modules/scopes.js";
import { byStart, overlaps, type Span, type TextEdit } from "../../../../text/edits.js";
import { countAtMost } from "../../../../text/lines.js";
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

/** Returns a function that tells which of the sorted `edits` wrote a placeholder. */
export function findEditsOfPlaceholders<Edit extends TextEdit>(
  edits: readonly Edit[],
): (placeholder: Span) => Edit | undefined {
  let growth = 0;
  const newStarts = edits.map(({ start, end, text }) => {
    const newStart = start + growth;
    growth += text.length - (end - start);
    return newStart;
  });
  return ({ start }) => edits[countAtMost(newStarts, start, (newStart) => newStart) - 1];
}

/** `{ a }` and `export { a }` keep their key or exported name, and are as short as they can be. */
export function fitToShorthand(
  { parentOf, text }: AnalysedScript,
  node: NameNode,
  edit: TextEdit,
  placeholderNames: readonly string[],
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
    ? placeholderNames[indexOfPlaceholder(node.name) ?? -1]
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
