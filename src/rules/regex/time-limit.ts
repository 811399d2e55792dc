import { RepomendError } from "../../base/errors.js";
import { runWithTimeLimit } from "../../base/limits/time.js";

/**
 * Maps `work` over the items, and throws if a single item takes longer than the limit. They share
 * one timer, which restarts at the interrupted item, so `work` may be called twice for an item.
 */
export function mapWithTimeLimit<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Result,
  limit: { readonly id: string; readonly timeout: number; name(item: Item): string },
): Result[] {
  const results: Result[] = [];
  const mapRemaining = (): true => {
    for (const item of items.slice(results.length)) results.push(work(item));
    return true;
  };
  while (results.length < items.length) {
    const startIndex = results.length;
    let problem = `ran past the time limit (${limit.timeout / 1000} s)`;
    try {
      if (runWithTimeLimit(limit.timeout, mapRemaining)) break;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      problem = "ran out of stack";
    }
    const item = items[startIndex];
    if (results.length > startIndex || item === undefined) continue;
    throw new RepomendError("rule", `rule "${limit.id}" ${problem} on ${limit.name(item)}`, {
      hint: "Simplify the regex: nested repeats such as (a+)+ backtrack without end. Or exclude the file, or raise ruleTimeout.",
    });
  }
  return results;
}
