import { countAtMost, findLineStarts, splitLines } from "../lines.js";
import type { ChangedRange } from "./changed-ranges.js";

/** Whole lines of a text, counted from 0, and the lines that take their place. */
export interface LineChange {
  readonly line: number;
  readonly removed: readonly string[];
  readonly added: readonly string[];
}

/** Widens changed ranges to whole lines, in linear time. Ranges that share a line become one. */
export function toLineChanges(
  before: string,
  after: string,
  ranges: readonly ChangedRange[],
): LineChange[] {
  const starts = findLineStarts(before);
  const blocks: Record<"line" | "start" | "end" | "newStart" | "shift", number>[] = [];
  for (const range of ranges) {
    const line = countAtMost(starts, range.start) - 1;
    const start = starts[line] ?? 0;
    const end = starts[countAtMost(starts, range.end)] ?? before.length;
    const endsWithLine = startsLine(before, range.end) && startsLine(after, range.newEnd);
    const ending = { end: endsWithLine ? range.end : end, shift: range.newEnd - range.end };
    const last = blocks.at(-1);
    // A block that reaches the end of the text may have no line ending to separate it from the next.
    if (last && (start < last.end || last.end === before.length)) Object.assign(last, ending);
    else blocks.push({ line, start, newStart: range.newStart - (range.start - start), ...ending });
  }
  return blocks.flatMap(({ line, start, end, newStart, shift }) => {
    const [removed, added] = [before.slice(start, end), after.slice(newStart, end + shift)];
    return removed === added
      ? []
      : [{ line, removed: splitLines(removed), added: splitLines(added) }];
  });
}

function startsLine(text: string, offset: number): boolean {
  return offset === 0 || text[offset - 1] === "\n";
}
