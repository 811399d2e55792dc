import { readFileSync } from "node:fs";

/** The fields of Linux's /proc/PID/stat that repomend uses. */
export interface ProcessStat {
  /** It has ended, and waits for its parent to notice. */
  readonly isZombie: boolean;
  readonly parent: number;
  readonly group: number;
  /** When it started, in clock ticks since the boot. */
  readonly startTicks: number;
}

/** Returns undefined if there is no such process, or this system has no /proc. */
export function readProcessStat(pid: number): ProcessStat | undefined {
  try {
    // The fields that follow the name, which is in parentheses and may hold anything.
    const fields = readFileSync(`/proc/${pid}/stat`, "latin1")
      .replace(/^.*\) /s, "")
      .split(" ");
    return {
      isZombie: fields[0] === "Z",
      parent: Number(fields[1]),
      group: Number(fields[2]),
      startTicks: Number(fields[19]),
    };
  } catch {
    return undefined;
  }
}
