import {
  closeSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  openSync,
  readSync,
} from "node:fs";
import { errnoOf, RepomendError } from "../base/errors.js";
import { type FileBytes, writeFileBytes } from "../files/disk/file-bytes.js";
import type { IndexChange } from "../git/index-edit.js";
import { ignorePermissionErrors } from "./permissions.js";

export const FORMAT_VERSION = 1;

/** Where a file's old bytes are in an entry, counted from the end of the header. */
export type StoredRange = readonly [offset: number, length: number];

/** The permission bits and the owner of a file or folder that undo may have to recreate. */
export interface FilePermissions {
  readonly mode: number;
  readonly uid?: number;
  readonly gid?: number;
}

export const OWNER_ONLY: FilePermissions = { mode: 0o600 };

/** A folder whose name changes only in case or Unicode form, on a disk that ignores the difference. */
export interface RespelledFolder {
  /** Its path, in any spelling. */
  readonly path: string;
  /** Its base name, as the disk lists it before and after the write. */
  readonly from: string;
  readonly to: string;
}

/**
 * Describes one write, with all that is needed to undo it. On disk, an entry is this header as one line
 * of JSON, followed by the old contents of the files. Every later release must read this format.
 */
export interface JournalHeader {
  readonly version: typeof FORMAT_VERSION;
  /** Part of the name of every temporary file. */
  readonly token: string;
  readonly time: string;
  readonly rules: readonly string[];
  /** Set for a fix of the index: HEAD at the time, or null before the first commit. */
  readonly hook?: { readonly head: string | null } | undefined;
  /** Set while an undo runs: the number of the entry that it undoes. */
  readonly undoes?: number | undefined;
  /** These are written first, at the old paths. `digest` is that of the new content. */
  readonly rewrites: readonly {
    readonly path: string;
    readonly old: StoredRange;
    readonly digest: string;
  }[];
  readonly removals: readonly (FilePermissions & {
    readonly path: string;
    readonly old: StoredRange;
    readonly symlink: boolean;
  })[];
  readonly moves: readonly {
    readonly from: string;
    readonly to: string;
    readonly digest: string;
  }[];
  /** True if the moves go through temporary names, because one needs a path that another frees. */
  readonly parked: boolean;
  readonly creations: readonly { readonly path: string; readonly digest: string }[];
  /** Folders that the write creates, and folders that it removes if they end up empty. */
  readonly madeFolders: readonly string[];
  readonly leftFolders: readonly (FilePermissions & { readonly path: string })[];
  /** Renamed once the files are in place, parents first. Absent if there are none. */
  readonly respelledFolders?: readonly RespelledFolder[] | undefined;
  readonly index: readonly IndexChange[];
  /** Changes to the index file that git returns to if the commit in progress is aborted. */
  readonly standbyIndex: readonly IndexChange[];
}

/** Writes an entry, and returns once it is on the disk. */
export function writeEntry(
  file: string,
  header: JournalHeader,
  contents: readonly FileBytes[],
  { mode, gid }: FilePermissions,
): void {
  const fd = openSync(file, "wx", OWNER_ONLY.mode);
  try {
    if (gid !== undefined) {
      // The mode gives access to a group, so it is set only once the file has the right group.
      ignorePermissionErrors(() => {
        fchownSync(fd, -1, gid);
        fchmodSync(fd, mode);
      });
    }
    writeFileBytes(fd, Buffer.from(`${JSON.stringify(header)}\n`));
    for (const body of contents) writeFileBytes(fd, body);
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

export interface OpenEntry {
  readonly header: JournalHeader;
  contentOf(slice: StoredRange): FileBytes;
  close(): void;
}

export function openEntry(file: string): OpenEntry {
  const fd = openEntryFile(file);
  try {
    const line = readFirstLine(fd);
    const header = parseJournalHeader(file, line);
    const start = line.length + 1;
    const storedFiles = [...header.rewrites, ...header.removals];
    const size = storedFiles.reduce((sum, { old: [, length] }) => sum + length, start);
    if (fstatSync(fd).size !== size) throw damagedEntryError(file);
    return {
      header,
      contentOf: ([offset, length]) => ({ fd, offset: start + offset, length }),
      close: () => closeSync(fd),
    };
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}

function openEntryFile(file: string): number {
  try {
    return openSync(file, "r");
  } catch (cause) {
    if (errnoOf(cause) !== "EACCES") throw cause;
    throw new RepomendError("io", "the last write is in a journal entry that you may not read", {
      details: [file],
      hint: "Ask its owner to run `repomend undo`. Others can read an entry only under core.sharedRepository, and only if they could read every file in it.",
      cause,
    });
  }
}

function readFirstLine(fd: number): Buffer {
  const chunks: Buffer[] = [];
  for (;;) {
    const buffer = Buffer.allocUnsafe(2 ** 16);
    const chunk = buffer.subarray(0, readSync(fd, buffer));
    const end = chunk.indexOf("\n");
    chunks.push(end === -1 ? chunk : chunk.subarray(0, end));
    if (end !== -1 || chunk.length === 0) return Buffer.concat(chunks);
  }
}

function parseJournalHeader(file: string, line: Buffer): JournalHeader {
  let header: Partial<Record<keyof JournalHeader, unknown>> | null;
  try {
    header = JSON.parse(line.toString()) as typeof header;
  } catch {
    throw damagedEntryError(file);
  }
  if (typeof header?.version === "number" && header.version > FORMAT_VERSION) {
    const message = `a newer repomend wrote the undo journal (format version ${header.version})`;
    const hint = "Upgrade repomend, then run this again.";
    throw new RepomendError("io", message, { details: [file], hint });
  }
  if (header?.version !== FORMAT_VERSION || !hasValidShape(header)) throw damagedEntryError(file);
  return header as JournalHeader;
}

function hasValidShape(header: Partial<Record<keyof JournalHeader, unknown>>): boolean {
  const { token, time, rules, rewrites, removals, moves, creations, madeFolders } = header;
  const isString = (value: unknown): boolean => typeof value === "string";
  const isSlice = (value: unknown): boolean =>
    Array.isArray(value) && value.length === 2 && value.every(Number.isSafeInteger);
  const has =
    (key: string, test: (value: unknown) => boolean = isString) =>
    (item: unknown): boolean =>
      test((item as Record<string, unknown> | null)?.[key]);
  const all = (lists: unknown[], ...tests: ((item: unknown) => boolean)[]): boolean =>
    lists.every((list) => Array.isArray(list) && tests.every((test) => list.every(test)));
  return (
    all([[token, time], rules, madeFolders], isString) &&
    all([rewrites, removals], has("path"), has("old", isSlice)) &&
    all([moves], has("from"), has("to")) &&
    all([header.respelledFolders ?? []], has("path"), has("from"), has("to")) &&
    all([creations, header.leftFolders, header.index, header.standbyIndex], has("path"))
  );
}

function damagedEntryError(file: string): RepomendError {
  return new RepomendError("io", "an entry of the undo journal is damaged", {
    details: [file],
    hint: "Check your files with `git status`, then delete the entry to go on without it.",
  });
}
