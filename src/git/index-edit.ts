import { RepomendError } from "../base/errors.js";
import { joinNul, splitNul } from "../base/paths.js";
import { computeBlobId } from "./blobs.js";
import { type IndexEntry, listIndex } from "./listing.js";
import type { Repository } from "./repository.js";
import { callSimpleGit, runGit, outputOrThrow, tryGit } from "./run.js";

export interface IndexState extends Omit<IndexEntry, "path" | "unmerged"> {
  readonly intentToAdd?: boolean | undefined;
}

/** Null means that the index has no entry for the path. */
export interface IndexChange {
  readonly path: string;
  readonly before: IndexState | null;
  readonly after: IndexState | null;
}

export function createIntentToAddState(repository: Repository): IndexState {
  const oid = computeBlobId(repository.objectFormat, new Uint8Array());
  return { mode: "100644", oid, intentToAdd: true };
}

/** Git reads the mode of an intent-to-add entry from the disk, so that mode is not compared. */
export function isSameState(a: IndexState | null, b: IndexState | null): boolean {
  if (!a || !b) return a === b;
  return a.oid === b.oid && (a.mode === b.mode || !!a.intentToAdd || !!b.intentToAdd);
}

export async function readIndexStates(
  repository: Repository,
  paths: Iterable<string>,
): Promise<Map<string, IndexState>> {
  const requested = new Set(paths);
  const entries = (await listIndex(repository)).filter(({ path }) => requested.has(path));
  // Only a diff tells an intent-to-add entry from an empty file.
  const emptyId = createIntentToAddState(repository).oid;
  const args = ["diff-files", "-z", "--name-only", "--diff-filter=A"];
  const intended = new Set(
    entries.some(({ oid }) => oid === emptyId) ? splitNul(await runGit(repository, args)) : [],
  );
  return new Map(
    entries.map(({ path, mode, oid, skipWorktree, assumeUnchanged }) => [
      path,
      {
        mode,
        oid,
        ...(intended.has(path) && { intentToAdd: true }),
        ...(skipWorktree && { skipWorktree }),
        ...(assumeUnchanged && { assumeUnchanged }),
      },
    ]),
  );
}

/** Sets entries, flags included. It takes several commands, so give it a scratch copy of the index. */
export async function writeIndexStates(
  repository: Repository,
  changes: readonly IndexChange[],
): Promise<void> {
  const zeroId = "0".repeat(createIntentToAddState(repository).oid.length);
  const removed = changes
    .filter(({ after }) => !after || after.intentToAdd)
    .map(({ path }) => `0 ${zeroId}\t${path}`);
  const added = changes.flatMap(({ path, after }) =>
    after && !after.intentToAdd ? `${after.mode} ${after.oid}\t${path}` : [],
  );
  const input = joinNul([...removed, ...added]);
  const result = await tryGit(repository, ["update-index", "-z", "--index-info"], input);
  outputOrThrow(result);
  if (result.stderr.includes("Ignoring path")) {
    throw new RepomendError("git", "git will not track a path", {
      details: result.stderr.split("\n").filter(Boolean),
      hint: "Choose another name.",
    });
  }

  const pathsWith = (key: keyof IndexState): string[] =>
    changes.filter(({ after }) => after?.[key]).map(({ path }) => path);
  const setFlag = async (option: string, paths: readonly string[]): Promise<void> => {
    if (paths.length > 0)
      await runGit(repository, ["update-index", option, "-z", "--stdin"], joinNul(paths));
  };
  await addWithIntentToAdd(repository, pathsWith("intentToAdd"));
  await setFlag("--skip-worktree", pathsWith("skipWorktree"));
  await setFlag("--assume-unchanged", pathsWith("assumeUnchanged"));
  // New entries have no stat data, and some git commands take such a file for modified.
  if (added.length > 0) await tryGit(repository, ["update-index", "-q", "--unmerged", "--refresh"]);
}

/**
 * Git refuses the paths that are outside a sparse checkout, and adds the rest. Those stay untracked:
 * forced into a sparse index, such an entry makes git 2.39 crash on every later command.
 */
async function addWithIntentToAdd(repository: Repository, paths: readonly string[]): Promise<void> {
  if (paths.length === 0) return;
  const args = ["--intent-to-add", "--force", "--pathspec-from-file=-", "--pathspec-file-nul"];
  const context = { ...repository, env: { ...repository.env, GIT_LITERAL_PATHSPECS: "1" } };
  const result = await callSimpleGit(context, (client) => client.add(args), joinNul(paths));
  if (result.status !== 1 || !/sparse[- ]checkout/.test(result.stderr)) outputOrThrow(result);
}
