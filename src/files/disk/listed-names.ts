// Some disks answer to a name in any case, or in either Unicode form. Only a folder's listing tells
// reliably which entry a name stands for: inode numbers may differ by spelling, or be missing.
import { groupBy } from "../../base/multimap.js";
import { baseName, folderOf, foldCase, inFolder } from "../../base/paths.js";
import { listNames } from "../../base/system/list-folder.js";
import { statPath } from "./access.js";

/**
 * Gives a path as the listings of its folders spell it; nothing when the disk has no such path.
 * It lists each folder once, so make a new one after a change to the disk.
 */
export function listedPathFinder(root: string): (path: string) => string | undefined {
  const closestTo = closestListedPathFinder(root);
  return (path) => (statPath(root, path) ? closestTo(path) : undefined);
}

/** The same, whether or not the disk takes the two spellings for one. A name with no like stays. */
export function closestListedPathFinder(root: string): (path: string) => string {
  const listings = new Map<string, Map<string, string[]>>();
  const namesLike = (folder: string, name: string): string[] => {
    let listing = listings.get(folder);
    if (!listing) {
      listings.set(folder, (listing = groupBy(listNames(root, folder), foldCase)));
    }
    return listing.get(foldCase(name)) ?? [];
  };
  const respell = (path: string): string => {
    if (path === "") return "";
    const [folder, name] = [respell(folderOf(path)), baseName(path)];
    const candidates = namesLike(folder, name);
    if (candidates.includes(name)) return inFolder(folder, name);
    // A disk may ignore only case, or only normalisation, and so list several of these.
    const likeliest =
      candidates.find((one) => one.normalize() === name.normalize()) ??
      candidates.find((one) => one.toLowerCase() === name.toLowerCase());
    return inFolder(folder, likeliest ?? candidates[0] ?? name);
  };
  return respell;
}

/**
 * Gives the one of `paths` that a name stands for: the name itself, or another spelling that the disk
 * takes for the same file or folder. The disk is asked only when there is such a spelling.
 */
export function sameFileFinder(
  root: string,
  paths: Iterable<string>,
): (name: string) => string | undefined {
  const exact = new Set(paths);
  const listedPathOf = listedPathFinder(root);
  let byFoldedName: Map<string, string[]> | undefined;
  return (name) => {
    if (exact.has(name)) return name;
    byFoldedName ??= groupBy(exact, foldCase);
    return byFoldedName.get(foldCase(name))?.find((other) => {
      const listed = listedPathOf(other);
      return listed !== undefined && listed === listedPathOf(name);
    });
  };
}
