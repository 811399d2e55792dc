import { type Command, Option } from "commander";
import { PATH_PARTS } from "../../rules/paths/rename.js";
import { declareOneOff, withRelocationFlags } from "../one-off/declare.js";
import type { OneOff } from "../one-off/rule.js";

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
