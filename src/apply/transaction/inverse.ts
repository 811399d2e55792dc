import { RepomendError } from "../../base/errors.js";
import { copyIfShared, readIntoSharedBuffer } from "../../files/disk/access.js";
import { digestFile } from "../../files/disk/file-bytes.js";
import type { RunLocation } from "../../files/disk/run-location.js";
import { listChangedFiles } from "../../git/changes.js";
import { type IndexChange, isSameState, readIndexStates } from "../../git/index-edit.js";
import type { Repository } from "../../git/repository.js";
import type { JournalHeader, OpenEntry } from "../../journal/entry.js";
import { truncateList } from "../../text/messages/wording.js";
import { findObstacles } from "../disk/obstacles.js";
import { diffIndexStates } from "./from-changes.js";
import type { Transaction } from "./transaction.js";

/** Returns the transaction that reverts a journal entry. Throws if that would lose later work. */
export async function buildInverseTransaction(
  { root, repository }: RunLocation,
  entry: OpenEntry,
): Promise<Transaction> {
  const { header } = entry;
  const movedTo = new Map(header.moves.map(({ from, to }) => [from, to]));
  refuseIfChanged(root, header, movedTo);
  return {
    metadata: { rules: header.rules, undoes: entry.number },
    rewrites: header.rewrites.map(({ path: oldPath, old }) => {
      const path = movedTo.get(oldPath) ?? oldPath;
      const before = copyIfShared(readIntoSharedBuffer(root, path, Infinity) as Buffer);
      return { path, before, after: entry.contentOf(old) };
    }),
    removals: header.creations.map(({ path }) => ({ path })),
    moves: header.moves.map(({ from, to }) => ({ from: to, to: from })),
    creations: header.removals.map(({ old, ...file }) => ({
      ...file,
      content: entry.contentOf(old),
    })),
    index: repository ? await invertIndexChanges(repository, header) : [],
    undoneFolders: header,
  };
}

function refuseIfChanged(
  root: string,
  header: JournalHeader,
  movedTo: ReadonlyMap<string, string>,
): void {
  const expected = new Map([
    ...header.rewrites.map(({ path, digest }) => [movedTo.get(path) ?? path, digest] as const),
    ...header.moves.map(({ to, digest }) => [to, digest] as const),
    ...header.creations.map(({ path, digest }) => [path, digest] as const),
  ]);
  const changed = [...expected]
    .filter(([path, digest]) => digestFile(root, path) !== digest)
    .map(([path]) => path);
  const obstacles = findObstacles(
    root,
    [...movedTo.keys(), ...header.removals.map(({ path }) => path)],
    [...movedTo.values(), ...header.creations.map(({ path }) => path)],
  );
  if (changed.length + obstacles.length > 0) throw changedSinceError([...changed, ...obstacles]);
}

function changedSinceError(paths: readonly string[]): RepomendError {
  return new RepomendError("conflict", "cannot undo, as these files have changed since", {
    details: truncateList([...new Set(paths)].sort(), 50),
    hint: "Undoing would lose that work. Put them back as repomend left them, or revert with git.",
  });
}

/**
 * Renames and deletions are reverted even if they were staged or committed since. A hook's fix is
 * reverted only in the entries that still hold it.
 */
async function invertIndexChanges(
  repository: Repository,
  { index, standbyIndex: fallbackIndex, hook }: JournalHeader,
): Promise<IndexChange[]> {
  const recorded = [...fallbackIndex, ...index];
  if (recorded.length === 0) return [];
  const paths = recorded.map(({ path }) => path);
  const current = await readIndexStates(repository, paths);
  const isInEffect = ({ path, after }: IndexChange): boolean =>
    isSameState(current.get(path) ?? null, after);
  // After an aborted commit, only the changes to the fallback index have taken effect.
  const wasAborted = fallbackIndex.length > 0 && fallbackIndex.every(isInEffect);
  const toRevert = !hook ? index : wasAborted ? fallbackIndex : index.filter(isInEffect);
  const restaged = index.filter((change) => !isInEffect(change) && current.has(change.path));
  if (!hook) await refuseIfOnlyStaged(repository, restaged);
  return diffIndexStates(current, new Map(toRevert.map(({ path, before }) => [path, before])));
}

/** Staged content that differs from both HEAD and the disk exists nowhere else, so it must stay. */
async function refuseIfOnlyStaged(
  repository: Repository,
  restaged: readonly IndexChange[],
): Promise<void> {
  if (restaged.length === 0) return;
  const listChanged = async (staged: boolean): Promise<Set<string>> =>
    new Set((await listChangedFiles(repository, { staged })).map(({ path }) => path));
  const diffs = await Promise.all([listChanged(true), listChanged(false)]);
  const unique = restaged.filter(({ path }) => diffs.every((diff) => diff.has(path)));
  if (unique.length > 0)
    throw changedSinceError(unique.map(({ path }) => `${path} (in the index)`));
}
