import { RepomendError } from "../errors.js";
import { once } from "../memoize.js";
import { readUlimits } from "./ulimit.js";

/** The stack of Node's main thread, on Windows too, and of each thread in its pool. */
const USUAL_STACK = 8 * 2 ** 20;

/** How much of the usual stack this thread has, from 0 to 1. An overflow in native code is fatal. */
export const shareOfUsualStack = once((): number => {
  const workerMib = process.getBuiltinModule("node:worker_threads").resourceLimits.stackSizeMb;
  return Math.min(1, (workerMib ? workerMib * 2 ** 20 : readUlimits().stack) / USUAL_STACK);
});

export function isStackOverflow(thrown: unknown): boolean {
  if (thrown instanceof RepomendError) return false;
  return thrown instanceof Error && thrown.message.includes("Maximum call stack size exceeded");
}
