import type { Stats } from "node:fs";
import { foldersAbove, inFolder } from "../base/paths.js";
import { listFolder } from "../base/system/list-folder.js";
import { statPath } from "../files/disk/access.js";
import { sameFileFinder } from "../files/disk/listed-names.js";

/** What would still stand at or above the `arriving` paths, once the `leaving` files have gone. */
export function obstaclesTo(
  root: string,
  arriving: readonly string[],
  leaving: readonly string[],
): string[] {
  const among = sameFileFinder(root, [...leaving, ...leaving.flatMap(foldersAbove)]);
  const goes = (name: string, stats: Stats | undefined): boolean => {
    const path = stats && among(name);
    if (path === undefined || !stats?.isDirectory()) return path !== undefined;
    return listFolder(root, path)
      .map((entry) => inFolder(path, entry.name))
      .every((inner) => goes(inner, statPath(root, inner)));
  };
  const seen = new Map<string, Stats | undefined>();
  const obstacles = new Set<string>();
  for (const path of arriving) {
    // From the top down, so as never to look through a link.
    for (const step of [...foldersAbove(path).reverse(), path]) {
      if (!seen.has(step)) seen.set(step, statPath(root, step));
      const stats = seen.get(step);
      if (stats?.isDirectory() && step !== path) continue;
      if (stats && !goes(step, stats)) obstacles.add(step);
      break;
    }
  }
  return [...obstacles];
}
