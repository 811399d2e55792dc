import { statSync } from "node:fs";
import { join } from "node:path";
import { folderOf, foldersAbove } from "../base/paths.js";
import { symlinkFinder, statPath } from "../files/disk/access.js";
import { digestAt, digestOf } from "../files/disk/file-bytes.js";
import type { RunLocation } from "../files/disk/run-location.js";
import { isBeforeBoot } from "../journal/boot.js";
import { type Kept, type OpenEntry, openEntry, type Slice } from "../journal/entry.js";
import { advance, discard, fileOf, journalFolder, type Slot, slotsIn } from "../journal/store.js";
import { type DiskSteps, diskSteps } from "./disk-steps.js";
import { restoreFolderSpellings } from "./folder-spelling.js";
import { revertIndexes } from "./index-files.js";

/**
 * Rolls back a write that did not finish, and gives notices of what it left alone; nothing if there
 * was no such write. The caller holds the lock. Each step looks before it acts, so a rollback that
 * is itself cut off can be run again.
 */
export async function rollBackUnfinished(location: RunLocation): Promise<string[] | undefined> {
  const slots = slotsIn(journalFolder(location));
  let notices: string[] | undefined;
  for (const slot of slots.filter(({ stage }) => stage !== "done")) {
    if (slot.stage === "draft") {
      discard(slot);
      continue;
    }
    const entry = openEntry(fileOf(slot));
    let current = slot;
    try {
      const { undoes } = entry.header;
      const finished = undoes !== undefined && !slots.some(({ number }) => number === undoes);
      if (!finished) {
        notices = [...(notices ?? []), ...(await rollBack(location, slot, entry))];
        current = { ...slot, stage: "clearing" };
      }
    } finally {
      entry.close();
    }
    discard(current);
  }
  return notices;
}

interface Undoing {
  readonly root: string;
  readonly entry: OpenEntry;
  readonly disk: DiskSteps;
  readonly notices: string[];
  /** The folders that the write may have removed, until each has its mode and owner back. */
  readonly unmended: Map<string, Kept>;
}

/** Leaves the entry at the stage "clearing". */
async function rollBack(
  { root, repository }: RunLocation,
  slot: Slot,
  entry: OpenEntry,
): Promise<string[]> {
  const { header } = entry;
  const undoing: Undoing = {
    root,
    entry,
    disk: diskSteps(root, header.token),
    notices: slot.stage === "placing" ? restoreFolderSpellings(root, header) : [],
    unmended: new Map(header.leftFolders.map((folder) => [folder.path, folder])),
  };
  undoing.disk.finishRemovals();
  const touched = [...header.rewrites, ...header.removals, ...header.creations];
  for (const folder of new Set(touched.map(({ path }) => folderOf(path)))) {
    const temporary = undoing.disk.temporaryIn(folder);
    if (statPath(root, temporary)) undoing.disk.remove(temporary);
  }
  if (slot.stage === "placing") {
    unplace(undoing);
    advance(slot, "clearing");
  }
  unclear(undoing, { ...slot, stage: "clearing" });
  if (repository) await revertIndexes(repository, slot.folder, header);
  return undoing.notices;
}

/** Makes again the folders above a path. False when something else now stands in the way. */
function makeRoomFor({ root, disk, unmended }: Undoing, path: string): boolean {
  for (const folder of foldersAbove(path).reverse()) {
    const stats = statPath(root, folder);
    if (stats && !stats.isDirectory()) return false;
    if (!stats || unmended.has(folder)) disk.makeFolder(folder, unmended.get(folder));
    unmended.delete(folder);
  }
  return !statPath(root, path);
}

function unplace(undoing: Undoing): void {
  const { root, entry, disk, notices } = undoing;
  const { creations, moves, parked, madeFolders } = entry.header;
  const linkAbove = symlinkFinder(root);
  for (const { path, digest } of creations) {
    const now = linkAbove(path) === undefined ? digestAt(root, path) : undefined;
    if (now === digest) disk.remove(path);
    else if (now) notices.push(`${path} has changed since, so it stays`);
  }
  for (const [index, { from, to }] of moves.entries()) {
    if (linkAbove(to) !== undefined || statPath(root, to)?.isDirectory() !== false) continue;
    const back = parked ? disk.parking(index) : from;
    if (makeRoomFor(undoing, back)) disk.move(to, back);
    else notices.push(`${to} stays, as ${from} is there too`);
  }
  for (const folder of madeFolders.toReversed()) {
    if (linkAbove(folder) === undefined) disk.removeFolderIfEmpty(folder);
  }
}

function unclear(undoing: Undoing, slot: Slot): void {
  const { root, entry, disk, notices } = undoing;
  const { header } = entry;
  const putAside = (path: string, old: Slice): void => {
    const journal = diskSteps(slot.folder, header.token);
    const aside = `recovered-${header.token}/${path}`;
    // Whoever may read the entry may read these, and may finish this rollback.
    for (const folder of foldersAbove(aside).reverse())
      journal.makeFolder(folder, { mode: statSync(slot.folder).mode & 0o7777 });
    const temporary = journal.temporaryIn(folderOf(aside));
    if (statPath(slot.folder, temporary)) journal.remove(temporary);
    journal.put(aside, entry.bodyOf(old), { mode: statSync(fileOf(slot)).mode & 0o777 });
    notices.push(
      `${path} has changed since, so it stays; its old content is in ${join(slot.folder, aside)}`,
    );
  };

  for (const [index, { from }] of header.parked ? header.moves.entries() : []) {
    const parking = disk.parking(index);
    if (!statPath(root, parking)) continue;
    if (makeRoomFor(undoing, from)) disk.move(parking, from);
    else notices.push(`${from} is taken, so the file that was there is now ${parking}`);
  }
  for (const removal of header.removals) {
    const { path, old, symlink } = removal;
    if (makeRoomFor(undoing, path)) disk.put(path, entry.bodyOf(old), removal);
    else if (digestAt(root, path) !== digestOf(entry.bodyOf(old), symlink)) putAside(path, old);
  }
  const linkAbove = symlinkFinder(root);
  for (const { path, old, digest } of header.rewrites) {
    const stats = linkAbove(path) === undefined ? statPath(root, path) : undefined;
    const now = stats && digestAt(root, path);
    if (now === digestOf(entry.bodyOf(old))) continue;
    // A power cut can leave a new file empty. With none, an editor is saving it, or a person emptied it.
    const emptiedByCut = stats?.size === 0 && isBeforeBoot(Date.parse(header.time));
    if (stats?.isFile() && (now === digest || emptiedByCut))
      disk.put(path, entry.bodyOf(old), stats);
    else putAside(path, old);
  }
}
