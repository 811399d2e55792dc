import type { ProgressOptions } from "../base/concurrency.js";
import { relativeTo } from "../base/paths.js";
import type { Config } from "../config/config.js";
import type { LiteralScan, RequiredLiterals } from "../files/search/literal-scan.js";
import { type Selection } from "../files/select.js";
import { linesInText } from "../files/selection/inventory.js";
import type { PickOptions } from "../files/selection/scope.js";
import { NEEDS_ENCODING, passesContentFilters } from "../files/sources/texts.js";
import type { Rule } from "../rules/contract/rule.js";
import type { Span, TextEdit } from "../text/edits.js";
import { countAtMost } from "../text/lines.js";
import type { Draft } from "./draft.js";
import type { Ledger } from "./ledger.js";
import { needsUnstaged } from "./messages.js";
import type { Overlay, OverlayFile } from "./overlay.js";
import { suppressionsOf } from "./suppression.js";
import type { Reviewer } from "./types/review.js";

/** What the stages of one plan share. */
export interface Run {
  readonly config: Config;
  /** The rules that take part. `OverlayFile.hits` indexes this. */
  readonly rules: readonly Rule[];
  /** The literals of each rule, and the search for them. */
  readonly needs: readonly RequiredLiterals[];
  readonly scan: LiteralScan;
  readonly selection: Selection;
  readonly overlay: Overlay;
  readonly ledger: Ledger;
  readonly notices: Set<string>;
  /** The plan will be reported, and never written. */
  readonly reportOnly: boolean;
  readonly supervision: ProgressOptions;
  readonly reviewer: Reviewer | undefined;
  /** Applies to what a one-off's rule about paths picks. */
  readonly refinement: PickOptions;
  /** Files that must be neither edited nor moved, by their paths before the run, with the reason. */
  readonly frozen: ReadonlyMap<string, string>;
}

/** One rule, in one pass. */
export interface Turn {
  readonly rule: Rule;
  readonly pass: number;
}

export function skip(run: Run, file: OverlayFile, reason: string | undefined): void {
  const { skipped } = run.selection;
  if (reason && !skipped.has(file.firstPath)) skipped.set(file.firstPath, reason);
}

export function selects(run: Run, rule: Rule, file: OverlayFile): boolean {
  return rule.includesPath(relativeTo(run.selection.base, file.path));
}

/** The rule's `containing` and `lacking`. */
export function admits(run: Run, rule: Rule, file: OverlayFile, draft: Draft): boolean {
  const passes = passesContentFilters(draft, rule);
  if (passes === undefined) skip(run, file, NEEDS_ENCODING);
  return passes ?? false;
}

/** Tells which matches count: those not suppressed and, under `changedLines`, on a changed line. */
export function wanted(
  run: Run,
  rule: Rule,
  file: OverlayFile,
  draft: Draft,
): (span: Span) => boolean {
  const suppressions = suppressionsOf(draft.at(file.path));
  const gitLines = run.selection.inventory.changedLines?.get(file.firstPath)?.lines;
  const lines = gitLines && linesInText(gitLines, draft.original);
  return (span) => {
    if (suppressions?.cover(rule.id, span)) return false;
    if (!lines) return true;
    const { start, end } = draft.spanInOriginal(span);
    const starts = draft.originalLines(end);
    const last = countAtMost(starts, Math.max(start, end - 1));
    return countAtMost(lines, last) > countAtMost(lines, countAtMost(starts, start) - 1);
  };
}

export function editFile(
  run: Run,
  turn: Turn,
  file: OverlayFile,
  draft: Draft,
  edits: readonly TextEdit[],
): void {
  run.ledger.shift(file, draft.edit(edits));
  Object.assign(file, { draft, hits: undefined, changed: turn });
}

export function whyFrozen(run: Run, file: OverlayFile): string | undefined {
  return run.frozen.get(file.source.path);
}

/** Why a fix that spans files cannot have the edit that it needs in this one. */
export function whyNotEditable(run: Run, file: OverlayFile): string | undefined {
  // The hook must not pull a file that has no staged change into the commit.
  const { staged } = run.selection.inventory;
  if (staged && !file.copy && !staged.has(file.firstPath)) return needsUnstaged(file.path);
  const reason = whyFrozen(run, file);
  return reason && `it needs ${file.path}: ${reason}`;
}
