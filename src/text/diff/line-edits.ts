import type { Span, TextEdit } from "../edits.js";
import { splitLines } from "../lines.js";

// The diff takes time in the square of this number of differing lines. A count, unlike a time limit,
// gives the same edits on every machine.
const MAX_DISTANCE = 1500;

type LinePair = readonly [number, number];

/** Computes sorted edits of whole lines that turn `before` into `after`. */
export async function computeLineEdits(before: string, after: string): Promise<TextEdit[]> {
  if (before === after) return [];
  const oldLines = splitLines(before);
  const newLines = splitLines(after);
  const kept = await findKeptLines(oldLines, newLines);
  kept.push([oldLines.length, newLines.length]);

  const edits: TextEdit[] = [];
  let offset = 0;
  const replace = (old: string, text: string): void => {
    if (old !== text) edits.push({ start: offset, end: offset + old.length, text });
    offset += old.length;
  };
  let [oldAt, newAt] = [0, 0];
  for (const [oldKept, newKept] of kept) {
    const removed = oldLines.slice(oldAt, oldKept);
    const added = newLines.slice(newAt, newKept);
    if (removed.length === added.length) removed.forEach((old, i) => replace(old, added[i] ?? ""));
    else replace(removed.join(""), added.join(""));
    offset += oldLines[oldKept]?.length ?? 0;
    [oldAt, newAt] = [oldKept + 1, newKept + 1];
  }
  return edits;
}

export async function findKeptLines(
  a: readonly string[],
  b: readonly string[],
): Promise<LinePair[]> {
  const limit = Math.min(a.length, b.length);
  let head = 0;
  while (head < limit && a[head] === b[head]) head++;
  let tail = 0;
  while (tail < limit - head && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  const middle = await diffLines(a.slice(head, a.length - tail), b.slice(head, b.length - tail));
  return [
    ...Array.from({ length: head }, (_, i): LinePair => [i, i]),
    ...middle.map(([i, j]): LinePair => [head + i, head + j]),
    ...Array.from({ length: tail }, (_, i): LinePair => [a.length - tail + i, b.length - tail + i]),
  ];
}

async function diffLines(a: readonly string[], b: readonly string[]): Promise<LinePair[]> {
  // A line that only one side has must have changed. Without those, most rewrites leave little to diff.
  const left = findIndexesIn(a, new Set(b));
  const right = findIndexesIn(b, new Set(a));
  if (left.length === 0) return [];
  const { diffArrays } = await import("diff");
  const changes = diffArrays(
    left.map((index) => a[index]),
    right.map((index) => b[index]),
    { maxEditLength: MAX_DISTANCE },
  );
  // If the diff gives up, lines can still be compared one to one where both sides have as many.
  if (!changes)
    return a.length === b.length ? left.flatMap((i) => (a[i] === b[i] ? [[i, i]] : [])) : [];
  const pairs: LinePair[] = [];
  let [i, j] = [0, 0];
  for (const { added, removed, count } of changes) {
    if (added) j += count;
    else if (removed) i += count;
    else for (let n = 0; n < count; n++) pairs.push([left[i++] ?? 0, right[j++] ?? 0]);
  }
  return pairs;
}

function findIndexesIn(lines: readonly string[], other: ReadonlySet<string>): number[] {
  return lines.flatMap((line, index) => (other.has(line) ? [index] : []));
}

/** The lines that an edit replaces, without the last line ending, whose end is on the next line. */
export function changedSpan(before: string, edit: TextEdit): Span {
  const ending = /\r?\n$/.exec(before.slice(Math.max(edit.start, edit.end - 2), edit.end));
  return { start: edit.start, end: edit.end - (ending?.[0].length ?? 0) };
}
