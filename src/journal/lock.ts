import { closeSync, mkdirSync, openSync, readdirSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { errnoOf, messageOf, RepomendError, throwIfInterrupted } from "../base/errors.js";
import { isBeforeBoot, readProcessStat } from "../base/system/processes.js";
import { tryToDelete } from "./busy-files.js";
import { inheritPermissions } from "./permissions.js";

// Each run creates a file that names its process, and holds the lock if it then sees no such file of
// another live run. A dead run's file is simply deleted, so two runs never race to take over a lock.
const LOCK_NAME = /^lock\.(\d+)\.(\d*)\.\w+\.(.*)$/;
const LOCK_TIMEOUT_MS = 5000;
/** There is no way to ask whether a process on another machine is alive, so its lock expires. */
const REMOTE_LOCK_EXPIRY_MS = 10 * 60_000;

/**
 * Windows soon reuses a dead process's id, and does not tell Node when a process started. So a run
 * keeps its lock file open, and the file's name holds this marker in place of the start time.
 */
const KEPT_OPEN = "0";
/** libuv's UV_FS_O_EXLOCK: on Windows, fails to open a file that is open already. */
const OPEN_EXCLUSIVELY = 0x10000000;

const encodeHostName = (): string => encodeURIComponent(hostname()).slice(0, 100);

/** The start time tells a process from a later one with the same id. Returns "" if it is unknown. */
function readStartTime(pid: number): string {
  const stat = readProcessStat(pid);
  if (!stat) return "";
  return stat.isZombie ? "0" : String(stat.startTicks);
}

function isOpenOnWindows(file: string): boolean {
  try {
    closeSync(openSync(file, OPEN_EXCLUSIVELY));
    return false;
  } catch (error) {
    return errnoOf(error) === "EBUSY";
  }
}

/** Returns 0 if the file is gone. On Windows, a deleted file that is still open causes EPERM. */
function readModifiedTime(file: string): number {
  try {
    return statSync(file).mtimeMs;
  } catch (error) {
    if (errnoOf(error) === "ENOENT" || errnoOf(error) === "EPERM") return 0;
    throw error;
  }
}

function isLockAlive(folder: string, name: string): boolean {
  const [, pid, start, host] = LOCK_NAME.exec(name) ?? [];
  const modifiedTime = readModifiedTime(join(folder, name));
  if (host !== encodeHostName()) return Date.now() - modifiedTime < REMOTE_LOCK_EXPIRY_MS;
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (errnoOf(error) !== "EPERM") return false;
  }
  if (process.platform === "win32" && start === KEPT_OPEN)
    return isOpenOnWindows(join(folder, name));
  const actualStart = readStartTime(Number(pid));
  return actualStart === "" ? !isBeforeBoot(modifiedTime) : actualStart === start;
}

export function isLocked(folder: string): boolean {
  return readdirSync(folder).some((name) => LOCK_NAME.test(name) && isLockAlive(folder, name));
}

/** Picks a new name each time, because Windows may keep a deleted file's name in use for a while. */
function createLockFile(folder: string): { name: string; fd: number } {
  const start = process.platform === "win32" ? KEPT_OPEN : readStartTime(process.pid);
  const name = `lock.${process.pid}.${start}.${Math.random().toString(36).slice(2, 10) || 0}.${encodeHostName()}`;
  try {
    if (mkdirSync(folder, { recursive: true }) !== undefined) inheritPermissions(folder);
    return { name, fd: openSync(join(folder, name), "w") };
  } catch (cause) {
    throw new RepomendError("io", `cannot keep the undo journal in ${folder}`, {
      details: [messageOf(cause)],
      hint: "Make that folder writable. Outside git, XDG_STATE_HOME can name another place.",
      cause,
    });
  }
}

/** Runs `work` while no other run writes to the same files. */
export async function withLock<T>(
  folder: string,
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  for (const deadline = Date.now() + LOCK_TIMEOUT_MS; ;) {
    const lockFile = createLockFile(folder);
    let holder: string | undefined;
    try {
      const others = readdirSync(folder).filter(
        (name) => LOCK_NAME.test(name) && name !== lockFile.name,
      );
      holder = others.find((name) => isLockAlive(folder, name));
      if (holder === undefined) {
        for (const name of others) tryToDelete(join(folder, name));
        return await work();
      }
    } finally {
      closeSync(lockFile.fd);
      tryToDelete(join(folder, lockFile.name));
    }
    if (Date.now() > deadline) {
      const pid = LOCK_NAME.exec(holder)?.[1];
      throw new RepomendError("io", `another repomend run (process ${pid}) is writing here`, {
        details: [join(folder, holder)],
        hint: "Wait for it to finish, then run this again. If no such run is alive, delete the file.",
      });
    }
    await setTimeout(20 + Math.random() * 80);
    throwIfInterrupted(signal);
  }
}
