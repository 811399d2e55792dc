import { type Command, Option } from "commander";
import { RepomendError } from "../../base/errors.js";
import { declareOneOff } from "../one-off/declare.js";
import { findSedScriptHint, type OneOff, type OneOffFlags } from "../one-off/rule.js";
import { collectValue } from "../options/flags.js";

export function addReplace(program: Command): void {
  const regex = new Option("--regex", "<old> is a regex; <new> may use $1 and $<1|kebab>");
  const code = new Option("--code", "<old> is an ast-grep pattern, such as 'f($A)'");
  const command = program
    .command("replace")
    .description("replace text, a regex or a code pattern")
    .usage("[options] <old> <new> [paths...]")
    .arguments("[old] [new] [paths...]")
    .addOption(regex.conflicts(["code", "map"]))
    .addOption(code.conflicts("map"))
    .option(
      "--map <file>",
      "many pairs from a JSON, YAML, CSV or TSV file, in place of <old> <new>",
    )
    .option("--word", "whole words only")
    .option("--ignore-case", "match in any case")
    .option("--preserve-case", "find every casing of the name, and answer in the same")
    .option("--paths", "in file and folder names too; imports follow")
    .option("--dot-all", "with --regex: let . match a line break")
    .option("--where <NAME=REGEX>", "with --code: constrain a capture (repeatable)", collectValue)
    .option("--language <name>", "with --code: the language (repeatable)", collectValue)
    .option(
      "--given <import>",
      "with --code: an import that names in <old> stand for (repeatable)",
      collectValue,
    )
    .option(
      "--using <import>",
      "with --code: an import that <new> needs (repeatable)",
      collectValue,
    )
    .option(
      "--global <name>",
      "with --code: a name that must be a global (repeatable)",
      collectValue,
    );
  declareOneOff(command, parseReplace, [
    "replace userAccount customerProfile --preserve-case --paths",
    "replace --regex 'v(\\d+)' 'version $1' docs --write",
    "replace --code '$A.indexOf($B) !== -1' '$A.includes($B)' --save use-includes",
  ]);
}

function parseReplace(args: readonly string[], { map, regex, code, save }: OneOffFlags): OneOff {
  if (map !== undefined) return { rule: { map }, paths: args };
  const [old, replace, ...paths] = args;
  const kind = regex ? "regex" : code ? "code" : "text";
  if (replace !== undefined) return { rule: { [kind]: old, replace }, paths };
  const hint =
    save === undefined
      ? "Give both, with '' for an empty new text, or use --map FILE."
      : "Give both. For a ban, write a rule with no `replace` into the config.";
  throw new RepomendError("usage", "replace needs the old text and the new", {
    hint: findSedScriptHint(old) ?? hint,
  });
}
