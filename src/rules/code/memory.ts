import {
  type MemoryEstimate,
  MIB,
  multiplyEstimate,
  sumEstimates,
} from "../../base/limits/memory.js";
import { estimateParseMemory } from "../../base/limits/parse-cost.js";
import { memoizeWeakly } from "../../base/memoize.js";
import type { TextFile } from "../contract/matcher.js";
import { forgetScripts, type Script } from "./syntax/script.js";

// Measured on dense code. A match and a fix include their share of the plan and of the report.
const PER_TOKEN: MemoryEstimate = { heap: 60, total: 500 };
const PER_MATCH: MemoryEstimate = { heap: 1200, total: 3000 };
const PER_FIX: MemoryEstimate = { heap: 6000, total: 13_000 };

export const needForTree = memoizeWeakly(({ text }: Script): MemoryEstimate =>
  estimateParseMemory(text, PER_TOKEN),
);

export function needToSearch(script: Script, matches: number): MemoryEstimate {
  return sumEstimates(needForTree(script), needToReport(matches));
}

export function needToReport(matches: number): MemoryEstimate {
  return multiplyEstimate(PER_MATCH, matches);
}

/** Beyond what the search has taken. The fixed script is parsed too, to check it. */
export function needToFix(script: Script, fixes: number): MemoryEstimate {
  return sumEstimates(needForTree(script), multiplyEstimate(PER_FIX, fixes));
}

/** Rules share a file's trees, but large ones must not stay while other files wait for memory. */
export function releaseIfLarge({ total }: MemoryEstimate, ...files: readonly TextFile[]): void {
  if (total > 32 * MIB) for (const file of files) forgetScripts(file);
}
