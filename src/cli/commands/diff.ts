import type { Command } from "commander";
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
import { notify } from "../terminal/output.js";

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
