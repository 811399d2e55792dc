import { type Context, createContext, Script } from "node:vm";
import { errnoOf, RepomendError } from "../../errors.js";

let runner: { script: Script; context: Context } | undefined;

/**
 * Does `work` on each item, and stops a pattern that backtracks past the limit on one of them. Only
 * `node:vm` can interrupt a running regex. `work` may be started again on the item it was cut off in.
 */
export function eachWithinLimit<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Result,
  limit: { readonly id: string; readonly timeout: number; name(item: Item): string },
): Result[] {
  runner ??= { script: new Script("job()"), context: createContext({}) };
  const results: Result[] = [];
  runner.context.job = (): void => {
    for (const item of items.slice(results.length)) results.push(work(item));
  };
  try {
    while (results.length < items.length) {
      const done = results.length;
      try {
        runner.script.runInContext(runner.context, { timeout: limit.timeout });
      } catch (error) {
        const timedOut = errnoOf(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT";
        if (!timedOut && !(error instanceof RangeError)) throw error;
        const item = items[done];
        if (results.length > done || item === undefined) continue;
        const problem = timedOut
          ? `ran past the time limit (${limit.timeout / 1000} s)`
          : "ran out of stack";
        throw new RepomendError("rule", `rule "${limit.id}" ${problem} on ${limit.name(item)}`, {
          hint: "Simplify the regex: nested repeats such as (a+)+ backtrack without end. Or exclude the file, or raise ruleTimeout.",
        });
      }
    }
  } finally {
    runner.context.job = undefined;
  }
  return results;
}
