// A source is where the contents of files come from: the disk, git's index, or memory.
import type { GitAttributes } from "../../git/attributes.js";
import { type IndexEntry, SUBMODULE, SYMLINK } from "../../git/listing.js";
import type { Repository } from "../../git/repository.js";
import { copyIfShared } from "../disk/access.js";
import type { UnreadFile } from "../disk/disk-reader.js";
import type { WorkingTree } from "./working-tree.js";

export interface SourceFile {
  readonly path: string;
  /** Absent for a file that git does not track. */
  readonly entry?: IndexEntry | undefined;
}

/** The bytes may be overwritten by the next call: see `copyIfShared`. */
export type ByteReader = (file: SourceFile) => Buffer | UnreadFile;

export interface Source {
  readonly kind: "disk" | "index" | "memory";
  /** Absent when git is not used. */
  readonly repository: Repository | undefined;
  readonly workingTree: WorkingTree;
  /** What another thread needs to read the same files. */
  readonly disk?: { readonly root: string; readonly limit: number };
  /** Makes files readable. For the index each call is a git process, so open many at once. */
  open(files: readonly SourceFile[]): Promise<ByteReader>;
  attributes(files: readonly SourceFile[]): Promise<ReadonlyMap<string, GitAttributes>>;
  /** Undefined for a file that is not there. `mode` is the permission bits. */
  entryType(file: SourceFile): { kind: "file" | "symlink" | "submodule"; mode: number } | undefined;
  /** True for a tracked file that cannot be read because a sparse checkout leaves it off the disk. */
  readonly isOutsideCheckout: (file: SourceFile) => boolean;
  /** Why a tracked file is not there to be read, unless it has simply been deleted. */
  whyAbsent(file: SourceFile): string | undefined;
  /** The target of each of these files that is a symlink to git, by its path. */
  readLinks(files: readonly SourceFile[]): Promise<ReadonlyMap<string, Buffer>>;
}

export const OUTSIDE_SPARSE_CHECKOUT = "it is outside the sparse checkout";
export const NOT_DOWNLOADED = "it is not downloaded in this partial clone";

export function isSubmodule({ entry }: SourceFile): boolean {
  return entry?.mode === SUBMODULE;
}

export function isLinkOrSubmodule(file: SourceFile): boolean {
  return file.entry?.mode === SYMLINK || isSubmodule(file);
}

/** Reads files whether or not they are text. One that is too large to hold comes without bytes. */
export async function openWholeFiles(
  source: Source,
  files: readonly SourceFile[],
): Promise<(file: SourceFile) => { symlink: boolean; mode: number; bytes: Buffer | undefined }> {
  const [read, links] = await Promise.all([source.open(files), source.readLinks(files)]);
  return (file) => {
    const { kind, mode = 0o644 } = source.entryType(file) ?? {};
    const symlink = kind === "symlink";
    const bytes = links.get(file.path) ?? read(file);
    return { symlink, mode, bytes: Buffer.isBuffer(bytes) ? copyIfShared(bytes) : undefined };
  };
}
