import { readlinkSync } from "node:fs";
import { diskPath } from "../../base/paths.js";
import { type Attributes, readAttributes } from "../../git/attributes.js";
import { readBlobs } from "../../git/blobs.js";
import { type IndexEntry, SUBMODULE, SYMLINK } from "../../git/listing.js";
import { isPartialClone, missingBlobs } from "../../git/partial-clone.js";
import type { Repository } from "../../git/repository.js";
import { symlinkFinder, statPath } from "../disk/access.js";
import { diskReader, NOT_TEXT, tooLarge, type UnreadFile } from "../disk/disk-reader.js";
import { closestListedPathFinder } from "../disk/listed-names.js";

/** A file that a run knows of. */
export interface SourceFile {
  readonly path: string;
  /** Absent for a file that git does not track. */
  readonly entry?: IndexEntry | undefined;
}

/** Gives a file's bytes, which are good until the next call: see `keepBytes`. */
export type ByteReader = (file: SourceFile) => Buffer | UnreadFile;

export interface EntryType {
  readonly kind: "file" | "symlink" | "submodule";
  /** The permission bits. */
  readonly mode: number;
}

/** Where contents come from. */
export interface Source {
  readonly kind: "disk" | "index" | "memory";
  /** What another thread needs to read the same files. */
  readonly disk?: { readonly root: string; readonly limit: number };
  open(files: readonly SourceFile[]): Promise<ByteReader>;
  attributes(files: readonly SourceFile[]): Promise<ReadonlyMap<string, Attributes>>;
  /** Nothing for a file that is not there. */
  entryType(file: SourceFile): EntryType | undefined;
  /** Why a tracked file is not there to be read, unless it has simply been deleted. */
  whyAbsent(file: SourceFile): string | undefined;
  /** Where a symlink points. */
  readLink(file: SourceFile): Promise<Buffer>;
}

export function isLinkOrSubmodule({ entry }: SourceFile): boolean {
  return entry?.mode === SYMLINK || entry?.mode === SUBMODULE;
}

export const OUTSIDE_SPARSE_CHECKOUT = "it is outside the sparse checkout";
export const NOT_DOWNLOADED = "it is not downloaded in this partial clone";

/** Asks git only of paths that it was not asked of before. */
function attributeCache(repository: Repository | undefined): Source["attributes"] {
  const asked = new Set<string>();
  const known = new Map<string, Attributes>();
  let pending = Promise.resolve();
  return async (files) => {
    const paths = files.map(({ path }) => path).filter((path) => !asked.has(path));
    for (const path of paths) asked.add(path);
    await (pending = pending.then(async () => {
      for (const [path, value] of repository ? await readAttributes(repository, paths) : [])
        known.set(path, value);
    }));
    return known;
  };
}

export function diskSource(
  root: string,
  repository: Repository | undefined,
  limit: number,
): Source {
  const linkAbove = symlinkFinder(root);
  const readPath = diskReader(root, limit);
  const read: ByteReader = (file) => (isLinkOrSubmodule(file) ? NOT_TEXT : readPath(file.path));
  const attributes = attributeCache(repository);
  const closestOnDisk = closestListedPathFinder(root);
  const isOutside = ({ path, entry }: SourceFile): boolean =>
    entry?.skipWorktree === true && !statPath(root, path);
  return {
    kind: "disk",
    disk: { root, limit },
    open: () => Promise.resolve(read),
    // For a path outside the checkout, git may download each .gitattributes above it.
    attributes: (files) => attributes(files.filter((file) => !isOutside(file))),
    whyAbsent: (file) => {
      if (isOutside(file)) return OUTSIDE_SPARSE_CHECKOUT;
      const other = file.entry && !statPath(root, file.path) ? closestOnDisk(file.path) : undefined;
      return other && statPath(root, other)
        ? `the disk spells it ${other}, which git takes for another file`
        : undefined;
    },
    entryType: ({ path, entry }) => {
      const stats = linkAbove(path) === undefined ? statPath(root, path) : undefined;
      if (!stats) return undefined;
      const mode = stats.mode & 0o7777;
      if (entry?.mode === SUBMODULE) return { kind: "submodule", mode };
      if (stats.isSymbolicLink()) return { kind: "symlink", mode };
      return stats.isFile() ? { kind: "file", mode } : undefined;
    },
    readLink: ({ path }) => Promise.resolve(readlinkSync(diskPath(root, path), "buffer")),
  };
}

export function indexSource(repository: Repository, limit: number): Source {
  const blobs = new Map<string | undefined, Buffer | number>();
  // In a partial clone, a blob that is not here is left where it is, and its file is skipped.
  const partial = isPartialClone(repository);
  const missing = new Set<string | undefined>();
  const asked = new Set<string>();
  let pending = Promise.resolve();
  const downloaded = async (files: readonly SourceFile[]): Promise<readonly SourceFile[]> => {
    if (!partial) return files;
    const oids = files.flatMap(({ entry }) => (entry && !asked.has(entry.oid) ? entry.oid : []));
    for (const oid of oids) asked.add(oid);
    await (pending = pending.then(async () => {
      for (const oid of await missingBlobs(repository, oids)) missing.add(oid);
    }));
    return files.filter(({ entry }) => !missing.has(entry?.oid));
  };
  const attributes = attributeCache(repository);
  const fetch = async (files: readonly SourceFile[]): Promise<void> => {
    const oids = files.flatMap(({ entry }) => (entry && !blobs.has(entry.oid) ? [entry.oid] : []));
    // An everyday commit: a few files, whose working copies are small.
    const isSmall = ({ path }: SourceFile): boolean =>
      (statPath(repository.root, path)?.size ?? Infinity) < 2 ** 20;
    const likelySmall = oids.length > 0 && files.length <= 100 && files.every(isSmall);
    for (const [oid, blob] of await readBlobs(repository, oids, { limit, likelySmall }))
      blobs.set(oid, blob);
  };
  const read: ByteReader = (file) => {
    const blob = isLinkOrSubmodule(file) ? undefined : blobs.get(file.entry?.oid);
    return typeof blob === "number" ? tooLarge(blob, limit) : (blob ?? NOT_TEXT);
  };
  return {
    kind: "index",
    open: async (files) => {
      const readable = await downloaded(files.filter((file) => !isLinkOrSubmodule(file)));
      // Any file that matches will need its attributes, and asking now saves the hook a wait.
      await Promise.all([fetch(readable), attributes(readable)]);
      return read;
    },
    attributes: async (files) =>
      attributes(await downloaded(files.filter((file) => !isLinkOrSubmodule(file)))),
    whyAbsent: ({ entry }) => (missing.has(entry?.oid) ? NOT_DOWNLOADED : undefined),
    entryType: ({ entry }) =>
      entry && {
        kind: entry.mode === SYMLINK ? "symlink" : entry.mode === SUBMODULE ? "submodule" : "file",
        mode: parseInt(entry.mode, 8) & 0o777,
      },
    readLink: async (file) => {
      await fetch(await downloaded([file]));
      const blob = blobs.get(file.entry?.oid);
      return Buffer.isBuffer(blob) ? blob : Buffer.alloc(0);
    },
  };
}
