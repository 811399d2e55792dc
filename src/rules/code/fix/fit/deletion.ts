import type { Span } from "../../../../text/edits.js";
import type { MatchFix } from "../model/fix.js";
import { isListItem } from "../model/node-kinds.js";

export function skipSpaces(text: string, offset: number): number {
  let end = offset;
  while (text[end] === " " || text[end] === "\t") end++;
  return end;
}

/** Extends a deletion over the semicolon or comma that ends the deleted code. */
export function extendOverSeparator(text: string, { start, end, node }: MatchFix): Span {
  const at = skipSpaces(text, end);
  const { next } = node;
  const isSeparator = isListItem(node)
    ? text[at] === ","
    : text[at] === ";" && (at < node.end || next?.kind === ";");
  if (isSeparator) return { start, end: at + 1 };
  const hasCommaOnNextLine =
    isListItem(node) && next?.kind === "," && next.index === node.index + 1;
  return { start, end: hasCommaOnNextLine ? next.end : end };
}

/** Extends a deletion over the space that it would leave, or its lines if they become empty. */
export function extendOverSpace(text: string, span: Span): Span {
  let { start } = span;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  const end = skipSpaces(text, span.end);
  const lineEnding = /^\r?\n/.exec(text.slice(end, end + 2))?.[0];
  const startsLine = start === 0 || text[start - 1] === "\n";
  if (startsLine && lineEnding) return { start, end: end + lineEnding.length };
  if (startsLine && end === text.length)
    return { start: Math.max(0, start - (text[start - 2] === "\r" ? 2 : 1)), end };
  if (lineEnding || end === text.length || /[)\]>]/.test(text.charAt(end))) return { start, end };
  const isSeparated = startsLine || start < span.start || /[([{]/.test(text.charAt(start - 1));
  return isSeparated ? { start: span.start, end } : span;
}
