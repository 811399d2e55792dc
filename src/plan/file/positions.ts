import type { Span } from "../../text/edits.js";
import { positionAt } from "../../text/lines.js";
import type { Excerpt, Violation } from "../types/plan.js";

export type ViolationPosition = Pick<
  Violation,
  "line" | "column" | "endLine" | "endColumn" | "excerpt"
>;

/** Past this many in one file, violations go without an excerpt. */
const EXCERPTS_PER_FILE = 200;
const EXCERPT_LENGTH = 160;

/** The lines, columns and excerpt of a span, which is violation number `index` in its file. */
export function locateSpan(
  text: string,
  lineStarts: readonly number[],
  span: Span,
  index: number,
): ViolationPosition {
  const { line, column } = positionAt(lineStarts, span.start);
  const end = positionAt(lineStarts, span.end);
  const excerpt = index < EXCERPTS_PER_FILE ? cutExcerpt(text, span, column - 1) : undefined;
  return { line, column, endLine: end.line, endColumn: end.column, excerpt };
}

function cutExcerpt(text: string, span: Span, offsetInLine: number): Excerpt {
  const charactersBefore = offsetInLine > 100 ? 40 : offsetInLine;
  const from = span.start - charactersBefore;
  const window = text.slice(from, from + EXCERPT_LENGTH);
  const lineEnd = window.indexOf("\n", charactersBefore);
  const line = lineEnd === -1 ? window : window.slice(0, lineEnd).replace(/\r$/, "");
  const prefix = charactersBefore < offsetInLine ? "…" : "";
  const suffix = lineEnd === -1 && from + EXCERPT_LENGTH < text.length ? "…" : "";
  const start = prefix.length + charactersBefore;
  const end = prefix.length + Math.min(line.length, span.end - from);
  return { text: copyString(prefix + line + suffix), start, end };
}

/** In V8, a slice keeps alive the whole string that it was cut from. This copy does not. */
export function copyString(text: string): string {
  return ` ${text}`.slice(1);
}
