import type { ProgressOptions } from "../base/concurrency.js";
import { RepomendError, rethrowSystemError } from "../base/errors.js";
import { readIntoSharedBuffer, copyIfShared } from "../files/disk/access.js";
import { digestAt, digestOf } from "../files/disk/file-bytes.js";
import { listedPathFinder } from "../files/disk/listed-names.js";
import { findRunLocation, type RunLocation } from "../files/disk/run-location.js";
import { changedFiles } from "../git/changes.js";
import {
  type IndexChange,
  type IndexState,
  isSameState,
  readIndexStates,
} from "../git/index-edit.js";
import type { Repository } from "../git/repository.js";
import { resolveCommit } from "../git/revisions.js";
import { type Header, type OpenEntry, openEntry } from "../journal/entry.js";
import { withLock } from "../journal/lock.js";
import { discard, fileOf, journalFolder, slotsIn } from "../journal/store.js";
import { truncateList } from "../text/wording.js";
import { commit } from "./commit.js";
import { obstaclesTo } from "./obstacles.js";
import { rollBackUnfinished } from "./rollback.js";
import type { Transaction } from "./transaction.js";
import { differences } from "./worktree-transaction.js";

export interface UndoOptions extends ProgressOptions {
  readonly cwd?: string | undefined;
}

export type UndoResult =
  | {
      readonly kind: "undone";
      /** When the write was made, in ISO 8601. */
      readonly time: string;
      readonly rules: readonly string[];
      /**
       * The paths, from before the write, of the files that it changed, and of those that it made.
       * None when they were all back as before already, say after `git reset --hard`. */
      readonly paths: readonly string[];
    }
  /** A killed run was rolled back, and nothing more was undone. */
  | { readonly kind: "recovered"; readonly notices: readonly string[] };

/** Takes back the last write. It refuses if any of that write's files has changed since. */
export async function undo(options: UndoOptions = {}): Promise<UndoResult> {
  const location = await findRunLocation(options.cwd);
  const folder = journalFolder(location);
  if (slotsIn(folder).length === 0) throw nothingToUndo(location, false);
  return withLock(folder, options.signal, async (): Promise<UndoResult> => {
    const cutOff = slotsIn(folder).some(({ stage }) => stage !== "done");
    const notices = await rollBackUnfinished(location);
    // Whoever saw a run die means that run, even if it died before its first change.
    if (cutOff) return { kind: "recovered", notices: notices ?? [] };
    for (const slot of slotsIn(folder)) {
      const entry = openEntry(fileOf(slot));
      try {
        const { header } = entry;
        if (location.repository && (await isCommittedFix(location.repository, header))) continue;
        const { time, rules } = header;
        if (isAlreadyBack(location.root, entry)) {
          discard(slot);
          return { kind: "undone", time, rules, paths: [] };
        }
        await commit(location, await inverseOf(location, entry, slot.number), options);
        return { kind: "undone", time, rules, paths: pathsIn(header) };
      } finally {
        entry.close();
      }
    }
    throw nothingToUndo(location, slotsIn(folder).length > 0);
  }).catch(rethrowSystemError);
}

function nothingToUndo({ repository }: RunLocation, committed: boolean): RepomendError {
  const elsewhere = repository
    ? undefined
    : "Outside git, run undo in the folder where you made the change.";
  return new RepomendError("usage", "there is nothing to undo", {
    hint: committed ? "The hook's fixes are committed: use git to revert them." : elsewhere,
  });
}

function pathsIn({ rewrites, removals, moves, creations, index }: Header): string[] {
  const arrivals = new Set(moves.map(({ to }) => to));
  const staged = index.filter(({ path }) => !arrivals.has(path));
  const paths = [...rewrites, ...removals, ...creations, ...staged].map(({ path }) => path);
  return [...new Set([...paths, ...moves.map(({ from }) => from)])].sort();
}

/** True when the disk is as it was before the write. A hook's fix is in the index too. */
function isAlreadyBack(root: string, entry: OpenEntry): boolean {
  const { rewrites, removals, moves, creations, hook } = entry.header;
  const isAsWritten = ({ to, digest }: Header["moves"][number]): boolean =>
    digestAt(root, to) === digest;
  if (
    hook ||
    moves.some(isAsWritten) ||
    creations.some(({ path, digest }) => digestAt(root, path) === digest)
  )
    return false;
  const before = new Map<string, string | undefined>([
    ...creations.map(({ path }) => [path, undefined] as const),
    ...moves.map(({ to }) => [to, undefined] as const),
    ...moves.map(({ from, digest }) => [from, digest] as const),
  ]);
  for (const file of [...rewrites, ...removals]) {
    const digest = digestOf(entry.bodyOf(file.old), "symlink" in file && file.symlink);
    if (digestAt(root, file.path) !== digest) return false;
    before.delete(file.path);
  }
  // On a disk that ignores case, a file that is back still answers to its other spelling.
  const oldPaths = new Set([...moves.map(({ from }) => from), ...removals.map(({ path }) => path)]);
  const listedPathOf = listedPathFinder(root);
  return [...before].every(
    ([path, digest]) =>
      digestAt(root, path) === digest ||
      (digest === undefined && oldPaths.has(listedPathOf(path) ?? "")),
  );
}

