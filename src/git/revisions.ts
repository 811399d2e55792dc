import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { RepomendError } from "../base/errors.js";
import type { Repository } from "./repository.js";
import { callSimpleGit, singleLine, tryGit, viaSimpleGit } from "./run.js";

export async function resolveCommit(
  repository: Repository,
  name: string,
): Promise<string | undefined> {
  const args = ["rev-parse", "--verify", "--end-of-options", `${name}^{commit}`];
  const result = await tryGit(repository, args);
  return result.status === 0 ? singleLine(result.stdout) : undefined;
}

export async function findMergeBase(repository: Repository, ref: string): Promise<string> {
  const context = viaSimpleGit(repository);
  // simple-git refuses a name that looks like a dangerous option, even after --end-of-options.
  const commit = await resolveCommit(ref.startsWith("-") ? repository : context, ref);
  const base = commit && (await tryGit(context, ["merge-base", commit, "HEAD"]));
  if (base && base.status === 0) return singleLine(base.stdout);
  const shallow = await callSimpleGit(context, (git) => git.revparse(["--is-shallow-repository"]));
  const isShallow = shallow.value === "true";
  const problem = commit
    ? "has no history in common with HEAD here"
    : "is not a commit in this clone";
  throw new RepomendError("git", `--since: "${ref}" ${problem}`, {
    hint: isShallow
      ? "This clone is shallow. Fetch more history with `git fetch --unshallow` and fetch that branch; in GitHub Actions, set fetch-depth: 0."
      : "Check the name, or fetch it. A remote's branch is written as origin/main.",
  });
}

export function isMerging({ gitDir }: Repository): boolean {
  return existsSync(join(gitDir, "MERGE_HEAD"));
}

/**
 * In the pre-merge-commit hook, returns the commits that `git merge` is merging. Git has not written
 * MERGE_HEAD by then, but it names them in GITHEAD_<id> variables.
 */
export function mergeHeadsInEnvironment({ env }: Repository): string[] {
  // A post-merge hook has the same variables, but no index of its own. If it runs `git commit`,
  // that sets the author's date.
  if (!env.GIT_INDEX_FILE || env.GIT_AUTHOR_DATE?.startsWith("@")) return [];
  return Object.keys(env).flatMap((name) => /^GITHEAD_([0-9a-f]{40,})$/.exec(name)?.[1] ?? []);
}

/** Lists the commits that a merge, a cherry-pick or a rebase in progress is bringing in. */
export async function listIncomingCommits(repository: Repository): Promise<string[]> {
  const has = (name: string): boolean => existsSync(join(repository.gitDir, name));
  if (isMerging(repository)) {
    return readFileSync(join(repository.gitDir, "MERGE_HEAD"), "utf8").split("\n").filter(Boolean);
  }
  const merged = mergeHeadsInEnvironment(repository);
  if (merged.length > 0) return merged;
  // Git may leave REBASE_HEAD behind after a rebase. With reftables, neither name is a file.
  const isRebasing = has("rebase-merge") || has("rebase-apply");
  const names = ["CHERRY_PICK_HEAD", ...(isRebasing ? ["REBASE_HEAD"] : [])];
  const present = names.filter((name) => has(name) || has("reftable"));
  const commits = await Promise.all(present.map((name) => resolveCommit(repository, name)));
  return commits.filter((commit) => commit !== undefined);
}
