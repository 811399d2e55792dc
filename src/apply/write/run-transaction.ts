import { existsSync, type Stats } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { forEachItem, type ProgressOptions } from "../../base/concurrency.js";
import { errnoOf, messageOf, RepomendError, throwIfInterrupted } from "../../base/errors.js";
import { groupBy } from "../../base/multimap.js";
import { folderOf, foldCase } from "../../base/paths.js";
import { statPath } from "../../files/disk/access.js";
import { digestFile, digestOf } from "../../files/disk/file-bytes.js";
import type { RunLocation } from "../../files/disk/run-location.js";
import { writeBlobs } from "../../git/blobs.js";
import { mayBeBusy } from "../../journal/busy-files.js";
import { writeEntry } from "../../journal/entry.js";
import {
  advanceEntry,
  discardEntry,
  entryFileOf,
  requireJournalFolder,
  pruneJournal,
  type JournalEntry,
  listEntries,
  syncFolder,
} from "../../journal/journal.js";
import { OWNER_ONLY, shareJournal } from "../../journal/permissions.js";
import { createFileOperations, refuseIfLinksCannotBeMade } from "../disk/file-operations.js";
import { respellFolders } from "../disk/folder-spelling.js";
import { refuseHeldLock, updateIndexes } from "../disk/index-files.js";
import type { Transaction } from "../transaction/transaction.js";
import { filesChangedError, type PreparedWrite, prepareWrite } from "./prepare.js";
import { rollBackUnfinished } from "./rollback.js";

/** Renaming over a file is the slowest step, so a large write works in several folders at once. */
const MIN_PARALLEL_REWRITES = 256;
const PARALLEL_FOLDERS = 8;

/** Checks, journals and writes a transaction, or changes nothing. The caller holds the lock. */
export async function runTransaction(
  location: RunLocation,
  transaction: Transaction,
  options: ProgressOptions,
): Promise<void> {
  const { repository } = location;
  const folder = requireJournalFolder(location);
  if (repository && transaction.index.length > 0) refuseHeldLock(repository);
  const prepared = prepareWrite(location, transaction);
  const { header } = prepared;
  let placed: JournalEntry;
  try {
    const links = [...header.removals, ...transaction.creations].filter(({ symlink }) => symlink);
    refuseIfLinksCannotBeMade(folder, links);
    const oldPaths = [...prepared.checked.keys()];
    const permissions = repository ? await shareJournal(repository, folder, oldPaths) : OWNER_ONLY;
    if (repository) await writeBlobs(repository, transaction.blobs ?? []);
    throwIfInterrupted(options.signal);
    const number = (listEntries(folder)[0]?.number ?? 0) + 1;
    const draft: JournalEntry = { folder, number, stage: "draft" };
    writeEntry(draft, header, prepared.oldContents, permissions);
    const started = advanceEntry(draft, "clearing");
    syncFolder(folder);
    placed = await makeChanges(location, transaction, prepared, started, options);
    await checkForInterrupt(options);
    // If the entry is gone, another run has mistaken this one for dead, and has rolled it back.
    if (!existsSync(entryFileOf(placed))) {
      const message = "another run rolled this write back while it was under way";
      const hint = "Check your files with `git status`, then run this again.";
      throw new RepomendError("partial", message, { hint });
    }
    // The point of no return: one rename, which either happens or throws. Nothing after it may roll
    // back. An undo is complete once the entry that it reverts is gone.
    if (header.undoes === undefined) advanceEntry(placed, "done");
    else discardEntry({ folder, number: header.undoes, stage: "done" });
  } catch (error) {
    prepared.close();
    throw await rollBackAfter(location, error);
  }
  try {
    if (header.undoes !== undefined) discardEntry(placed);
    pruneJournal(folder);
  } catch (error) {
    // The write has succeeded, and the next one will tidy the journal.
    if (errnoOf(error) === undefined) throw error;
  }
}

