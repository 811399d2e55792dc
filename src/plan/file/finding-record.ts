import type { Finding } from "../../rules/contract/matcher.js";
import type { Rule } from "../../rules/contract/rule.js";
import { mapSpanToOriginal } from "../../text/diff/changed-ranges.js";
import type { Span } from "../../text/edits.js";
import type { Violation } from "../types/plan.js";
import { type FileState, originalLineStarts } from "./file-state.js";
import { locateSpan, type ViolationPosition } from "./positions.js";

/** "refused" is a fix that the reviewer turned down. */
export type FixStatus = "fixed" | "refused" | "unfixable";

/** A violation, and what became of it. */
export interface FindingRecord {
  readonly violation: Violation;
  readonly status: FixStatus;
  /** The match and its edits, in the text that the rule saw. Absent for a violation by a path. */
  readonly finding?: Finding;
  /** The match in the original text. */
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
