import { Command } from "commander";
import { ownVersion } from "../base/install/own-package.js";
import { addApply, addCheck, addDiff } from "./commands/check-diff-apply.js";
import { addExec } from "./commands/exec.js";
import { addList } from "./commands/list.js";
import { addCopy, addDelete, addMove, addRename } from "./commands/paths.js";
import { addReplace } from "./commands/replace.js";
import { addHook, addInit } from "./commands/setup.js";
import { addSymbol } from "./commands/symbol.js";
import { addTest } from "./commands/test.js";
import { addUndo } from "./commands/undo.js";
import { addExamples } from "./options/command.js";
import { notify, print } from "./terminal/output.js";

/** Every run loads all of commands/, so an action must load its heavy modules with `import()`. */
export function buildProgram(execCommand: string[]): Command {
  const program = new Command("repomend")
    .description(
      "Preview a change to a whole repository, apply it as one undoable step, and keep enforcing it.",
    )
    .option("-c, --config <file>", "use this config instead of searching for one")
    .option("--cwd <dir>", "run as if started in this folder")
    .option("-V, --version", "print the version")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text) => text.trimEnd().split("\n").forEach(notify) })
    .exitOverride()
    .on("option:version", () => {
      print(ownVersion());
      process.exit(0);
    });
  addExamples(
    program,
    "init                                  start a config and install the hook",
    "check                                 list what breaks the config's rules",
    "replace oldName newName               preview a one-off; add --write to apply it",
    "move src/util.ts src/lib/ --write     move a file; every import follows",
    "undo                                  take the last write back",
  ).addHelpText(
    "after",
    "\nExit codes: 0 clean or all fixed, 1 violations remain, 2 could not do the job, 130 interrupted.",
  );
  program.commandsGroup("With a config:");
  for (const add of [addCheck, addDiff, addApply, addUndo, addTest]) add(program);
  program.commandsGroup("One-offs, which need no config:");
  for (const add of [addReplace, addRename, addMove, addCopy, addDelete, addSymbol]) add(program);
  addList(program);
  addExec(program, execCommand);
  program.commandsGroup("Setting up:");
  for (const add of [addInit, addHook]) add(program);
  return program.helpCommand("help [command]", "show a command's flags and examples");
}
