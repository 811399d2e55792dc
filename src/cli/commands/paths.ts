import { statSync } from "node:fs";
import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { RepomendError } from "../../base/errors.js";
import { CONFLICT_POLICIES } from "../../rules/paths/keys.js";
import { PATH_PARTS } from "../../rules/paths/rename.js";
import { hasWildcard } from "../../text/glob.js";
import { declareOneOff } from "../one-off/declare.js";
import { type OneOff, type OneOffParser, toRulePath } from "../one-off/rule.js";
import { collectValue } from "../options/flags.js";

export function addRename(program: Command): void {
  const part = new Option("--part <part>", "where to look, if not in the file's name");
  const command = withRelocationFlags(program.command("rename"))
    .description("rename files by a regex; imports follow")
    .argument("<regex>", "a JavaScript regex, not a glob")
    .argument("<new>", "what each match becomes; may use $1 and $<1|kebab>")
    .argument("[paths...]", "files or folders, never globs")
    .addOption(part.choices(PATH_PARTS))
    .option("--ignore-case", "match in any case");
  const examples = ["rename '\\.txt$' .md", "rename ' +$' '' --part dirs --write"];
  declareOneOff(command, parseRename, examples);
}

function parseRename([rename, replace, ...paths]: readonly string[]): OneOff {
  return { rule: { rename, replace }, paths };
}

export function addMove(program: Command): void {
  const command = program.command("move").description("move files or folders; imports follow");
  declareOneOff(withSourceAndDestination(command), createFileRuleParser("move"), [
    "move src/util src/lib/util",
    "move 'src/**/*.tsx' '{dir}/{stem|kebab}{ext}'",
    "move 'photos/**' all/ --on-conflict suffix",
  ]);
}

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

function withRelocationFlags(command: Command): Command {
  const onConflict = new Option("--on-conflict <policy>", "when a destination is taken");
  return command
    .addOption(onConflict.choices(CONFLICT_POLICIES))
    .addOption(new Option("--update-imports").hideHelp())
    .option("--no-update-imports", "leave imports and other references as they are");
}

function withSourceAndDestination(command: Command): Command {
  const toHelp =
    "the new path, a folder that ends in /, or a template of {dir} {name} {stem} {ext} {parent} {n} and {1}, {2}… for the wildcards";
  command.argument("<from>", "a file, a folder or a quoted glob").argument("<to>", toHelp);
  return withRelocationFlags(command);
}

function createFileRuleParser(kind: "move" | "copy" | "delete"): OneOffParser {
  return ([from = "", to], { cwd }) => {
    const source = toRulePath(from, cwd);
    const rule = { [kind]: source, ...(to !== undefined && { to: toRulePath(to, cwd) }) };
    if (source !== "" && statSync(resolve(cwd, source), { throwIfNoEntry: false }))
      return { rule, paths: [], searchIn: { path: source } };
    if (source.includes("*") && to?.includes("*")) {
      throw new RepomendError("usage", `the destination ${to} is a glob`, {
        hint: "Write {1}, {2}… for what the source's wildcards matched, or {stem} for the name less its extension.",
      });
    }
    const isGlobAboveCwd = source.startsWith("../") && hasWildcard(source);
    return { rule, paths: [], searchIn: isGlobAboveCwd ? "everywhere" : undefined };
  };
}
