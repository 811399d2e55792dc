import { readlinkSync } from "node:fs";
import { once } from "../../base/memoize.js";
import { diskPath } from "../../base/paths.js";
import { SYMLINK } from "../../git/listing.js";
import type { Repository } from "../../git/repository.js";
import { checksOutLinksAsFiles } from "../../git/symlinks.js";
import { copyIfShared, statPath } from "../disk/access.js";
import { createDiskReader, NOT_A_FILE } from "../disk/disk-reader.js";
import { createClosestPathFinder } from "../disk/listed-names.js";
import { createAttributeCache } from "./caches.js";
import { isLinkOrSubmodule, isSubmodule, OUTSIDE_SPARSE_CHECKOUT, type Source } from "./source.js";
import { openWorkingTree } from "./working-tree.js";

/** The files as they are on disk. One of more than `limit` bytes is not read. */
export function createDiskSource(
  root: string,
  repository: Repository | undefined,
  limit: number,
): Source {
  const workingTree = openWorkingTree(root, repository?.objectFormat);
  const read = createDiskReader(root, limit);
  const attributes = createAttributeCache(repository);
  const hasPlainLinks = once(async () => !!repository && (await checksOutLinksAsFiles(repository)));
  const closestOnDisk = createClosestPathFinder(root);
  const isOutsideCheckout: Source["isOutsideCheckout"] = ({ path, entry }) =>
    entry?.skipWorktree === true && !statPath(root, path);
  return {
    kind: "disk",
    repository,
    workingTree,
    disk: { root, limit },
    open: () => Promise.resolve((file) => (isLinkOrSubmodule(file) ? NOT_A_FILE : read(file.path))),
    // For a path outside the checkout, git may download each .gitattributes above it.
    attributes: (files) => attributes(files.filter((file) => !isOutsideCheckout(file))),
    isOutsideCheckout,
    whyAbsent: (file) => {
      if (isOutsideCheckout(file)) return OUTSIDE_SPARSE_CHECKOUT;
      const other = file.entry && !statPath(root, file.path) ? closestOnDisk(file.path) : undefined;
      return other && statPath(root, other)
        ? `the disk spells it ${other}, which git takes for another file`
        : undefined;
    },
    entryType: (file) => {
      const stats = !workingTree.symlinkAbove(file.path) && statPath(root, file.path);
      if (!stats) return undefined;
      const mode = stats.mode & 0o7777;
      if (isSubmodule(file)) return { kind: "submodule", mode };
      if (stats.isSymbolicLink()) return { kind: "symlink", mode };
      return stats.isFile() ? { kind: "file", mode } : undefined;
    },
    readLinks: async (files) => {
      const links = new Map<string, Buffer>();
      for (const { path, entry } of files) {
        const stats = workingTree.symlinkAbove(path) ? undefined : statPath(root, path);
        if (stats?.isSymbolicLink()) links.set(path, readlinkSync(diskPath(root, path), "buffer"));
        else if (stats && entry?.mode === SYMLINK && (await hasPlainLinks())) {
          const bytes = read(path);
          if (Buffer.isBuffer(bytes)) links.set(path, copyIfShared(bytes));
        }
      }
      return links;
    },
  };
}
