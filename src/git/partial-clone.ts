// A partial clone, such as one made with --filter=blob:none, lacks the blobs that were never checked
// out. Asked for one, git downloads it, with one connection for each.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { commonDirOf, type Repository } from "./repository.js";
import { git } from "./run.js";

/** Reads the clone's own config file, where git records this, to spare the hook a process. */
export function isPartialClone(repository: Repository): boolean {
  const config = join(commonDirOf(repository), "config");
  return existsSync(config) && /^\s*(promisor|partialclone)/im.test(readFileSync(config, "latin1"));
}

/** Those of the blobs that are not in this clone. Nothing is downloaded. */
export async function missingBlobs(
  repository: Repository,
  oids: readonly string[],
): Promise<Set<string>> {
  const missing = new Set(oids);
  if (missing.size === 0) return missing;
  // --missing turns downloads off, and --ignore-missing passes over the ids that are then not found.
  const args = ["rev-list", "--objects", "--missing=allow-any", "--ignore-missing", "--stdin"];
  const listed = await git(repository, args, Buffer.from(`${[...missing].join("\n")}\n`));
  for (const line of listed.toString().split("\n")) missing.delete(line.trim());
  return missing;
}
