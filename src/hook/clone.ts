import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { hookFolders } from "../git/hooks.js";
import type { Repository } from "../git/repository.js";

/** A repository, and where its hooks are. All paths are absolute and real. */
export interface Clone {
  readonly repository: Repository;
  readonly root: string;
  /** The git folder that all linked worktrees share. */
  readonly common: string;
  /** Git's own hooks folder. */
  readonly standard: string;
  /** The folder that git runs hooks from now. */
  readonly active: string;
}

export async function describeClone(repository: Repository): Promise<Clone> {
  const { common, active } = await hookFolders(repository);
  return {
    repository,
    root: repository.root,
    common: realPath(common),
    standard: realPath(join(common, "hooks")),
    active: realPath(active),
  };
}

/** Resolves links as far as the path exists. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** `path` as seen from `folder`, with `/`; nothing if it lies outside. */
export function pathWithin(folder: string, path: string): string | undefined {
  const inner = relative(folder, path).replaceAll(sep, "/");
  return isAbsolute(inner) || inner === ".." || inner.startsWith("../") ? undefined : inner;
}

/** True when a hook written in `dir` would concern this repository alone. */
export function owns({ root, common }: Clone, dir: string): boolean {
  const main = basename(common) === ".git" ? dirname(common) : common;
  return [root, main].some((top) => pathWithin(top, dir) !== undefined);
}

/** `folder` and those above it, up to the root. */
export function foldersUp(root: string, folder: string): string[] {
  return pathWithin(root, folder) ? [folder, ...foldersUp(root, dirname(folder))] : [root];
}

/** The nearest folder with a package.json, else the root. */
export function packageFolder(root: string, folder: string): string {
  return foldersUp(root, folder).find((each) => existsSync(join(each, "package.json"))) ?? root;
}
