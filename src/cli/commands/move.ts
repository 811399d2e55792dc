import type { Command } from "commander";
import { declareOneOff, withSourceAndDestination } from "../one-off/declare.js";
import { createFileRuleParser } from "../one-off/rule.js";

export function addMove(program: Command): void {
  const command = program.command("move").description("move files or folders; imports follow");
  declareOneOff(withSourceAndDestination(command), createFileRuleParser("move"), [
    "move src/util src/lib/util",
    "move 'src/**/*.tsx' '{dir}/{stem|kebab}{ext}'",
    "move 'photos/**' all/ --on-conflict suffix",
  ]);
}
