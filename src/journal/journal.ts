// The undo journal is a folder with one numbered entry for each write. This file finds the folder,
// and lists, advances and prunes its entries. entry.ts has their format, and lock.ts the lock.
import { closeSync, existsSync, fsyncSync, openSync, readdirSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { ignoreErrors, RepomendError } from "../base/errors.js";
import { createHash } from "../base/hash.js";
import { findHomeFolder } from "../base/system/home-folder.js";
import { createListedPathFinder } from "../files/disk/listed-names.js";
import type { RunLocation } from "../files/disk/run-location.js";
import { renameOver, tryToDelete } from "./busy-files.js";
import { isLocked } from "./lock.js";

/**
 * How far a write has got. It is the extension of the entry's file, so each step is one atomic rename.
 * - draft: the entry is being written, and no file has been touched.
 * - clearing: files are being rewritten, removed or moved to temporary names.
 * - placing: files are being put at their new paths, and then the index is set.
 */
export type WriteStage = "draft" | "clearing" | "placing" | "done";

export interface JournalEntry {
  readonly folder: string;
  readonly number: number;
  readonly stage: WriteStage;
}

/** The newest entry is kept whatever its size. */
const RETENTION = { entries: 50, bytes: 256 * 2 ** 20 };

const DISCARDED_SUFFIX = ".discarded";

/** The journal is in the git folder or, outside git, in the user's state folder: never in the project. */
export function requireJournalFolder(location: RunLocation): string {
  const folder = findJournalFolder(location);
  if (folder !== undefined) return folder;
  throw new RepomendError("io", "there is no home folder to keep the undo journal in", {
    hint: "Set XDG_STATE_HOME to a folder that you can write to, or work in a git repository.",
  });
}

function findJournalFolder({ root, repository }: RunLocation): string | undefined {
  if (repository) return join(repository.gitDir, "repomend");
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  const home = findHomeFolder();
  const stateHome =
    (XDG_STATE_HOME && isAbsolute(XDG_STATE_HOME) && XDG_STATE_HOME) ||
    (process.platform === "win32" && LOCALAPPDATA) ||
    (home && join(home, ".local", "state"));
  if (!stateHome) return undefined;
  const folderFor = (path: string): string =>
    join(stateHome, "repomend", createHash("sha256").update(path).digest("hex").slice(0, 32));
  if (process.platform === "win32" || existsSync(folderFor(root))) return folderFor(root);
  // On a Linux disk that ignores case, even a real path is spelt as it was typed.
  return folderFor(`/${createListedPathFinder("")(root.slice(1)) ?? root.slice(1)}`);
}

export function entryFileOf({ folder, number, stage }: JournalEntry): string {
  return join(folder, `${String(number).padStart(6, "0")}.${stage}`);
}

/** Lists the entries, newest first. */
export function listEntries(folder: string): JournalEntry[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .flatMap((name) => {
      const [, number, stage] = /^(\d+)\.(draft|clearing|placing|done)$/.exec(name) ?? [];
      return stage ? [{ folder, number: Number(number), stage: stage as WriteStage }] : [];
    })
    .sort((a, b) => b.number - a.number);
}

export function advanceEntry(entry: JournalEntry, stage: WriteStage): JournalEntry {
  const next = { ...entry, stage };
  renameOver(entryFileOf(entry), entryFileOf(next));
  return next;
}

/** Makes the name of a new entry survive a power cut. Windows cannot, and needs no such step. */
export function syncFolder(folder: string): void {
  if (process.platform === "win32") return;
  const fd = openSync(folder, "r");
  try {
    // Network and shared disks may not sync a folder.
    ignoreErrors(["EINVAL", "ENOTSUP", "ENOSYS", "EBADF"], () => fsyncSync(fd));
  } finally {
    closeSync(fd);
  }
}

/**
 * Takes an entry out of the journal in one step, or throws and leaves it in. It is renamed first: on
 * Windows, a deleted file keeps its name for as long as any program has it open.
 */
export function discardEntry(entry: JournalEntry): void {
  const discarded = join(entry.folder, `${Math.random().toString(36).slice(2)}${DISCARDED_SUFFIX}`);
  renameOver(entryFileOf(entry), discarded);
  tryToDelete(discarded);
}

/** True when a run was killed while it was changing files, and nobody has rolled it back yet. */
export function hasAbandonedRun(location: RunLocation): boolean {
  const folder = findJournalFolder(location);
  if (folder === undefined) return false;
  const hasUnfinishedEntry = (): boolean =>
    listEntries(folder).some(({ stage }) => stage === "clearing" || stage === "placing");
  // A live run may finish between the first two checks, so the entries are checked again.
  return hasUnfinishedEntry() && !isLocked(folder) && hasUnfinishedEntry();
}

export function pendingRollbackError(): RepomendError {
  const message = "an earlier run was cut off while writing, and its rollback is pending";
  return new RepomendError("io", message, { hint: "Run `repomend undo` to roll it back." });
}

export function pruneJournal(folder: string): void {
  for (const name of readdirSync(folder))
    if (name.endsWith(DISCARDED_SUFFIX)) tryToDelete(join(folder, name));
  let bytes = 0;
  for (const [index, entry] of listEntries(folder).entries()) {
    bytes += statSync(entryFileOf(entry)).size;
    const isOverLimit = index >= RETENTION.entries || bytes > RETENTION.bytes;
    if (index > 0 && entry.stage === "done" && isOverLimit) discardEntry(entry);
  }
}
