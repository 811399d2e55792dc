import { statOf } from "../files/disk.js";
import { baseName, foldName, folderOf, foldersAbove, inFolder } from "../files/names.js";
import { entriesOf } from "../files/walk.js";
import type { Run } from "./run.js";

/** What stands in the way of a destination. */
export interface Obstacle {
  readonly path: string;
  readonly kind: "file" | "folder" | "file for a folder" | "folder in another case";
}

/** The files on disk under a folder that no rule takes away. An empty folder counts as one. */
export function stayingUnder(
  run: Run,
  folder: string,
  isLeaving: (path: string) => boolean,
): string[] {
  const entries = entriesOf(run.selection.root, folder);
  if (entries.length === 0) return [folder];
  return entries.flatMap((entry) => {
    const path = inFolder(folder, entry.name);
    if (entry.isDirectory())
      return entry.name === "node_modules" ? [path] : stayingUnder(run, path, isLeaving);
    return run.overlay.isVacated(path) || isLeaving(path) ? [] : [path];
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
  const files = new Map<string, string>();
  const folders = new Map<string, Set<string>>();
  const spelled = new Set<string>();
  for (const path of overlay.paths()) {
    if (leaving.has(path)) continue;
    files.set(foldName(path), path);
    for (let folder = folderOf(path); folder && !spelled.has(folder); folder = folderOf(folder)) {
      spelled.add(folder);
      folders.set(
        foldName(folder),
        (folders.get(foldName(folder)) ?? new Set<string>()).add(folder),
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
        for (const entry of statOf(selection.root, folder)
          ? entriesOf(selection.root, folder)
          : []) {
          const key = foldName(entry.name);
          const found = { path: inFolder(folder, entry.name), folder: entry.isDirectory() };
          listing.set(key, [...(listing.get(key) ?? []), found]);
        }
      }
    }
    return listing.get(foldName(baseName(path))) ?? [];
  };
  const isLeaving = (path: string): boolean => leaving.has(path);
  const fileAt = (path: string): string | undefined =>
    (overlay.at(path) && !isLeaving(path) ? path : undefined) ??
    files.get(foldName(path)) ??
    onDisk(path).find((one) => !one.folder && !isLeaving(one.path) && !overlay.isVacated(one.path))
      ?.path;

  return (to) => {
    for (const folder of foldersAbove(to)) {
      if (spelled.has(folder)) break;
      const file = fileAt(folder);
      if (file !== undefined) return { path: file, kind: "file for a folder" };
      const [other] = folders.get(foldName(folder)) ?? [];
      if (other !== undefined) return { path: other, kind: "folder in another case" };
    }
    const file = fileAt(to);
    if (file === to) return { path: file, kind: "file" };
    const [known] = folders.get(foldName(to)) ?? [];
    const folder =
      known ??
      onDisk(to).find((one) => one.folder && stayingUnder(run, one.path, isLeaving).length > 0)
        ?.path;
    // Overwriting a file in another case would still leave the folder in the way.
    if (folder !== undefined) return { path: folder, kind: "folder" };
    return file === undefined ? undefined : { path: file, kind: "file" };
  };
}
