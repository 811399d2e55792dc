import type { Command } from "commander";
import { declareOneOff, withSourceAndDestination } from "../one-off/declare.js";
import { createFileRuleParser } from "../one-off/rule.js";
import { collectValue } from "../options/flags.js";

export function addCopy(program: Command): void {
  const substituteHelp = "replace in the copies' paths and contents (repeatable)";
  const command = withSourceAndDestination(program.command("copy"))
    .description("copy files or folders")
    .option("--substitute <OLD=NEW>", substituteHelp, collectValue);
  declareOneOff(command, createFileRuleParser("copy"), [
    "copy template billing --substitute Acme=Billing",
    "copy src backup/src --newer 2d",
  ]);
}
