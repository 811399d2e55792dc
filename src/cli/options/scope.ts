import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { errnoOf, RepomendError } from "../../base/errors.js";
import type { PickOptions, Scope } from "../../files/selection/scope.js";
import type { ScopeFlags, SelectionFlags } from "./flags.js";

export async function readScope(flags: ScopeFlags, paths: readonly string[]): Promise<Scope> {
  const { cwd, staged, since, changedLines, untracked, git, filesFrom } = flags;
  const { include, exclude, containing, lacking, shard } = flags;
  const filters = { include, exclude, containing, lacking, shard };
  const files = filesFrom === undefined ? undefined : await readFileList(filesFrom, cwd);
  return { cwd, paths, files, staged, since, changedLines, untracked, git, ...filters };
}

/** Returns the flags that narrow or order a selection, or undefined if none of them is set. */
export function pickOptionsOf(flags: SelectionFlags): PickOptions | undefined {
  const { maxDepth, newer, older, larger, smaller, sort, reverse, skip, take } = flags;
  const filters = { maxDepth, newer, older, larger, smaller };
  const options = { ...filters, sort, reverse, skip, take, with: flags.with };
  return Object.values(options).some((value) => value !== undefined) ? options : undefined;
}

async function readFileList(name: string, cwd: string): Promise<string[]> {
  const { buffer } = await import("node:stream/consumers");
  const { parseFileList } = await import("../../files/selection/file-list.js");
  try {
    const bytes = await (name === "-" ? buffer(process.stdin) : readFile(resolve(cwd, name)));
    return parseFileList(bytes, name, cwd);
  } catch (error) {
    if (errnoOf(error) !== "ENOENT") throw error;
    throw new RepomendError("usage", `the list ${name} does not exist`, {
      hint: "Check the path given to --files-from.",
    });
  }
}
