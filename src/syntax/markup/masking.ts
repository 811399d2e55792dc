// Each of these hides parts of a text from a parser or a pattern, and keeps every offset.
import { applyEdits, type Span } from "../../text/edits.js";

/** Turns all but the line breaks into spaces. */
export function blankOut(text: string): string {
  return text.replace(/[^\r\n]+/g, (line) => " ".repeat(line.length));
}

/** Turns a text into one word, which has no meaning in any markup. */
export function maskAsWord(text: string): string {
  return "x".repeat(text.length);
}

/** The spans must be sorted, and must not overlap. */
export function maskSpans(text: string, spans: readonly Span[], mask = blankOut): string {
  const edits = spans.map(({ start, end }) => ({ start, end, text: mask(text.slice(start, end)) }));
  return applyEdits(text, edits);
}

/**
 * Masks each `opener` that no `closer` follows. It would otherwise hide the rest of the text, or
 * cost a search to the end of it. Both patterns need the `g` flag.
 */
export function maskUnclosed(text: string, opener: RegExp, closer: RegExp): string {
  const lastCloser = Math.max(0, findLastMatch(text, closer));
  return text.slice(0, lastCloser) + text.slice(lastCloser).replace(opener, maskAsWord);
}

/** Returns the offset of the last match of a pattern that has the `g` flag, or -1. */
export function findLastMatch(text: string, pattern: RegExp): number {
  let offset = -1;
  for (const match of text.matchAll(pattern)) offset = match.index;
  return offset;
}
