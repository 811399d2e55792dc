import type { ProgressOptions } from "../base/concurrency.js";
import { RepomendError, rethrowSystemError } from "../base/errors.js";
import { digestFile, digestOf } from "../files/disk/file-bytes.js";
import { createListedPathFinder } from "../files/disk/listed-names.js";
import { findRunLocation, type RunLocation } from "../files/disk/run-location.js";
import { listChangedFiles } from "../git/changes.js";
import type { Repository } from "../git/repository.js";
import { resolveCommit } from "../git/revisions.js";
import { viaSimpleGit } from "../git/run.js";
import { type JournalHeader, type OpenEntry, withOpenEntry } from "../journal/entry.js";
import { discardEntry, requireJournalFolder, listEntries } from "../journal/journal.js";
import { withLock } from "../journal/lock.js";
import { buildInverseTransaction } from "./transaction/inverse.js";
import { rollBackUnfinished } from "./write/rollback.js";
import { runTransaction } from "./write/run-transaction.js";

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
       * The files that the write made, and the old paths of those that it changed. Empty if the
       * write had already been reverted, say by `git reset --hard`.
       */
      readonly paths: readonly string[];
    }
  /** A killed run was rolled back, and nothing more was undone. */
  | { readonly kind: "recovered"; readonly notices: readonly string[] };

/** Reverts the last write. Throws if any of that write's files has changed since. */
export async function undo(options: UndoOptions = {}): Promise<UndoResult> {
  const found = await findRunLocation(options.cwd);
  const location = { ...found, repository: found.repository && viaSimpleGit(found.repository) };
  const folder = requireJournalFolder(location);
  if (listEntries(folder).length === 0) throw nothingToUndoError(location, false);
  return withLock(folder, options.signal, async (): Promise<UndoResult> => {
    const hasUnfinishedRun = listEntries(folder).some(({ stage }) => stage !== "done");
    const notices = await rollBackUnfinished(location);
    // After a crash, undo stops at the killed run, even if that run had changed nothing yet.
    // Going on would revert an earlier write that the user did not mean.
    if (hasUnfinishedRun) return { kind: "recovered", notices: notices ?? [] };
    for (const listed of listEntries(folder)) {
      const result = await withOpenEntry(listed, async (entry): Promise<UndoResult | undefined> => {
        const { header } = entry;
        if (location.repository && (await isCommittedFix(location.repository, header))) return;
        const { time, rules } = header;
        if (isAlreadyReverted(location.root, entry)) {
          discardEntry(entry);
          return { kind: "undone", time, rules, paths: [] };
        }
        await runTransaction(location, await buildInverseTransaction(location, entry), options);
        return { kind: "undone", time, rules, paths: listAffectedPaths(header) };
      });
      if (result) return result;
    }
    throw nothingToUndoError(location, listEntries(folder).length > 0);
  }).catch(rethrowSystemError);
}

function nothingToUndoError(location: RunLocation, hasCommittedFixes: boolean): RepomendError {
  let hint: string | undefined;
  if (!location.repository) hint = "Outside git, run undo in the folder where you made the change.";
  if (hasCommittedFixes) hint = "The hook's fixes are committed: use git to revert them.";
  return new RepomendError("usage", "there is nothing to undo", { hint });
}

function listAffectedPaths(header: JournalHeader): string[] {
  const { rewrites, removals, moves, creations, index } = header;
  const destinations = new Set(moves.map(({ to }) => to));
  const staged = index.filter(({ path }) => !destinations.has(path));
  const paths = [...rewrites, ...removals, ...creations, ...staged].map(({ path }) => path);
  return [...new Set([...paths, ...moves.map(({ from }) => from)])].sort();
}

/** True if the disk is as before the write. False for a hook's fix, which is in the index too. */
function isAlreadyReverted(root: string, entry: OpenEntry): boolean {
  const { rewrites, removals, moves, creations, hook } = entry.header;
  if (hook || moves.some(({ to, digest }) => digestFile(root, to) === digest)) return false;
  if (creations.some(({ path, digest }) => digestFile(root, path) === digest)) return false;
  const oldDigests = new Map<string, string | undefined>([
    ...creations.map(({ path }) => [path, undefined] as const),
    ...moves.map(({ to }) => [to, undefined] as const),
    ...moves.map(({ from, digest }) => [from, digest] as const),
  ]);
  for (const file of [...rewrites, ...removals]) {
    const digest = digestOf(entry.contentOf(file.old), "symlink" in file && file.symlink);
    if (digestFile(root, file.path) !== digest) return false;
    oldDigests.delete(file.path);
  }
  // On a disk that ignores case, a restored file also exists under its other spelling.
  const oldPaths = new Set([...moves.map(({ from }) => from), ...removals.map(({ path }) => path)]);
  const listedPathOf = createListedPathFinder(root);
  return [...oldDigests].every(
    ([path, digest]) =>
      digestFile(root, path) === digest ||
      (digest === undefined && oldPaths.has(listedPathOf(path) ?? "")),
  );
}

/** True for a hook's fix if HEAD has moved on, and no part of the fix is still only staged. */
async function isCommittedFix(
  repository: Repository,
  { hook, index }: JournalHeader,
): Promise<boolean> {
  if (!hook || hook.head === ((await resolveCommit(repository, "HEAD")) ?? null)) return false;
  const staged = new Map(
    (await listChangedFiles(repository, { staged: true })).map(({ path, oid }) => [path, oid]),
  );
  return !index.some(({ path, after }) => after && staged.get(path) === after.oid);
}
