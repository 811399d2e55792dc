import type { Repository } from "./repository.js";
import { outputOrThrow, singleLine, tryGit } from "./run.js";

/** Under `core.symlinks=false`, a symlink is checked out as a plain file that holds its target. */
export async function checksOutLinksAsFiles(repository: Repository): Promise<boolean> {
  const result = await tryGit(repository, ["config", "--bool", "--get", "core.symlinks"]);
  // Git exits 1 when the key is not set.
  return result.status !== 1 && singleLine(outputOrThrow(result)) === "false";
}
