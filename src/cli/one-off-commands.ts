import { type Command, Option } from "commander";
import { CONFLICT_POLICIES } from "../rules/paths/keys.js";
import { PATH_PARTS } from "../rules/paths/rename.js";
import { examples, repeatable, ruleId, runs, withFormat, withSelection } from "./flags.js";
import type { OneOffName } from "./one-off-rule.js";

/** Declares the one-off commands and their flags. */
export function addOneOffs(program: Command): void {
  const declare = (
    name: OneOffName,
    summary: string,
    own: (command: Command) => Command,
    ...lines: string[]
  ): void => {
    const command = withFormat(own(program.command(name).description(summary)))
      .option("--encoding <name>", "the encoding of files that are not UTF-8, such as latin1")
      .option("--write", "apply the change; without this it is only shown")
      .option("--interactive", "ask about each change, then write those accepted")
      .option(
        "--save <id>",
        "add it to the config as a standing rule, even without --write",
        ruleId,
      )
      .option("--message <text>", "for --save: what to say of each violation")
      .addOption(new Option("--severity <level>", "for --save").choices(["error", "warning"]))
      .option("--once", "for --save: a migration, which routine runs leave out")
      .addHelpText("after", examples(...lines));
    runs(withSelection(command), async () => (await import("./one-off.js")).oneOff(name));
  };
  const relocating = (command: Command): Command =>
    command
      .addOption(
        new Option("--on-conflict <policy>", "when a destination is taken").choices(
          CONFLICT_POLICIES,
        ),
      )
      .addOption(new Option("--update-imports").hideHelp())
      .option("--no-update-imports", "leave imports and other references as they are");
  const fromTo = (command: Command): Command =>
    relocating(
      command
        .argument("<from>", "a file, a folder or a quoted glob")
        .argument(
          "<to>",
          "the new path, a folder that ends in /, or a template of {dir} {name} {stem} {ext} {parent} {n} and {1}, {2}… for the wildcards",
        ),
    );

  declare(
    "replace",
    "replace text, a regex or a code pattern",
    (command) =>
      command
        .usage("[options] <old> <new> [paths...]")
        .argument("[old]")
        .argument("[new]")
        .argument("[paths...]")
        .addOption(
          new Option("--regex", "<old> is a regex; <new> may use $1 and $<1|kebab>").conflicts([
            "code",
            "map",
          ]),
        )
        .addOption(
          new Option("--code", "<old> is an ast-grep pattern, such as 'f($A)'").conflicts("map"),
        )
        .option(
          "--map <file>",
          "many pairs from a JSON, YAML, CSV or TSV file, in place of <old> <new>",
        )
        .option("--word", "whole words only")
        .option("--ignore-case", "match in any case")
        .option("--preserve-case", "find every casing of the name, and answer in the same")
        .option("--paths", "in file and folder names too; imports follow")
        .option("--dot-all", "with --regex: let . match a line break")
        .option("--where <NAME=REGEX>", "with --code: constrain a capture (repeatable)", repeatable)
        .option("--language <name>", "with --code: the language (repeatable)", repeatable),
    "replace userAccount customerProfile --preserve-case --paths",
    "replace --regex 'v(\\d+)' 'version $1' docs --write",
    "replace --code '$A.indexOf($B) !== -1' '$A.includes($B)' --save use-includes",
  );
  declare(
    "rename",
    "rename files by a regex; imports follow",
    (command) =>
      relocating(
        command
          .argument("<regex>", "a JavaScript regex, not a glob")
          .argument("<new>", "what each match becomes; may use $1 and $<1|kebab>")
          .argument("[paths...]", "files or folders, never globs"),
      )
        .addOption(
          new Option("--part <part>", "where to look, if not in the file's name").choices(
            PATH_PARTS,
          ),
        )
        .option("--ignore-case", "match in any case"),
    "rename '\\.txt$' .md",
    "rename ' +$' '' --part dirs --write",
  );
  declare(
    "move",
    "move files or folders; imports follow",
    fromTo,
    "move src/util src/lib/util",
    "move 'src/**/*.tsx' '{dir}/{stem|kebab}{ext}'",
    "move 'photos/**' all/ --on-conflict suffix",
  );
  declare(
    "copy",
    "copy files or folders",
    (command) =>
      fromTo(command).option(
        "--substitute <OLD=NEW>",
        "replace in the copies' paths and contents (repeatable)",
        repeatable,
      ),
    "copy template billing --substitute Acme=Billing",
    "copy src backup/src --newer 2d",
  );
  declare(
    "delete",
    "delete files, and name those that still import them",
    (command) => command.argument("<what>", "a file, a folder or a quoted glob"),
    "delete '*.orig' --untracked",
    "delete 'backups/*' --sort mtime --reverse --skip 7",
  );
  declare(
    "symbol",
    "rename a declaration and its real references",
    (command) =>
      command
        .argument("<file>", "the file that declares it")
        .argument("<old>", "name, or Class.member")
        .argument("<new>", "the new name alone"),
    "symbol src/api.ts fetchUser getUser",
    "symbol src/cart.ts Cart.total sum --write",
  );
}
