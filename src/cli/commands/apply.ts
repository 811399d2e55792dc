import type { Command } from "commander";
import { findRunLocation } from "../../files/disk/run-location.js";
import { pluralize } from "../../text/messages/wording.js";
import { addExamples, setAction } from "../options/command.js";
import { type RuleRunFlags, withRuleRunFlags, withScopeFlags } from "../options/flags.js";
import { notify, print } from "../terminal/output.js";

interface ApplyFlags extends RuleRunFlags {
  readonly failOnChanges?: boolean;
}

export function addApply(program: Command): void {
  const command = withRuleRunFlags(program.command("apply"))
    .description("write the fixes, then list what remains")
    .option("--once", "also run the rules marked once")
    .option("--interactive", "ask about each change")
    .option("--fail-on-changes", "fix, then exit 1 if anything changed");
  addExamples(command, "apply", "apply --interactive", "apply --staged --fail-on-changes");
  setAction(withScopeFlags(command), runApply);
}

async function runApply(flags: ApplyFlags, paths: readonly string[]): Promise<number> {
  const { planFromConfig } = await import("../steps/plan-from-config.js");
  const { recoverKilledRun, writeAndReport } = await import("../steps/write-plan.js");
  const review = flags.interactive
    ? (await import("../terminal/prompt.js")).createReview()
    : undefined;
  const location = await findRunLocation(flags.cwd);
  await recoverKilledRun(location, flags);
  const plan = await planFromConfig(flags, paths, { review, location });
  if (!plan) return 0;
  const exitCode = await writeAndReport(plan, flags, location);
  const isClean = plan.changes.length + plan.remaining.length === 0;
  if (isClean && flags.format === "pretty" && !flags.staged)
    print(`Nothing to change in ${pluralize(plan.files, "file")}.`);
  if (!flags.failOnChanges || plan.changes.length === 0) return exitCode;
  const nextStep = flags.staged ? ", then commit again" : "";
  notify(`Failing, as --fail-on-changes asks. Look the fixes over${nextStep}.`);
  return 1;
}
