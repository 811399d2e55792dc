// The entry to plan/: finds the repository, selects the files, and hands them to the planner.
import { join } from "node:path";
import { timed } from "../base/debug.js";
import { RepomendError, rethrowSystemError, throwIfInterrupted } from "../base/errors.js";
import { pathUnder } from "../base/paths.js";
import type { Config } from "../config/config.js";
import { findRunLocation, type RunLocation } from "../files/disk/run-location.js";
import { selectFiles } from "../files/select.js";
import type { Inventory } from "../files/selection/inventory.js";
import type { Scope } from "../files/selection/scope.js";
import { refuseUnmerged } from "../git/listing.js";
import { hasAbandonedRun, pendingRollbackError } from "../journal/journal.js";
import type { Rule } from "../rules/contract/rule.js";
import { didYouMean } from "../text/messages/did-you-mean.js";
import { type PlannerOptions, planSelection } from "./planner.js";
import type { Plan } from "./types/plan.js";

export interface PlanOptions extends Scope, PlannerOptions {
  /** The ids of the rules to run. The default is all. */
  readonly rules?: readonly string[] | undefined;
  /** Runs the `once` rules too. The default is true when `rules` names them. */
  readonly once?: boolean | undefined;
  /** @internal The location of `cwd`, if the caller has found it already. */
  readonly location?: RunLocation | undefined;
  /** @internal The inventory for this scope, if the caller has started to take it. */
  readonly inventory?: Promise<Inventory | undefined> | undefined;
}

/** Runs a config's rules in memory. Nothing on disk or in git changes. */
export async function plan(config: Config, options: PlanOptions = {}): Promise<Plan> {
  throwIfInterrupted(options.signal);
  const rules = chooseRules(config, options);
  const location = options.location ?? (await findRunLocation(options.cwd ?? config.dir));
  const { root, cwd, repository } = location;
  const rollback = hasAbandonedRun(location) ? pendingRollbackError() : undefined;
  if (rollback && options.staged) throw rollback;
  try {
    const selection = await timed(
      () => "selecting files",
      () => selectFiles(location, config, options, options.inventory),
    );
    refuseUnmerged(selection.files.flatMap(({ entry }) => (entry?.unmerged ? entry : [])));
    const results = await planSelection(config, rules, selection, options);
    return {
      root,
      cwd: join(root, selection.toIndexSpelling(pathUnder(root, cwd) ?? "")),
      target: options.staged ? "index" : selection.source.repository ? "worktree" : "folder",
      objectFormat: repository?.objectFormat ?? "sha1",
      ...results,
      notices: [...(rollback ? [`${rollback.message}. ${rollback.hint}`] : []), ...results.notices],
    };
  } catch (error) {
    return rethrowSystemError(error);
  }
}

/** @internal */
export function chooseRules(
  { rules, ruleIds }: Config,
  options: Pick<PlanOptions, "rules" | "once">,
): readonly Rule[] {
  const named = options.rules ?? [];
  const unknown = named.find((id) => !ruleIds.includes(id));
  if (unknown !== undefined) {
    throw new RepomendError("usage", `there is no rule "${unknown}"`, {
      hint: didYouMean(unknown, ruleIds) ?? `The rules are: ${ruleIds.join(", ") || "none"}.`,
    });
  }
  return rules.filter(({ id, once, adHoc }) => {
    const isRequested = adHoc || named.includes(id);
    return (isRequested || named.length === 0) && (!once || (options.once ?? isRequested));
  });
}
