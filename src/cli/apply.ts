import { findRunLocation } from "../files/disk/run-location.js";
import { pluralize } from "../text/wording.js";
import type { RuleRunFlags } from "./flags.js";
import { notify, print } from "./output.js";
import { refuseOversizedReport } from "./report-size.js";
import { planFromFlags } from "./rule-run.js";
import { recoverFirst, reportWritten, writePlan } from "./writing.js";

interface ApplyFlags extends RuleRunFlags {
  readonly interactive?: boolean;
  readonly failOnChanges?: boolean;
}

export async function runApply(paths: readonly string[], flags: ApplyFlags): Promise<number> {
  const review = flags.interactive ? (await import("./prompt.js")).terminalReview() : undefined;
  const location = await findRunLocation(flags.cwd);
  await recoverFirst(location, flags);
  const plan = await planFromFlags(paths, flags, { review }, location);
  if (!plan) return 0;
  refuseOversizedReport(plan.remaining, flags.format);
  const code = await reportWritten(plan, flags, await writePlan(plan, location));
  if (
    plan.changes.length + plan.remaining.length === 0 &&
    flags.format === "pretty" &&
    !flags.staged
  ) {
    print(`Nothing to change in ${pluralize(plan.files, "file")}.`);
  }
  if (!flags.failOnChanges || plan.changes.length === 0) return code;
  notify(
    `Failing, as --fail-on-changes asks. Look the fixes over${flags.staged ? ", then commit again" : ""}.`,
  );
  return 1;
}
