import { groupBy } from "../base/multimap.js";
import { diskReader } from "../files/disk/disk-reader.js";
import type { Violation } from "../plan/types/plan.js";

// GitHub follows an alert from commit to commit by a hash of the text that starts at its line. The
// upload action computes the same hash from the files on disk, and warns of each one that differs:
// https://github.com/github/codeql-action/blob/main/src/fingerprints.ts
const HASHED_CHARACTERS = 100;
const HASH_BASE = 37n;
const END_OF_FILE = "\uffff";
const LARGEST_FILE = 256 * 2 ** 20;

/** Each violation's `primaryLocationLineHash`. One by a path has that of its file's first line. */
export function fingerprintsOf(
  root: string,
  violations: readonly Violation[],
): Map<Violation, string> {
  const read = diskReader(root, LARGEST_FILE);
  const fingerprints = new Map<Violation, string>();
  for (const [path, inFile] of groupBy(violations, ({ path }) => path)) {
    const bytes = read(path);
    const lines = new Set(inFile.map(({ line }) => line ?? 1));
    const hashes = Buffer.isBuffer(bytes) ? hashLines(bytes.toString(), lines) : undefined;
    for (const violation of inFile) {
      // A symlink has no text, and a staged line may not be on disk.
      const hash = hashes?.get(violation.line ?? 1);
      fingerprints.set(violation, hash ?? `${hashOf(path)}:${violation.line ?? 1}`);
    }
  }
  return fingerprints;
}

/** For each of these lines: the hash, and how many lines up to it have the same one. */
function hashLines(text: string, lines: ReadonlySet<number>): Map<number, string> {
  const compact = text.replace(/\r\n?/g, "\n").replace(/[ \t]+/g, "") + END_OF_FILE;
  const wanted = new Map<number, string>();
  for (const [line, window] of windowsOf(compact)) {
    if (lines.has(line)) wanted.set(line, window);
    if (wanted.size === lines.size) break;
  }
  const counts = new Map([...wanted.values()].map((window) => [window, 0]));
  const hashes = new Map<number, string>();
  for (const [line, window] of windowsOf(compact)) {
    const earlier = counts.get(window);
    if (earlier === undefined) continue;
    counts.set(window, earlier + 1);
    if (wanted.has(line)) hashes.set(line, `${hashOf(window)}:${earlier + 1}`);
    if (hashes.size === wanted.size) break;
  }
  return hashes;
}

/** Each line's number, and the characters from its start that are hashed. */
function* windowsOf(text: string): Generator<[line: number, window: string]> {
  let [line, start] = [1, 0];
  do {
    yield [line++, text.slice(start, start + HASHED_CHARACTERS).padEnd(HASHED_CHARACTERS, "\0")];
    start = text.indexOf("\n", start) + 1;
  } while (start > 0);
}

function hashOf(text: string): string {
  let hash = 0n;
  for (let index = 0; index < text.length; index++) {
    hash = BigInt.asUintN(64, hash * HASH_BASE + BigInt(text.charCodeAt(index)));
  }
  return hash.toString(16);
}
