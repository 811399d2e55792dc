import type { WritableChange } from "../../apply/transaction/from-changes.js";
import type { RunLocation } from "../../files/disk/run-location.js";
import { hasAbandonedRun } from "../../journal/journal.js";
import type { Plan } from "../../plan/types/plan.js";
import { createPathLocalizer } from "../../report/violations/formatter.js";
import { pluralize, truncateList } from "../../text/messages/wording.js";
import type { ReportFlags } from "../options/flags.js";
import { progressOptions, withDelayedExit } from "../terminal/interrupt.js";
import { notify, print, timeStep } from "../terminal/output.js";
import { decideExitCode, describeChanges, printNotices, printReport } from "./print-results.js";
import { refuseOversizedReport } from "./report-size.js";

/** Rolls back a killed run before a write is planned. The hook leaves that to the user. */
export async function recoverKilledRun(location: RunLocation, flags: ReportFlags): Promise<void> {
  if (flags.staged || !hasAbandonedRun(location)) return;
  const { recover } = await import("../../apply/apply.js");
  const { signal } = progressOptions;
  const recovery = await withDelayedExit(() => recover({ location, signal }));
  if (recovery) reportRecovery(recovery.notices);
}

export function reportRecovery(notices: readonly string[]): void {
  notify("Rolled back an earlier run that was cut off while writing.");
  for (const notice of notices) notify(`notice: ${notice}`);
}

/** @internal Applies a plan, prints the changes and what remains, and returns the exit code. */
export async function writeAndReport(
  plan: Plan,
  flags: ReportFlags,
  location: RunLocation,
  extraChanges: readonly WritableChange[] = [],
): Promise<number> {
  refuseOversizedReport(plan.remaining, flags.format);
  let isCommitEmpty = false;
  let { notices } = plan;
  if (plan.changes.length + extraChanges.length > 0) {
    const { apply } = await import("../../apply/apply.js");
    const options = { ...progressOptions, location, extraChanges };
    const result = await timeStep("write", () => withDelayedExit(() => apply(plan, options)));
    notices = [...result.notices, ...notices];
    if (result.nothingStaged && location.repository) {
      const { allowsEmptyCommit } = await import("../../git/hooks/running-command.js");
      isCommitEmpty = !(await allowsEmptyCommit(location.repository));
    }
  }
  if (flags.format === "pretty" && plan.changes.length > 0) print(summarizeWrite(plan));
  // The user has just seen the changes that they declined, so those are only counted.
  const hideDeclined = flags.interactive && flags.format === "pretty";
  const remaining = plan.remaining.filter(({ fixable }) => !(hideDeclined && fixable));
  const declined = plan.remaining.length - remaining.length;
  if (declined > 0) print(`Left ${pluralize(declined, "match", "matches")} unchanged.`);
  await printReport({ ...plan, remaining, notices }, flags, true);
  printNotices({ ...plan, notices });
  const exitCode = decideExitCode(flags, plan.skipped, plan.remaining);
  if (!isCommitEmpty) return exitCode;
  notify("The fixes undid all that was staged, so there is nothing left to commit.");
  return 1;
}

function summarizeWrite(plan: Plan): string {
  if (plan.target !== "index")
    return `Done: ${describeChanges(plan)}. \`repomend undo\` takes it back.`;
  const showPath = createPathLocalizer(plan);
  const fixable = plan.violations.filter(({ fixable }) => fixable);
  const rules = [...new Set(fixable.map(({ rule }) => rule))];
  const files = plan.changes.map(
    (change) => showPath(change.path) + ("to" in change ? ` → ${showPath(change.to)}` : ""),
  );
  const count = fixable.length - plan.remaining.filter(({ fixable }) => fixable).length;
  return `repomend fixed ${pluralize(count, "violation")} (${truncateList(rules, 5).join(", ")}) in ${truncateList(files, 5).join(", ")}`;
}
