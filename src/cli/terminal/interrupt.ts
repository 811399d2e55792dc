import type { ProgressOptions } from "../../base/concurrency.js";
import { errnoOf, messageOf } from "../../base/errors.js";
import { clearProgress, showProgress } from "./output.js";

export const EXIT_INTERRUPTED = 130;

const interruptController = new AbortController();
const stdoutController = new AbortController();
let isExitDelayed = false;

/** Pass these to every long-running call, so that it shows progress and stops on Ctrl-C. */
export const progressOptions: ProgressOptions & { readonly signal: AbortSignal } = {
  signal: interruptController.signal,
  onProgress: showProgress,
};

/** Aborted once nobody reads stdout any more, as after `| head`. */
export const stdoutClosed: AbortSignal = stdoutController.signal;

export function listenForInterrupts(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      interruptController.abort();
      clearProgress();
      if (!isExitDelayed) process.exit(EXIT_INTERRUPTED);
    });
  }
  process.stdout.on("error", (error: unknown) => {
    if (errnoOf(error) === "EPIPE" || errnoOf(error) === "EOF") return stdoutController.abort();
    if (process.exitCode !== 2)
      process.stderr.write(`error: the output could not be written: ${messageOf(error)}\n`);
    process.exitCode = 2;
  });
  process.stderr.on("error", () => undefined);
}

/** An interrupt during `work` does not exit at once, so it can roll back or stop its children. */
export async function withDelayedExit<T>(work: () => Promise<T>): Promise<T> {
  isExitDelayed = true;
  try {
    return await work();
  } finally {
    isExitDelayed = false;
  }
}
