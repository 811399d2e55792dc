// A partial clone, such as one made with --filter=blob:none, lacks the blobs that were never checked
// out. When git is asked for such a blob, it downloads it, with one connection for each.
import { readLocalConfigText, type Repository } from "./repository.js";
import { runGit } from "./run.js";

export function isPartialClone(repository: Repository): boolean {
  return /^\s*(promisor|partialclone)/im.test(readLocalConfigText(repository));
}

/** Finds the blobs that are not in this clone. Nothing is downloaded. */
export async function findMissingBlobs(
  repository: Repository,
  oids: readonly string[],
): Promise<Set<string>> {
  const missing = new Set(oids);
  if (missing.size === 0) return missing;
  // --missing turns downloads off, and --ignore-missing passes over the ids that are then not found.
  const args = ["rev-list", "--objects", "--missing=allow-any", "--ignore-missing", "--stdin"];
  const listed = await runGit(repository, args, Buffer.from(`${[...missing].join("\n")}\n`));
  for (const line of listed.toString().split("\n")) missing.delete(line.trim());
  return missing;
}
