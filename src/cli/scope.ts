import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { errnoOf, RepomendError } from "../base/errors.js";
import type { PickOptions, Scope } from "../files/selection/scope.js";
import type { ScopeFlags, SelectionFlags } from "./flags.js";

export async function scopeOf(paths: readonly string[], flags: ScopeFlags): Promise<Scope> {
  const {
    cwd,
    staged,
    since,
    changedLines,
    untracked,
    git,
    include,
    exclude,
    containing,
    lacking,
    shard,
  } = flags;
  const files = flags.filesFrom === undefined ? undefined : await readList(flags.filesFrom, cwd);
  return {
    cwd,
    paths,
    files,
    staged,
    since,
    changedLines,
    untracked,
    git,
    include,
    exclude,
    containing,
    lacking,
    shard,
  };
}

/** Nothing when no such flag is given. */
export function refinementOf(flags: SelectionFlags): PickOptions | undefined {
  const { maxDepth, newer, older, larger, smaller, sort, reverse, skip, take } = flags;
  const refinement = {
    maxDepth,
    newer,
    older,
    larger,
    smaller,
    sort,
    reverse,
    skip,
    take,
    with: flags.with,
  };
  return Object.values(refinement).some((value) => value !== undefined) ? refinement : undefined;
}

async function readList(name: string, cwd: string): Promise<string[]> {
  const { buffer } = await import("node:stream/consumers");
  const { parseFileList } = await import("../files/selection/file-list.js");
  try {
    return parseFileList(
      await (name === "-" ? buffer(process.stdin) : readFile(resolve(cwd, name))),
      name,
      cwd,
    );
  } catch (error) {
    if (errnoOf(error) !== "ENOENT") throw error;
    throw new RepomendError("usage", `the list ${name} does not exist`, {
      hint: "Check the path given to --files-from.",
    });
  }
}
