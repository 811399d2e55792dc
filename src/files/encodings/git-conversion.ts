// Git converts a file with `working-tree-encoding` through the system's iconv, whose tables differ
// from ours in places. Its Shift-JIS has no ①, and reads as 〜 the bytes that we read as ～.
import { computeBlobId, hashAsGitWould } from "../../git/blobs.js";
import type { Repository } from "../../git/repository.js";
import { findCheckoutEncoding } from "./checkout-encoding.js";
import { isWideEncoding } from "./encoding.js";

/** For each encoding's name, the characters on which git has been found to agree with us. */
const verifiedByEncoding = new Map<string, Set<string>>();

export interface CheckedOutText {
  readonly path: string;
  readonly text: string;
  readonly checkoutEncoding?: string | undefined;
}

/** Asks git whether it converts the non-ASCII characters of a file's text as we do. */
export async function gitAgreesOnEncoding(
  repository: Repository,
  { path, text, checkoutEncoding: encodingName }: CheckedOutText,
): Promise<boolean> {
  if (!encodingName) return true;
  const encoding = findCheckoutEncoding(encodingName);
  if (encoding && isWideEncoding(encoding)) return true;
  const verified = verifiedByEncoding.get(encodingName) ?? new Set<string>();
  verifiedByEncoding.set(encodingName, verified);
  const untried = [...new Set(text.match(/\P{ASCII}/gu))].filter((char) => !verified.has(char));
  if (untried.length === 0) return true;
  const sample = untried.join("");
  const bytes = encoding?.encode(sample);
  const id = bytes && (await hashAsGitWould(repository, path, bytes));
  if (id !== computeBlobId(repository.objectFormat, Buffer.from(sample))) return false;
  for (const character of untried) verified.add(character);
  return true;
}
