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

const SLICE_MS = 40;

/**
 * Does `work` on each item, `width` at a time. The event loop gets a turn now and then, without
 * which no signal is heard and no native syntax tree is freed. After a failure, work under way is
 * awaited, and the error of the earliest item is thrown, so that it is the same on every run.
 */
export async function forEachItem<Item>(
  items: readonly Item[],
  options: ProgressOptions & { readonly phase: Progress["phase"]; readonly concurrency?: number },
  work: (item: Item, index: number) => void | Promise<void>,
): Promise<void> {
  let next = 0;
  let due = Date.now() + SLICE_MS;
  const failures: { index: number; error: unknown }[] = [];
  const lane = async (): Promise<void> => {
    while (next < items.length && failures.length === 0) {
      const index = next++;
      try {
        const pending = work(items[index] as Item, index);
        if (pending) await pending;
        if (Date.now() < due) continue;
        options.onProgress?.({ phase: options.phase, done: index + 1, total: items.length });
        await setImmediate();
        due = Date.now() + SLICE_MS;
        throwIfInterrupted(options.signal);
      } catch (error) {
        failures.push({ index, error });
      }
    }
  };
  await Promise.all(Array.from({ length: options.concurrency ?? 1 }, lane));
  const [failure] = failures.sort((a, b) => a.index - b.index);
  if (failure) throw failure.error;
}
