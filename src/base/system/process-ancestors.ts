import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { once } from "../memoize.js";
import { readProcessStat } from "./process-stat.js";

/** A process that started this one, directly or not. */
export interface Ancestor {
  readonly pid: number;
  /** Its command line. Where only `ps` tells it, an argument with spaces arrives in pieces. */
  readonly args: readonly string[];
  /** When it started, in milliseconds since 1970. It errs on the early side. */
  readonly startedAt: number;
}

type ProcessLookup = (pid: number) => (Ancestor & { readonly parent: number }) | undefined;

/** The parent first. Nothing where the system does not tell, as on Windows. */
export const listAncestors = once((): readonly Ancestor[] | undefined => {
  const lookUp = lookUpInProc(process.pid) ? lookUpInProc : lookUpWithPs();
  if (!lookUp) return undefined;
  const ancestors: Ancestor[] = [];
  for (let next = lookUp(process.ppid); next; next = lookUp(next.parent)) {
    const { pid } = next;
    // Some systems make the first process its own parent.
    if (ancestors.some((known) => known.pid === pid)) break;
    ancestors.push(next);
  }
  return ancestors;
});

const MS_PER_TICK = 10;
/** Covers the rounding of the kernel's clocks: the uptime, the start time and files' times. */
const ROUNDING_MS = 50;

function lookUpInProc(pid: number): ReturnType<ProcessLookup> {
  const stat = readProcessStat(pid);
  if (!stat) return undefined;
  try {
    const now = Date.now();
    const uptime = parseFloat(readFileSync("/proc/uptime", "latin1")) * 1000;
    return {
      pid,
      parent: stat.parent,
      args: readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0").slice(0, -1),
      startedAt: now - uptime + stat.startTicks * MS_PER_TICK - ROUNDING_MS,
    };
  } catch {
    // The process has just ended.
    return undefined;
  }
}

/** @internal Exported so that it can be tested on a system that has /proc. */
export function lookUpWithPs(): ProcessLookup | undefined {
  if (process.platform === "win32") return undefined;
  const now = Date.now();
  let table: string;
  try {
    const columns = ["pid", "ppid", "etime", "args"].flatMap((name) => ["-o", `${name}=`]);
    table = execFileSync("ps", ["-A", "-ww", ...columns], { encoding: "utf8", maxBuffer: 2 ** 26 });
  } catch {
    return undefined;
  }
  const rows = table.split("\n").map((row) => row.trim().split(/\s+/));
  return (pid) => {
    const [, parent, elapsed, ...args] = rows.find(([id]) => id === String(pid)) ?? [];
    if (elapsed === undefined) return undefined;
    // [[days-]hours:]minutes:seconds, rounded down.
    const [seconds = 0, minutes = 0, hours = 0, days = 0] = elapsed
      .split(/[-:]/)
      .map(Number)
      .reverse();
    const age = ((days * 24 + hours) * 60 + minutes) * 60 + seconds + 1;
    return { pid, parent: Number(parent), args, startedAt: now - age * 1000 };
  };
}
