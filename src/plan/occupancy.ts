import { once } from "../base/memoize.js";
import { baseName, foldCase, folderOf, foldersAbove, inFolder } from "../base/paths.js";
import { listFolder } from "../base/system/list-folder.js";
import { statPath } from "../files/disk/access.js";
import { sameFileFinder, listedPathFinder } from "../files/disk/listed-names.js";
import type { Run } from "./run.js";

/** What stands in the way of a destination. */
export interface Obstacle {
  readonly path: string;
  readonly kind: "file" | "folder" | "file for a folder" | "folder in another case";
}

/**
 * Tells whether a file on disk is among `leaving`, or has been taken away by a rule. The plan spells
 * paths as git's index does, and the disk may spell the same file otherwise.
 */
export function departureTest(
  { overlay, selection }: Run,
  leaving: Iterable<string> = [],
): (path: string) => boolean {
  const sources = overlay.files.map(({ source }) => source.path);
  const vacated = sources.filter((path) => overlay.isVacated(path));
  const amongDeparting = sameFileFinder(selection.root, [...leaving, ...vacated]);
  return (path) => overlay.isVacated(path) || amongDeparting(path) !== undefined;
}

/** The files on disk under a folder that do not depart. An empty folder counts as one. */
export function stayingUnder(
  root: string,
  folder: string,
  departs: (path: string) => boolean,
): string[] {
  const entries = listFolder(root, folder);
  if (entries.length === 0) return [folder];
  return entries.flatMap((entry) => {
    const path = inFolder(folder, entry.name);
    if (entry.isDirectory())
      return entry.name === "node_modules" ? [path] : stayingUnder(root, path, departs);
    return departs(path) ? [] : [path];
  });
}

/**
 * Tells what would still be at or above a path once the `leaving` files have gone: in the overlay,
 * or on disk, ignored files included. Names that differ only in case are one name, as they are on
 * the disks of some who will check the repository out.
 */
export function occupancy(
  run: Run,
  leaving: ReadonlySet<string>,
): (to: string) => Obstacle | undefined {
  const { overlay, selection } = run;
  const departs = departureTest(run, leaving);
  const isLeaving = (path: string): boolean => leaving.has(path);
  const files = new Map<string, string>();
  const folders = new Map<string, Set<string>>();
  const spelled = new Set<string>();
  for (const path of overlay.paths()) {
    if (isLeaving(path)) continue;
    files.set(foldCase(path), path);
    for (let folder = folderOf(path); folder && !spelled.has(folder); folder = folderOf(folder)) {
      spelled.add(folder);
      folders.set(
        foldCase(folder),
        (folders.get(foldCase(folder)) ?? new Set<string>()).add(folder),
      );
    }
  }

  const listings = new Map<string, Map<string, { path: string; folder: boolean }[]>>();
  const onDisk = (path: string): { path: string; folder: boolean }[] => {
    const parent = folderOf(path);
    let listing = listings.get(parent);
    if (!listing) {
      listing = new Map();
      listings.set(parent, listing);
      // The folder as the disk spells it, which is how its files are known.
      const real = parent === "" ? [{ path: "", folder: true }] : onDisk(parent);
      for (const { path: folder } of real.filter((one) => one.folder)) {
        for (const entry of statPath(selection.root, folder)
          ? listFolder(selection.root, folder)
          : []) {
          const key = foldCase(entry.name);
          const found = { path: inFolder(folder, entry.name), folder: entry.isDirectory() };
          listing.set(key, [...(listing.get(key) ?? []), found]);
        }
      }
    }
    return listing.get(foldCase(baseName(path))) ?? [];
  };
  const fileAt = (path: string): string | undefined =>
    (overlay.at(path) && !isLeaving(path) ? path : undefined) ??
    files.get(foldCase(path)) ??
    onDisk(path).find((one) => !one.folder && !departs(one.path))?.path;

  // A folder can change its case with untracked files in it where they go along: on a disk that takes
  // both spellings for one folder.
  const amongLeft = once(() => sameFileFinder(selection.root, [...leaving].flatMap(foldersAbove)));
  const heldByProjectFiles = once(() => {
    const staying = [...overlay.paths()].filter(
      (path) => !leaving.has(path) && overlay.at(path)?.readOnly !== "untracked",
    );
    return new Set(staying.flatMap(foldersAbove).map(foldCase));
  });
  const listedPathOf = listedPathFinder(selection.root);
  const canBeRespelled = (folder: string, as: string): boolean =>
    !heldByProjectFiles().has(foldCase(folder)) &&
    amongLeft()(as) !== undefined &&
    listedPathOf(as) === listedPathOf(folder);

  return (to) => {
    for (const folder of foldersAbove(to)) {
      if (spelled.has(folder)) break;
      const file = fileAt(folder);
      if (file !== undefined) return { path: file, kind: "file for a folder" };
      const [other] = folders.get(foldCase(folder)) ?? [];
      if (other !== undefined && !canBeRespelled(other, folder))
        return { path: other, kind: "folder in another case" };
    }
    const file = fileAt(to);
    if (file === to) return { path: file, kind: "file" };
    const [known] = folders.get(foldCase(to)) ?? [];
    const folder =
      known ??
      onDisk(to).find(
        (one) => one.folder && stayingUnder(selection.root, one.path, departs).length > 0,
      )?.path;
    // Overwriting a file in another case would still leave the folder in the way.
    if (folder !== undefined) return { path: folder, kind: "folder" };
    return file === undefined ? undefined : { path: file, kind: "file" };
  };
}
