import type { Span, TextEdit } from "./edits.js";
import { countAtMost } from "./lines.js";

/** A stretch of the first text, and the stretch of the edited text that took its place. */
export interface ChangedRange extends Span {
  readonly newStart: number;
  readonly newEnd: number;
}

/** Folds more edits, made to the edited text, into the ranges. Ranges that overlap become one. */
export function composeRanges(
  ranges: readonly ChangedRange[],
  edits: readonly TextEdit[],
): ChangedRange[] {
  const composed: ChangedRange[] = [];
  let [r, e] = [0, 0];
  // How far the ranges, and the edits, that were taken so far have pushed later text.
  let [rangeShift, editShift] = [0, 0];
  while (r < ranges.length || e < edits.length) {
    const from = Math.min(ranges[r]?.newStart ?? Infinity, edits[e]?.start ?? Infinity);
    const [start, newStart] = [from - rangeShift, from + editShift];
    let to = from;
    for (let first = true; ; first = false) {
      const [range, edit] = [ranges[r], edits[e]];
      const reach = first ? to + 1 : to;
      if (range && range.newStart < reach) {
        to = Math.max(to, range.newEnd);
        rangeShift = range.newEnd - range.end;
        r++;
      } else if (edit && edit.start < reach) {
        to = Math.max(to, edit.end);
        editShift += edit.text.length - (edit.end - edit.start);
        e++;
      } else break;
    }
    composed.push({ start, end: to - rangeShift, newStart, newEnd: to + editShift });
  }
  return composed;
}

/** The stretch of the first text from which a stretch of the edited text came. */
export function mapSpanToOriginal(ranges: readonly ChangedRange[], span: Span): Span {
  return mapSpan(ranges, span, ["newStart", "newEnd"], ["start", "end"]);
}

/** Where a stretch of the first text lies in the edited text. */
export function mapSpanToEdited(ranges: readonly ChangedRange[], span: Span): Span {
  return mapSpan(ranges, span, ["start", "end"], ["newStart", "newEnd"]);
}

type Side = readonly [keyof ChangedRange, keyof ChangedRange];

function mapSpan(ranges: readonly ChangedRange[], span: Span, from: Side, to: Side): Span {
  if (ranges.length === 0) return span;
  const map = (offset: number, edge: 0 | 1): number => {
    const range = ranges[countAtMost(ranges, offset - edge, (one) => one[from[0]]) - 1];
    if (!range) return offset;
    return offset < range[from[1]] ? range[to[edge]] : offset - range[from[1]] + range[to[1]];
  };
  const start = map(span.start, 0);
  return { start, end: Math.max(start, map(span.end, 1)) };
}
