import { splitByCost } from "../base/batches.js";
import { RepomendError } from "../base/errors.js";
import { createHash } from "../base/hash.js";
import type { Repository } from "./repository.js";
import { runGit, singleLine, tryGit, viaSimpleGit } from "./run.js";

/** The most bytes to request from one process, as its whole output is held in memory. */
const MAX_BATCH_BYTES = 2 ** 27;

/**
 * Reads any number of blobs with a few processes. For a blob over `limit`, returns its size instead.
 * `likelySmall` saves the process that asks for the sizes first.
 */
export async function readBlobs(
  repository: Repository,
  oids: readonly string[],
  { limit, likelySmall }: { readonly limit: number; readonly likelySmall: boolean },
): Promise<Map<string, Buffer | number>> {
  const blobs = new Map<string, Buffer | number>();
  const catFile = (mode: string, ids: readonly string[]): Promise<Buffer> =>
    runGit(repository, ["cat-file", mode, "--buffer"], Buffer.from(`${ids.join("\n")}\n`));
  const distinct = [...new Set(oids)];
  if (distinct.length === 0) return blobs;
  let batches = [distinct];
  if (!likelySmall) {
    const listing = await catFile("--batch-check", distinct);
    const headers = listing.toString().trimEnd().split("\n").map(parseBlobHeader);
    for (const { oid, size } of headers) if (size > limit) blobs.set(oid, size);
    const toRead = headers.filter(({ size }) => size <= limit);
    const bySize = splitByCost(toRead, MAX_BATCH_BYTES, ({ size }) => size);
    batches = bySize.map((batch) => batch.map(({ oid }) => oid));
  }
  for (const batch of batches) {
    const output = await catFile("--batch", batch);
    for (let at = 0; at < output.length;) {
      const start = output.indexOf(10, at) + 1;
      const { oid, size } = parseBlobHeader(output.toString("latin1", at, start - 1));
      blobs.set(oid, size > limit ? size : output.subarray(start, start + size));
      at = start + size + 1;
    }
  }
  return blobs;
}

function parseBlobHeader(header: string): { oid: string; size: number } {
  const [oid = "", type, size] = header.split(" ");
  if (type === "blob") return { oid, size: Number(size) };
  throw new RepomendError("git", `the staged object ${oid} is missing`, {
    hint: "Run `git fsck`, or stage the file again.",
  });
}

/** Stores the contents as they are, with no filter, in one process. */
export async function writeBlobs(
  repository: Repository,
  contents: readonly Uint8Array[],
): Promise<void> {
  if (contents.length === 0) return;
  const stream = contents.flatMap((bytes) => [Buffer.from(`blob\ndata ${bytes.length}\n`), bytes]);
  const input = Buffer.concat([...stream, Buffer.from("done\n")]);
  await runGit(repository, ["fast-import", "--quiet", "--done", "--depth=0"], input);
}

/** The id of the blob that git would store for these bytes at `path`, or undefined if it would refuse. */
export async function hashAsGitWould(
  repository: Repository,
  path: string,
  bytes: Buffer,
): Promise<string | undefined> {
  // simple-git's `hashObject` takes only a file on disk.
  const args = ["hash-object", "--stdin", `--path=${path}`];
  const result = await tryGit(viaSimpleGit(repository), args, bytes);
  return result.status === 0 ? singleLine(result.stdout) : undefined;
}

export function computeBlobId(format: Repository["objectFormat"], bytes: Uint8Array): string {
  return createHash(format).update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
}
