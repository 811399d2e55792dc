import { pluralize } from "../text/wording.js";
import type { RuleRunFlags } from "./flags.js";
import { notify } from "./output.js";
import { describeChanges, exitCodeOf, printAsides, printPatch, printReport } from "./results.js";
import { planFromFlags } from "./rule-run.js";

export async function runDiff(paths: readonly string[], flags: RuleRunFlags): Promise<number> {
  const asPatch = flags.format === "pretty";
  const plan = await planFromFlags(paths, flags, { reportOnly: !asPatch });
  if (!plan) return 0;
  await (asPatch ? printPatch(plan) : printReport(plan, flags, false));
  printAsides(plan);
  if (asPatch && process.stdout.isTTY) {
    notify(
      plan.changes.length > 0
        ? `Preview: ${describeChanges(plan)}. Run apply in place of diff to write it.`
        : "Nothing to change.",
    );
  }
  if (asPatch && plan.remaining.length > 0) {
    notify(
      `${pluralize(plan.remaining.length, "violation")} would remain: \`repomend check\` lists them.`,
    );
  }
  return exitCodeOf([], plan.skipped.length, flags);
}
