import { joinNul, splitNul } from "../files/names.js";
import type { Repository } from "./repository.js";
import { git } from "./run.js";

/** What .gitattributes says of a file's content. */
export interface Attributes {
  /** The `filter=` driver, such as lfs, which stands between the blob and the disk. */
  filter?: string;
  binary?: boolean;
  /** The encoding on disk of a file whose blob is UTF-8. */
  workingTreeEncoding?: string;
}

/** The attributes of those paths that have any. */
export async function attributesOf(
  repository: Repository,
  paths: readonly string[],
): Promise<Map<string, Attributes>> {
  const found = new Map<string, Attributes>();
  if (paths.length === 0) return found;
  const args = ["check-attr", "-z", "--stdin", "filter", "binary", "working-tree-encoding"];
  const fields = splitNul(await git(repository, args, joinNul(paths)));
  for (let at = 0; at < fields.length; at += 3) {
    const value = fields[at + 2] ?? "unspecified";
    if (value === "unspecified" || value === "unset") continue;
    const path = fields[at] ?? "";
    const attributes = found.get(path) ?? {};
    if (fields[at + 1] === "filter") attributes.filter = value;
    else if (fields[at + 1] === "binary") attributes.binary = true;
    else attributes.workingTreeEncoding = value;
    found.set(path, attributes);
  }
  return found;
}
