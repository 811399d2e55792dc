import { resolve } from "node:path";
import type { Repository } from "../repository.js";
import { callSimpleGit, runGit, outputOrThrow, singleLine, tryGit, viaSimpleGit } from "../run.js";

export interface HookFolders {
  /** The git folder that all linked worktrees share. */
  readonly common: string;
  /** Where git looks for hooks, which `core.hooksPath` can change. */
  readonly active: string;
}

export async function findHookFolders(repository: Repository): Promise<HookFolders> {
  // simple-git's `revparse` trims its output, and a folder's name may start or end with a space.
  const context = viaSimpleGit(repository);
  const locate = async (...query: string[]): Promise<string> =>
    resolve(repository.root, singleLine(await runGit(context, ["rev-parse", ...query])));
  // Asking for a hook, not for the folder, gives the right answer for an empty core.hooksPath too.
  const [common, hook] = await Promise.all([
    locate("--git-common-dir"),
    locate("--git-path", "hooks/pre-commit"),
  ]);
  return { common, active: resolve(hook, "..") };
}

/** One line of git's config: `hook.<name>.<variable> = <value>`. */
export interface HookSetting {
  readonly name: string;
  /** In lower case. */
  readonly variable: string;
  /** Undefined for a key with no `=`. */
  readonly value: string | undefined;
}

/** Reads the settings of every scope in the order that git does. Even a git that ignores them lists them. */
export async function readHookSettings(repository: Repository): Promise<HookSetting[]> {
  // simple-git's `listConfig` loses that order, and cannot report a key that has no value.
  const args = ["config", "--null", "--get-regexp", "^hook[.]"];
  const result = await tryGit(viaSimpleGit(repository), args);
  // Git exits 1 when no key matches.
  if (result.status === 1) return [];
  const records = outputOrThrow(result).toString().split("\0");
  return records.flatMap((record) => {
    const [, name, variable, value] = /^hook\.([^\n]+)\.([^.\n]+)(?:\n([^]*))?$/.exec(record) ?? [];
    return name && variable ? { name, variable, value } : [];
  });
}

export async function readGitVersion(
  repository: Repository,
): Promise<[major: number, minor: number]> {
  const result = await callSimpleGit(repository, (client) => client.version());
  outputOrThrow(result);
  return [result.value.major, result.value.minor];
}
