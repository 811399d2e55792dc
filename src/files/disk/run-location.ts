import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { findRepository, type Repository } from "../../git/repository.js";

export interface RunLocation {
  /** The absolute, real folder that paths are relative to: the repository, or else `cwd`. */
  readonly root: string;
  /** The absolute, real folder of the run. */
  readonly cwd: string;
  readonly repository: Repository | undefined;
}

export async function findRunLocation(cwd: string | undefined): Promise<RunLocation> {
  const folder = resolveRealFolder(cwd);
  const repository = await findRepository(folder);
  return { root: repository?.root ?? folder, cwd: folder, repository };
}

export function resolveRealFolder(folder: string = "."): string {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    return realpathSync.native(folder);
  throw new RepomendError("usage", `${resolve(folder)} is not a folder`, {
    hint: "Check the path given to --cwd.",
  });
}
