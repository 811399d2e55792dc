import type { Command } from "commander";
import { RepomendError } from "../../base/errors.js";
import type { ExecOptions } from "../../exec/run.js";
import { pluralize } from "../../text/messages/wording.js";
import { addExamples, setAction } from "../options/command.js";
import { integerAtLeast, type SelectionFlags, withSelectionFlags } from "../options/flags.js";
import { decideExitCode } from "../steps/print-results.js";
import { progressOptions, stdoutClosed, withDelayedExit } from "../terminal/interrupt.js";
import { clearProgress, notify, showProgress } from "../terminal/output.js";

interface ExecFlags extends SelectionFlags, Pick<ExecOptions, "jobs" | "perDir" | "dryRun"> {
  readonly interactive?: boolean;
}

/** `command` is what followed `--` on the command line. */
export function addExec(program: Command, command: string[]): void {
  const exec = program
    .command("exec")
    .summary("run a command on the selected files")
    .description(
      "Run a command on the selected files, with no shell: once for each file if it holds a token such as {path}, else with the files appended, or at {files}. What the command does is outside `repomend undo`.",
    )
    .usage("[options] [paths...] -- <command...>")
    .argument("[paths...]")
    .option("-j, --jobs <n>", "run this many at a time", integerAtLeast(1))
    .option("--per-dir", "run once in each folder that holds a selected file")
    .option("--dry-run", "print the commands, and run none")
    .option("--interactive", "ask before each command");
  addExamples(
    exec,
    "exec --include '*.json' --jobs 4 -- jsonlint '{path}'",
    "exec --since main -- vitest related",
  );
  setAction(withSelectionFlags(exec), (flags: ExecFlags, paths) => runExec(flags, paths, command));
}

async function runExec(flags: ExecFlags, paths: string[], command: string[]): Promise<number> {
  if (command.length === 0) {
    throw new RepomendError("usage", "exec has no command to run", {
      hint: "Put it after --, as in `repomend exec -- wc -l`.",
    });
  }
  const { runCommands } = await import("../../exec/run.js");
  const { listSelectedFiles } = await import("../steps/select-files.js");
  const ask = flags.interactive
    ? (await import("../terminal/prompt.js")).createPrompt()
    : undefined;
  const { files, skipped } = await listSelectedFiles(flags, paths);
  if (files.length === 0) notify("No file is selected, so nothing was run.");
  const otherToolToken = command.find((word) => /^\{(?:file|filename)?\}$/.test(word));
  if (otherToolToken && !command.some((word) => /\{(?:path|files|name|stem)\b/.test(word)))
    notify(`notice: ${otherToolToken} is passed as it is. For each file's path, write {path}.`);
  const options: ExecOptions = {
    ...flags,
    command,
    files,
    confirm: ask && ((commandLine) => ask(`Run ${commandLine} ?`)),
    signal: AbortSignal.any([progressOptions.signal, stdoutClosed]),
    write: ({ stream, bytes }) => {
      clearProgress();
      // A broken stream reports that through its own `error` event.
      return new Promise((done) => process[stream].write(bytes, () => done()));
    },
    onProgress: (done, total) => showProgress({ phase: "running", done, total }),
  };
  clearProgress();
  const failures = await withDelayedExit(() => runCommands(options)).catch((error: unknown) => {
    if (stdoutClosed.aborted && !progressOptions.signal.aborted) return [];
    throw error;
  });
  if (failures.length === 0) return decideExitCode(flags, skipped);
  notify(`${pluralize(failures.length, "command")} failed:`);
  for (const { command: line, reason } of failures)
    notify(`  ${line.length > 500 ? `${line.slice(0, 500)}…` : line}  (${reason})`);
  return 1;
}
