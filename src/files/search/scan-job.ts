import { isUtf8 } from "node:buffer";
import type { UnreadFile } from "../disk/disk-reader.js";
import type { LiteralScan, RequiredLiterals } from "./literal-scan.js";

/** The requirements that a file may meet, "unsure" if only its decoded text can tell, or why it is unread. */
export type ScanResult = readonly number[] | "unsure" | UnreadFile;

/** A search that threads share. Each claims the next batch of files until none is left. */
export interface ScanJob {
  readonly root: string;
  readonly limit: number;
  /** The paths, separated by NULs. The path of a file that must not be read is empty. */
  readonly paths: string;
  readonly requirements: readonly RequiredLiterals[];
  /** The index of the first file that no thread has claimed. */
  readonly cursor: Int32Array;
  readonly batchSize: number;
}

/** How many files a worker scanned, and the results of those that were not ruled out. */
export interface ScanReply {
  readonly scanned: number;
  readonly results: [index: number, result: ScanResult][];
}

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

/** False when no rule can match the file. An unread file passes, so that its reason is reported. */
export function mayHaveLiterals(result: ScanResult | undefined): boolean {
  return !Array.isArray(result) || result.length > 0;
}

export function isUnread(result: ScanResult | undefined): result is UnreadFile {
  return typeof result === "object" && "reason" in result;
}
