// A one-off is a command that makes one rule from its arguments, and runs it once. This file has
// the flags that all of them take, and run.ts has the action that they share.
import { type Command, InvalidArgumentError, Option } from "commander";
import { addExamples, setAction } from "../options/command.js";
import { withFormatFlag, withSelectionFlags } from "../options/flags.js";
import type { OneOffFlags, OneOffParser } from "./rule.js";

export function declareOneOff(command: Command, parse: OneOffParser, examples: string[]): void {
  withFormatFlag(addExamples(command, ...examples))
    .option("--encoding <name>", "the encoding of files that are not UTF-8, such as latin1")
    .option("--write", "apply the change; without this it is only shown")
    .option("--interactive", "ask about each change, then write those accepted")
    .option("--save <id>", "add it to the config as a standing rule, even without --write", parseId)
    .option("--message <text>", "for --save: what to say of each violation")
    .addOption(new Option("--severity <level>", "for --save").choices(["error", "warning"]))
    .option("--once", "for --save: a migration, which routine runs leave out");
  setAction(withSelectionFlags(command), async (flags: OneOffFlags, args) =>
    (await import("./run.js")).runOneOff(command.name(), parse, args, flags),
  );
}

/** Without this check, `--save --write` would save a rule named `--write`. */
function parseId(value: string): string {
  if (value.startsWith("-")) throw new InvalidArgumentError("Give the rule an id first.");
  return value;
}
