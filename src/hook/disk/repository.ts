import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathUnder } from "../../base/paths.js";
import { findConfigFile } from "../../config/file/find.js";
import { locateGitPath } from "../../git/hooks/settings.js";
import type { Repository } from "../../git/repository.js";

/** A repository and its hooks folders. All paths are absolute, with links resolved. */
export interface HookRepository extends Repository {
  /** The git folder that all linked worktrees share. */
  readonly commonDir: string;
  /** Where git looks for hooks unless `core.hooksPath` is set. */
  readonly defaultHooksDir: string;
  /** Where git looks for hooks under the current settings. */
  readonly activeHooksDir: string;
}

export async function readHookRepository(repository: Repository): Promise<HookRepository> {
  const [common, hook] = await Promise.all([
    locateGitPath(repository, "--git-common-dir"),
    // Asking for a hook, not for the folder, gives the right answer for an empty core.hooksPath too.
    locateGitPath(repository, "--git-path", "hooks/pre-commit"),
  ]);
  return {
    ...repository,
    commonDir: resolveLinks(common),
    defaultHooksDir: resolveLinks(join(common, "hooks")),
    activeHooksDir: resolveLinks(dirname(hook)),
  };
}

/** Resolves the links in the part of the path that exists. */
export function resolveLinks(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(resolveLinks(dirname(path)), basename(path));
}

/** True if `path` is in this working tree or the main one, so no other repository uses it. */
export function isInRepository({ root, commonDir }: HookRepository, path: string): boolean {
  const mainTree = basename(commonDir) === ".git" ? dirname(commonDir) : commonDir;
  return [root, mainTree].some((tree) => pathUnder(tree, path) !== undefined);
}

/** Returns undefined if git looks for hooks inside the repository. */
export function describeOutsideHooks(repo: HookRepository): string | undefined {
  if (isInRepository(repo, repo.activeHooksDir)) return undefined;
  const isLink = repo.activeHooksDir === repo.defaultHooksDir;
  const cause = isLink ? "git's hooks folder is a link to" : "core.hooksPath points to";
  return `${cause} ${repo.activeHooksDir}, outside this repository`;
}

/** `folder` and the folders above it, ending with `root`. */
export function foldersUpTo(root: string, folder: string): string[] {
  return pathUnder(root, folder) ? [folder, ...foldersUpTo(root, dirname(folder))] : [root];
}

export function findPackageFolder(root: string, folder: string): string {
  return foldersUpTo(root, folder).find((dir) => existsSync(join(dir, "package.json"))) ?? root;
}

export async function hasConfig(dir: string, name: string | undefined): Promise<boolean> {
  return name === undefined ? !!(await findConfigFile(dir, dir)) : existsSync(join(dir, name));
}
