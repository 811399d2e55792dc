import { loadConfig } from "../config/load.js";
import { checkExample } from "../plan/examples.js";
import { chooseRules } from "../plan/make-plan.js";
import { pluralize } from "../text/wording.js";
import type { GlobalFlags } from "./flags.js";
import { print } from "./output.js";

export async function runTest(
  _args: readonly string[],
  flags: GlobalFlags & { readonly rule?: readonly string[] },
): Promise<number> {
  const config = await loadConfig(flags);
  const rules = chooseRules(config, { rules: flags.rule, once: true });
  let [passed, failed] = [0, 0];
  for (const rule of rules) {
    for (const [index, example] of rule.examples.entries()) {
      const faults = await checkExample(config, rule, example);
      if (faults.length === 0) {
        passed++;
        continue;
      }
      failed++;
      print(`FAIL  ${rule.id}, example ${index + 1}: ${JSON.stringify(example.before)}`);
      for (const fault of faults) print(`  ${fault}`);
    }
  }
  const bare = rules.filter(({ examples }) => examples.length === 0).length;
  const note = bare > 0 ? ` ${pluralize(bare, "rule has", "rules have")} no examples.` : "";
  print(`${pluralize(passed, "example")} passed, ${failed} failed.${note}`);
  return failed > 0 ? 1 : 0;
}
