import type { Command } from "commander";
import { declareOneOff } from "../one-off/declare.js";
import { createFileRuleParser } from "../one-off/rule.js";

export function addDelete(program: Command): void {
  const command = program
    .command("delete")
    .description("delete files, and name those that still import them")
    .argument("<what>", "a file, a folder or a quoted glob");
  declareOneOff(command, createFileRuleParser("delete"), [
    "delete '*.orig' --untracked",
    "delete 'backups/*' --sort mtime --reverse --skip 7",
  ]);
}
