import { closeSync, readlinkSync, readSync, writeSync } from "node:fs";
import { createHash } from "../../base/hash.js";
import { diskPath } from "../../base/paths.js";
import { openToRead, statPath } from "./access.js";

/** Bytes in memory, or a stretch of an open file that may be too large to hold. */
export type FileBytes =
  Uint8Array | { readonly fd: number; readonly offset: number; readonly length: number };

const CHUNK = 2 ** 20;

/** Each chunk is good until the next is taken. */
function* chunksOf(body: FileBytes): Generator<Uint8Array> {
  if (body instanceof Uint8Array) {
    yield body;
    return;
  }
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK, body.length));
  for (let done = 0; done < body.length;) {
    const read = readSync(
      body.fd,
      buffer,
      0,
      Math.min(CHUNK, body.length - done),
      body.offset + done,
    );
    if (read === 0) throw new Error("the file ends early");
    done += read;
    yield buffer.subarray(0, read);
  }
}

export function readAllBytes(body: FileBytes): Buffer {
  return Buffer.concat(Array.from(chunksOf(body), (chunk) => Buffer.from(chunk)));
}

export function writeFileBytes(fd: number, body: FileBytes): void {
  for (const chunk of chunksOf(body)) {
    for (let done = 0; done < chunk.length;) done += writeSync(fd, chunk, done);
  }
}

/** Tells contents apart. It guards against accidents, not attacks, so the fastest hash will do. */
export function digestOf(body: FileBytes, symlink: boolean = false): string {
  const hash = createHash("sha1");
  for (const chunk of chunksOf(body)) hash.update(chunk);
  return (symlink ? "link:" : "") + hash.digest("base64");
}

/** The digest of the file or link at a path; nothing when there is neither. */
export function digestAt(root: string, path: string): string | undefined {
  const stats = statPath(root, path);
  if (stats?.isSymbolicLink()) return digestOf(readlinkSync(diskPath(root, path), "buffer"), true);
  return stats?.isFile() ? withFile(root, path, stats.size, digestOf) : undefined;
}

/** The id that git gives the bytes of a file of any size; nothing when there is no such file. */
export function blobIdAt(root: string, path: string, algorithm: string): string | undefined {
  const stats = statPath(root, path);
  if (!stats?.isFile()) return undefined;
  return withFile(root, path, stats.size, (body) => {
    const hash = createHash(algorithm).update(`blob ${body.length}\0`);
    for (const chunk of chunksOf(body)) hash.update(chunk);
    return hash.digest("hex");
  });
}

function withFile<T>(root: string, path: string, length: number, use: (body: FileBytes) => T): T {
  const fd = openToRead(root, path);
  try {
    return use({ fd, offset: 0, length });
  } finally {
    closeSync(fd);
  }
}
