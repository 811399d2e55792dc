import { type ChildProcess, spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { listRunningProcesses } from "../../base/system/processes.js";

const GRACE_MS = 2000;
const POLL_MS = 20;

/** Asks a child and all that it started to end, and kills those that have not after a while. */
export async function stopProcessTree(child: ChildProcess): Promise<void> {
  const { pid } = child;
  if (pid === undefined) return;
  if (process.platform === "win32") {
    if (isRunning(child)) {
      spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" });
    }
    return;
  }
  let tree = listTree(isRunning(child) ? [pid] : [], pid);
  const anyIsRunning = (): boolean => tree.length > 0 || isRunning(child);
  const signalAll = (signal: NodeJS.Signals): void => {
    child.kill(signal);
    for (const member of tree) if (member !== pid) sendSignal(member, signal);
  };
  signalAll("SIGTERM");
  for (const deadline = Date.now() + GRACE_MS; anyIsRunning() && Date.now() < deadline;) {
    await sleep(POLL_MS);
    tree = listTree(tree, pid);
  }
  signalAll("SIGKILL");
}

/** Signals a process. A negative id signals a process group. */
export function sendSignal(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended already, or it runs as another user.
  }
}

function isRunning(child: ChildProcess): boolean {
  return child.exitCode === null && child.signalCode === null;
}

/** Lists those of `pids` that still run, the members of `group`, and all their descendants. */
function listTree(pids: readonly number[], group: number): number[] {
  const table = listRunningProcesses();
  const roots = table.filter((entry) => entry.group === group || pids.includes(entry.pid));
  const tree = new Set(roots.map((entry) => entry.pid));
  for (const member of tree) {
    for (const entry of table) if (entry.parent === member) tree.add(entry.pid);
  }
  return [...tree];
}
