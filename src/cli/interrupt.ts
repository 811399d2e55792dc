import type { ProgressOptions } from "../base/concurrency.js";
import { errnoOf, messageOf } from "../base/errors.js";
import { clearProgress, showProgress } from "./progress.js";

export const INTERRUPTED = 130;

const controller = new AbortController();
const pipeClosed = new AbortController();
let finishing = false;

/** What every long call of the CLI is given. */
export const supervision: ProgressOptions & { readonly signal: AbortSignal } = {
  signal: controller.signal,
  onProgress: showProgress,
};

/** Aborted once nobody reads stdout any more, as after `| head`. */
export const readerGone: AbortSignal = pipeClosed.signal;

export function listenForInterrupts(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      controller.abort();
      clearProgress();
      if (!finishing) process.exit(INTERRUPTED);
    });
  }
  const onError = (error: unknown): void => {
    if (errnoOf(error) === "EPIPE" || errnoOf(error) === "EOF") return pipeClosed.abort();
    if (process.exitCode !== 2)
      process.stderr.write(`error: the output could not be written: ${messageOf(error)}\n`);
    process.exitCode = 2;
  };
  process.stdout.on("error", onError);
  process.stderr.on("error", () => undefined);
}

/** Runs work that has to clean up after an interrupt: a write rolls back, commands are stopped. */
export async function withCleanUp<T>(work: () => Promise<T>): Promise<T> {
  finishing = true;
  try {
    return await work();
  } finally {
    finishing = false;
  }
}
