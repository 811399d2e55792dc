import { RepomendError } from "../../base/errors.js";
import { runWithTimeLimit } from "../../base/limits/time.js";

/**
 * Maps `work` over the paths, and throws if a single path takes longer than the limit. They share
 * one timer, which restarts at the interrupted path, so `work` may be called twice for a path.
 */
export function mapWithTimeLimit<Result>(
  paths: readonly string[],
  work: (path: string) => Result,
  limit: { readonly id: string; readonly timeout: number },
): Result[] {
  const results: Result[] = [];
  const mapRemaining = (): true => {
    for (const path of paths.slice(results.length)) results.push(work(path));
    return true;
  };
  while (results.length < paths.length) {
    const startIndex = results.length;
    let problem = `ran past the time limit (${limit.timeout / 1000} s)`;
    try {
      if (runWithTimeLimit(limit.timeout, mapRemaining)) break;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      problem = "ran out of stack";
    }
    if (results.length > startIndex) continue;
    throw new RepomendError("rule", `rule "${limit.id}" ${problem} on ${paths[startIndex]}`, {
      hint: "Simplify the regex: nested repeats such as (a+)+ backtrack without end. Or exclude the file, or raise ruleTimeout.",
    });
  }
  return results;
}
