import type { Span } from "../../../text/edits.js";
import type { Node } from "../syntax/node.js";
import type { Page } from "./page.js";

const LISTS =
  /^(?:arguments|array|object|named_imports|export_clause|argument_list|list|set|dictionary|literal_value)$|parameters$|_pattern$/;

export function isListItem({ parent }: Node): boolean {
  return LISTS.test(parent?.kind ?? "") && /^[([{<]$/.test(parent?.first?.kind ?? "");
}

function spaceAfter(text: string, offset: number): number {
  let end = offset;
  while (text[end] === " " || text[end] === "\t") end++;
  return end;
}

function spaceBefore(text: string, offset: number): number {
  let start = offset;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return start;
}

/** Code to delete, with the semicolon or comma that ends it on its line. */
export function withSeparator({ text }: Page, span: Span, node: Node): Span {
  const at = spaceAfter(text, span.end);
  const ends = isListItem(node)
    ? text[at] === ","
    : text[at] === ";" && (at < node.end || node.next?.kind === ";");
  if (ends) return { start: span.start, end: at + 1 };
  const { next } = node;
  const commaOnNextLine = isListItem(node) && next?.kind === "," && next.index === node.index + 1;
  return { start: span.start, end: commaOnNextLine ? next.end : span.end };
}

/** Code to delete, with the space that it would leave behind: its lines, if it has them to itself. */
export function withSpace({ text }: Page, span: Span): Span {
  const start = spaceBefore(text, span.start);
  const end = spaceAfter(text, span.end);
  const ending = /^\r?\n/.exec(text.slice(end, end + 2))?.[0];
  const startsLine = start === 0 || text[start - 1] === "\n";
  if (startsLine && ending) return { start, end: end + ending.length };
  if (startsLine && end === text.length) {
    return { start: Math.max(0, start - (text[start - 2] === "\r" ? 2 : 1)), end };
  }
  const endsRun = ending !== undefined || end === text.length || /[)\]>]/.test(text[end] ?? "");
  if (endsRun) return { start, end };
  return startsLine || start < span.start || /[([{]/.test(text[start - 1] ?? "")
    ? { start: span.start, end }
    : span;
}

export function onlySpaceBetween({ text }: Page, from: number, to: number): boolean {
  return spaceAfter(text, from) >= to;
}
