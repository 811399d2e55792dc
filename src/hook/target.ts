import { basename, dirname, resolve } from "node:path";
import { RepomendError } from "../base/errors.js";
import { isWithin, pathUnder } from "../base/paths.js";
import { findConfigFile } from "../config/file/find.js";
import { findRepository } from "../git/repository.js";
import {
  type HookRepository,
  isInRepository,
  findPackageFolder,
  readHookRepository,
  resolveLinks,
} from "./disk/repository.js";
import { findHusky, type HuskySetup } from "./husky/find.js";
import { type HookLocation, readBlocks } from "./script/hook-file.js";

export interface HookTarget {
  readonly repo: HookRepository;
  readonly husky: HuskySetup;
  readonly activeLocation: HookLocation;
  /** The config's folder, from the root. Without a config, the folder of the nearest package. */
  readonly folder: string;
  /** The config's file name, if `--config` gave one. */
  readonly config: string | undefined;
  /** Either `--config` named a config, or the search found one. */
  readonly isConfigKnown: boolean;
  /** The current folder, from the root. */
  readonly currentFolder: string;
}

export async function findHookTarget(cwd: string, config?: string): Promise<HookTarget> {
  const repository = await findRepository(cwd);
  if (!repository) {
    throw new RepomendError("git", `${cwd} is not in a git repository`, {
      hint: "A hook needs one: run `git init` first.",
    });
  }
  const repo = await readHookRepository(repository);
  const file = config === undefined ? await findConfigFile(cwd, repo.root) : resolve(cwd, config);
  const dir = file ? resolveLinks(dirname(file)) : findPackageFolder(repo.root, cwd);
  const folder = pathUnder(repo.root, dir);
  if (folder === undefined) {
    throw new RepomendError("usage", `the config ${file ?? dir} is outside the repository`, {
      hint: "Keep a config in the repository, and name the other one in its `extends`.",
    });
  }
  const husky = findHusky(repo, dir);
  return {
    repo,
    husky,
    activeLocation: husky.isActive ? husky.location : { dir: repo.activeHooksDir, runner: "git" },
    folder,
    config: config === undefined ? undefined : basename(file ?? config),
    isConfigKnown: file !== undefined,
    currentFolder: pathUnder(repo.root, cwd) ?? "",
  };
}

/** Every location in this repository where an install may have put a block, the active one first. */
export function listHookLocations({ repo, husky, activeLocation }: HookTarget): HookLocation[] {
  const defaultLocation: HookLocation = { dir: repo.defaultHooksDir, runner: "git" };
  return [activeLocation, husky.location, defaultLocation]
    .filter(({ dir }, index, all) => all.findIndex((other) => other.dir === dir) === index)
    .filter(({ dir }) => isInRepository(repo, dir));
}

export function findInstalledFolders(target: HookTarget): string[] {
  const blocks = listHookLocations(target).flatMap(readBlocks);
  return [...new Set(blocks.map((block) => block.spec.folder))];
}

/**
 * The folders that `uninstall` and `status` apply to. If no config tells, that is the nearest folder
 * at or above the current one that has a block, or else all those below it that have one.
 */
export function selectFolders(target: HookTarget): string[] {
  if (target.isConfigKnown) return [target.folder];
  const installed = findInstalledFolders(target).sort((a, b) => b.length - a.length);
  const nearest = installed.find((folder) => isWithin(folder, target.currentFolder));
  if (nearest !== undefined) return [nearest];
  const below = installed.filter((folder) => isWithin(target.currentFolder, folder)).sort();
  return below.length > 0 ? below : [target.folder];
}
