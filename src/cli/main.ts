import { CommanderError } from "commander";
import { RepomendError, rethrowSystemError } from "../errors.js";
import { INTERRUPTED, listenForInterrupts, supervision } from "./interrupt.js";
import { notify } from "./output.js";
import { buildProgram } from "./program.js";
import { clearProgress } from "./progress.js";

/** For `exec`, what follows `--` is the command to run, not more paths. */
function splitArguments(
  args: readonly string[],
): [own: readonly string[], command: readonly string[]] {
  const name = args.find(
    (arg, at) => !arg.startsWith("-") && !["-c", "--config", "--cwd"].includes(args[at - 1] ?? ""),
  );
  const dashes = args.indexOf("--");
  return name === "exec" && dashes !== -1
    ? [args.slice(0, dashes), args.slice(dashes + 1)]
    : [args, []];
}

/** Prints a failure, and gives the exit code. */
function report(error: unknown, ranCommands: boolean): number {
  clearProgress();
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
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
buildProgram(command)
  .parseAsync(own, { from: "user" })
  .catch(rethrowSystemError)
  .then(clearProgress, (error: unknown) => (process.exitCode = report(error, command.length > 0)));
