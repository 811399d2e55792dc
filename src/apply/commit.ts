import { existsSync, type Stats } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { forEachItem, type ProgressOptions } from "../base/concurrency.js";
import { errnoOf, messageOf, RepomendError, throwIfInterrupted } from "../base/errors.js";
import { groupBy } from "../base/multimap.js";
import { folderOf, foldCase } from "../base/paths.js";
import { statPath } from "../files/disk/access.js";
import { digestAt, digestOf } from "../files/disk/file-bytes.js";
import type { RunLocation } from "../files/disk/run-location.js";
import { writeBlobs } from "../git/blobs.js";
import { mayBeBusy } from "../journal/busy-files.js";
import { OWNER_ONLY, writeEntry } from "../journal/entry.js";
import { shareJournal } from "../journal/sharing.js";
import {
  advance,
  discard,
  fileOf,
  journalFolder,
  prune,
  type Slot,
  slotsIn,
  syncFolder,
} from "../journal/store.js";
import { diskSteps } from "./disk-steps.js";
import { respellFolders } from "./folder-spelling.js";
import { refuseHeldLock, setIndexes } from "./index-files.js";
import { changedMeanwhile, prepare, type Prepared } from "./prepare.js";
import { rollBackUnfinished } from "./rollback.js";
import { refuseIfLinksCannotBeMade } from "./symlink-support.js";
import type { Transaction } from "./transaction.js";

/** Renaming over a file is the slowest step, so from this many on, several folders go at once. */
const MANY = 256;
const LANES = 8;

/** Validates, journals, then writes; or leaves everything as it was. The caller holds the lock. */
export async function commit(
  location: RunLocation,
  transaction: Transaction,
  supervision: ProgressOptions,
): Promise<void> {
  const { repository } = location;
  const folder = journalFolder(location);
  if (repository && transaction.index.length > 0) refuseHeldLock(repository);
  const prepared = prepare(location, transaction);
  const { header } = prepared;
  let placed: Slot;
  try {
    const links = [...header.removals, ...transaction.creations].filter(({ symlink }) => symlink);
    refuseIfLinksCannotBeMade(
      folder,
      links.map(({ path }) => path),
    );
    const stored = [...prepared.checked.keys()];
    const permissions = repository ? await shareJournal(repository, folder, stored) : OWNER_ONLY;
    if (repository) await writeBlobs(repository, transaction.blobs ?? []);
    throwIfInterrupted(supervision.signal);
    const draft: Slot = { folder, number: (slotsIn(folder)[0]?.number ?? 0) + 1, stage: "draft" };
    writeEntry(fileOf(draft), header, prepared.oldContents, permissions);
    const started = advance(draft, "clearing");
    syncFolder(folder);
    placed = await write(location, transaction, prepared, started, supervision);
    await heedInterrupt(supervision);
    // Only a run that took this one for dead removes its entry, and that run has rolled it back.
    if (!existsSync(fileOf(placed))) throw takenOver();
    // The point of no return: one rename, which either happens or throws. Nothing after it may roll
    // back. An undo is done when the entry that it takes back is gone.
    if (header.undoes === undefined) advance(placed, "done");
    else discard({ folder, number: header.undoes, stage: "done" });
  } catch (error) {
    prepared.close();
    throw await rolledBack(location, error);
  }
  try {
    if (header.undoes !== undefined) discard(placed);
    prune(folder);
  } catch (error) {
    // The write stands. The next one tidies the journal.
    if (errnoOf(error) === undefined) throw error;
  }
}

function takenOver(): RepomendError {
  return new RepomendError("partial", "another run rolled this write back while it was under way", {
    hint: "Check your files with `git status`, then run this again.",
  });
}

