import * as fs from "node:fs";
import * as v from "valibot";
import { errnoOf, RepomendError } from "../base/errors.js";
import { type FileBytes, writeFileBytes } from "../files/disk/file-bytes.js";
import type { IndexChange } from "../git/index-edit.js";
import { entryFileOf, type JournalEntry } from "./journal.js";
import { type FilePermissions, ignorePermissionErrors, OWNER_ONLY } from "./permissions.js";

export const FORMAT_VERSION = 1;

const path = v.string();
/** Of the content that the write leaves in a file. */
const digest = v.string();
const permissions = { mode: v.number(), uid: v.optional(v.number()), gid: v.optional(v.number()) };
const indexChange = v.custom<IndexChange>((change) => v.is(v.object({ path }), change));
const byteCount = v.pipe(v.number(), v.safeInteger());

/** The offset and the length of a file's old bytes in an entry, from the end of the header. */
const storedRange = v.strictTuple([byteCount, byteCount]);
export type StoredRange = v.InferOutput<typeof storedRange>;

/**
 * A folder whose name changes only in case or Unicode form, on a disk that ignores the difference.
 * `path` is in any spelling. `from` and `to` are its base name, as the disk lists it.
 */
const respelledFolder = v.object({ path, from: v.string(), to: v.string() });
export type RespelledFolder = v.InferOutput<typeof respelledFolder>;

/**
 * Describes one write, with all that is needed to undo it. On disk, an entry is this header as one line
 * of JSON, followed by the old contents of the files. Every later release must read this format.
 */
const journalHeader = v.object({
  version: v.literal(FORMAT_VERSION),
  /** Part of the name of every temporary file. */
  token: v.string(),
  time: v.string(),
  rules: v.array(v.string()),
  /** Set for a fix of the index: HEAD at the time, or null before the first commit. */
  hook: v.optional(v.object({ head: v.nullable(v.string()) })),
  /** Set while an undo runs: the number of the entry that it undoes. */
  undoes: v.optional(v.number()),
  /** These are written first, at the old paths. */
  rewrites: v.array(v.object({ path, old: storedRange, digest })),
  removals: v.array(v.object({ path, old: storedRange, ...permissions, symlink: v.boolean() })),
  moves: v.array(v.object({ from: path, to: path, digest })),
  /** True if the moves go through temporary names, because one needs a path that another frees. */
  parked: v.boolean(),
  creations: v.array(v.object({ path, digest })),
  /** Folders that the write creates, and folders that it removes if they end up empty. */
  madeFolders: v.array(path),
  leftFolders: v.array(v.object({ path, ...permissions })),
  /** Renamed once the files are in place, parents first. Absent if there are none. */
  respelledFolders: v.optional(v.array(respelledFolder)),
  index: v.array(indexChange),
  /** Changes to the index file that git returns to if the commit in progress is aborted. */
  standbyIndex: v.array(indexChange),
});
export type JournalHeader = Readonly<v.InferOutput<typeof journalHeader>>;

/** Writes an entry, and returns once it is on the disk. */
export function writeEntry(
  entry: JournalEntry,
  header: JournalHeader,
  contents: readonly FileBytes[],
  { mode, gid }: FilePermissions,
): void {
  const fd = fs.openSync(entryFileOf(entry), "wx", OWNER_ONLY.mode);
  try {
    if (gid !== undefined) {
      // The mode gives access to a group, so it is set only once the file has the right group.
      ignorePermissionErrors(() => {
        fs.fchownSync(fd, -1, gid);
        fs.fchmodSync(fd, mode);
      });
    }
    writeFileBytes(fd, Buffer.from(`${JSON.stringify(header)}\n`));
    for (const body of contents) writeFileBytes(fd, body);
    fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}

export interface OpenEntry extends JournalEntry {
  readonly header: JournalHeader;
  contentOf(range: StoredRange): FileBytes;
}

/** Checks an entry, and keeps its file open while `use` runs. */
export async function withOpenEntry<T>(
  entry: JournalEntry,
  use: (entry: OpenEntry) => Promise<T>,
): Promise<T> {
  const file = entryFileOf(entry);
  const fd = openEntryFile(file);
  try {
    const line = readFirstLine(fd);
    const header = parseJournalHeader(file, line);
    const start = line.length + 1;
    const storedFiles = [...header.rewrites, ...header.removals];
    const size = storedFiles.reduce((sum, { old: [, length] }) => sum + length, start);
    if (fs.fstatSync(fd).size !== size) throw damagedEntryError(file);
    const contentOf = ([at, length]: StoredRange): FileBytes => ({
      fd,
      offset: start + at,
      length,
    });
    return await use({ ...entry, header, contentOf });
  } finally {
    fs.closeSync(fd);
  }
}

function openEntryFile(file: string): number {
  try {
    return fs.openSync(file, "r");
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
    const chunk = buffer.subarray(0, fs.readSync(fd, buffer));
    const end = chunk.indexOf("\n");
    chunks.push(end === -1 ? chunk : chunk.subarray(0, end));
    if (end !== -1 || chunk.length === 0) return Buffer.concat(chunks);
  }
}

function parseJournalHeader(file: string, line: Buffer): JournalHeader {
  let header: unknown;
  try {
    header = JSON.parse(line.toString());
  } catch {
    throw damagedEntryError(file);
  }
  if (v.is(v.object({ version: v.number() }), header) && header.version > FORMAT_VERSION) {
    const message = `a newer repomend wrote the undo journal (format version ${header.version})`;
    const hint = "Upgrade repomend, then run this again.";
    throw new RepomendError("io", message, { details: [file], hint });
  }
  if (!v.is(journalHeader, header)) throw damagedEntryError(file);
  return header;
}

function damagedEntryError(file: string): RepomendError {
  return new RepomendError("io", "an entry of the undo journal is damaged", {
    details: [file],
    hint: "Check your files with `git status`, then delete the entry to go on without it.",
  });
}
