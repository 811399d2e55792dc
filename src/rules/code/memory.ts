import { type MemoryNeed, MIB, needTimes, sumOfNeeds } from "../../base/limits/memory.js";
import { needToParse } from "../../base/limits/parse-cost.js";
import type { TextFile } from "../contract/matcher.js";
import { cached, forgetScripts, type Script } from "./syntax/script.js";

// Measured on dense code. A match and a fix include their share of the plan and of the report.
const PER_TOKEN: MemoryNeed = { heap: 60, total: 500 };
const PER_MATCH: MemoryNeed = { heap: 1200, total: 3000 };
const PER_FIX: MemoryNeed = { heap: 6000, total: 13_000 };

export const needForTree = cached(({ text }: Script): MemoryNeed => needToParse(text, PER_TOKEN));

export function needToSearch(script: Script, matches: number): MemoryNeed {
  return sumOfNeeds(needForTree(script), needToReport(matches));
}

export function needToReport(matches: number): MemoryNeed {
  return needTimes(PER_MATCH, matches);
}

/** Beyond what the search has taken. The fixed script is parsed too, to check it. */
export function needToFix(script: Script, fixes: number): MemoryNeed {
  return sumOfNeeds(needForTree(script), needTimes(PER_FIX, fixes));
}

/** Rules share a file's trees, but large ones must not stay while other files wait for memory. */
export function releaseIfLarge({ total }: MemoryNeed, ...files: readonly TextFile[]): void {
  if (total > 32 * MIB) for (const file of files) forgetScripts(file);
}
