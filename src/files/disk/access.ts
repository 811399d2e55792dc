// files/disk/ reads the working tree without following links, whatever bytes its names have.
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
import { memoize } from "../../base/memoize.js";
import { diskPath, folderOf } from "../../base/paths.js";

/** Like `lstat`, but returns undefined if the path does not exist. */
export function statPath(root: string, path: string): Stats | undefined {
  try {
    return lstatSync(diskPath(root, path), { throwIfNoEntry: false });
  } catch (error) {
    // One of its parents is a file, or a symlink loop.
    if (errnoOf(error) === "ENOTDIR" || errnoOf(error) === "ELOOP") return undefined;
    throw error;
  }
}

/** The finder returns the symlink among the folders above a path, if any. It checks each folder once. */
export function createSymlinkFinder(root: string): (path: string) => string | undefined {
  const linkAt: (folder: string) => string | undefined = memoize((folder) => {
    if (folder === "") return undefined;
    const above = linkAt(folderOf(folder));
    return above ?? (statPath(root, folder)?.isSymbolicLink() ? folder : undefined);
  });
  return (path) => linkAt(folderOf(path));
}

// A link must not be followed, and a named pipe must not block the run.
const { O_RDONLY, O_NOFOLLOW = 0, O_NONBLOCK = 0 } = constants;
const READ_FLAGS = O_RDONLY | O_NOFOLLOW | O_NONBLOCK;

export function openToRead(root: string, path: string): number {
  // Windows has no O_NOFOLLOW.
  if (!O_NOFOLLOW && statPath(root, path)?.isSymbolicLink()) {
    throw Object.assign(new Error("is a symlink"), { code: "ELOOP" });
  }
  return openSync(diskPath(root, path), READ_FLAGS);
}

const sharedBuffer = Buffer.allocUnsafeSlow(2 ** 20);

/**
 * Returns a file's bytes, or its size if that is over `limit`. The bytes may lie in a buffer that the
 * next call reuses, which saves an allocation and a `stat` for each file.
 */
export function readIntoSharedBuffer(root: string, path: string, limit: number): Buffer | number {
  const fd = openToRead(root, path);
  try {
    const length = fill(fd, sharedBuffer, 0);
    const size = length < sharedBuffer.length ? length : fstatSync(fd).size;
    if (size > limit) return size;
    if (size <= length) return sharedBuffer.subarray(0, length);
    const bytes = Buffer.allocUnsafeSlow(size);
    return bytes.subarray(0, fill(fd, bytes, sharedBuffer.copy(bytes)));
  } finally {
    closeSync(fd);
  }
}

/** Returns bytes that the next `readIntoSharedBuffer` will not overwrite. */
export function copyIfShared(bytes: Buffer): Buffer {
  return bytes.buffer === sharedBuffer.buffer ? Buffer.from(bytes) : bytes;
}

function fill(fd: number, buffer: Buffer, from: number): number {
  let length = from;
  while (length < buffer.length) {
    const read = readSync(fd, buffer, length, buffer.length - length, null);
    if (read === 0) break;
    length += read;
  }
  return length;
}
