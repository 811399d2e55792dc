import { compareNames } from "../../base/paths.js";
import type { Rule } from "../../rules/contract/rule.js";
import { type ChangedRange, mapSpanToEdited } from "../../text/diff/changed-ranges.js";
import type { Span } from "../../text/edits.js";
import { countAtMost, findLineStarts } from "../../text/lines.js";
import { type FindingRecord, locateSpan } from "../file/finding-record.js";
import type { Violation } from "../types/plan.js";
import type { OverlayFile } from "./overlay.js";

/** What one rule has reported in one file. The spans are in the original text. */
interface ReportedSpans {
  pass: number;
  inThisPass: Span[];
  /** Sorted. Each end is the greatest so far, so that one binary search finds any overlap. */
  inEarlierPasses: Span[];
}

interface FileViolations {
  readonly all: Violation[];
  readonly reportedByRule: Map<string, ReportedSpans>;
  /** What the latest pass of each rule left unfixed. `span` is in the file's present text. */
  unfixed: { readonly violation: Violation; span: Span | undefined }[];
}

/** Collects violations over all passes: each one once, and those that would remain after the fixes. */
export class ViolationStore {
  readonly #openFiles = new Map<OverlayFile, FileViolations>();
  readonly #violations: Violation[][] = [];
  readonly #remaining: Violation[][] = [];
  /** How many findings have been added. */
  size = 0;

  add(file: OverlayFile, pass: number, record: FindingRecord): void {
    this.size++;
    let stored = this.#openFiles.get(file);
    if (!stored) {
      stored = { all: [], reportedByRule: new Map(), unfixed: [] };
      this.#openFiles.set(file, stored);
    }
    const { violation, status, finding } = record;
    if (markIfNew(stored, pass, record)) stored.all.push(violation);
    if (status !== "fixed") stored.unfixed.push({ violation, span: finding });
  }

  /** Call this before rules look at a file again, as they will report anew what is still there. */
  forgetUnfixed(file: OverlayFile, rules: readonly Rule[], about: "text" | "path"): void {
    const stored = this.#openFiles.get(file);
    if (!stored?.unfixed.length) return;
    const ids = new Set(rules.map(({ id }) => id));
    stored.unfixed = stored.unfixed.filter(
      ({ violation, span }) => !ids.has(violation.rule) || (span ? "text" : "path") !== about,
    );
  }

  /** Moves the unfixed violations along with the text around them. */
  followEdit(file: OverlayFile, changed: readonly ChangedRange[]): void {
    for (const unfixed of this.#openFiles.get(file)?.unfixed ?? [])
      unfixed.span &&= mapSpanToEdited(changed, unfixed.span);
  }

  /** Call this once no rule will touch the file again, while the overlay still has its text. */
  close(file: OverlayFile): void {
    const stored = this.#openFiles.get(file);
    if (!stored) return;
    this.#openFiles.delete(file);
    this.#violations.push(stored.all.sort(byPosition));
    if (file.deleted || stored.unfixed.length === 0) return;
    const text = file.state?.ranges.length ? file.state.text : undefined;
    const starts = findLineStarts(text ?? "");
    const remaining = stored.unfixed.map(({ violation, span }, index) => {
      if (text === undefined && file.path === violation.path) return violation;
      const position = span && text !== undefined ? locateSpan(text, starts, span, index) : {};
      return { ...violation, path: file.path, ...position };
    });
    this.#remaining.push(remaining.sort(byPosition));
  }

  /** The violations of the closed files, by path and position. */
  sorted(): { violations: Violation[]; remaining: Violation[] } {
    const flatten = (groups: Violation[][]): Violation[] =>
      groups.sort((a, b) => compareNames(a[0]?.path ?? "", b[0]?.path ?? "")).flat();
    return { violations: flatten(this.#violations), remaining: flatten(this.#remaining) };
  }
}

/** False when a later pass finds the same match again, or finds what the rule's own fix left there. */
function markIfNew(
  { all, reportedByRule }: FileViolations,
  pass: number,
  { violation, originalSpan }: FindingRecord,
): boolean {
  const { rule } = violation;
  if (!originalSpan) return !all.some((other) => other.rule === rule && other.line === null);
  const reported = reportedByRule.get(rule) ?? { pass, inThisPass: [], inEarlierPasses: [] };
  reportedByRule.set(rule, reported);
  if (reported.pass !== pass) {
    let end = 0;
    reported.inEarlierPasses = [...reported.inEarlierPasses, ...reported.inThisPass]
      .sort((a, b) => a.start - b.start)
      .map((span) => ({ start: span.start, end: (end = Math.max(end, span.end)) }));
    Object.assign(reported, { pass, inThisPass: [] });
  }
  const earlier = reported.inEarlierPasses;
  const nearest = earlier[countAtMost(earlier, originalSpan.end, ({ start }) => start) - 1];
  if (nearest && nearest.end >= originalSpan.start) return false;
  reported.inThisPass.push(originalSpan);
  return true;
}

function byPosition(a: Violation, b: Violation): number {
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}
