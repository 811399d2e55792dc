import { CommanderError } from "commander";
import { RepomendError, rethrowSystemError } from "../base/errors.js";
import { INTERRUPTED, listenForInterrupts, supervision } from "./interrupt.js";
import { flushed, notify } from "./output.js";
import { buildProgram } from "./program.js";
import { clearProgress } from "./progress.js";
import { commandIn, expandedGlob, usageHint } from "./usage.js";

/** For `exec`, what follows `--` is the command to run, not more paths. */
function splitArguments(
  args: readonly string[],
): [own: readonly string[], command: readonly string[]] {
  const dashes = args.indexOf("--");
  return commandIn(args) === "exec" && dashes !== -1
    ? [args.slice(0, dashes), args.slice(dashes + 1)]
    : [args, []];
}

/** Prints a failure, and gives the exit code. */
function report(error: unknown, args: readonly string[], ranCommands: boolean): number {
  clearProgress();
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return 0;
    if (error.code !== "commander.help") notify(usageHint(error, args));
    return 2;
  }
  if (!(error instanceof RepomendError)) {
    notify("error: repomend has a bug. Please report this:");
    for (const line of String(error instanceof Error ? error.stack : error).split("\n"))
      notify(line);
    return 2;
  }
  const untouched = error.code === "partial" || ranCommands ? "" : "Nothing was changed.";
  // Ctrl-C also reaches git and piped commands, whose deaths may be seen first.
  if (error.code === "interrupted" || (supervision.signal.aborted && error.code !== "partial")) {
    notify(`Interrupted. ${untouched}`.trim());
    return INTERRUPTED;
  }
  notify(`error: ${error.message}`);
  for (const detail of error.details) notify(`  ${detail}`);
  notify(`${error.hint ?? ""} ${untouched}`.trim());
  return 2;
}

listenForInterrupts();
const [own, command] = splitArguments(process.argv.slice(2));
// Asked first, while the files are where the shell found them; said last, where it is read.
const slip = expandedGlob(own);
void buildProgram(command)
  .parseAsync(own, { from: "user" })
  .catch(rethrowSystemError)
  .then(
    clearProgress,
    (error: unknown) => (process.exitCode = report(error, own, command.length > 0)),
  )
  .then(() => slip && notify(`notice: ${slip}`))
  .then(flushed)
  // Left to end by itself, Node would first tear its heap down, and wait for a config's stray timers.
  .then(() => process.exit());
