import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { errnoOf, messageOf, RepomendError, throwIfInterrupted } from "../errors.js";
import { isBeforeBoot } from "./boot.js";

// Each run makes a file that names its process, and holds the lock if it then sees no other live one.
// A dead run's file is just deleted, so no two runs can race to take a lock over.
const LOCK = /^lock\.(\d+)\.(\d*)\.\w+\.(.*)$/;
const PATIENCE_MS = 5000;
/** Whether a process on another machine lives cannot be asked, so its lock lapses. */
const FOREIGN_LOCK_MS = 10 * 60_000;

const host = (): string => encodeURIComponent(hostname()).slice(0, 100);

/** When a process started, which tells it from a later one with its id. "" where that is not known. */
function startOf(pid: number): string {
  try {
    const [state, ...fields] = readFileSync(`/proc/${pid}/stat`, "latin1")
      .replace(/^.*\) /s, "")
      .split(" ");
    return state === "Z" ? "0" : (fields[18] ?? "");
  } catch {
    return "";
  }
}

function isLive(folder: string, name: string): boolean {
  const [, pid, start, where] = LOCK.exec(name) ?? [];
  const since = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (where !== host()) return Date.now() - since < FOREIGN_LOCK_MS;
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (errnoOf(error) !== "EPERM") return false;
  }
  const started = startOf(Number(pid));
  return started === "" ? !isBeforeBoot(since) : started === start;
}

export function isLocked(folder: string, names: readonly string[]): boolean {
  return names.some((name) => LOCK.test(name) && isLive(folder, name));
}

function announce(folder: string, name: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, name), "");
  } catch (cause) {
    throw new RepomendError("io", `cannot keep the undo journal in ${folder}`, {
      details: [messageOf(cause)],
      hint: "Make that folder writable. Outside git, XDG_STATE_HOME can name another place.",
      cause,
    });
  }
}

/** Does `work` while no other run writes to the same files. */
export async function withLock<T>(
  folder: string,
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  const own = `lock.${process.pid}.${startOf(process.pid)}.${Math.random().toString(36).slice(2, 10) || 0}.${host()}`;
  const release = (name: string): void => rmSync(join(folder, name), { force: true });
  for (const deadline = Date.now() + PATIENCE_MS; ;) {
    announce(folder, own);
    const others = readdirSync(folder).filter((name) => LOCK.test(name) && name !== own);
    const rival = others.find((name) => isLive(folder, name));
    if (rival === undefined) {
      others.forEach(release);
      break;
    }
    release(own);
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
  try {
    return await work();
  } finally {
    try {
      release(own);
    } catch {
      // The lock dies with this process, and the outcome of the work matters more.
    }
  }
}
