import { readFileSync, realpathSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import type { ResolverFactory } from "oxc-resolver";
import { loadOxcResolver } from "../base/install/native-modules.js";
import { memoize } from "../base/memoize.js";
import { folderOf, inFolder, toForwardSlashes } from "../base/paths.js";
import { isRelativeSpecifier, joinPath, relativePath } from "../base/relative-paths.js";
import { parseJsonTree } from "../syntax/json.js";
import { withSmallReservations } from "../syntax/script/parse.js";
import type { Packages } from "./resolve/packages.js";
import type { ConfigFinder } from "./tsconfig/tsconfig.js";

/** What only the disk can tell: what is installed, and which configs a framework has generated. */
export interface UntrackedFiles {
  readonly root: string;
  readonly findInstalled: Packages["findInstalled"];
  readonly findConfig: ConfigFinder;
}

/** How a package's name in `extends` leads to a file. */
const CONFIG_RESOLUTION = {
  extensions: [".json"],
  mainFields: ["tsconfig"],
  mainFiles: ["tsconfig"],
  conditionNames: ["node", "import", "require"],
};

/**
 * Configs in installed packages are found by oxc-resolver, which few projects need. `findConfig`
 * misses them until `loadIfNeeded` has loaded it. That returns true if a lookup is worth repeating.
 */
export function openUntrackedFiles(
  root: string,
): UntrackedFiles & { loadIfNeeded(): Promise<boolean> } {
  let resolver: ResolverFactory | undefined;
  let isResolverNeeded = false;
  const fromRoot = (absolute: string): string => toForwardSlashes(relative(root, absolute));
  const realPathOf = memoize((path) =>
    ifReadable(() => fromRoot(realpathSync.native(join(root, path)))),
  );
  const readConfig = memoize((path) => {
    const file = join(root, path);
    const text = ifReadable(() => statSync(file).isFile() && readFileSync(file, "utf8"));
    return text ? { path, json: parseJsonTree(text) } : undefined;
  });
  return {
    root,
    findInstalled: (folder, name) => realPathOf(inFolder(folder, `node_modules/${name}`)),
    findConfig(from, specifier) {
      const path = joinPath(folderOf(from), specifier);
      const config = [path, `${path}.json`, `${path}/tsconfig.json`].map(readConfig).find(Boolean);
      if (config || isRelativeSpecifier(specifier)) return config;
      isResolverNeeded = true;
      const installed = resolver?.sync(join(root, folderOf(from)), specifier).path;
      return installed === undefined ? undefined : readConfig(fromRoot(installed));
    },
    async loadIfNeeded() {
      if (resolver || !isResolverNeeded) return false;
      const oxc = await withSmallReservations(loadOxcResolver);
      resolver = new oxc.ResolverFactory(CONFIG_RESOLUTION);
      return true;
    },
  };
}

/**
 * Predicts the untracked files after a move: what was installed or generated beside a config will
 * next be beside it at its new path. `movedConfigs` holds the old path for each new one.
 */
export function untrackedFilesAfter(
  before: UntrackedFiles,
  movedFiles: ReadonlyMap<string, unknown>,
  movedConfigs: ReadonlyMap<string, string>,
): UntrackedFiles {
  const oldPaths = new Map(movedConfigs);
  // The disk still holds the tracked files that have moved away.
  const findUntracked: ConfigFinder = (from, specifier) => {
    const config = before.findConfig(from, specifier);
    return config && !movedFiles.has(config.path) ? config : undefined;
  };
  return {
    root: before.root,
    findInstalled(folder, name) {
      const manifest = inFolder(folder, "package.json");
      return before.findInstalled(folderOf(oldPaths.get(manifest) ?? manifest), name);
    },
    findConfig(from, specifier) {
      const oldPath = oldPaths.get(from) ?? from;
      const inPlace = findUntracked(from, specifier);
      const config = findUntracked(oldPath, specifier);
      if (inPlace || !config) return inPlace;
      const path = joinPath(folderOf(from), relativePath(folderOf(oldPath), config.path));
      oldPaths.set(path, config.path);
      return { ...config, path };
    },
  };
}

/** An untracked file that cannot be read counts as one that is not installed. */
export function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
