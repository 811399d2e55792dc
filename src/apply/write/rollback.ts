import { statSync } from "node:fs";
import { join } from "node:path";
import { folderOf, foldersAbove } from "../../base/paths.js";
import { isBeforeBoot } from "../../base/system/processes.js";
import { createSymlinkFinder, statPath } from "../../files/disk/access.js";
import { digestFile, digestOf } from "../../files/disk/file-bytes.js";
import type { RunLocation } from "../../files/disk/run-location.js";
import { type OpenEntry, type StoredRange, withOpenEntry } from "../../journal/entry.js";
import {
  advanceEntry,
  discardEntry,
  entryFileOf,
  requireJournalFolder,
  listEntries,
} from "../../journal/journal.js";
import type { FilePermissions } from "../../journal/permissions.js";
import { type FileOperations, createFileOperations } from "../disk/file-operations.js";
import { restoreFolderSpellings } from "../disk/folder-spelling.js";
import { revertIndexes } from "../disk/index-files.js";

/**
 * Rolls back a write that did not finish. Returns notices about the files that it left alone, or
 * undefined if there was no such write. The caller must hold the lock. Each step checks the disk
 * first, so a rollback that is itself interrupted can be run again.
 */
export async function rollBackUnfinished(location: RunLocation): Promise<string[] | undefined> {
  const entries = listEntries(requireJournalFolder(location));
  let notices: string[] | undefined;
  for (const entry of entries.filter(({ stage }) => stage !== "done")) {
    if (entry.stage === "draft") {
      discardEntry(entry);
      continue;
    }
    const stage = await withOpenEntry(entry, async (open) => {
      const { undoes } = open.header;
      // An undo is complete once the entry that it reverts is gone.
      const isCompleteUndo =
        undoes !== undefined && entries.every(({ number }) => number !== undoes);
      if (isCompleteUndo) return entry.stage;
      notices = [...(notices ?? []), ...(await rollBack(location, open))];
      return "clearing";
    });
    discardEntry({ ...entry, stage });
  }
  return notices;
}

interface RollbackContext {
  readonly root: string;
  readonly entry: OpenEntry;
  readonly disk: FileOperations;
  readonly notices: string[];
  /** The folders that the write may have removed, and whose mode and owner are not yet restored. */
  readonly foldersToRestore: Map<string, FilePermissions>;
}

/** Leaves the entry at the stage "clearing". */
async function rollBack({ root, repository }: RunLocation, entry: OpenEntry): Promise<string[]> {
  const { header } = entry;
  const context: RollbackContext = {
    root,
    entry,
    disk: createFileOperations(root, header.token),
    notices: entry.stage === "placing" ? restoreFolderSpellings(root, header) : [],
    foldersToRestore: new Map(header.leftFolders.map((folder) => [folder.path, folder])),
  };
  context.disk.finishRemovals();
  const touched = [...header.rewrites, ...header.removals, ...header.creations];
  for (const folder of new Set(touched.map(({ path }) => folderOf(path)))) {
    const temporary = context.disk.temporaryPathIn(folder);
    if (statPath(root, temporary)) context.disk.remove(temporary);
  }
  if (entry.stage === "placing") {
    revertPlacing(context);
    advanceEntry(entry, "clearing");
  }
  revertClearing(context);
  if (repository) await revertIndexes(repository, entry.folder, header);
  return context.notices;
}

/** Recreates the folders above a path. Returns false if the path, or one of those, is taken. */
function makeRoomFor({ root, disk, foldersToRestore }: RollbackContext, path: string): boolean {
  for (const folder of foldersAbove(path).reverse()) {
    const stats = statPath(root, folder);
    if (stats && !stats.isDirectory()) return false;
    if (!stats || foldersToRestore.has(folder))
      disk.makeFolder(folder, foldersToRestore.get(folder));
    foldersToRestore.delete(folder);
  }
  return !statPath(root, path);
}

/** Reverts the stage "placing": removes the new files and folders, and moves files back. */
function revertPlacing(context: RollbackContext): void {
  const { root, entry, disk, notices } = context;
  const { creations, moves, parked, madeFolders } = entry.header;
  const findLinkAbove = createSymlinkFinder(root);
  for (const { path, digest } of creations) {
    const currentDigest = findLinkAbove(path) === undefined ? digestFile(root, path) : undefined;
    if (currentDigest === digest) disk.remove(path);
    else if (currentDigest) notices.push(`${path} has changed since, so it stays`);
  }
  for (const [index, { from, to }] of moves.entries()) {
    if (findLinkAbove(to) !== undefined || statPath(root, to)?.isDirectory() !== false) continue;
    const oldPath = parked ? disk.parkingPath(index) : from;
    if (makeRoomFor(context, oldPath)) disk.move(to, oldPath);
    else notices.push(`${to} stays, as ${from} is there too`);
  }
  for (const folder of madeFolders.toReversed()) {
    if (findLinkAbove(folder) === undefined) disk.removeFolderIfEmpty(folder);
  }
}

/** Reverts the stage "clearing": restores the parked, removed and rewritten files. */
function revertClearing(context: RollbackContext): void {
  const { root, entry, disk, notices } = context;
  const { header } = entry;
  const saveOldContent = (path: string, old: StoredRange): void => {
    const journal = createFileOperations(entry.folder, header.token);
    const savedPath = `recovered-${header.token}/${path}`;
    // Copy the journal's modes, so that anyone who can read the entry can finish this rollback.
    for (const folder of foldersAbove(savedPath).reverse())
      journal.makeFolder(folder, { mode: statSync(entry.folder).mode & 0o7777 });
    const temporary = journal.temporaryPathIn(folderOf(savedPath));
    if (statPath(entry.folder, temporary)) journal.remove(temporary);
    const mode = statSync(entryFileOf({ ...entry, stage: "clearing" })).mode & 0o777;
    journal.writeFile(savedPath, entry.contentOf(old), { mode });
    notices.push(
      `${path} has changed since, so it stays; its old content is in ${join(entry.folder, savedPath)}`,
    );
  };

  for (const [index, { from }] of header.parked ? header.moves.entries() : []) {
    const parking = disk.parkingPath(index);
    if (!statPath(root, parking)) continue;
    if (makeRoomFor(context, from)) disk.move(parking, from);
    else notices.push(`${from} is taken, so the file that was there is now ${parking}`);
  }
  for (const removal of header.removals) {
    const { path, old, symlink } = removal;
    if (makeRoomFor(context, path)) disk.writeFile(path, entry.contentOf(old), removal);
    else if (digestFile(root, path) !== digestOf(entry.contentOf(old), symlink))
      saveOldContent(path, old);
  }
  const findLinkAbove = createSymlinkFinder(root);
  for (const { path, old, digest } of header.rewrites) {
    const stats = findLinkAbove(path) === undefined ? statPath(root, path) : undefined;
    const currentDigest = stats && digestFile(root, path);
    if (currentDigest === digestOf(entry.contentOf(old))) continue;
    // A power cut can leave a newly written file empty. If the machine has not restarted since, an
    // empty file is one that an editor is saving, or that the user emptied.
    const isEmptiedByCrash = stats?.size === 0 && isBeforeBoot(Date.parse(header.time));
    if (stats?.isFile() && (currentDigest === digest || isEmptiedByCrash))
      disk.writeFile(path, entry.contentOf(old), stats);
    else saveOldContent(path, old);
  }
}
