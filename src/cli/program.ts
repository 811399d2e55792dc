import { Command } from "commander";
import { ownVersion } from "../base/install/own-package.js";
import {
  examples,
  repeatable,
  runs,
  wholeNumber,
  withFormat,
  withScope,
  withSelection,
} from "./flags.js";
import { addOneOffs } from "./one-off-commands.js";
import { notify, print } from "./output.js";

/** Declares the commands and their flags. A command's module loads only when it runs. */
export function buildProgram(execCommand: readonly string[]): Command {
  const program = new Command("repomend")
    .description(
      "Preview a change to a whole repository, apply it as one undoable step, and keep enforcing it.",
    )
    .option("-c, --config <file>", "use this config instead of searching for one")
    .option("--cwd <dir>", "run as if started in this folder")
    .option("-V, --version", "print the version")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      outputError: (text) =>
        text
          .trimEnd()
          .split("\n")
          .forEach((line) => notify(line)),
    })
    .exitOverride()
    .addHelpText(
      "after",
      examples(
        "init                                  start a config and install the hook",
        "check                                 list what breaks the config's rules",
        "replace oldName newName               preview a one-off; add --write to apply it",
        "move src/util.ts src/lib/ --write     move a file; every import follows",
        "undo                                  take the last write back",
      ) +
        "\n\nExit codes: 0 clean or all fixed, 1 violations remain, 2 could not do the job, 130 interrupted.",
    )
    .on("option:version", () => {
      print(ownVersion());
      process.exit(0);
    });
  addRuleCommands(program.commandsGroup("With a config:"));
  addOneOffs(program.commandsGroup("One-offs, which need no config:"));
  addSelectionCommands(program, execCommand);
  addSetUp(program.commandsGroup("Setting up:"));
  program.helpCommand("help [command]", "show a command's flags and examples");
  return program;
}

function addRuleCommands(program: Command): void {
  const ruleCommand = (name: string, summary: string, ...lines: string[]): Command =>
    withFormat(
      program
        .command(name)
        .description(summary)
        .argument("[paths...]", "files or folders, never globs"),
    )
      .option("--rule <id>", "run only this rule (repeatable)", repeatable)
      .option("--if-configured", "pass, with a notice, where there is no config")
      .addHelpText("after", examples(...lines));
  const once = ["--once", "also run the rules marked once"] as const;

  const check = ruleCommand(
    "check",
    "list violations; changes nothing",
    "check",
    "check --staged",
    "check --since origin/main --changed-lines --format github",
  );
  runs(withScope(check), async () => (await import("./check.js")).runCheck);
  const diff = ruleCommand(
    "diff",
    "print the fixes as a patch that git apply accepts",
    "diff src",
    "diff --rule allowlist > fixes.patch",
  );
  runs(withScope(diff.option(...once)), async () => (await import("./diff.js")).runDiff);
  const apply = ruleCommand(
    "apply",
    "write the fixes, then list what remains",
    "apply",
    "apply --interactive",
    "apply --staged --fail-on-changes",
  )
    .option(...once)
    .option("--interactive", "ask about each change")
    .option("--fail-on-changes", "fix, then exit 1 if anything changed");
  runs(withScope(apply), async () => (await import("./apply.js")).runApply);
  const undo = program
    .command("undo")
    .description("take back the last write; run it again for the one before");
  runs(
    undo.addHelpText("after", examples("undo")),
    async () => (await import("./undo.js")).runUndo,
  );
  const test = program
    .command("test")
    .description("run the rules' examples")
    .option("--rule <id>", "test only this rule (repeatable)", repeatable)
    .addHelpText("after", examples("test", "test --rule use-includes"));
  runs(test, async () => (await import("./test.js")).runTest);
}

function addSelectionCommands(program: Command, execCommand: readonly string[]): void {
  const list = program
    .command("list")
    .description("print the selected files")
    .argument("[paths...]")
    .option("-0, --null", "end each with a NUL, not a line feed")
    .option("--count", "print only how many")
    .option("--template <template>", "print each through a path template")
    .addHelpText(
      "after",
      examples("list --containing TODO --lacking FIXED", "list --since main -0"),
    );
  runs(withSelection(list), async () => (await import("./list.js")).runList);
  const exec = program
    .command("exec")
    .summary("run a command on the selected files")
    .description(
      "Run a command on the selected files, with no shell: once for each file if it holds a token such as {path}, else with the files appended, or at {files}. What the command does is outside `repomend undo`.",
    )
    .usage("[options] [paths...] -- <command...>")
    .argument("[paths...]")
    .option("-j, --jobs <n>", "run this many at a time", wholeNumber(1))
    .option("--per-dir", "run once in each folder that holds a selected file")
    .option("--dry-run", "print the commands, and run none")
    .option("--interactive", "ask before each command")
    .addHelpText(
      "after",
      examples(
        "exec --include '*.json' --jobs 4 -- jsonlint '{path}'",
        "exec --since main -- vitest related",
      ),
    );
  runs(withSelection(exec), async () => (await import("./exec.js")).exec(execCommand));
}

function addSetUp(program: Command): void {
  const installing = (command: Command): Command =>
    command
      .option("--husky", "set husky up, and install the hook there")
      .option("--check", "install a hook that only checks");
  const init = installing(
    program.command("init").description("write a starter config and install the hook"),
  )
    .option("--no-hook", "write the config alone")
    .addHelpText("after", examples("init", "init --husky"));
  runs(init, async () => {
    const { runInit } = await import("./init.js");
    return (_args, flags: Parameters<typeof runInit>[0]) => runInit(flags);
  });
  const hook = program
    .command("hook")
    .description("install, uninstall or inspect the pre-commit hook")
    .addHelpText("after", examples("hook install", "hook install --husky --check", "hook status"));
  const declare = (action: "install" | "uninstall" | "status", summary: string): Command =>
    runs(hook.command(action).description(summary), async () => {
      const { runHook } = await import("./hook.js");
      return (_args, flags: Parameters<typeof runHook>[1]) => runHook(action, flags);
    });
  installing(
    declare("install", "add repomend to the pre-commit hook; an existing hook keeps running"),
  );
  declare("uninstall", "take repomend out of the hook");
  declare("status", "say whether a commit made here would run it");
}
