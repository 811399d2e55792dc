import { splitNul } from "../files/names.js";
import type { IndexEntry } from "./listing.js";
import { unquotePath } from "./quoting.js";
import type { Repository } from "./repository.js";
import { git } from "./run.js";

/**
 * The index or the working tree, against a commit. With no commit: the index against HEAD, born or
 * not, and the working tree against the index.
 */
export interface Comparison {
  readonly staged: boolean;
  readonly base?: string | undefined;
}

export interface ChangedFile extends IndexEntry {
  readonly deleted: boolean;
  /** The commit has nothing at this path. */
  readonly added: boolean;
}

function diff({ staged, base }: Comparison, ...options: string[]): string[] {
  return [
    "diff",
    "--no-relative", // diff.relative
    "--no-color", // color.ui, color.diff
    "--no-ext-diff", // diff.external, GIT_EXTERNAL_DIFF
    "--no-textconv", // diff.<driver>.textconv
    "--ignore-submodules=dirty", // diff.ignoreSubmodules
    ...options,
    ...(staged ? ["--cached"] : []),
    ...(base ? [base] : []),
    "--",
  ];
}

export async function changedFiles(
  repository: Repository,
  comparison: Comparison,
): Promise<ChangedFile[]> {
  // --no-renames: diff.renames. --no-abbrev: core.abbrev.
  const args = diff(comparison, "--raw", "-z", "--no-renames", "--no-abbrev");
  // With this setting off, for which there is no flag, a file that was only touched is listed too.
  const settings = [repository.env.GIT_CONFIG_PARAMETERS, "'diff.autoRefreshIndex=true'"];
  const env = { ...repository.env, GIT_CONFIG_PARAMETERS: settings.filter(Boolean).join(" ") };
  const fields = splitNul(await git({ ...repository, env }, args));
  const files: ChangedFile[] = [];
  for (let at = 0; at < fields.length; at += 2) {
    const [, mode = "", , oid = "", status] = (fields[at] ?? "").split(" ");
    const path = fields[at + 1] ?? "";
    files.push({
      path,
      mode,
      oid,
      unmerged: status === "U",
      deleted: status === "D",
      added: status === "A",
    });
  }
  return files;
}

/**
 * The added or changed lines, sorted, of each file that was modified or renamed. A file that was
 * added is not listed, as all of its lines are new.
 */
export async function changedLines(
  repository: Repository,
  comparison: Comparison,
): Promise<Map<string, number[]>> {
  const args = diff(
    comparison,
    "--unified=0",
    "--text",
    "--diff-filter=MR",
    "--find-renames", // diff.renames
    "-l0", // diff.renameLimit
    "--diff-algorithm=myers", // diff.algorithm
    "--indent-heuristic", // diff.indentHeuristic
    "--submodule=short", // diff.submodule
    "--no-prefix", // diff.noprefix, diff.mnemonicPrefix, diff.dstPrefix
  );
  const files = new Map<string, number[]>();
  let lines: number[] = [];
  let next: number | undefined;
  for (const row of (await git(repository, args)).toString("latin1").split("\n")) {
    if (row.startsWith("diff --git ")) {
      // Unless a rename follows, the two names are the same, so the second is the latter half.
      const names = row.slice("diff --git ".length);
      const name = names.slice((names.length + 1) / 2);
      [lines, next] = [[], undefined];
      if (names === `${name} ${name}`) files.set(unquotePath(name), lines);
    } else if (row.startsWith("@@ ")) next = Number(/ \+(\d+)/.exec(row)?.[1]);
    else if (next === undefined) {
      if (row.startsWith("rename to "))
        files.set(unquotePath(row.slice("rename to ".length)), lines);
    } else if (row.startsWith("+")) lines.push(next++);
    // GIT_DIFF_OPTS and diff.interHunkContext bring context lines back.
    else if (row.startsWith(" ") || row === "") next++;
  }
  return files;
}
