import { isUtf8 } from "node:buffer";
import type { UnreadFile } from "../disk/disk-reader.js";
import type { LiteralScan, RequiredLiterals } from "./literal-scan.js";

/** What a search of raw bytes says of a file: the needs it may meet, or that only its text can tell. */
export type ScanResult = readonly number[] | "unsure" | UnreadFile;

/** A search that threads share. Each takes the next batch of files until none is left. */
export interface ScanJob {
  readonly root: string;
  readonly limit: number;
  /** Between NULs; empty for a file that is not to be read. */
  readonly paths: string;
  readonly needs: readonly RequiredLiterals[];
  /** The index of the first file that no thread has taken. */
  readonly cursor: Int32Array;
}

/** A thread's answer: how many files it took, and the results of those that have any. */
export interface ScanAnswer {
  readonly taken: number;
  readonly results: readonly (readonly [index: number, result: ScanResult])[];
}

export const BATCH = 32;

export function scanBytes(bytes: Buffer | UnreadFile, scan: LiteralScan): ScanResult {
  if (!Buffer.isBuffer(bytes)) return bytes;
  return mayBeWide(bytes) || mayBeEbcdic(bytes) ? "unsure" : scan(bytes);
}

/** Git can check a file out in EBCDIC. Its line feed is not byte 10, and its letters are not ASCII. */
function mayBeEbcdic(bytes: Buffer): boolean {
  return !bytes.includes(10) && !isUtf8(bytes);
}

/** UTF-16 and UTF-32 hide ASCII from a byte search. */
function mayBeWide(bytes: Buffer): boolean {
  if ((bytes[0] ?? 0) >= 0xfe && (bytes[1] ?? 0) >= 0xfe) return true;
  // The first NUL may come late, after a long opening in another script.
  return bytes.length % 2 === 0 ? bytes.includes(0) : bytes.subarray(0, 256).includes(0);
}

/** False when no rule can match the file. A file that was not read is worth a look for its reason. */
export function mayHaveLiterals(result: ScanResult | undefined): boolean {
  return !Array.isArray(result) || result.length > 0;
}

export function isUnread(result: ScanResult | undefined): result is UnreadFile {
  return typeof result === "object" && "reason" in result;
}
