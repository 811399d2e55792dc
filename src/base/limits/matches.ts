import { RepomendError } from "../errors.js";
import { findMemoryShortageSync, multiplyEstimate, sumEstimates } from "./memory.js";

/** The memory that the plan needs for each match: its edit, its range and its violation. */
const PER_MATCH = { heap: 600, total: 800 };
/** The memory that a match already in the plan still needs: to be sorted, and for V8 to move it. */
const PER_EARLIER_MATCH = { heap: 30, total: 200 };
const MATCHES_BETWEEN_CHECKS = 4096;

/** Throws if the rest of the work on `count` new and `earlier` matches would not fit in memory. */
export function requireMemoryForMatches(count: number, earlier: number = 0): void {
  const shortage = findMemoryShortageSync(
    sumEstimates(multiplyEstimate(PER_MATCH, count), multiplyEstimate(PER_EARLIER_MATCH, earlier)),
  );
  if (!shortage) return;
  throw new RepomendError(
    "rule",
    `there are too many matches: going on from ${earlier + count} would take ${shortage}`,
    { hint: "Raise that limit, narrow the pattern, or take fewer files at a time." },
  );
}

/** Adds a match to a list that may grow without bound, and now and then checks that it still fits. */
export function collectMatch<Match>(matches: Match[], match: Match): void {
  if (matches.push(match) % MATCHES_BETWEEN_CHECKS === 0) requireMemoryForMatches(matches.length);
}
