import type { Command } from "commander";
import { pluralize } from "../../text/messages/wording.js";
import { addExamples, setAction } from "../options/command.js";
import { collectValue, type GlobalFlags } from "../options/flags.js";
import { print, timeStep } from "../terminal/output.js";

export function addTest(program: Command): void {
  const command = program.command("test").description("run the rules' examples");
  command.option("--rule <id>", "test only this rule (repeatable)", collectValue);
  setAction(addExamples(command, "test", "test --rule use-includes"), runTest);
}

async function runTest(flags: GlobalFlags & { readonly rule?: string[] }): Promise<number> {
  const { loadConfig } = await import("../../config/load.js");
  const { checkExample } = await import("../../plan/examples.js");
  const { chooseRules } = await import("../../plan/make-plan.js");
  const config = await timeStep("load config", () => loadConfig(flags));
  const rules = chooseRules(config, { rules: flags.rule, once: true });
  let [passed, failed] = [0, 0];
  for (const rule of rules) {
    for (const [index, example] of rule.examples.entries()) {
      const problems = await checkExample(config, rule, example);
      if (problems.length === 0) {
        passed++;
        continue;
      }
      failed++;
      print(`FAIL  ${rule.id}, example ${index + 1}: ${JSON.stringify(example.before)}`);
      for (const problem of problems) print(`  ${problem}`);
    }
  }
  const untested = rules.filter(({ examples }) => examples.length === 0).length;
  const note = untested > 0 ? ` ${pluralize(untested, "rule has", "rules have")} no examples.` : "";
  print(`${pluralize(passed, "example")} passed, ${failed} failed.${note}`);
  return failed > 0 ? 1 : 0;
}
