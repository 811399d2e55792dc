import type { Finding } from "../../rules/contract/matcher.js";
import type { Rule } from "../../rules/contract/rule.js";
import { mapSpanToOriginal } from "../../text/diff/changed-ranges.js";
import type { Span } from "../../text/edits.js";
import { positionAt } from "../../text/lines.js";
import type { Excerpt, Violation } from "../types/plan.js";
import { type FileState, originalLineStarts } from "./file-state.js";
import { copyString } from "./messages.js";

/** "refused" is a fix that the reviewer turned down. */
export type FixStatus = "fixed" | "refused" | "unfixable";

export interface FindingRecord {
  readonly violation: Violation;
  readonly status: FixStatus;
  /** The match and its edits, in the text that the rule saw. Absent for a violation by a path. */
  readonly finding?: Finding;
  readonly originalSpan?: Span;
}

/** What a rule has to say about a match or a path. */
export interface Verdict {
  readonly rule: Rule;
  readonly message: string;
  readonly status: FixStatus;
}

/** `index` is the number of earlier violations in the file. */
export function recordMatch(
  verdict: Verdict,
  file: FileState,
  finding: Finding,
  index: number,
): FindingRecord {
  const { path, text } = file.original;
  const originalSpan = mapSpanToOriginal(file.ranges, finding);
  const lineStarts = originalLineStarts(file, originalSpan.end);
  const violation = toViolation(verdict, path, locateSpan(text, lineStarts, originalSpan, index));
  return { violation, status: verdict.status, finding, originalSpan };
}

export function recordPath(verdict: Verdict, path: string): FindingRecord {
  const nowhere = { line: null, column: null, endLine: null, endColumn: null };
  return { violation: toViolation(verdict, path, nowhere), status: verdict.status };
}

function toViolation(
  { rule, message, status }: Verdict,
  path: string,
  { line, column, endLine, endColumn, excerpt }: ViolationPosition,
): Violation {
  const { id, severity } = rule;
  const fixable = status !== "unfixable";
  return { rule: id, severity, message, path, line, column, endLine, endColumn, fixable, excerpt };
}

type ViolationPosition = Pick<Violation, "line" | "column" | "endLine" | "endColumn" | "excerpt">;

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
