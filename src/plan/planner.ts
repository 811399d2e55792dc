// Plans a selection of files. From here on, the disk and git are reached only through its source.
import type { ProgressOptions } from "../base/concurrency.js";
import { compareNames, pathUnder, relativeTo } from "../base/paths.js";
import type { Config } from "../config/config.js";
import type { FilePicker } from "../files/pick.js";
import type { Selection } from "../files/select.js";
import type { Rule } from "../rules/contract/rule.js";
import { ChangeCollector } from "./changes.js";
import { noteKeptSpellings, noteUntrackedFiles } from "./paths/leftovers.js";
import { runRules } from "./rule-order.js";
import type { PlanContext } from "./state/context.js";
import { NoticeStore } from "./state/notice-store.js";
import { Overlay } from "./state/overlay.js";
import { ViolationStore } from "./state/violation-store.js";
import type { Change, Plan } from "./types/plan.js";
import { createReviewer, type Review } from "./types/review.js";

export interface PlannerOptions extends ProgressOptions {
  /** Keeps no file's content, which saves memory when the plan is only to be reported. */
  readonly reportOnly?: boolean | undefined;
  /** @internal Asked about each change; a change that it refuses stays a violation. */
  readonly review?: Review | undefined;
  /** @internal Has the last word on which files the rules take, and in which order. */
  readonly pick?: FilePicker | undefined;
}

/** The part of a plan that does not depend on where the files are. */
type PlanResults = Omit<Plan, "root" | "cwd" | "target" | "objectFormat">;

/**
 * Some changes are right in themselves, and still must not be written now. That shows only once
 * they are planned, so the rules then run again with those files frozen, which declines their fixes.
 * @internal
 */
export async function planSelection(
  config: Config,
  rules: readonly Rule[],
  selected: Selection,
  { reportOnly = false, review, pick, signal, onProgress }: PlannerOptions,
): Promise<PlanResults> {
  // A rule about names alone selects files itself, so the picker has to come after it.
  const picksAfterRule = rules.some(({ paths, content }) => paths && !content);
  const picked = picksAfterRule ? undefined : await pick?.(selected.files, selected);
  const selection = picked ? { ...selected, files: picked.map(({ file }) => file) } : selected;
  const frozen = new Map<string, string>();
  const { isOutsideCheckout } = selection.source;
  for (;;) {
    const overlay = createOverlay(config, rules, selection);
    const context: PlanContext = {
      config,
      selection,
      progress: { signal, onProgress },
      reportOnly,
      reviewer: review && createReviewer(review),
      pick: picksAfterRule ? pick : undefined,
      frozen,
      overlay,
      violations: new ViolationStore(),
      notices: new NoticeStore(),
      skipped: new Map(selection.skipped),
    };
    const files = overlay.filesInScope().filter(({ source }) => !isOutsideCheckout(source)).length;
    const collector = new ChangeCollector(context);
    await runRules(context, rules, (file) => collector.finishFile(file));
    const changes = await collector.collect();
    if (collector.hazards.size === 0) return gatherResults(context, changes, files);
    for (const [path, reason] of collector.hazards) {
      if (frozen.has(path)) throw new Error(`${path} was changed although ${reason}`);
      frozen.set(path, reason);
    }
  }
}

function createOverlay(config: Config, rules: readonly Rule[], selection: Selection): Overlay {
  const { root, base, toIndexSpelling } = selection;
  const configFiles = config.ownFiles.flatMap((file) => pathUnder(root, file) ?? []);
  const withEncoding = rules.filter(({ encoding }) => encoding);
  return new Overlay(
    selection,
    new Set(configFiles.map(toIndexSpelling)),
    (path) => withEncoding.find((rule) => rule.includesPath(relativeTo(base, path)))?.encoding,
  );
}

function gatherResults(context: PlanContext, changes: Change[], files: number): PlanResults {
  noteUntrackedFiles(context, changes);
  noteKeptSpellings(context, changes);
  const noticeGroups = context.notices.sorted();
  return {
    reportOnly: context.reportOnly,
    ...context.violations.sorted(),
    changes,
    skipped: [...context.skipped]
      .sort(([a], [b]) => compareNames(a, b))
      .map(([path, reason]) => ({ path, reason })),
    notices: noticeGroups.map(({ summary }) => summary),
    noticeGroups,
    files,
  };
}
