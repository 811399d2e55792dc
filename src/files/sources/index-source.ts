import { readBlobs } from "../../git/blobs.js";
import { SUBMODULE, SYMLINK } from "../../git/listing.js";
import { isPartialClone, findMissingBlobs } from "../../git/partial-clone.js";
import type { Repository } from "../../git/repository.js";
import { statPath } from "../disk/access.js";
import { NOT_A_FILE, unreadAsTooLarge } from "../disk/disk-reader.js";
import { createAttributeCache, loadEachOnce } from "./caches.js";
import { isLinkOrSubmodule, NOT_DOWNLOADED, type Source, type SourceFile } from "./source.js";
import { openWorkingTree } from "./working-tree.js";

/** The files as they are staged. One of more than `limit` bytes is not read. */
export function createIndexSource(repository: Repository, limit: number): Source {
  const attributes = createAttributeCache(repository);

  // In a partial clone, a blob that is not here is not downloaded, and its file is skipped.
  const isPartial = isPartialClone(repository);
  const missing = new Set<string | undefined>();
  const findMissing = loadEachOnce(async (oids) => {
    for (const oid of await findMissingBlobs(repository, oids)) missing.add(oid);
  });
  const keepDownloaded = async (files: readonly SourceFile[]): Promise<SourceFile[]> => {
    if (isPartial) await findMissing(files.flatMap(({ entry }) => entry?.oid ?? []));
    return files.filter(({ entry }) => !missing.has(entry?.oid));
  };
  const keepReadable = (files: readonly SourceFile[]): Promise<SourceFile[]> =>
    keepDownloaded(files.filter((file) => !isLinkOrSubmodule(file)));

  /** A blob that is over the limit has its size here. */
  const blobs = new Map<string | undefined, Buffer | number>();
  const loadBlobs = async (files: readonly SourceFile[]): Promise<void> => {
    const oids = files.flatMap(({ entry }) => (entry && !blobs.has(entry.oid) ? entry.oid : []));
    // An everyday commit has a few files, whose working copies show that they are small.
    const isSmall = ({ path }: SourceFile): boolean =>
      (statPath(repository.root, path)?.size ?? Infinity) < 2 ** 20;
    const likelySmall = oids.length > 0 && files.length <= 100 && files.every(isSmall);
    for (const [oid, blob] of await readBlobs(repository, oids, { limit, likelySmall }))
      blobs.set(oid, blob);
  };
  return {
    kind: "index",
    repository,
    workingTree: openWorkingTree(repository.root, repository.objectFormat),
    open: async (files) => {
      const readable = await keepReadable(files);
      // Any file that matches will need its attributes, and asking now saves the hook a wait.
      await Promise.all([loadBlobs(readable), attributes(readable)]);
      return (file) => {
        const blob = isLinkOrSubmodule(file) ? undefined : blobs.get(file.entry?.oid);
        return typeof blob === "number" ? unreadAsTooLarge(blob, limit) : (blob ?? NOT_A_FILE);
      };
    },
    attributes: async (files) => attributes(await keepReadable(files)),
    isOutsideCheckout: () => false,
    whyAbsent: ({ entry }) => (missing.has(entry?.oid) ? NOT_DOWNLOADED : undefined),
    entryType: ({ entry }) =>
      entry && {
        kind: entry.mode === SYMLINK ? "symlink" : entry.mode === SUBMODULE ? "submodule" : "file",
        mode: parseInt(entry.mode, 8) & 0o777,
      },
    readLinks: async (files) => {
      const links = await keepDownloaded(files.filter(({ entry }) => entry?.mode === SYMLINK));
      if (links.length > 0) await loadBlobs(links);
      return new Map(
        links.flatMap(({ path, entry }) => {
          const blob = blobs.get(entry?.oid);
          return Buffer.isBuffer(blob) ? [[path, blob]] : [];
        }),
      );
    },
  };
}
