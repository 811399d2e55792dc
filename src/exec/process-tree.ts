import { type ChildProcess, spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { listNames } from "../base/system/list-folder.js";
import { readProcessStat } from "../base/system/process-stat.js";

const GRACE_MS = 2000;
const POLL_MS = 20;

interface LiveProcess {
  readonly pid: number;
  readonly parent: number;
  readonly group: number;
}

/** Asks a child and all that it started to end, and kills those that have not after a while. */
export async function stopTree(child: ChildProcess): Promise<void> {
  const { pid } = child;
  if (pid === undefined) return;
  if (process.platform === "win32") {
    if (isRunning(child)) {
      spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" });
    }
    return;
  }
  let family = familyOf(isRunning(child) ? [pid] : [], pid);
  const remains = (): boolean => family.length > 0 || isRunning(child);
  const signalAll = (signal: NodeJS.Signals): void => {
    child.kill(signal);
    for (const member of family) if (member !== pid) send(member, signal);
  };
  signalAll("SIGTERM");
  for (const deadline = Date.now() + GRACE_MS; remains() && Date.now() < deadline;) {
    await sleep(POLL_MS);
    family = familyOf(family, pid);
  }
  signalAll("SIGKILL");
}

/** Signals a process, or with a negative id a group. */
export function send(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended already, or it runs as another user.
  }
}

function isRunning(child: ChildProcess): boolean {
  return child.exitCode === null && child.signalCode === null;
}

/** Those of `known` that still run, the members of `group`, and all their descendants. */
function familyOf(known: readonly number[], group: number): number[] {
  const table = liveProcesses();
  const first = table.filter((entry) => entry.group === group || known.includes(entry.pid));
  const family = new Set(first.map((entry) => entry.pid));
  for (const member of family) {
    for (const entry of table) if (entry.parent === member) family.add(entry.pid);
  }
  return [...family];
}

function liveProcesses(): LiveProcess[] {
  return process.platform === "linux" ? listFromProc() : listFromPs();
}

/** Slim Linux images have no `ps`. */
function listFromProc(): LiveProcess[] {
  return listNames("/proc", "")
    .filter((name) => /^\d+$/.test(name))
    .map(Number)
    .flatMap((pid) => {
      const stat = readProcessStat(pid);
      return stat && !stat.isZombie ? { pid, parent: stat.parent, group: stat.group } : [];
    });
}

function listFromPs(): LiveProcess[] {
  const columns = ["pid=", "stat=", "ppid=", "pgid="].flatMap((column) => ["-o", column]);
  const { error, stdout } = spawnSync("ps", ["-A", ...columns], { encoding: "latin1" });
  return (error ? [] : stdout.split("\n")).flatMap((row) => {
    const [pid, state, parent, group] = row.trim().split(/\s+/);
    if (!state || state.startsWith("Z")) return [];
    return { pid: Number(pid), parent: Number(parent), group: Number(group) };
  });
}
