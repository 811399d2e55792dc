// files/selection/ holds the parts of choosing a run's files: its options, git's listing and named paths.

/** Which files a run covers. By default: the tracked files, as they are on disk. */
export interface Scope {
  /** The folder that `paths`, `files`, `include` and `exclude` are relative to. */
  readonly cwd?: string | undefined;
  /** Literal files or folders. A file counts even if untracked; a missing one is an error. */
  readonly paths?: readonly string[] | undefined;
  /** Like `paths`, but from a list: an empty one selects nothing, and a missing file is skipped. */
  readonly files?: readonly string[] | undefined;
  /** The staged content of the staged files. */
  readonly staged?: boolean | undefined;
  /** Files changed since the merge base with this ref. */
  readonly since?: string | undefined;
  /** With `staged` or `since`: only added or changed lines, and new paths. */
  readonly changedLines?: boolean | undefined;
  /** Adds untracked files that are not ignored. */
  readonly untracked?: boolean | undefined;
  /** False walks the folder instead of asking git. */
  readonly git?: boolean | undefined;
  readonly include?: readonly string[] | undefined;
  readonly exclude?: readonly string[] | undefined;
  readonly containing?: readonly string[] | undefined;
  readonly lacking?: readonly string[] | undefined;
  /** Part `index`, from 1, of `count` stable and disjoint parts. */
  readonly shard?: { readonly index: number; readonly count: number } | undefined;
}

/** How a one-off command filters and orders the files that it matched. */
export interface PickOptions {
  /** 1 is the files of the current folder alone. */
  readonly maxDepth?: number | undefined;
  /** Ages, in milliseconds. */
  readonly newer?: number | undefined;
  readonly older?: number | undefined;
  /** Sizes, in bytes. */
  readonly larger?: number | undefined;
  readonly smaller?: number | undefined;
  readonly sort?: "name" | "mtime" | "size" | undefined;
  readonly reverse?: boolean | undefined;
  readonly skip?: number | undefined;
  readonly take?: number | undefined;
  /** Path templates that name further files to go with each file. */
  readonly with?: readonly string[] | undefined;
}
