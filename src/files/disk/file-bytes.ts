import { closeSync, readlinkSync, readSync, writeSync } from "node:fs";
import { createHash } from "../../base/hash.js";
import { diskPath } from "../../base/paths.js";
import { openToRead, statPath } from "./access.js";

/** Bytes in memory, or a part of an open file that may be too large to hold. */
export type FileBytes =
  Uint8Array | { readonly fd: number; readonly offset: number; readonly length: number };

const CHUNK_SIZE = 2 ** 20;

/** Each chunk is overwritten by the next. */
function* readChunks(bytes: FileBytes): Generator<Uint8Array> {
  if (bytes instanceof Uint8Array) {
    yield bytes;
    return;
  }
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, bytes.length));
  for (let done = 0; done < bytes.length;) {
    const length = Math.min(CHUNK_SIZE, bytes.length - done);
    const read = readSync(bytes.fd, buffer, 0, length, bytes.offset + done);
    if (read === 0) throw new Error("the file ends early");
    done += read;
    yield buffer.subarray(0, read);
  }
}

export function readAllBytes(bytes: FileBytes): Buffer {
  return Buffer.concat(Array.from(readChunks(bytes), (chunk) => Buffer.from(chunk)));
}

export function writeFileBytes(fd: number, bytes: FileBytes): void {
  for (const chunk of readChunks(bytes)) {
    for (let done = 0; done < chunk.length;) done += writeSync(fd, chunk, done);
  }
}

/** A hash of the content. It guards against accidents, not attacks, so the fastest hash will do. */
export function digestOf(bytes: FileBytes, symlink: boolean = false): string {
  const hash = createHash("sha1");
  for (const chunk of readChunks(bytes)) hash.update(chunk);
  return (symlink ? "link:" : "") + hash.digest("base64");
}

/** The digest of the file or link at a path, or undefined if there is neither. */
export function digestFile(root: string, path: string): string | undefined {
  const stats = statPath(root, path);
  if (stats?.isSymbolicLink()) return digestOf(readlinkSync(diskPath(root, path), "buffer"), true);
  return stats?.isFile() ? withFile(root, path, stats.size, digestOf) : undefined;
}

/** The id that git gives the bytes of a file of any size, or undefined if there is no such file. */
export function hashFileAsBlob(root: string, path: string, algorithm: string): string | undefined {
  const stats = statPath(root, path);
  if (!stats?.isFile()) return undefined;
  return withFile(root, path, stats.size, (bytes) => {
    const hash = createHash(algorithm).update(`blob ${bytes.length}\0`);
    for (const chunk of readChunks(bytes)) hash.update(chunk);
    return hash.digest("hex");
  });
}

function withFile<T>(root: string, path: string, length: number, use: (bytes: FileBytes) => T): T {
  const fd = openToRead(root, path);
  try {
    return use({ fd, offset: 0, length });
  } finally {
    closeSync(fd);
  }
}
