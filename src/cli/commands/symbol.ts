import type { Command } from "commander";
import { RepomendError } from "../../base/errors.js";
import { isScriptFile } from "../../project/file-kind/file-kind.js";
import { declareOneOff } from "../one-off/declare.js";
import { type OneOff, type OneOffFlags, toRulePath } from "../one-off/rule.js";

export function addSymbol(program: Command): void {
  const command = program
    .command("symbol")
    .description("rename a declaration and its real references")
    .argument("<file>", "the file that declares it")
    .argument("<old>", "name, or Class.member")
    .argument("<new>", "the new name alone")
    .option("--allow-errors", "rename a member even if that adds type errors");
  declareOneOff(command, parseSymbol, [
    "symbol src/api.ts fetchUser getUser",
    "symbol src/cart.ts Cart.total sum --write",
  ]);
}

function parseSymbol([file = "", symbol, replace = ""]: string[], { cwd }: OneOffFlags): OneOff {
  if (replace.includes("/") || isScriptFile(replace)) {
    throw new RepomendError("usage", "symbol takes the file first", {
      hint: `Write \`repomend symbol ${replace} ${file} ${symbol}\`.`,
    });
  }
  return {
    rule: { symbol, in: toRulePath(file, cwd), replace },
    paths: [],
    searchIn: "everywhere",
  };
}
