import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { RepomendError } from "../base/errors.js";
import { isWithin } from "../base/paths.js";
import { findConfigFile } from "../config/find.js";
import { findRepository } from "../git/repository.js";
import { type Clone, describeClone, owns, packageFolder, pathWithin, realPath } from "./clone.js";
import { blocksAt, type Site } from "./hook-file.js";
import { findHusky, type Husky } from "./husky.js";

/** What a hook command is about: one folder's config, in one clone. */
export interface Target {
  readonly clone: Clone;
  readonly husky: Husky;
  /** The config's folder from the root; with no config, that of the nearest package. */
  readonly folder: string;
  /** The config's name, where `--config` chose it. */
  readonly config: string | undefined;
  /** `--config` named a config, or the search found one. */
  readonly isChosen: boolean;
  /** The current folder, from the root. */
  readonly here: string;
}

export async function findTarget(cwd: string, config?: string): Promise<Target> {
  const repository = await findRepository(cwd);
  if (!repository) {
    throw new RepomendError("git", `${cwd} is not in a git repository`, {
      hint: "A hook needs one: run `git init` first.",
    });
  }
  const clone = await describeClone(repository);
  const { root } = clone;
  const file = config === undefined ? await findConfigFile(cwd, root) : resolve(cwd, config);
  const dir = file ? realPath(dirname(file)) : packageFolder(root, cwd);
  const folder = pathWithin(root, dir);
  if (folder === undefined) {
    throw new RepomendError("usage", `the config ${file ?? dir} is outside the repository`, {
      hint: "Keep a config in the repository, and name the other one in its `extends`.",
    });
  }
  return {
    clone,
    husky: findHusky(clone, dir),
    folder,
    config: config === undefined ? undefined : basename(file ?? config),
    isChosen: file !== undefined,
    here: pathWithin(root, cwd) ?? "",
  };
}

export function folderPath({ clone, folder }: Target): string {
  return join(clone.root, folder);
}

/** The config that a block for `folder` would run with on this branch. */
export async function configOf(
  clone: Clone,
  folder: string,
  name?: string,
): Promise<string | undefined> {
  const dir = join(clone.root, folder);
  if (name === undefined) return findConfigFile(dir, dir);
  return existsSync(join(dir, name)) ? join(dir, name) : undefined;
}

/** The site whose hooks git runs now. */
export function activeSite({ clone, husky }: Target): Site {
  return husky.isActive ? husky.site : { dir: clone.active, runner: "git" };
}

/** Every site of this repository where an install may have put a block, the active one first. */
export function knownSites(target: Target): Site[] {
  const { clone, husky } = target;
  const sites: Site[] = [activeSite(target), husky.site, { dir: clone.standard, runner: "git" }];
  return sites.filter(
    ({ dir }, index) => owns(clone, dir) && sites.findIndex((site) => site.dir === dir) === index,
  );
}

/** The folders that have a block in any known site. */
export function installedFolders(target: Target): string[] {
  return [
    ...new Set(
      knownSites(target)
        .flatMap(blocksAt)
        .map((block) => block.spec.folder),
    ),
  ];
}

/** The folders meant. With no config to go by: the nearest that has a block, else all below here. */
export function foldersMeant(target: Target): string[] {
  if (target.isChosen) return [target.folder];
  const installed = installedFolders(target).sort((a, b) => b.length - a.length);
  const nearest = installed.find((folder) => isWithin(folder, target.here));
  if (nearest !== undefined) return [nearest];
  const below = installed.filter((folder) => isWithin(target.here, folder)).sort();
  return below.length > 0 ? below : [target.folder];
}

export function outsideReason({ active, standard }: Clone): string {
  const what = active === standard ? "git's hooks folder is a link to" : "core.hooksPath points to";
  return `${what} ${active}, outside this repository`;
}
