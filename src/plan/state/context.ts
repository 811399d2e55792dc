import type { ProgressOptions } from "../../base/concurrency.js";
import { relativeTo } from "../../base/paths.js";
import type { Config } from "../../config/config.js";
import type { FilePicker } from "../../files/pick.js";
import type { Selection } from "../../files/select.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import { NEEDS_ENCODING } from "../../files/sources/texts.js";
import type { Rule } from "../../rules/contract/rule.js";
import type { FileState } from "../file/file-state.js";
import { passesRuleFilters } from "../file/filters.js";
import { type FixStatus, recordPath } from "../file/finding-record.js";
import { violationMessage } from "../file/messages.js";
import type { Reviewer } from "../types/review.js";
import type { NoticeStore } from "./notice-store.js";
import type { Overlay, OverlayFile } from "./overlay.js";
import type { ViolationStore } from "./violation-store.js";

/** The inputs of one plan, and the stores into which its results are gathered. */
export interface PlanContext {
  readonly config: Pick<Config, "limits" | "ruleIds">;
  readonly selection: Selection;
  readonly progress: ProgressOptions;
  /** The plan will be reported, and never written. */
  readonly reportOnly: boolean;
  readonly reviewer: Reviewer | undefined;
  /** Has the last word on the files that a rule about paths selects. */
  readonly pick: FilePicker | undefined;
  /** Why a file must be neither edited nor moved, by its path in the source. */
  readonly frozen: ReadonlyMap<string, string>;
  readonly overlay: Overlay;
  readonly violations: ViolationStore;
  readonly notices: NoticeStore;
  /** Why a file was not examined, by its path before the run. */
  readonly skipped: Map<string, string>;
}

/** One rule, in one pass over the files. Passes count from 1. */
export interface RulePass extends PlanContext {
  readonly rule: Rule;
  readonly pass: number;
  readonly findComingEdits?: ProjectView["findComingEdits"];
}

/** The first reason for a file is the one that is reported. */
export function markSkipped({ skipped }: PlanContext, file: OverlayFile, reason?: string): void {
  if (reason && !skipped.has(file.originalPath)) skipped.set(file.originalPath, reason);
}

export function markChanged({ rule, pass }: RulePass, file: OverlayFile): void {
  file.lastChange = { ruleId: rule.id, pass };
}

export function addPathViolation(
  { rule, pass, violations }: RulePass,
  file: OverlayFile,
  status: FixStatus,
  whyNotFixed?: string,
  fix?: string,
): void {
  const message = violationMessage(rule, fix, whyNotFixed);
  violations.add(file, pass, recordPath({ rule, status, message }, file.originalPath));
}

/** Asks about a change to a whole file. With no reviewer, the answer is yes. */
export async function isApproved(
  { rule, reviewer }: RulePass,
  { path, originalPath }: OverlayFile,
  message: string,
): Promise<boolean> {
  return (await reviewer?.({ rule: rule.id, path, message }, originalPath)) ?? true;
}

export function isIncluded({ rule, selection }: RulePass, file: OverlayFile): boolean {
  return rule.includesPath(relativeTo(selection.base, file.path));
}

/** The rule's `containing` and `lacking`. A file for which they cannot be decided is skipped. */
export function passesTextFilters(context: RulePass, file: OverlayFile, state: FileState): boolean {
  const passes = passesRuleFilters(context.rule, state);
  if (passes === undefined) markSkipped(context, file, NEEDS_ENCODING);
  return passes ?? false;
}