async function write(
  { root, repository }: RunLocation,
  transaction: Transaction,
  prepared: Prepared,
  started: Slot,
  supervision: ProgressOptions,
): Promise<Slot> {
  const { header, checked, bodies } = prepared;
  const disk = diskSteps(root, header.token);
  const each = <Item>(
    items: readonly Item[],
    step: (item: Item, index: number) => void,
  ): Promise<void> => forEachItem(items, { ...supervision, phase: "writing" }, step);
  // Writing the journal takes time, in which an editor may have saved.
  const unchanged = (path: string): Stats => {
    const [then, now] = [checked.get(path), statPath(root, path)];
    if (!then || !now || then.stats.size !== now.size || then.stats.mtimeMs !== now.mtimeMs)
      throw changedMeanwhile([path]);
    // Neither of these proves a change, as some disks number a file anew each time that they are asked.
    const mayBeReplaced = then.stats.ino !== now.ino || then.stats.ctimeMs !== now.ctimeMs;
    if (
      mayBeReplaced &&
      digestAt(root, path) !== digestOf(then.content, then.stats.isSymbolicLink())
    )
      throw changedMeanwhile([path]);
    return now;
  };
  const removeLeftFolders = (): void => {
    for (const { path } of header.leftFolders.toReversed()) disk.removeFolderIfEmpty(path);
  };

  if (transaction.rewrites.length < MANY) {
    await each(transaction.rewrites, ({ path, after }) => disk.put(path, after, unchanged(path)));
  } else {
    // Two spellings may be one folder, which has room for one temporary file.
    const byFolder = groupBy(transaction.rewrites, ({ path }) => foldCase(folderOf(path)));
    await forEachItem(
      [...byFolder.values()],
      { ...supervision, phase: "writing", concurrency: LANES },
      async (rewrites) => {
        for (const { path, after } of rewrites) {
          throwIfInterrupted(supervision.signal);
          await disk.putInBackground(path, after, unchanged(path));
        }
      },
    );
  }
  await each(header.removals, ({ path }) => {
    unchanged(path);
    disk.remove(path);
  });
  if (header.parked) {
    await each(header.moves, ({ from }, index) => disk.move(from, disk.parking(index)));
    removeLeftFolders();
  }

  const placing = advance(started, "placing");
  syncFolder(placing.folder);
  const kept = new Map(transaction.folders?.leftFolders.map((folder) => [folder.path, folder]));
  for (const path of header.madeFolders) disk.makeFolder(path, kept.get(path));
  await each(header.moves, ({ from, to }, index) => {
    if (statPath(root, to)) throw changedMeanwhile([to]);
    disk.move(header.parked ? disk.parking(index) : from, to);
  });
  await each(transaction.creations, (creation, index) => {
    if (statPath(root, creation.path)) throw changedMeanwhile([creation.path]);
    disk.put(creation.path, bodies[index] ?? Buffer.alloc(0), creation);
  });
  // Windows does not rename a folder while a file in it is open.
  prepared.close();
  if (!header.parked) removeLeftFolders();
  respellFolders(root, header);
  throwIfInterrupted(supervision.signal);
  if (repository) await setIndexes(repository, placing.folder, header);
  return placing;
}

/** A signal is heard only when the event loop polls, which it does between two immediates. */
async function heedInterrupt({ signal }: ProgressOptions): Promise<void> {
  await setImmediate();
  await setImmediate();
  throwIfInterrupted(signal);
}

/** Rolls back, and gives the error to report. */
async function rolledBack(location: RunLocation, cause: unknown): Promise<unknown> {
  let notices: readonly string[];
  try {
    notices = (await rollBackUnfinished(location)) ?? [];
  } catch (second) {
    return new RepomendError("partial", "a write failed, and so did its rollback", {
      details: [messageOf(cause), messageOf(second)],
      hint: "The journal holds every old file. Mend the cause, then run `repomend undo`.",
      cause,
    });
  }
  if (cause instanceof RepomendError && notices.length === 0) return cause;
  const known = cause instanceof RepomendError ? cause : undefined;
  return new RepomendError(
    known?.code ?? "io",
    known?.message ?? "a write failed, and was rolled back",
    {
      details: [...(known?.details ?? [messageOf(cause)]), ...notices],
      hint:
        known?.hint ??
        (mayBeBusy(cause)
          ? "Another program may be using that file or folder. Close it, or check the permissions, then run this again."
          : "Check the permissions and the free space, then run this again."),
      cause,
    },
  );
}
