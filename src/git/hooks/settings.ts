import { resolve } from "node:path";
import type { Repository } from "../repository.js";
import { callSimpleGit, runGit, outputOrThrow, singleLine, tryGit, viaSimpleGit } from "../run.js";

export async function locateGitPath(repository: Repository, ...query: string[]): Promise<string> {
  // simple-git's `revparse` trims its output, and a folder's name may start or end with a space.
  const output = await runGit(viaSimpleGit(repository), ["rev-parse", ...query]);
  return resolve(repository.root, singleLine(output));
}

interface HookSetting {
  readonly name: string;
  /** In lower case. */
  readonly variable: string;
  /** Undefined for a key with no `=`. */
  readonly value: string | undefined;
}

export interface GitHookConfig {
  readonly settings: readonly HookSetting[];
  readonly version: readonly [major: number, minor: number];
}

export async function readGitHookConfig(repository: Repository): Promise<GitHookConfig> {
  const [settings, version] = await Promise.all([
    readHookSettings(repository),
    callSimpleGit(repository, (client) => client.version()),
  ]);
  outputOrThrow(version);
  return { settings, version: [version.value.major, version.value.minor] };
}

/** Reads the settings of every scope in the order that git does. Even a git that ignores them lists them. */
async function readHookSettings(repository: Repository): Promise<HookSetting[]> {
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
