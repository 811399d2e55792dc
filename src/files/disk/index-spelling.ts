// Some disks take `Pkg` and `pkg` for one name, and likewise the two Unicode forms of `é`. There the
// index, the disk and the command line may each spell a path in their own way, while a run compares
// paths as strings. So each path from outside is first given the spelling that the run uses.
import { once } from "../../base/memoize.js";
import { groupBy } from "../../base/multimap.js";
import { baseName, folderOf, foldCase, inFolder, isWithin } from "../../base/paths.js";
import { listedPathFinder } from "./listed-names.js";

interface HasPath {
  readonly path: string;
}

/** Gives the file or folder among `files` that differs from a path at most in case or Unicode form. */
export function lookalikeFinder(files: readonly HasPath[]): (path: string) => string | undefined {
  const known = once(() => {
    const exact = new Set<string>();
    for (const { path } of files) {
      for (let at = path; at !== "" && !exact.has(at); at = folderOf(at)) exact.add(at);
    }
    return exact;
  });
  const folded = once(() => new Map([...known()].map((path) => [foldCase(path), path])));
  let asked = 0;
  return (path) => {
    // Most runs ask of a few paths that are spelt right, and need no table.
    if (path === "" || (asked++ < 8 && files.some((file) => isWithin(path, file.path))))
      return path;
    return known().has(path) ? path : folded().get(foldCase(path));
  };
}

/**
 * Gives a path as `tracked` spells it, and a part that is not tracked as the disk does. The spelling
 * changes only where the disk takes both for the same file.
 */
export function indexSpellingFinder(
  root: string,
  tracked: readonly HasPath[],
): (path: string) => string {
  const [inIndex, onDisk] = [lookalikeFinder(tracked), listedPathFinder(root)];
  const respell = (path: string): string => {
    const lookalike = inIndex(path);
    if (lookalike === path) return path;
    const listed = onDisk(path);
    if (lookalike && listed && onDisk(lookalike) === listed) return lookalike;
    return inFolder(respell(folderOf(path)), baseName(listed ?? path));
  };
  return respell;
}

/** Git lists untracked files as the disk spells them. This gives their folders the index's spelling. */
export function respellUntracked(
  root: string,
  tracked: readonly HasPath[],
  paths: readonly string[],
): string[] {
  const [inIndex, respell] = [lookalikeFinder(tracked), indexSpellingFinder(root, tracked)];
  return [...groupBy(paths, folderOf)].flatMap(([folder, inside]) => {
    const spelt = respell(folder);
    return inside
      .map((path) => inFolder(spelt, baseName(path)))
      .filter((path) => {
        // Git may have failed to see that this is a tracked file.
        const lookalike = inIndex(path);
        return lookalike === undefined || respell(path) !== lookalike;
      });
  });
}
