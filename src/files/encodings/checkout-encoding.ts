// A file with git's `working-tree-encoding` attribute is UTF-8 in the index, and in that encoding on disk.
import {
  type DecodedText,
  decodeFile,
  type Encoding,
  encodingFromBom,
  findEncoding,
  isWideEncoding,
  type NotText,
} from "./encoding.js";

/** Finds the encoding that git means by a name. Returns undefined if repomend does not support it. */
export function findCheckoutEncoding(name: string): Encoding | undefined {
  // UTF-16LE-BOM is git's own name, and iconv takes options after two slashes.
  return findEncoding(name.replace(/\/\/.*/, "").replace(/-bom$/i, "+bom"));
}

/** Reads a file on disk as git does: in the named encoding, even if its bytes would pass for UTF-8. */
export function decodeCheckedOut(bytes: Buffer, name: string): DecodedText | NotText {
  const encoding = findCheckoutEncoding(name);
  if (!encoding) return { reason: `repomend cannot read its working-tree-encoding, ${name}` };
  const isWide = isWideEncoding(encoding);
  if (bytes.includes(0) && !isWide) return decodeFile(bytes, encoding);
  // If the name leaves the byte order open, the file's BOM gives it.
  const actual = (isWide && encodingFromBom(bytes)) || encoding;
  const text = actual.decode(bytes);
  const isExact = text !== undefined && (bytes.length === 0 || actual.encode(text)?.equals(bytes));
  return isExact ? { text, encoding: actual } : { reason: `it is not well-formed ${name}` };
}
