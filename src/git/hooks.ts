import { resolve } from "node:path";
import type { Repository } from "./repository.js";
import { git, lineOf, outputOf, tryGit } from "./run.js";

/** The key of the clone's own git config that names a repomend for the hook to fall back on. */
export const BIN_KEY = "repomend.bin";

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

export async function recordedBin(repository: Repository): Promise<string | undefined> {
  const args = ["config", "--get", BIN_KEY];
  const result = await tryGit(repository, args);
  return result.status === 1 ? undefined : lineOf(outputOf(args, result));
}

/** Records the fallback, or with no path forgets it. */
export async function recordBin(repository: Repository, path?: string): Promise<void> {
  const args = [
    "config",
    "--local",
    ...(path ? ["--replace-all", BIN_KEY, path] : ["--unset-all", BIN_KEY]),
  ];
  const result = await tryGit(repository, args);
  const wasUnset = !path && result.status === 5;
  if (!wasUnset) outputOf(args, result);
}
