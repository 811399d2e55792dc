import { resolve } from "node:path";
import type { Repository } from "./repository.js";
import { git, singleLine, outputOrThrow, tryGit } from "./run.js";

export interface HookFolders {
  /** The git folder that all linked worktrees share. */
  readonly common: string;
  /** Where git looks for hooks now, `core.hooksPath` considered. */
  readonly active: string;
}

export async function hookFolders(repository: Repository): Promise<HookFolders> {
  const locate = async (...query: string[]): Promise<string> =>
    resolve(repository.root, singleLine(await git(repository, ["rev-parse", ...query])));
  // Asking for the file gives the true answer for an empty core.hooksPath too.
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
  /** Nothing for a key with no `=`. */
  readonly value: string | undefined;
}

/** The settings of every scope, in the order that git reads them. Any git lists them. */
export async function readHookSettings(repository: Repository): Promise<HookSetting[]> {
  const args = ["config", "--null", "--get-regexp", "^hook[.]"];
  const result = await tryGit(repository, args);
  // Git exits 1 when no key matches.
  if (result.status === 1) return [];
  const records = outputOrThrow(args, result).toString().split("\0");
  return records.flatMap((record) => {
    const [, name, variable, value] = /^hook\.([^\n]+)\.([^.\n]+)(?:\n([^]*))?$/.exec(record) ?? [];
    return name && variable ? { name, variable, value } : [];
  });
}

export async function readGitVersion(
  repository: Repository,
): Promise<[major: number, minor: number]> {
  const [, major, minor] =
    /(\d+)\.(\d+)/.exec(singleLine(await git(repository, ["version"]))) ?? [];
  return [Number(major), Number(minor)];
}
