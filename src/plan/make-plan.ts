import { join } from "node:path";
import type { ProgressOptions } from "../base/concurrency.js";
import { RepomendError, rethrowSystemError, throwIfInterrupted } from "../base/errors.js";
import { compareNames, pathUnder, relativeTo } from "../base/paths.js";
import type { Config } from "../config/config.js";
import { findRunLocation, type RunLocation } from "../files/disk/run-location.js";
import { pickFiles } from "../files/pick.js";
import { literalScan } from "../files/search/literal-scan.js";
import { selectFiles, type Selection } from "../files/select.js";
import type { Inventory } from "../files/selection/inventory.js";
import type { PickOptions, Scope } from "../files/selection/scope.js";
import { refuseUnmerged } from "../git/listing.js";
import { hasAbandonedRun, pendingRollback } from "../journal/store.js";
import type { Rule } from "../rules/contract/rule.js";
import { didYouMean } from "../text/did-you-mean.js";
import { collectChanges } from "./changes.js";
import { Ledger } from "./ledger.js";
import { noteLeftovers } from "./leftovers.js";
import { Overlay } from "./overlay.js";
import type { Run } from "./run.js";
import { runRules } from "./stages.js";
import type { Plan } from "./types/plan.js";
import { type Review, reviewer } from "./types/review.js";
import { isOutsideCheckout, noteUnwatchedEdits } from "./unwatched-files.js";

export interface PlanOptions extends Scope, ProgressOptions {
  /** The ids of the rules to run. The default is all. */
  readonly rules?: readonly string[] | undefined;
  /** Runs the `once` rules too. The default is true when `rules` names them. */
  readonly once?: boolean | undefined;
  /** Keeps no file's content, which saves memory when the plan is only to be reported. */
  readonly reportOnly?: boolean | undefined;
  /** @internal Asked about each change; a change that it refuses stays a violation. */
  readonly review?: Review | undefined;
  /** @internal */
  readonly refinement?: PickOptions | undefined;
  /** @internal Already opened for `cwd`. */
  readonly location?: RunLocation | undefined;
  /** @internal Already being taken, for this scope. */
  readonly inventory?: Promise<Inventory | undefined> | undefined;
}

/** Runs a config's rules in memory. Nothing on disk or in git changes. */
export async function plan(config: Config, options: PlanOptions = {}): Promise<Plan> {
  throwIfInterrupted(options.signal);
  const rules = chooseRules(config, options);
  const location = options.location ?? (await findRunLocation(options.cwd ?? config.dir));
  const pending = hasAbandonedRun(location) ? pendingRollback() : undefined;
  if (pending && options.staged) throw pending;
  const selection = await selectFiles(location, config, options, options.inventory).catch(
    rethrowSystemError,
  );
  refuseUnmerged(selection.files.flatMap(({ entry }) => (entry?.unmerged ? entry : [])));
  const made = await planHarmlessly(config, rules, selection, options).catch(rethrowSystemError);
  return {
    root: location.root,
    cwd: join(
      location.root,
      selection.toIndexSpelling(pathUnder(location.root, location.cwd) ?? ""),
    ),
    target: options.staged ? "index" : selection.repository ? "worktree" : "folder",
    objectFormat: location.repository?.objectFormat ?? "sha1",
    ...made,
    notices: pending ? [`${pending.message}. ${pending.hint}`, ...made.notices] : made.notices,
  };
}

/** The part of a plan that does not depend on where the files are. */
type Findings = Omit<Plan, "root" | "cwd" | "target" | "objectFormat">;

/** Plans again, with the files frozen whose changes would do harm, until no such change is left. */
async function planHarmlessly(
  config: Config,
  rules: readonly Rule[],
  selection: Selection,
  options: PlanOptions,
): Promise<Findings> {
  const frozen = new Map<string, string>();
  for (;;) {
    const made = await planSelection(config, rules, selection, options, frozen);
    if (made.reportOnly || made.changes.length === 0) return made;
    const { findHarmfulChanges } = await import("./harmful-changes.js");
    const harmful = await findHarmfulChanges(selection, made.changes);
    if (harmful.size === 0) return made;
    for (const [path, reason] of harmful) {
      if (frozen.has(path)) throw new Error(`${path} was changed although ${reason}`);
      frozen.set(path, reason);
    }
  }
}

export async function planSelection(
  config: Config,
  rules: readonly Rule[],
  given: Selection,
  options: PlanOptions,
  frozen: Run["frozen"] = new Map(),
): Promise<Findings> {
  const { reportOnly = false, refinement } = options;
  // A one-off that picks files by name refines its picks; any other refines the selection.
  const picksByName = rules.some(({ paths, content }) => paths && !content);
  const selection = refinement && !picksByName ? await refined(given, refinement) : given;
  const { root, base } = selection;
  const ownFiles = new Set(
    config.ownFiles.flatMap((file) => pathUnder(root, file) ?? []).map(selection.toIndexSpelling),
  );
  const declaring = rules.filter(({ encoding }) => encoding);
  const overlay = new Overlay(
    selection,
    ownFiles,
    (path) => declaring.find((rule) => rule.includesPath(relativeTo(base, path)))?.encoding,
  );
  const needs = rules.map(
    ({ content, project }) => (content ?? project)?.requiredLiterals ?? { groups: [] },
  );
  const run: Run = {
    config,
    rules,
    needs,
    scan: literalScan(needs),
    selection,
    overlay,
    ledger: new Ledger(),
    notices: new Set(),
    reportOnly,
    supervision: { signal: options.signal, onProgress: options.onProgress },
    reviewer: options.review && reviewer(options.review),
    refinement: (picksByName && refinement) || {},
    frozen,
  };
  const files = overlay.inScope().filter((file) => !isOutsideCheckout(run, file)).length;
  await runRules(run);
  const changes = await collectChanges(run);
  noteLeftovers(run, changes);
  noteUnwatchedEdits(run);
  return {
    reportOnly,
    ...run.ledger.results(),
    changes,
    skipped: [...selection.skipped]
      .sort(([a], [b]) => compareNames(a, b))
      .map(([path, reason]) => ({ path, reason })),
    notices: [...run.notices].sort(compareNames),
    files,
  };
}

async function refined(selection: Selection, refinement: PickOptions): Promise<Selection> {
  const tracked = refinement.with?.length ? await selection.inventory.tracked() : [];
  const known = new Map(tracked.map((file) => [file.path, file]));
  const isOutside = (path: string): boolean => known.get(path)?.entry?.skipWorktree === true;
  const files = pickFiles(selection.files, refinement, selection, isOutside).map(
    ({ item, path }) => (item.path === path ? item : (known.get(path) ?? { path })),
  );
  return { ...selection, files };
}

export function chooseRules(
  config: Config,
  options: Pick<PlanOptions, "rules" | "once">,
): readonly Rule[] {
  const named = options.rules ?? [];
  const unknown = named.find((id) => !config.ruleIds.includes(id));
  if (unknown !== undefined) {
    throw new RepomendError("usage", `there is no rule "${unknown}"`, {
      hint:
        didYouMean(unknown, config.ruleIds) ??
        `The rules are: ${config.ruleIds.join(", ") || "none"}.`,
    });
  }
  const once = options.once ?? (named.length > 0 || config.oneOff);
  return config.rules.filter(
    (rule) => (named.length === 0 || named.includes(rule.id)) && (once || !rule.once),
  );
}