/** Changes the disk and the index. Returns the journal entry, now at the stage "placing". */
async function makeChanges(
  { root, repository }: RunLocation,
  transaction: Transaction,
  prepared: PreparedWrite,
  started: JournalEntry,
  options: ProgressOptions,
): Promise<JournalEntry> {
  const { header, checked, newFiles } = prepared;
  const disk = createFileOperations(root, header.token);
  const writeEach = <Item>(
    items: readonly Item[],
    step: (item: Item, index: number) => void,
  ): Promise<void> => forEachItem(items, { ...options, phase: "writing" }, step);
  // Writing the journal takes time, in which an editor may have saved.
  const requireUnchanged = (path: string): Stats => {
    const [old, now] = [checked.get(path), statPath(root, path)];
    if (!old || !now || old.stats.size !== now.size || old.stats.mtimeMs !== now.mtimeMs)
      throw filesChangedError([path]);
    // Some disks report a new inode number on every call, so only the content can prove a change.
    const mayBeReplaced = old.stats.ino !== now.ino || old.stats.ctimeMs !== now.ctimeMs;
    if (
      mayBeReplaced &&
      digestFile(root, path) !== digestOf(old.content, old.stats.isSymbolicLink())
    )
      throw filesChangedError([path]);
    return now;
  };
  const removeEmptiedFolders = (): void => {
    for (const { path } of header.leftFolders.toReversed()) disk.removeFolderIfEmpty(path);
  };

  if (transaction.rewrites.length < MIN_PARALLEL_REWRITES) {
    await writeEach(transaction.rewrites, ({ path, after }) =>
      disk.writeFile(path, after, requireUnchanged(path)),
    );
  } else {
    // A folder has one name for temporary files, and two spellings may be the same folder.
    const byFolder = groupBy(transaction.rewrites, ({ path }) => foldCase(folderOf(path)));
    await forEachItem(
      [...byFolder.values()],
      { ...options, phase: "writing", concurrency: PARALLEL_FOLDERS },
      async (rewrites) => {
        for (const { path, after } of rewrites) {
          throwIfInterrupted(options.signal);
          await disk.writeFileAsync(path, after, requireUnchanged(path));
        }
      },
    );
  }
  await writeEach(header.removals, ({ path }) => {
    requireUnchanged(path);
    disk.remove(path);
  });
  if (header.parked) {
    await writeEach(header.moves, ({ from }, index) => disk.move(from, disk.parkingPath(index)));
    removeEmptiedFolders();
  }

  const placing = advanceEntry(started, "placing");
  syncFolder(placing.folder);
  const permissions = new Map(
    transaction.undoneFolders?.leftFolders.map((folder) => [folder.path, folder]),
  );
  for (const path of header.madeFolders) disk.makeFolder(path, permissions.get(path));
  await writeEach(header.moves, ({ from, to }, index) => {
    if (statPath(root, to)) throw filesChangedError([to]);
    disk.move(header.parked ? disk.parkingPath(index) : from, to);
  });
  await writeEach(newFiles, (file) => {
    if (statPath(root, file.path)) throw filesChangedError([file.path]);
    disk.writeFile(file.path, file.content, file);
  });
  // Windows does not rename a folder while a file in it is open.
  prepared.close();
  if (!header.parked) removeEmptiedFolders();
  respellFolders(root, header);
  throwIfInterrupted(options.signal);
  if (repository) await updateIndexes(repository, placing.folder, header);
  return placing;
}

/** Node handles a signal only when the event loop polls, which it does between two immediates. */
async function checkForInterrupt({ signal }: ProgressOptions): Promise<void> {
  await setImmediate();
  await setImmediate();
  throwIfInterrupted(signal);
}

async function rollBackAfter(location: RunLocation, cause: unknown): Promise<unknown> {
  let notices: readonly string[];
  try {
    notices = (await rollBackUnfinished(location)) ?? [];
  } catch (rollbackError) {
    return new RepomendError("partial", "a write failed, and so did its rollback", {
      details: [messageOf(cause), messageOf(rollbackError)],
      hint: "The journal holds every old file. Mend the cause, then run `repomend undo`.",
      cause,
    });
  }
  if (cause instanceof RepomendError && notices.length === 0) return cause;
  const known = cause instanceof RepomendError ? cause : undefined;
  const message = known?.message ?? "a write failed, and was rolled back";
  const details = [...(known?.details ?? [messageOf(cause)]), ...notices];
  const ioHint = mayBeBusy(cause)
    ? "Another program may be using that file or folder. Close it, or check the permissions, then run this again."
    : "Check the permissions and the free space, then run this again.";
  const hint = known?.hint ?? ioHint;
  return new RepomendError(known?.code ?? "io", message, { details, hint, cause });
}
