import { RepomendError } from "../base/errors.js";
import { joinNul, splitNul } from "../base/paths.js";
import { truncateList } from "../text/messages/wording.js";
import type { Repository } from "./repository.js";
import { runGit, outputOrThrow, tryGit, viaSimpleGit } from "./run.js";

export interface IndexEntry {
  readonly path: string;
  /** Git's mode, in octal. */
  readonly mode: string;
  readonly oid: string;
  readonly skipWorktree?: boolean;
  readonly assumeUnchanged?: boolean;
  readonly unmerged?: boolean;
}

export const SYMLINK = "120000";
export const SUBMODULE = "160000";

/** Lists every entry, sorted by the bytes of its path. An unmerged path is listed once. */
export async function listIndex(repository: Repository): Promise<IndexEntry[]> {
  const entries: IndexEntry[] = [];
  for (const record of splitNul(await runGit(repository, ["ls-files", "-z", "--stage", "-v"]))) {
    // `H 100644 <oid> 0<tab><path>`; the tag is in lower case for assume-unchanged.
    const tab = record.indexOf("\t");
    const path = record.slice(tab + 1);
    const unmerged = record[tab - 1] !== "0";
    if (unmerged && entries.at(-1)?.path === path) continue;
    const tag = record.charAt(0);
    entries.push({
      path,
      mode: record.slice(2, 8),
      oid: record.slice(9, tab - 2),
      skipWorktree: tag === "S" || tag === "s",
      assumeUnchanged: tag >= "a",
      unmerged,
    });
  }
  return entries;
}

/** Lists the untracked files that are not ignored. A repository nested in this one is left out. */
export async function listUntracked(repository: Repository): Promise<string[]> {
  const output = await runGit(repository, ["ls-files", "-z", "--others", "--exclude-standard"]);
  return splitNul(output).filter((path) => !path.endsWith("/"));
}

export async function filterIgnored(
  repository: Repository,
  paths: readonly string[],
): Promise<Set<string>> {
  if (paths.length === 0) return new Set();
  // simple-git's `checkIgnore` trims names, splits them at line feeds and leaves git's escapes in.
  const args = ["check-ignore", "-z", "--stdin", "--no-index"];
  // The `./` keeps a name that starts with a colon from being read as pathspec magic.
  const input = joinNul(paths.map((path) => `./${path}`));
  const result = await tryGit(viaSimpleGit(repository), args, input);
  const ignored = result.status === 1 ? [] : splitNul(outputOrThrow(result));
  return new Set(ignored.map((path) => path.slice(2)));
}

export function refuseUnmerged(entries: readonly Pick<IndexEntry, "path" | "unmerged">[]): void {
  const paths = entries.filter(({ unmerged }) => unmerged).map(({ path }) => path);
  if (paths.length === 0) return;
  throw new RepomendError("git", "there are unmerged paths", {
    details: truncateList(paths),
    hint: "Resolve the conflicts and `git add` the files, then run this again.",
  });
}
