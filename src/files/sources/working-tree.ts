import { inFolder } from "../../base/paths.js";
import { listFolder } from "../../base/system/list-folder.js";
import { statPath, createSymlinkFinder } from "../disk/access.js";
import { hashFileAsBlob } from "../disk/file-bytes.js";
import { createListedPathFinder, createSameFileFinder } from "../disk/listed-names.js";

export interface FolderEntry {
  readonly path: string;
  readonly isFolder: boolean;
}

/**
 * What is on disk, ignored files included. Even a plan for the index has to ask, as its moves must
 * not land on anything there. Answers are cached, and paths are from the root.
 */
export interface WorkingTree {
  /** A symlink counts as a file. */
  readonly typeAt: (path: string) => "file" | "folder" | undefined;
  readonly list: (folder: string) => FolderEntry[];
  readonly symlinkAbove: (path: string) => string | undefined;
  /** The path as the disk spells it, which may be in another case. Undefined if nothing is there. */
  readonly listedPath: (path: string) => string | undefined;
  /** The result finds the one of `paths` that the disk takes for the same file as its argument. */
  readonly sameFileFinder: (paths: Iterable<string>) => (path: string) => string | undefined;
  /** Git's id of the bytes of a file of any size, which is not held in memory. */
  readonly blobId: (path: string) => string | undefined;
}

export function openWorkingTree(root: string, objectFormat = "sha1"): WorkingTree {
  return {
    typeAt: (path) => {
      const stats = statPath(root, path);
      return stats && (stats.isDirectory() ? "folder" : "file");
    },
    list: (folder) =>
      (statPath(root, folder) ? listFolder(root, folder) : []).map((entry) => ({
        path: inFolder(folder, entry.name),
        isFolder: entry.isDirectory(),
      })),
    symlinkAbove: createSymlinkFinder(root),
    listedPath: createListedPathFinder(root),
    sameFileFinder: (paths) => createSameFileFinder(root, paths),
    blobId: (path) => hashFileAsBlob(root, path, objectFormat),
  };
}
