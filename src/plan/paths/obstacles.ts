import { memoize, once } from "../../base/memoize.js";
import { groupBy } from "../../base/multimap.js";
import { baseName, foldCase, folderOf, foldersAbove } from "../../base/paths.js";
import type { FolderEntry, WorkingTree } from "../../files/sources/working-tree.js";
import type { PlanContext } from "../state/context.js";

/** What stands in the way of a destination. */
export interface Obstacle {
  readonly path: string;
  readonly kind: "file" | "folder" | "file for a folder" | "folder in another case";
}

/**
 * Tells whether a file on disk is one of `leaving`, or has been moved or deleted by a rule. The plan
 * spells paths as git's index does, and the disk may spell the same file in another case.
 */
export function createLeavingTest(
  { overlay, selection }: PlanContext,
  leaving: Iterable<string> = [],
): (path: string) => boolean {
  const findAmong = selection.source.workingTree.sameFileFinder([...leaving, ...overlay.vacated]);
  return (path) => overlay.vacated.has(path) || findAmong(path) !== undefined;
}

/** The files on disk under a folder that stay there. An empty folder or a node_modules counts as one. */
export function listStayingFiles(
  tree: WorkingTree,
  folder: string,
  isLeaving: (path: string) => boolean,
): string[] {
  const entries = tree.list(folder);
  if (entries.length === 0) return [folder];
  return entries.flatMap(({ path, isFolder }) => {
    if (!isFolder) return isLeaving(path) ? [] : path;
    return baseName(path) === "node_modules" ? path : listStayingFiles(tree, path, isLeaving);
  });
}

/**
 * Finds what would still be at or above a path once the `leaving` files have gone: in the overlay or
 * on disk, ignored files included. Names that differ only in case count as one name, because they
 * are one on the disks of some who will check the repository out.
 */
export function createObstacleFinder(
  context: PlanContext,
  leaving: ReadonlySet<string>,
): (to: string) => Obstacle | undefined {
  const { overlay } = context;
  const tree = context.selection.source.workingTree;
  const isLeavingOnDisk = createLeavingTest(context, leaving);
  const staying = overlay.paths().filter((path) => !leaving.has(path));
  const stayingFiles = new Map(staying.map((path) => [foldCase(path), path]));
  const stayingFolders = foldersHolding(staying);
  const foldersByFoldedName = groupBy(stayingFolders, foldCase);

  /** The entries on disk whose whole path differs from this one at most in case. */
  const findOnDisk = (path: string): readonly FolderEntry[] =>
    listEverySpelling(folderOf(path)).get(foldCase(baseName(path))) ?? [];
  const listEverySpelling = memoize((folder) => {
    const spellings = folder === "" ? [{ path: "", isFolder: true }] : findOnDisk(folder);
    const entries = spellings.flatMap(({ path, isFolder }) => (isFolder ? tree.list(path) : []));
    return groupBy(entries, ({ path }) => foldCase(baseName(path)));
  });
  const findFile = (path: string): string | undefined =>
    (overlay.get(path) && !leaving.has(path) ? path : undefined) ??
    stayingFiles.get(foldCase(path)) ??
    findOnDisk(path).find((entry) => !entry.isFolder && !isLeavingOnDisk(entry.path))?.path;
  const isOccupiedFolder = ({ path, isFolder }: FolderEntry): boolean =>
    isFolder && listStayingFiles(tree, path, isLeavingOnDisk).length > 0;

  // On a disk that ignores case, a folder's case can change even if untracked files stay in it.
  const findAmongLeftFolders = once(() => tree.sameFileFinder(foldersHolding(leaving)));
  const foldersWithTrackedFiles = once(() => {
    const tracked = staying.filter((path) => overlay.get(path)?.readOnly !== "untracked");
    return new Set(Array.from(foldersHolding(tracked), foldCase));
  });
  const canChangeCase = (folder: string, newSpelling: string): boolean =>
    !foldersWithTrackedFiles().has(foldCase(folder)) &&
    findAmongLeftFolders()(newSpelling) !== undefined &&
    tree.listedPath(newSpelling) === tree.listedPath(folder);

  return (to) => {
    for (const folder of foldersAbove(to)) {
      if (stayingFolders.has(folder)) break;
      const file = findFile(folder);
      if (file !== undefined) return { path: file, kind: "file for a folder" };
      const [otherCase] = foldersByFoldedName.get(foldCase(folder)) ?? [];
      if (otherCase !== undefined && !canChangeCase(otherCase, folder))
        return { path: otherCase, kind: "folder in another case" };
    }
    const file = findFile(to);
    if (file === to) return { path: file, kind: "file" };
    // A folder comes before a file in another case, as overwriting that file would not clear the way.
    const folder =
      foldersByFoldedName.get(foldCase(to))?.[0] ?? findOnDisk(to).find(isOccupiedFolder)?.path;
    if (folder !== undefined) return { path: folder, kind: "folder" };
    return file === undefined ? undefined : { path: file, kind: "file" };
  };
}

export function foldersHolding(paths: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const path of paths)
    for (let at = folderOf(path); at && !folders.has(at); at = folderOf(at)) folders.add(at);
  return folders;
}
