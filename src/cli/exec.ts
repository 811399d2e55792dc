import { Writable } from "node:stream";
import { RepomendError } from "../base/errors.js";
import { type ExecFailure, runCommands } from "../exec/run.js";
import { pluralize } from "../text/wording.js";
import type { SelectionFlags } from "./flags.js";
import { readerGone, supervision, withCleanUp } from "./interrupt.js";
import { notify } from "./output.js";
import { clearProgress, showProgress } from "./progress.js";
import { exitCodeOf } from "./results.js";
import { selectedFiles } from "./selected.js";

interface ExecFlags extends SelectionFlags {
  readonly jobs?: number;
  readonly perDir?: boolean;
  readonly dryRun?: boolean;
  readonly interactive?: boolean;
}

export function exec(
  command: readonly string[],
): (paths: readonly string[], flags: ExecFlags) => Promise<number> {
  return async (paths, flags) => {
    if (command.length === 0) {
      throw new RepomendError("usage", "exec has no command to run", {
        hint: "Put it after --, as in `repomend exec -- wc -l`.",
      });
    }
    const ask = flags.interactive ? (await import("./prompt.js")).terminalPrompt() : undefined;
    const { files, skipped } = await selectedFiles(paths, flags);
    if (files.length === 0) notify("No file is selected, so nothing was run.");
    const foreign = command.find((word) => /^\{(?:file|filename)?\}$/.test(word));
    if (foreign && !command.some((word) => /\{(?:path|files|name|stem)\b/.test(word)))
      notify(`notice: ${foreign} is passed as it is. For each file's path, write {path}.`);
    const { cwd, jobs = 1, perDir, dryRun } = flags;
    const run = (): Promise<ExecFailure[]> =>
      runCommands({
        command,
        files,
        cwd,
        jobs,
        perDir,
        dryRun,
        confirm: ask && ((shown) => ask(`Run ${shown} ?`)),
        signal: AbortSignal.any([supervision.signal, readerGone]),
        stdout: belowTheBar(process.stdout),
        stderr: belowTheBar(process.stderr),
        // With one job the child has the terminal.
        onProgress:
          jobs > 1 ? (done, total) => showProgress({ phase: "running", done, total }) : undefined,
      });
    clearProgress();
    const failures = await withCleanUp(run).catch((error: unknown) => {
      if (readerGone.aborted && !supervision.signal.aborted) return [];
      throw error;
    });
    if (failures.length === 0) return exitCodeOf([], skipped, flags);
    notify(`${pluralize(failures.length, "command")} failed:`);
    for (const { command: shown, reason } of failures) {
      notify(`  ${shown.length > 500 ? `${shown.slice(0, 500)}…` : shown}  (${reason})`);
    }
    return 1;
  };
}

function belowTheBar(stream: NodeJS.WriteStream): Writable {
  return new Writable({
    write: (chunk: Buffer, _encoding, done) => {
      clearProgress();
      stream.write(chunk, () => done());
    },
  });
}
