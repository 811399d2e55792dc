import { groupBy } from "../../base/multimap.js";
import { createDiskReader } from "../../files/disk/disk-reader.js";
import type { Violation } from "../../plan/types/plan.js";

// GitHub follows an alert from commit to commit by a hash of the text that starts at its line. The
// upload action computes the same hash from the files on disk, and warns of each one that differs:
// https://github.com/github/codeql-action/blob/main/src/fingerprints.ts
const HASHED_CHARACTERS = 100;
const HASH_BASE = 37n;
const END_OF_FILE = "\uffff";
const MAX_FILE_SIZE = 256 * 2 ** 20;

/** Computes each violation's `primaryLocationLineHash`. One without a line uses its file's first. */
export function computeFingerprints(
  root: string,
  violations: readonly Violation[],
): Map<Violation, string> {
  const read = createDiskReader(root, MAX_FILE_SIZE);
  const fingerprints = new Map<Violation, string>();
  for (const [path, fileViolations] of groupBy(violations, ({ path }) => path)) {
    const bytes = read(path);
    const lines = new Set(fileViolations.map(({ line }) => line ?? 1));
    const hashes = Buffer.isBuffer(bytes) ? hashLines(bytes.toString(), lines) : undefined;
    for (const violation of fileViolations) {
      // A symlink has no text, and a staged line may not be on disk.
      const hash = hashes?.get(violation.line ?? 1);
      fingerprints.set(violation, hash ?? `${hashText(path)}:${violation.line ?? 1}`);
    }
  }
  return fingerprints;
}

/** Returns `hash:count` for each of `lines`. The count is of the lines so far with that same hash. */
function hashLines(text: string, lines: ReadonlySet<number>): Map<number, string> {
  const compact = text.replace(/\r\n?/g, "\n").replace(/[ \t]+/g, "") + END_OF_FILE;
  const windowByLine = new Map<number, string>();
  for (const [line, window] of listWindows(compact)) {
    if (lines.has(line)) windowByLine.set(line, window);
    if (windowByLine.size === lines.size) break;
  }
  const counts = new Map([...windowByLine.values()].map((window) => [window, 0]));
  const hashes = new Map<number, string>();
  for (const [line, window] of listWindows(compact)) {
    const earlier = counts.get(window);
    if (earlier === undefined) continue;
    counts.set(window, earlier + 1);
    if (windowByLine.has(line)) hashes.set(line, `${hashText(window)}:${earlier + 1}`);
    if (hashes.size === windowByLine.size) break;
  }
  return hashes;
}

/** Yields each line's number and its window: the characters from its start that are hashed. */
function* listWindows(text: string): Generator<[line: number, window: string]> {
  let [line, start] = [1, 0];
  do {
    yield [line++, text.slice(start, start + HASHED_CHARACTERS).padEnd(HASHED_CHARACTERS, "\0")];
    start = text.indexOf("\n", start) + 1;
  } while (start > 0);
}

function hashText(text: string): string {
  let hash = 0n;
  for (let index = 0; index < text.length; index++) {
    hash = BigInt.asUintN(64, hash * HASH_BASE + BigInt(text.charCodeAt(index)));
  }
  return hash.toString(16);
}
