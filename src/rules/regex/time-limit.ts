import { RepomendError } from "../../base/errors.js";
import { runWithTimeLimit } from "../../base/limits/time.js";

/**
 * Does `work` on each item, and stops a pattern that backtracks past the limit on one of them.
 * `work` may be started again on the item it was cut off in.
 */
export function eachWithinLimit<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Result,
  limit: { readonly id: string; readonly timeout: number; name(item: Item): string },
): Result[] {
  const results: Result[] = [];
  const goOn = (): true => {
    for (const item of items.slice(results.length)) results.push(work(item));
    return true;
  };
  while (results.length < items.length) {
    const done = results.length;
    let problem = `ran past the time limit (${limit.timeout / 1000} s)`;
    try {
      if (runWithTimeLimit(limit.timeout, goOn)) break;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      problem = "ran out of stack";
    }
    const item = items[done];
    if (results.length > done || item === undefined) continue;
    throw new RepomendError("rule", `rule "${limit.id}" ${problem} on ${limit.name(item)}`, {
      hint: "Simplify the regex: nested repeats such as (a+)+ backtrack without end. Or exclude the file, or raise ruleTimeout.",
    });
  }
  return results;
}
