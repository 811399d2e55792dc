// Windows refuses to rename, replace or delete a file that another program has open, as a virus
// scanner, an indexer or an editor may for a moment.
import { chmodSync, lstatSync, renameSync, rmSync } from "node:fs";
import { errnoOf } from "../base/errors.js";

const LONGEST_WAIT_MS = 1000;

/** True for an error that, on Windows, may mean that another program has the file open. */
export function mayBeBusy(error: unknown): boolean {
  if (process.platform !== "win32") return false;
  return ["EPERM", "EACCES", "EBUSY"].includes(errnoOf(error) ?? "");
}

/** On Windows, retries a step for about a second while its file may be in use. */
export function retryWhileBusy(step: (isRetry: boolean) => void): void {
  for (let wait = 10, isRetry = false; ; wait *= 2, isRetry = true) {
    try {
      return step(isRetry);
    } catch (error) {
      if (!mayBeBusy(error) || wait > LONGEST_WAIT_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
}

/** Deletes a file that does no harm if it stays, so a failure must not hide the result of a write. */
export function tryToDelete(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch {
    // A later run tries again.
  }
}

/** Renames a file, replacing any at `to`, even one that is read-only or briefly in use. */
export function renameOver(from: string | Buffer, to: string | Buffer): void {
  retryWhileBusy((isRetry) => {
    const replaced = isRetry ? lstatSync(to, { throwIfNoEntry: false }) : undefined;
    if (!replaced?.isFile() || replaced.mode & 0o200) return renameSync(from, to);
    // Windows does not replace a read-only file.
    chmodSync(to, 0o666);
    try {
      renameSync(from, to);
    } catch (error) {
      chmodSync(to, replaced.mode);
      throw error;
    }
  });
}
