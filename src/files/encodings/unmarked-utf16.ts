import { isUtf8 } from "node:buffer";

/** Enough of a binary file to rule it out without decoding the rest. */
const OPENING_BYTES = 512;

/** A control character, a lone surrogate, or a code point that is private or not in use. */
const NON_TEXT_CHARACTER = /[^\P{C}\p{Cf}\t\n\f\r]/u;

/**
 * Recognises UTF-16 with no BOM, whatever script it opens with. It must read as text in one byte
 * order, and hold some ASCII, if only a line break.
 */
export function detectUtf16(bytes: Buffer): "utf-16le" | "utf-16be" | undefined {
  if (bytes.length % 2 !== 0 || !bytes.includes(0)) return undefined;
  const little = countAscii(bytes, (part) => part.toString("utf16le"));
  const big = countAscii(bytes, (part) => Buffer.from(part).swap16().toString("utf16le"));
  if (little + big === 0) return undefined;
  return little >= big ? "utf-16le" : "utf-16be";
}

/** Returns 0 if the decoded bytes are not text. */
function countAscii(bytes: Buffer, decode: (part: Buffer) => string): number {
  const opening = decode(bytes.subarray(0, OPENING_BYTES)).replace(/[\ud800-\udbff]$/, "");
  if (NON_TEXT_CHARACTER.test(opening)) return 0;
  const text = decode(bytes);
  // A stray NUL in UTF-8 also reads as an ASCII character, but as one that stands alone.
  if (NON_TEXT_CHARACTER.test(text) || (isUtf8(bytes) && !/[\t\n\r -~]{2}/.test(text))) return 0;
  return text.replace(/[^\t\n\r -~]+/g, "").length;
}
