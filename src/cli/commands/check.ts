import type { Command } from "commander";
import { pluralize } from "../../text/messages/wording.js";
import { addExamples, setAction } from "../options/command.js";
import { type RuleRunFlags, withRuleRunFlags, withScopeFlags } from "../options/flags.js";
import { decideExitCode, printNotices, printReport } from "../steps/print-results.js";
import { print } from "../terminal/output.js";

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
