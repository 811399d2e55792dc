import type { Stats } from "node:fs";
import { memoize } from "../../base/memoize.js";
import { foldersAbove, inFolder } from "../../base/paths.js";
import { listFolder } from "../../base/system/list-folder.js";
import { statPath } from "../../files/disk/access.js";
import { createSameFileFinder } from "../../files/disk/listed-names.js";

/** Returns what would still block the `arriving` paths once the `leaving` files are gone. */
export function findObstacles(
  root: string,
  arriving: readonly string[],
  leaving: readonly string[],
): string[] {
  const findLeaving = createSameFileFinder(root, [...leaving, ...leaving.flatMap(foldersAbove)]);
  const isVacated = (name: string, stats: Stats | undefined): boolean => {
    const path = stats && findLeaving(name);
    if (path === undefined || !stats?.isDirectory()) return path !== undefined;
    return listFolder(root, path)
      .map((entry) => inFolder(path, entry.name))
      .every((child) => isVacated(child, statPath(root, child)));
  };
  const stat = memoize((path) => statPath(root, path));
  const obstacles = new Set<string>();
  for (const path of arriving) {
    // Go from the top down, so that no link is ever followed.
    for (const prefix of [...foldersAbove(path).reverse(), path]) {
      const stats = stat(prefix);
      if (stats?.isDirectory() && prefix !== path) continue;
      if (stats && !isVacated(prefix, stats)) obstacles.add(prefix);
      break;
    }
  }
  return [...obstacles];
}
