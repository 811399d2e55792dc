// Some disks treat `Pkg` and `pkg` as one name, and likewise the two Unicode forms of `é`. The index,
// the disk and the command line may then each spell a path differently. A run compares paths as
// strings, so it first converts each path from the disk or a user to the index's spelling.
import { once } from "../../base/memoize.js";
import { groupBy } from "../../base/multimap.js";
import { baseName, folderOf, foldCase, inFolder, isWithin } from "../../base/paths.js";
import { createListedPathFinder } from "./listed-names.js";

type PathList = readonly { readonly path: string }[];

/** The finder returns the file or folder that differs from a path at most in case or Unicode form. */
export function createLookalikeFinder(files: PathList): (path: string) => string | undefined {
  const allPaths = once(() => {
    const exact = new Set<string>();
    for (const { path } of files) {
      for (let at = path; at !== "" && !exact.has(at); at = folderOf(at)) exact.add(at);
    }
    return exact;
  });
  const byFoldedPath = once(() => new Map([...allPaths()].map((path) => [foldCase(path), path])));
  let lookups = 0;
  return (path) => {
    // Most runs look up a few paths that are spelled correctly, and need no table.
    if (path === "" || (lookups++ < 8 && files.some((file) => isWithin(path, file.path))))
      return path;
    return allPaths().has(path) ? path : byFoldedPath().get(foldCase(path));
  };
}

/**
 * The finder spells a path as `tracked` does, and any untracked part of it as the disk does. It changes
 * a spelling only if both spellings are the same file on disk.
 */
export function createIndexSpellingFinder(
  root: string,
  tracked: PathList,
): (path: string) => string {
  const [inIndex, onDisk] = [createLookalikeFinder(tracked), createListedPathFinder(root)];
  const respell = (path: string): string => {
    const lookalike = inIndex(path);
    if (lookalike === path) return path;
    const listed = onDisk(path);
    if (lookalike && listed && onDisk(lookalike) === listed) return lookalike;
    return inFolder(respell(folderOf(path)), baseName(listed ?? path));
  };
  return respell;
}

/** Git lists untracked files as the disk spells them. This spells their folders as the index does. */
export function respellUntracked(
  root: string,
  tracked: PathList,
  paths: readonly string[],
): string[] {
  const inIndex = createLookalikeFinder(tracked);
  const respell = createIndexSpellingFinder(root, tracked);
  return [...groupBy(paths, folderOf)].flatMap(([folder, children]) => {
    const indexFolder = respell(folder);
    return children
      .map((path) => inFolder(indexFolder, baseName(path)))
      .filter((path) => {
        // Git may have failed to see that this is a tracked file.
        const lookalike = inIndex(path);
        return lookalike === undefined || respell(path) !== lookalike;
      });
  });
}
