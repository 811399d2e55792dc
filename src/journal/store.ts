import { closeSync, existsSync, fsyncSync, openSync, readdirSync, rmSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { errnoOf, RepomendError } from "../base/errors.js";
import { createHash } from "../base/hash.js";
import { findHomeFolder } from "../base/system/home-folder.js";
import { listedPathFinder } from "../files/disk/listed-names.js";
import type { RunLocation } from "../files/disk/run-location.js";
import { renameOver } from "./busy-files.js";
import { isLocked } from "./lock.js";

/**
 * How far a write got, kept as the extension of its entry, so that each step on is one atomic rename.
 * - draft: the entry is being written, and no file has been touched.
 * - clearing: files are being rewritten, removed, and parked under temporary names.
 * - placing: files are being put at their new paths, and then the index is set.
 */
export type Stage = "draft" | "clearing" | "placing" | "done";

export interface Slot {
  readonly folder: string;
  readonly number: number;
  readonly stage: Stage;
}

/** The newest entry is kept whatever its size. */
const KEEP = { entries: 50, bytes: 256 * 2 ** 20 };

const DISCARDED = ".discarded";

/** In the git folder; outside git, in the user's state folder, never among their files. */
export function journalFolder(location: RunLocation): string {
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
  const state =
    (XDG_STATE_HOME && isAbsolute(XDG_STATE_HOME) && XDG_STATE_HOME) ||
    (process.platform === "win32" && LOCALAPPDATA) ||
    (home && join(home, ".local", "state"));
  if (!state) return undefined;
  const folderFor = (path: string): string =>
    join(state, "repomend", createHash("sha256").update(path).digest("hex").slice(0, 32));
  if (process.platform === "win32" || existsSync(folderFor(root))) return folderFor(root);
  // On a Linux disk that ignores case, even a real path is spelt as it was typed.
  return folderFor(`/${listedPathFinder("")(root.slice(1)) ?? root.slice(1)}`);
}

export function fileOf({ folder, number, stage }: Slot): string {
  return join(folder, `${String(number).padStart(6, "0")}.${stage}`);
}

/** Newest first. */
export function slotsIn(folder: string): Slot[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .flatMap((name) => {
      const [, number, stage] = /^(\d+)\.(draft|clearing|placing|done)$/.exec(name) ?? [];
      return stage ? [{ folder, number: Number(number), stage: stage as Stage }] : [];
    })
    .sort((a, b) => b.number - a.number);
}

export function advance(slot: Slot, stage: Stage): Slot {
  const next = { ...slot, stage };
  renameOver(fileOf(slot), fileOf(next));
  return next;
}

/** Makes the name of a new entry survive a power cut. Windows cannot, and needs no such step. */
export function syncFolder(folder: string): void {
  if (process.platform === "win32") return;
  const fd = openSync(folder, "r");
  try {
    fsyncSync(fd);
  } catch (error) {
    // Network and shared disks may not sync a folder.
    if (!["EINVAL", "ENOTSUP", "ENOSYS", "EBADF"].includes(errnoOf(error) ?? "")) throw error;
  } finally {
    closeSync(fd);
  }
}

/**
 * Takes an entry out of the journal in one step, or throws and leaves it in. It is renamed first: on
 * Windows, a deleted file keeps its name for as long as any program has it open.
 */
export function discard(slot: Slot): void {
  const discarded = join(slot.folder, `${Math.random().toString(36).slice(2)}${DISCARDED}`);
  renameOver(fileOf(slot), discarded);
  deleteDiscarded(discarded);
}

function deleteDiscarded(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch {
    // It is no entry any more, and the next pruning tries again.
  }
}

/** True when a run was killed while it was changing files, and nobody has rolled it back yet. */
export function hasAbandonedRun(location: RunLocation): boolean {
  const folder = findJournalFolder(location);
  if (folder === undefined) return false;
  const unfinished = (): boolean =>
    slotsIn(folder).some(({ stage }) => stage === "clearing" || stage === "placing");
  // A run that ends between the first two looks is gone by the third.
  return unfinished() && !isLocked(folder, readdirSync(folder)) && unfinished();
}

export function pendingRollback(): RepomendError {
  return new RepomendError(
    "io",
    "an earlier run was cut off while writing, and its rollback is pending",
    {
      hint: "Run `repomend undo` to roll it back.",
    },
  );
}

export function prune(folder: string): void {
  for (const name of readdirSync(folder))
    if (name.endsWith(DISCARDED)) deleteDiscarded(join(folder, name));
  let bytes = 0;
  for (const [index, slot] of slotsIn(folder).entries()) {
    bytes += statSync(fileOf(slot)).size;
    if (index > 0 && slot.stage === "done" && (index >= KEEP.entries || bytes > KEEP.bytes))
      discard(slot);
  }
}
