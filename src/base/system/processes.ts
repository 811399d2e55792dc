import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { uptime } from "node:os";
import { once } from "../memoize.js";
import { listNames } from "./list-folder.js";
import { readOptionalFile } from "./optional-file.js";

interface ProcessEntry {
  readonly pid: number;
  readonly parent: number;
  readonly group: number;
  /** It has ended, and waits for its parent to notice. */
  readonly isZombie: boolean;
}

/** A process that started this one, directly or not. */
export interface Ancestor {
  readonly pid: number;
  /** Its command line. If it comes from `ps`, an argument with spaces is split into several. */
  readonly args: readonly string[];
  /** When it started, in milliseconds since 1970. It may be a little early, but never late. */
  readonly startedAt: number;
}

type ProcessLookup = (pid: number) => (Ancestor & ProcessEntry) | undefined;

/** Lists the parent first. Returns undefined if the system cannot tell, as on Windows. */
export const listAncestors = once((): readonly Ancestor[] | undefined => {
  const lookUp = lookUpInProc(process.pid) ? lookUpInProc : lookUpWithPs();
  if (!lookUp) return undefined;
  const ancestors: Ancestor[] = [];
  for (let next = lookUp(process.ppid); next; next = lookUp(next.parent)) {
    const { pid } = next;
    // Some systems make the first process its own parent.
    if (ancestors.some((ancestor) => ancestor.pid === pid)) break;
    ancestors.push(next);
  }
  return ancestors;
});

/** `startTicks` is in clock ticks since the boot. Undefined if /proc has no such process. */
export function readProcessStat(pid: number): (ProcessEntry & { startTicks: number }) | undefined {
  const stat = readOptionalFile(`/proc/${pid}/stat`);
  if (stat === "") return undefined;
  // The fields that follow the name, which is in parentheses and may hold anything.
  const fields = stat.replace(/^.*\) /s, "").split(" ");
  const [parent, group, startTicks] = [Number(fields[1]), Number(fields[2]), Number(fields[19])];
  return { pid, parent, group, isZombie: fields[0] === "Z", startTicks };
}

/** True if the machine has restarted since `time`, which is in milliseconds since 1970. */
export function isBeforeBoot(time: number): boolean {
  return time < Date.now() - (uptime() + 1) * 1000;
}

const MS_PER_TICK = 10;
/** Covers the rounding of the kernel's clocks: the uptime, the start time and files' times. */
const ROUNDING_MS = 50;

function lookUpInProc(pid: number): ReturnType<ProcessLookup> {
  const stat = readProcessStat(pid);
  if (!stat) return undefined;
  try {
    const now = Date.now();
    const uptimeMs = parseFloat(readFileSync("/proc/uptime", "latin1")) * 1000;
    const args = readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0").slice(0, -1);
    const startedAt = now - uptimeMs + stat.startTicks * MS_PER_TICK - ROUNDING_MS;
    return { ...stat, args, startedAt };
  } catch {
    // The process has just ended.
    return undefined;
  }
}

/** @internal Exported so that it can be tested on a system that has /proc. */
export function lookUpWithPs(): ProcessLookup | undefined {
  const table = readPsTable();
  return table && ((pid) => table.find((entry) => entry.pid === pid));
}

/** Lists every process that has not ended. On Linux it reads /proc, as slim images have no `ps`. */
export function listRunningProcesses(): ProcessEntry[] {
  const table = process.platform === "linux" ? readProcTable() : readPsTable();
  return table?.filter(({ isZombie }) => !isZombie) ?? [];
}

function readProcTable(): ProcessEntry[] {
  const pids = listNames("/proc", "").filter((name) => /^\d+$/.test(name));
  return pids.flatMap((pid) => readProcessStat(Number(pid)) ?? []);
}

function readPsTable(): (Ancestor & ProcessEntry)[] | undefined {
  if (process.platform === "win32") return undefined;
  const now = Date.now();
  const columns = ["pid=", "ppid=", "pgid=", "stat=", "etime=", "args="];
  const options = ["-A", "-ww", ...columns.flatMap((column) => ["-o", column])];
  const { status, stdout } = spawnSync("ps", options, { encoding: "utf8", maxBuffer: 2 ** 26 });
  if (status !== 0) return undefined;
  return stdout.split("\n").flatMap((row) => {
    const [pid, parent, group, state, elapsed, ...args] = row.trim().split(/\s+/);
    if (!state || !elapsed) return [];
    // [[days-]hours:]minutes:seconds, rounded down.
    const parts = elapsed.split(/[-:]/).map(Number);
    const [seconds = 0, minutes = 0, hours = 0, days = 0] = parts.reverse();
    const age = ((days * 24 + hours) * 60 + minutes) * 60 + seconds + 1;
    const ids = { pid: Number(pid), parent: Number(parent), group: Number(group) };
    return { ...ids, isZombie: state.startsWith("Z"), args, startedAt: now - age * 1000 };
  });
}
