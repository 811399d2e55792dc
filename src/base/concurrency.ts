import { setImmediate } from "node:timers/promises";
import { throwIfInterrupted } from "./errors.js";

export interface Progress {
  readonly phase: "searching" | "matching" | "writing" | "running";
  readonly done: number;
  readonly total: number;
}

/** How a caller watches and stops long work. */
export interface ProgressOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

const YIELD_INTERVAL_MS = 40;

/**
 * Runs `work` on each item, `concurrency` at a time. It yields to the event loop regularly, as only then
 * are signals handled and native syntax trees freed. After a failure, it waits for the work in progress
 * and throws the error of the earliest item, so that the error is the same on every run.
 */
export async function forEachItem<Item>(
  items: readonly Item[],
  options: ProgressOptions & { readonly phase: Progress["phase"]; readonly concurrency?: number },
  work: (item: Item, index: number) => void | Promise<void>,
): Promise<void> {
  let next = 0;
  let yieldAt = Date.now() + YIELD_INTERVAL_MS;
  const failures: { index: number; error: unknown }[] = [];
  const runQueue = async (): Promise<void> => {
    while (next < items.length && failures.length === 0) {
      const index = next++;
      try {
        const pending = work(items[index] as Item, index);
        if (pending) await pending;
        if (Date.now() < yieldAt) continue;
        options.onProgress?.({ phase: options.phase, done: index + 1, total: items.length });
        await setImmediate();
        yieldAt = Date.now() + YIELD_INTERVAL_MS;
        throwIfInterrupted(options.signal);
      } catch (error) {
        failures.push({ index, error });
      }
    }
  };
  await Promise.all(Array.from({ length: options.concurrency ?? 1 }, runQueue));
  const [failure] = failures.sort((a, b) => a.index - b.index);
  if (failure) throw failure.error;
}
