import { readFileSync } from "node:fs";
import { totalmem } from "node:os";

// Measured on dense code. The parsers are native: where memory runs out, they abort the process.
const BYTES = { process: 250 * 2 ** 20, token: 600, match: 3000, fix: 16_000 };
const CEILING = 4 * 2 ** 30;
const TOKEN = /"[^"\n]*"|'[^'\n]*'|\w+|\S/g;

export interface Workload {
  /** How many matches there may be. */
  readonly matches: () => number;
  readonly fixing: boolean;
}

/** Says how much memory a script's work would take, when that is more than there is. */
export function shortfall(
  text: string,
  { matches, fixing }: Workload,
  available: () => number = availableMemory,
): string | undefined {
  // Counting takes time, and no script this short comes near a limit.
  if (text.length < 150_000) return undefined;
  let tokens = 0;
  for (TOKEN.lastIndex = 0; TOKEN.test(text);) tokens++;
  const needed =
    BYTES.process + tokens * BYTES.token + matches() * (fixing ? BYTES.fix : BYTES.match);
  const limit = available();
  return needed > limit
    ? `about ${inMiB(needed)} of memory, and ${inMiB(limit)} is the limit`
    : undefined;
}

function inMiB(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MiB`;
}

function availableMemory(): number {
  return Math.min(CEILING, totalmem(), process.constrainedMemory() || Infinity, dataLimit());
}

/** What `ulimit -d` allows, which Node does not tell. */
function dataLimit(): number {
  try {
    const limits = readFileSync("/proc/self/limits", "latin1");
    return Number(/^Max data size\s+(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    // Only Linux has this file, and only Linux holds a process to that limit.
    return Infinity;
  }
}
