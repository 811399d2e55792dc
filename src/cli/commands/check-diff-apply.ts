import type { Command } from "commander";
import { findRunLocation } from "../../files/disk/run-location.js";
import { pluralize } from "../../text/messages/wording.js";
import { addExamples, setAction } from "../options/command.js";
import { type RuleRunFlags, withRuleRunFlags, withScopeFlags } from "../options/flags.js";
import {
  decideExitCode,
  describeChanges,
  printNotices,
  printPatch,
  printReport,
} from "../steps/print-results.js";
import { notify, print } from "../terminal/output.js";

export function addCheck(program: Command): void {
  const command = program.command("check").description("list violations; changes nothing");
  const inCi = "check --since origin/main --changed-lines --format github";
  addExamples(command, "check", "check --staged", inCi);
  setAction(withScopeFlags(withRuleRunFlags(command)), runCheck);
}

async function runCheck(flags: RuleRunFlags, paths: readonly string[]): Promise<number> {
  const { planFromConfig } = await import("../steps/plan-from-config.js");
  const plan = await planFromConfig(flags, paths, { once: false, reportOnly: true });
  if (!plan) return 0;
  await printReport(plan, flags, false);
  // The hook stays silent when the commit is clean.
  if (plan.violations.length === 0 && flags.format === "pretty" && !flags.staged)
    print(`No violations in ${pluralize(plan.files, "file")}.`);
  printNotices(plan);
  return decideExitCode(flags, plan.skipped, plan.violations);
}

export function addDiff(program: Command): void {
  const command = withRuleRunFlags(program.command("diff"))
    .description("print the fixes as a patch that git apply accepts")
    .option("--once", "also run the rules marked once");
  addExamples(command, "diff src", "diff --rule allowlist > fixes.patch");
  setAction(withScopeFlags(command), runDiff);
}

async function runDiff(flags: RuleRunFlags, paths: readonly string[]): Promise<number> {
  const { planFromConfig } = await import("../steps/plan-from-config.js");
  const asPatch = flags.format === "pretty";
  const plan = await planFromConfig(flags, paths, { reportOnly: !asPatch });
  if (!plan) return 0;
  await (asPatch ? printPatch(plan) : printReport(plan, flags, false));
  printNotices(plan);
  if (asPatch && process.stdout.isTTY) {
    notify(
      plan.changes.length > 0
        ? `Preview: ${describeChanges(plan)}. Run apply in place of diff to write it.`
        : "Nothing to change.",
    );
  }
  if (asPatch && plan.remaining.length > 0) {
    const count = pluralize(plan.remaining.length, "violation");
    notify(`${count} would remain: \`repomend check\` lists them.`);
  }
  return decideExitCode(flags, plan.skipped);
}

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
