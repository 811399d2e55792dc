import { joinNul, splitNul } from "../base/paths.js";
import type { Repository } from "./repository.js";
import { runGit } from "./run.js";

/** What .gitattributes says of a file's content. */
export interface GitAttributes {
  /** The `filter=` driver, such as lfs, which converts between the blob and the file on disk. */
  filter?: string;
  binary?: boolean;
  /** The encoding on disk of a file whose blob is UTF-8. */
  workingTreeEncoding?: string;
  /** On disk, git writes the blob's id into each `$Id$`. */
  ident?: boolean;
}

/** Paths that have none of these attributes are left out of the result. */
export async function readAttributes(
  repository: Repository,
  paths: readonly string[],
): Promise<Map<string, GitAttributes>> {
  const byPath = new Map<string, GitAttributes>();
  if (paths.length === 0) return byPath;
  const names = ["filter", "binary", "ident", "working-tree-encoding"];
  const args = ["check-attr", "-z", "--stdin", ...names];
  const fields = splitNul(await runGit(repository, args, joinNul(paths)));
  for (let at = 0; at < fields.length; at += 3) {
    const value = fields[at + 2] ?? "unspecified";
    if (value === "unspecified" || value === "unset") continue;
    const path = fields[at] ?? "";
    const attributes = byPath.get(path) ?? {};
    if (fields[at + 1] === "filter") attributes.filter = value;
    else if (fields[at + 1] === "binary") attributes.binary = true;
    else if (fields[at + 1] === "ident") attributes.ident = true;
    // Git converts nothing for a file that is UTF-8 already.
    else if (!/^(utf-?8)?$/i.test(value)) attributes.workingTreeEncoding = value;
    byPath.set(path, attributes);
  }
  return byPath;
}
