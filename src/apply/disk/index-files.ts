import * as fs from "node:fs";
import { basename, join } from "node:path";
import { errnoOf, RepomendError } from "../../base/errors.js";
import { statPath } from "../../files/disk/access.js";
import {
  type IndexChange,
  isSameState,
  readIndexStates,
  writeIndexStates,
} from "../../git/index-edit.js";
import { type Repository, withIndexFile } from "../../git/repository.js";
import { renameOver } from "../../journal/busy-files.js";
import type { JournalHeader } from "../../journal/entry.js";
import { truncateList } from "../../text/messages/wording.js";

// While `git commit -a` or `-i` runs its hook, the future index is in index.lock. Under
// `git commit -- path` the hook gets next-index-<pid>.lock, and index.lock needs the changes too.
// Either way, git falls back to .git/index if the commit is aborted. That is the "fallback index".

function mainIndexPath({ gitDir }: Repository): string {
  return join(gitDir, "index");
}

function isPartialCommit({ indexFile }: Repository): boolean {
  return /^next-index-\d+\.lock$/.test(basename(indexFile));
}

/** Returns undefined unless a commit in progress has given its hook a temporary index. */
export function findFallbackIndex(repository: Repository): Repository | undefined {
  const inCommit = isPartialCommit(repository) || basename(repository.indexFile) === "index.lock";
  return inCommit ? withIndexFile(repository, mainIndexPath(repository)) : undefined;
}

export function refuseHeldLock({ indexFile }: Repository): void {
  if (fs.existsSync(`${indexFile}.lock`)) throw lockHeldError(`${indexFile}.lock`);
}

function lockHeldError(lock: string): RepomendError {
  return new RepomendError("git", `another process holds ${lock}`, {
    hint: "Wait for that git command to finish. If none is running, delete the file.",
  });
}

/** Makes the changes in every index that needs them. `which` applies to the index in use. */
export async function updateIndexes(
  repository: Repository,
  tempFolder: string,
  { index, standbyIndex }: Pick<JournalHeader, "index" | "standbyIndex">,
  which: "all" | "matching" = "all",
): Promise<void> {
  await updateIndex(repository, tempFolder, index, which);
  const pending = withIndexFile(repository, `${mainIndexPath(repository)}.lock`);
  if (isPartialCommit(repository) && fs.existsSync(pending.indexFile))
    await updateIndex(pending, tempFolder, index, "matching");
  const fallback = findFallbackIndex(repository);
  await updateIndex(fallback ?? repository, tempFolder, standbyIndex, "matching", !!fallback);
}

/** Reverts those of the changes that have taken effect. */
export async function revertIndexes(
  repository: Repository,
  tempFolder: string,
  header: JournalHeader,
): Promise<void> {
  // A lock file with the same bytes as our copy of the index was left by the killed run.
  const newIndex = readIfExists(join(tempFolder, "index"));
  const lock = `${repository.indexFile}.lock`;
  if (newIndex && readIfExists(lock)?.equals(newIndex)) fs.rmSync(lock);
  const reverse = (list: readonly IndexChange[]): IndexChange[] =>
    list.map(({ path, before, after }) => ({ path, before: after, after: before }));
  const reversed = { index: reverse(header.index), standbyIndex: reverse(header.standbyIndex) };
  await updateIndexes(repository, tempFolder, reversed, "matching");
}

/**
 * Git edits a copy, which then replaces the index under git's own lock, so a kill at any point
 * leaves the index all old or all new. A change matches if its entry is in the `before` state.
 */
async function updateIndex(
  repository: Repository,
  tempFolder: string,
  changes: readonly IndexChange[],
  which: "all" | "matching",
  isLockedByCommit: boolean = false,
): Promise<void> {
  if (changes.length === 0) return;
  const { indexFile, root } = repository;
  const copy = withIndexFile(repository, join(tempFolder, "index"));
  for (const stale of [copy.indexFile, `${copy.indexFile}.lock`]) fs.rmSync(stale, { force: true });
  const stats = fs.statSync(indexFile, { throwIfNoEntry: false });
  const original = readIfExists(indexFile);
  if (original && stats) {
    fs.writeFileSync(copy.indexFile, original);
    // Git trusts an entry's stat data only if the index is newer, so the copy must be no newer.
    fs.utimesSync(copy.indexFile, stats.atime, Math.floor(stats.mtimeMs / 1000));
  }
  const paths = changes.map(({ path }) => path);
  const current = await readIndexStates(copy, paths);
  const isMatching = ({ path, before }: IndexChange): boolean =>
    isSameState(current.get(path) ?? null, before);
  const mismatched = changes.filter((change) => !isMatching(change)).map(({ path }) => path);
  if (which === "all" && mismatched.length > 0) throw indexChangedError(mismatched);
  // Git cannot mark a missing file as intent-to-add.
  const toWrite = changes.filter(isMatching).map((change) => {
    const isMissing = change.after?.intentToAdd && !statPath(root, change.path);
    return isMissing ? { ...change, after: null } : change;
  });
  if (toWrite.length > 0) {
    await writeIndexStates(copy, toWrite);
    if (isLockedByCommit) renameOver(copy.indexFile, indexFile);
    else replaceUnderLock(copy.indexFile, indexFile, original);
  }
  fs.rmSync(copy.indexFile, { force: true });
}

function replaceUnderLock(newIndex: string, indexFile: string, original: Buffer | undefined): void {
  const lock = `${indexFile}.lock`;
  try {
    try {
      fs.linkSync(newIndex, lock);
    } catch {
      // Some disks have no hard links.
      fs.copyFileSync(newIndex, lock, fs.constants.COPYFILE_EXCL);
    }
  } catch (error) {
    throw errnoOf(error) === "EEXIST" ? lockHeldError(lock) : error;
  }
  try {
    const current = readIfExists(indexFile);
    if (current && original ? !current.equals(original) : current !== original)
      throw indexChangedError([]);
    renameOver(lock, indexFile);
  } catch (error) {
    fs.rmSync(lock, { force: true });
    throw error;
  }
}

export function indexChangedError(paths: readonly string[]): RepomendError {
  return new RepomendError("conflict", "the index changed while repomend was working", {
    details: truncateList(paths),
    hint: "Run this again.",
  });
}

function readIfExists(file: string): Buffer | undefined {
  return fs.existsSync(file) ? fs.readFileSync(file) : undefined;
}
