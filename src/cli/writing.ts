import type { RunLocation } from "../files/disk/run-location.js";
import { hasAbandonedRun } from "../journal/store.js";
import type { Plan } from "../plan/types/plan.js";
import { localPaths } from "../report/format.js";
import { pluralize, truncateList } from "../text/wording.js";
import type { ReportFlags } from "./flags.js";
import { supervision, withCleanUp } from "./interrupt.js";
import { notify, print } from "./output.js";
import { describeChanges, exitCodeOf, printAsides, printReport } from "./results.js";

/** Rolls back a killed run, so that the plan starts from whole files. The hook leaves that to a person. */
export async function recoverFirst(location: RunLocation, flags: ReportFlags): Promise<void> {
  if (flags.staged || !hasAbandonedRun(location)) return;
  const { recover } = await import("../apply/apply.js");
  const recovery = await withCleanUp(() => recover({ location, signal: supervision.signal }));
  if (recovery) reportRecovery(recovery.notices);
}

export function reportRecovery(notices: readonly string[]): void {
  notify("Rolled back an earlier run that was cut off while writing.");
  for (const notice of notices) notify(`notice: ${notice}`);
}

/** Applies a plan, and says whether that left a commit with nothing to record. */
export async function writePlan(plan: Plan, location: RunLocation): Promise<boolean> {
  if (plan.changes.length === 0) return false;
  const { apply } = await import("../apply/apply.js");
  const { notices, nothingStaged } = await withCleanUp(() =>
    apply(plan, { ...supervision, location }),
  );
  for (const notice of notices) notify(`notice: ${notice}`);
  if (!nothingStaged || !location.repository) return false;
  const { allowsEmptyIndex } = await import("../git/running-command.js");
  return !(await allowsEmptyIndex(location.repository));
}

/** Says what was written and what remains, and gives the exit code. */
export async function reportWritten(
  plan: Plan,
  flags: ReportFlags & { readonly interactive?: boolean },
  nothingStaged: boolean,
): Promise<number> {
  if (flags.format === "pretty" && plan.changes.length > 0)
    print(plan.target === "index" ? stagedSummary(plan) : summary(plan));
  // Whoever has just turned changes down needs no list of them.
  const asked = flags.interactive && flags.format === "pretty";
  const remaining = asked ? plan.remaining.filter(({ fixable }) => !fixable) : plan.remaining;
  const declined = plan.remaining.length - remaining.length;
  if (declined > 0) print(`Left ${pluralize(declined, "match", "matches")} unchanged.`);
  await printReport({ ...plan, remaining }, flags, true);
  printAsides(plan);
  const code = exitCodeOf(plan.remaining, plan.skipped.length, flags);
  if (!nothingStaged) return code;
  notify("The fixes undid all that was staged, so there is nothing left to commit.");
  return 1;
}

function summary(plan: Plan): string {
  return `Done: ${describeChanges(plan)}. \`repomend undo\` takes it back.`;
}

function stagedSummary(plan: Plan): string {
  const local = localPaths(plan);
  const fixed = plan.violations.filter(({ fixable }) => fixable);
  const rules = [...new Set(fixed.map(({ rule }) => rule))];
  const files = plan.changes.map(
    (change) => local(change.path) + ("to" in change ? ` → ${local(change.to)}` : ""),
  );
  const count = fixed.length - plan.remaining.filter(({ fixable }) => fixable).length;
  return `repomend fixed ${pluralize(count, "violation")} (${truncateList(rules, 5).join(", ")}) in ${truncateList(files, 5).join(", ")}`;
}
