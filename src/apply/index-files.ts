import * as fs from "node:fs";
import { basename, join } from "node:path";
import { errnoOf, RepomendError } from "../base/errors.js";
import { statPath } from "../files/disk/access.js";
import {
  type IndexChange,
  isSameState,
  readIndexStates,
  writeIndexStates,
} from "../git/index-edit.js";
import { type Repository, withIndexFile } from "../git/repository.js";
import { renameOver } from "../journal/busy-files.js";
import type { Header } from "../journal/entry.js";
import { truncateList } from "../text/wording.js";

// While `git commit -a` or `-i` runs its hook, the index to be is index.lock. Under
// `git commit -- path` the hook gets next-index-<pid>.lock, and index.lock waits beside it.
// Either way, git goes back to the plain index if the commit is called off.

function plainIndex({ gitDir }: Repository): string {
  return join(gitDir, "index");
}

function isPartialCommit({ indexFile }: Repository): boolean {
  return /^next-index-\d+\.lock$/.test(basename(indexFile));
}

/** The index that git would go back to, when a commit under way has handed us another. */
export function standbyOf(repository: Repository): Repository | undefined {
  const inCommit = isPartialCommit(repository) || basename(repository.indexFile) === "index.lock";
  return inCommit ? withIndexFile(repository, plainIndex(repository)) : undefined;
}

export function refuseHeldLock({ indexFile }: Repository): void {
  if (fs.existsSync(`${indexFile}.lock`)) throw held(`${indexFile}.lock`);
}

function held(lock: string): RepomendError {
  return new RepomendError("git", `another process holds ${lock}`, {
    hint: "Wait for that git command to finish. If none is running, delete the file.",
  });
}

type Changes = Pick<Header, "index" | "standbyIndex">;

/** Makes the changes in every index that needs them. `scratch` is a folder for the work in hand. */
export async function setIndexes(
  repository: Repository,
  scratch: string,
  changes: Changes,
): Promise<void> {
  await update(repository, scratch, changes.index, "all");
  await updateOthers(repository, scratch, changes);
}

/** Takes back those of the changes that are in effect. */
export async function revertIndexes(
  repository: Repository,
  scratch: string,
  changes: Changes,
): Promise<void> {
  // A lock with the bytes of the scratch index is that of a run which was killed holding it.
  const built = bytesAt(join(scratch, "index"));
  const lock = `${repository.indexFile}.lock`;
  if (built && bytesAt(lock)?.equals(built)) fs.rmSync(lock);
  const reverse = (list: readonly IndexChange[]): IndexChange[] =>
    list.map(({ path, before, after }) => ({ path, before: after, after: before }));
  await update(repository, scratch, reverse(changes.index), "those that fit");
  await updateOthers(repository, scratch, {
    index: reverse(changes.index),
    standbyIndex: reverse(changes.standbyIndex),
  });
}

async function updateOthers(
  repository: Repository,
  scratch: string,
  changes: Changes,
): Promise<void> {
  const waiting = `${plainIndex(repository)}.lock`;
  if (isPartialCommit(repository) && fs.existsSync(waiting)) {
    await update(withIndexFile(repository, waiting), scratch, changes.index, "those that fit");
  }
  const standby = standbyOf(repository);
  await update(
    standby ?? repository,
    scratch,
    changes.standbyIndex,
    "those that fit",
    standby !== undefined,
  );
}

/**
 * Git edits a copy, which then takes the place of the index under git's own lock. So the index is
 * wholly old or wholly new, however many commands it takes and wherever they are killed.
 */
async function update(
  repository: Repository,
  scratch: string,
  changes: readonly IndexChange[],
  which: "all" | "those that fit",
  lockedByCommit: boolean = false,
): Promise<void> {
  if (changes.length === 0) return;
  const { indexFile, root } = repository;
  const copy = withIndexFile(repository, join(scratch, "index"));
  for (const stale of [copy.indexFile, `${copy.indexFile}.lock`]) fs.rmSync(stale, { force: true });
  const stats = fs.statSync(indexFile, { throwIfNoEntry: false });
  const original = bytesAt(indexFile);
  if (original && stats) {
    fs.writeFileSync(copy.indexFile, original);
    // Git trusts an entry's stat data only if the index is younger, so the copy must be no younger.
    fs.utimesSync(copy.indexFile, stats.atime, Math.floor(stats.mtimeMs / 1000));
  }
  const current = await readIndexStates(
    copy,
    changes.map(({ path }) => path),
  );
  const fits = ({ path, before }: IndexChange): boolean =>
    isSameState(current.get(path) ?? null, before);
  if (which === "all" && !changes.every(fits))
    throw indexChanged(changes.filter((one) => !fits(one)).map(({ path }) => path));
  const due = changes
    .filter(fits)
    .map((one) =>
      one.after?.intentToAdd && !statPath(root, one.path) ? { ...one, after: null } : one,
    );
  if (due.length > 0) {
    await writeIndexStates(copy, due);
    if (lockedByCommit) renameOver(copy.indexFile, indexFile);
    else install(copy.indexFile, indexFile, original);
  }
  fs.rmSync(copy.indexFile, { force: true });
}

function install(built: string, indexFile: string, original: Buffer | undefined): void {
  const lock = `${indexFile}.lock`;
  try {
    try {
      fs.linkSync(built, lock);
    } catch {
      // Some disks have no hard links.
      fs.copyFileSync(built, lock, fs.constants.COPYFILE_EXCL);
    }
  } catch (error) {
    throw errnoOf(error) === "EEXIST" ? held(lock) : error;
  }
  try {
    const now = bytesAt(indexFile);
    if (now && original ? !now.equals(original) : now !== original) throw indexChanged([]);
    renameOver(lock, indexFile);
  } catch (error) {
    fs.rmSync(lock, { force: true });
    throw error;
  }
}

export function indexChanged(paths: readonly string[]): RepomendError {
  return new RepomendError("conflict", "the index changed while repomend was working", {
    details: truncateList(paths),
    hint: "Run this again.",
  });
}

function bytesAt(file: string): Buffer | undefined {
  return fs.existsSync(file) ? fs.readFileSync(file) : undefined;
}
