import {
  type MemoryEstimate,
  findMemoryShortage,
  MIB,
  multiplyEstimate,
  sumEstimates,
} from "../../../base/limits/memory.js";
import { estimateParseMemory } from "../../../base/limits/parse-cost.js";
import { memoizeWeakly } from "../../../base/memoize.js";
import type { TextFile } from "../../contract/matcher.js";
import { forgetTrees, type Script } from "../syntax/script.js";
import { SearchLimitError } from "./parser-limits.js";

// Measured on dense code. A match and a fix include their share of the plan and of the report.
const PER_TOKEN: MemoryEstimate = { heap: 60, total: 500 };
const PER_MATCH: MemoryEstimate = { heap: 1200, total: 3000 };
const PER_FIX: MemoryEstimate = { heap: 6000, total: 13_000 };

export const estimateTree = memoizeWeakly(({ text }: Script) =>
  estimateParseMemory(text, PER_TOKEN),
);

export function estimateSearch(script: Script, matches: number): MemoryEstimate {
  return sumEstimates(estimateTree(script), estimateReport(matches));
}

export function estimateReport(matches: number): MemoryEstimate {
  return multiplyEstimate(PER_MATCH, matches);
}

/** On top of the search. It includes a second tree, because the fixed code is parsed too. */
export function estimateFixes(script: Script, fixes: number): MemoryEstimate {
  return sumEstimates(estimateTree(script), multiplyEstimate(PER_FIX, fixes));
}

export async function requireToSearch(estimate: MemoryEstimate): Promise<void> {
  const shortage = await findMemoryShortage(estimate);
  if (shortage)
    throw new SearchLimitError(`it is too large for a code rule, which would take ${shortage}`);
}

/** Rules share a file's trees, but large ones must not stay while other files wait for memory. */
export function releaseIfLarge({ total }: MemoryEstimate, ...files: readonly TextFile[]): void {
  if (total > 32 * MIB) files.forEach(forgetTrees);
}