async function isCommittedFix(repository: Repository, { hook, index }: Header): Promise<boolean> {
  if (!hook || hook.head === ((await resolveCommit(repository, "HEAD")) ?? null)) return false;
  const staged = new Map(
    (await changedFiles(repository, { staged: true })).map(({ path, oid }) => [path, oid]),
  );
  return !index.some(({ path, after }) => after && staged.get(path) === after.oid);
}

async function inverseOf(
  { root, repository }: RunLocation,
  entry: OpenEntry,
  number: number,
): Promise<Transaction> {
  const { header } = entry;
  const movedTo = new Map(header.moves.map(({ from, to }) => [from, to]));
  refuseIfChanged(root, header, movedTo);
  return {
    about: { rules: header.rules, undoes: number },
    rewrites: header.rewrites.map(({ path: first, old }) => {
      const path = movedTo.get(first) ?? first;
      return {
        path,
        before: copyIfShared(readIntoSharedBuffer(root, path, Infinity) as Buffer),
        after: entry.bodyOf(old),
      };
    }),
    removals: header.creations.map(({ path }) => ({ path })),
    moves: header.moves.map(({ from, to }) => ({ from: to, to: from })),
    creations: header.removals.map(({ old, ...file }) => ({ ...file, content: entry.bodyOf(old) })),
    index: repository ? await inverseIndex(repository, header) : [],
    standbyIndex: [],
    folders: header,
  };
}

function refuseIfChanged(root: string, header: Header, movedTo: ReadonlyMap<string, string>): void {
  const expected = new Map([
    ...header.rewrites.map(({ path, digest }) => [movedTo.get(path) ?? path, digest] as const),
    ...header.moves.map(({ to, digest }) => [to, digest] as const),
    ...header.creations.map(({ path, digest }) => [path, digest] as const),
  ]);
  const changed = [...expected]
    .filter(([path, digest]) => digestAt(root, path) !== digest)
    .map(([path]) => path);
  const taken = obstaclesTo(
    root,
    [...movedTo.keys(), ...header.removals.map(({ path }) => path)],
    [...movedTo.values(), ...header.creations.map(({ path }) => path)],
  );
  if (changed.length + taken.length > 0) throw changedSince([...changed, ...taken]);
}

function changedSince(paths: readonly string[]): RepomendError {
  return new RepomendError("conflict", "cannot undo, as these files have changed since", {
    details: truncateList([...new Set(paths)].sort(), 50),
    hint: "Undoing would lose that work. Put them back as repomend left them, or revert with git.",
  });
}

/** Renames and deletions go back even if staged or committed since. A hook's fix goes only where it still stands. */
async function inverseIndex(
  repository: Repository,
  { index, standbyIndex, hook }: Header,
): Promise<IndexChange[]> {
  const recorded = [...standbyIndex, ...index];
  if (recorded.length === 0) return [];
  const current = await readIndexStates(
    repository,
    recorded.map(({ path }) => path),
  );
  const stands = ({ path, after }: IndexChange): boolean =>
    isSameState(current.get(path) ?? null, after);
  // After a commit that was called off, only the standby changes reached the index.
  const calledOff = standbyIndex.length > 0 && standbyIndex.every(stands);
  const due = !hook ? index : calledOff ? standbyIndex : index.filter(stands);
  if (!hook)
    await refuseIfOnlyStaged(
      repository,
      index.filter((one) => !stands(one) && current.has(one.path)),
    );
  return differences(
    current,
    new Map<string, IndexState | null>(due.map(({ path, before }) => [path, before])),
  );
}

/** What is staged, and is neither on disk nor committed, is in the index alone. */
async function refuseIfOnlyStaged(
  repository: Repository,
  restaged: readonly IndexChange[],
): Promise<void> {
  if (restaged.length === 0) return;
  const differing = async (staged: boolean): Promise<Set<string>> =>
    new Set((await changedFiles(repository, { staged })).map(({ path }) => path));
  const sides = await Promise.all([differing(true), differing(false)]);
  const only = restaged.filter(({ path }) => sides.every((side) => side.has(path)));
  if (only.length > 0) throw changedSince(only.map(({ path }) => `${path} (in the index)`));
}
