import { CommanderError } from "commander";
import { RepomendError, rethrowSystemError } from "../base/errors.js";
import { detectExpandedGlob, findCommandName, suggestUsage } from "./options/usage-hints.js";
import { buildProgram } from "./program.js";
import { EXIT_INTERRUPTED, listenForInterrupts, progressOptions } from "./terminal/interrupt.js";
import { clearProgress, flushOutput, notify, timeStep } from "./terminal/output.js";

async function main(argv: readonly string[]): Promise<void> {
  // For `exec`, what follows `--` is the command to run, not more paths.
  const dashes = findCommandName(argv) === "exec" ? argv.indexOf("--") : -1;
  const args = dashes === -1 ? argv : argv.slice(0, dashes);
  const execCommand = argv.slice(args.length + 1);
  // Check this before any file has moved, but print it last, where the user will see it.
  const globWarning = detectExpandedGlob(args);
  try {
    await buildProgram(execCommand).parseAsync(args, { from: "user" }).catch(rethrowSystemError);
    clearProgress();
  } catch (error) {
    process.exitCode = reportError(error, args, execCommand.length > 0);
  }
  if (globWarning) notify(`notice: ${globWarning}`);
}

function reportError(error: unknown, args: readonly string[], ranCommands: boolean): number {
  clearProgress();
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return 0;
    if (error.code !== "commander.help") notify(suggestUsage(error, args));
    return 2;
  }
  if (!(error instanceof RepomendError)) {
    notify("error: repomend has a bug. Please report this:");
    for (const line of String(error instanceof Error ? error.stack : error).split("\n"))
      notify(line);
    return 2;
  }
  const unchangedNote = error.code === "partial" || ranCommands ? "" : "Nothing was changed.";
  // Ctrl-C also kills git and piped commands, so the error may be about one of them.
  if (
    error.code === "interrupted" ||
    (progressOptions.signal.aborted && error.code !== "partial")
  ) {
    notify(`Interrupted. ${unchangedNote}`.trim());
    return EXIT_INTERRUPTED;
  }
  notify(`error: ${error.message}`);
  for (const detail of error.details) notify(`  ${detail}`);
  notify(`${error.hint ?? ""} ${unchangedNote}`.trim());
  return 2;
}

listenForInterrupts();
void timeStep("whole run", () => main(process.argv.slice(2)))
  .then(flushOutput)
  // Otherwise Node would spend time freeing its heap, and wait for any timer that a config started.
  .then(() => process.exit());
