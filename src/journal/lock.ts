import { closeSync, mkdirSync, openSync, readdirSync, rmSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { errnoOf, messageOf, RepomendError, throwIfInterrupted } from "../base/errors.js";
import { readProcessStat } from "../base/system/process-stat.js";
import { isBeforeBoot } from "./boot.js";
import { inheritPermissions } from "./sharing.js";

// Each run makes a file that names its process, and holds the lock if it then sees no other live one.
// A dead run's file is just deleted, so no two runs can race to take a lock over.
const LOCK = /^lock\.(\d+)\.(\d*)\.\w+\.(.*)$/;
const PATIENCE_MS = 5000;
/** Whether a process on another machine lives cannot be asked, so its lock lapses. */
const FOREIGN_LOCK_MS = 10 * 60_000;

/**
 * Windows soon gives a dead process's id to another, and does not tell Node when a process started.
 * So a run keeps its lock file open, and this mark stands in the file's name for the start time.
 */
const KEPT_OPEN = "0";
/** libuv's UV_FS_O_EXLOCK: on Windows, fails to open a file that is open already. */
const OPEN_EXCLUSIVELY = 0x10000000;

const host = (): string => encodeURIComponent(hostname()).slice(0, 100);

/** When a process started, which tells it from a later one with its id. "" where that is not known. */
function startOf(pid: number): string {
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

/** 0 for a file that is gone. On Windows, one that is deleted but still open gives EPERM. */
function modifiedAt(file: string): number {
  try {
    return statSync(file).mtimeMs;
  } catch (error) {
    if (errnoOf(error) === "ENOENT" || errnoOf(error) === "EPERM") return 0;
    throw error;
  }
}

function isLive(folder: string, name: string): boolean {
  const [, pid, start, where] = LOCK.exec(name) ?? [];
  const since = modifiedAt(join(folder, name));
  if (where !== host()) return Date.now() - since < FOREIGN_LOCK_MS;
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (errnoOf(error) !== "EPERM") return false;
  }
  if (process.platform === "win32" && start === KEPT_OPEN)
    return isOpenOnWindows(join(folder, name));
  const started = startOf(Number(pid));
  return started === "" ? !isBeforeBoot(since) : started === start;
}

export function isLocked(folder: string, names: readonly string[]): boolean {
  return names.some((name) => LOCK.test(name) && isLive(folder, name));
}

interface LockFile {
  readonly name: string;
  release(): void;
}

/** Each has a new name, as Windows may keep the name of a deleted file taken for a while. */
function createLockFile(folder: string): LockFile {
  const start = process.platform === "win32" ? KEPT_OPEN : startOf(process.pid);
  const name = `lock.${process.pid}.${start}.${Math.random().toString(36).slice(2, 10) || 0}.${host()}`;
  try {
    if (mkdirSync(folder, { recursive: true }) !== undefined) inheritPermissions(folder);
    const fd = openSync(join(folder, name), "w");
    return {
      name,
      release: () => {
        closeSync(fd);
        deleteLockFile(folder, name);
      },
    };
  } catch (cause) {
    throw new RepomendError("io", `cannot keep the undo journal in ${folder}`, {
      details: [messageOf(cause)],
      hint: "Make that folder writable. Outside git, XDG_STATE_HOME can name another place.",
      cause,
    });
  }
}

function deleteLockFile(folder: string, name: string): void {
  try {
    rmSync(join(folder, name), { force: true });
  } catch {
    // The lock of a process that has ended blocks nobody, and the outcome of the work matters more.
  }
}

/** Does `work` while no other run writes to the same files. */
export async function withLock<T>(
  folder: string,
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  for (const deadline = Date.now() + PATIENCE_MS; ;) {
    const own = createLockFile(folder);
    let rival: string | undefined;
    try {
      const others = readdirSync(folder).filter((name) => LOCK.test(name) && name !== own.name);
      rival = others.find((name) => isLive(folder, name));
      if (rival === undefined) {
        for (const name of others) deleteLockFile(folder, name);
        return await work();
      }
    } finally {
      own.release();
    }
    if (Date.now() > deadline) {
      throw new RepomendError(
        "io",
        `another repomend run (process ${LOCK.exec(rival)?.[1]}) is writing here`,
        {
          details: [join(folder, rival)],
          hint: "Wait for it to finish, then run this again. If no such run is alive, delete the file.",
        },
      );
    }
    await setTimeout(20 + Math.random() * 80);
    throwIfInterrupted(signal);
  }
}
