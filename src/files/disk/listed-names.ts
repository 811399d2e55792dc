// Some disks accept a name in any case, or in either Unicode form. Only a folder's listing tells
// reliably which entry a name stands for: inode numbers may differ by spelling, or be missing.
import { memoize, once } from "../../base/memoize.js";
import { groupBy } from "../../base/multimap.js";
import { baseName, folderOf, foldCase, inFolder } from "../../base/paths.js";
import { listNames } from "../../base/system/list-folder.js";
import { statPath } from "./access.js";

/**
 * The finder spells a path as the listings of its folders do, or returns undefined if it does not exist.
 * It lists each folder once, so make a new one after a change to the disk.
 */
export function createListedPathFinder(root: string): (path: string) => string | undefined {
  const closestTo = createClosestPathFinder(root);
  return (path) => (statPath(root, path) ? closestTo(path) : undefined);
}

/** Like `createListedPathFinder`, even on a disk that tells spellings apart. An unlisted name is kept. */
export function createClosestPathFinder(root: string): (path: string) => string {
  const listByFoldedName = memoize((folder) => groupBy(listNames(root, folder), foldCase));
  const respell = (path: string): string => {
    if (path === "") return "";
    const [folder, name] = [respell(folderOf(path)), baseName(path)];
    const candidates = listByFoldedName(folder).get(foldCase(name)) ?? [];
    if (candidates.includes(name)) return inFolder(folder, name);
    // A disk may ignore only case, or only normalisation, and so list several of these.
    const likeliest =
      candidates.find((other) => other.normalize() === name.normalize()) ??
      candidates.find((other) => other.toLowerCase() === name.toLowerCase());
    return inFolder(folder, likeliest ?? candidates[0] ?? name);
  };
  return respell;
}

/**
 * The finder returns the one of `paths` that a name refers to: the name itself, or another spelling of
 * the same file or folder. It reads the disk only if `paths` has such a spelling.
 */
export function createSameFileFinder(
  root: string,
  paths: Iterable<string>,
): (name: string) => string | undefined {
  const exact = new Set(paths);
  const listedPathOf = createListedPathFinder(root);
  const byFoldedName = once(() => groupBy(exact, foldCase));
  return (name) => {
    if (exact.has(name)) return name;
    return byFoldedName()
      .get(foldCase(name))
      ?.find((other) => {
        const listed = listedPathOf(other);
        return listed !== undefined && listed === listedPathOf(name);
      });
  };
}
