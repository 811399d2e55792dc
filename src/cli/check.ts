import { pluralize } from "../text/wording.js";
import type { RuleRunFlags } from "./flags.js";
import { print } from "./output.js";
import { exitCodeOf, printAsides, printReport } from "./results.js";
import { planFromFlags } from "./rule-run.js";

export async function runCheck(paths: readonly string[], flags: RuleRunFlags): Promise<number> {
  const plan = await planFromFlags(paths, flags, { once: false, reportOnly: true });
  if (!plan) return 0;
  await printReport(plan, flags, false);
  // A hook with nothing to say says nothing.
  if (plan.violations.length === 0 && flags.format === "pretty" && !flags.staged) {
    print(`No violations in ${pluralize(plan.files, "file")}.`);
  }
  printAsides(plan);
  return exitCodeOf(plan.violations, plan.skipped.length, flags);
}
