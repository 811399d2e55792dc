import {
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  openSync,
  readSync,
  type Stats,
} from "node:fs";
import { errnoOf } from "../../base/errors.js";
import { diskPath, folderOf } from "../../base/paths.js";

/** What is at a path, without following a link there; nothing when there is nothing. */
export function statPath(root: string, path: string): Stats | undefined {
  try {
    return lstatSync(diskPath(root, path), { throwIfNoEntry: false });
  } catch (error) {
    // Above the path stands a file, or a link that leads round in a circle.
    if (errnoOf(error) === "ENOTDIR" || errnoOf(error) === "ELOOP") return undefined;
    throw error;
  }
}

/** Gives the symlink among the folders above a path, if there is one. It looks at each folder once. */
export function symlinkFinder(root: string): (path: string) => string | undefined {
  const links = new Map<string, string | undefined>([["", undefined]]);
  const linkAt = (folder: string): string | undefined => {
    if (!links.has(folder)) {
      const above = linkAt(folderOf(folder));
      links.set(folder, above ?? (statPath(root, folder)?.isSymbolicLink() ? folder : undefined));
    }
    return links.get(folder);
  };
  return (path) => linkAt(folderOf(path));
}

// A link must not be followed, and a named pipe must not block the run.
const READ = constants.O_RDONLY | (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0);

export function openToRead(root: string, path: string): number {
  // Windows has no O_NOFOLLOW.
  if (!constants.O_NOFOLLOW && statPath(root, path)?.isSymbolicLink()) {
    throw Object.assign(new Error("is a symlink"), { code: "ELOOP" });
  }
  return openSync(diskPath(root, path), READ);
}

const scratch = Buffer.allocUnsafeSlow(2 ** 20);

/**
 * A file's bytes, or its size when that is over `limit`. The bytes may lie in a buffer that the next
 * call reuses, which spares a run over many files an allocation and a `stat` for each.
 */
export function readIntoSharedBuffer(root: string, path: string, limit: number): Buffer | number {
  const fd = openToRead(root, path);
  try {
    const length = fill(fd, scratch, 0);
    const size = length < scratch.length ? length : fstatSync(fd).size;
    if (size > limit) return size;
    if (size <= length) return scratch.subarray(0, length);
    const bytes = Buffer.allocUnsafeSlow(size);
    return bytes.subarray(0, fill(fd, bytes, scratch.copy(bytes)));
  } finally {
    closeSync(fd);
  }
}

/** The same bytes, safe to keep. */
export function copyIfShared(bytes: Buffer): Buffer {
  return bytes.buffer === scratch.buffer ? Buffer.from(bytes) : bytes;
}

/** Reads until the buffer is full or the file ends. */
function fill(fd: number, buffer: Buffer, from: number): number {
  let length = from;
  while (length < buffer.length) {
    const read = readSync(fd, buffer, length, buffer.length - length, null);
    if (read === 0) break;
    length += read;
  }
  return length;
}
