// `git apply` converts a file as `git add` would before it compares it with a patch, and converts the
// result back. So a patch has to hold the stored form of a file, not the bytes on disk.
import { readBlobs } from "../../git/blobs.js";
import { decodeCheckedOut } from "../encodings/checkout-encoding.js";
import type { Source, SourceFile } from "./source.js";

/** Turns each `$Id: … $` into `$Id$`, as git does when it stores a file with the `ident` attribute. */
export function emptyIdents(bytes: Buffer): Buffer {
  const emptied = bytes.toString("latin1").replace(/\$Id:[^$\n]*\$/g, () => "$Id$");
  return Buffer.from(emptied, "latin1");
}

/** The result converts bytes on disk to what git would store, or to undefined if that is the same. */
export async function openStoredForms(
  source: Source,
  files: readonly SourceFile[],
): Promise<(file: SourceFile, bytes: Buffer) => Buffer | undefined> {
  const { repository } = source;
  if (!repository || source.kind !== "disk") return () => undefined;
  const attributes = await source.attributes(files);
  // A filter is another program, which is not run. For an unchanged file, the index has its output.
  const filtered = files.flatMap(({ path, entry }) =>
    entry && attributes.get(path)?.filter ? entry.oid : [],
  );
  const blobs = await readBlobs(repository, filtered, { limit: Infinity, likelySmall: false });
  return ({ path, entry }, bytes) => {
    const { filter, ident, workingTreeEncoding } = attributes.get(path) ?? {};
    const blob = filter && entry && blobs.get(entry.oid);
    if (Buffer.isBuffer(blob)) return blob;
    const text = workingTreeEncoding && decodeCheckedOut(bytes, workingTreeEncoding).text;
    const utf8 = text === undefined ? bytes : Buffer.from(text);
    const stored = ident ? emptyIdents(utf8) : utf8;
    return stored.equals(bytes) ? undefined : stored;
  };
}
