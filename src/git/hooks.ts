import { resolve } from "node:path";
import type { Repository } from "./repository.js";
import { git, lineOf } from "./run.js";

export interface HookFolders {
  /** The git folder that all linked worktrees share. */
  readonly common: string;
  /** Where git looks for hooks now, `core.hooksPath` considered. */
  readonly active: string;
}

export async function hookFolders(repository: Repository): Promise<HookFolders> {
  const locate = async (...query: string[]): Promise<string> =>
    resolve(repository.root, lineOf(await git(repository, ["rev-parse", ...query])));
  // Asking for the file gives the true answer for an empty core.hooksPath too.
  const [common, hook] = await Promise.all([
    locate("--git-common-dir"),
    locate("--git-path", "hooks/pre-commit"),
  ]);
  return { common, active: resolve(hook, "..") };
}
