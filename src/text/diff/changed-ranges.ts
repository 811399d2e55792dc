import type { Span, TextEdit } from "../edits.js";
import { countAtMost } from "../lines.js";

/** A span of the original text, and the span of the edited text that replaced it. */
export interface ChangedRange extends Span {
  readonly newStart: number;
  readonly newEnd: number;
}

/** Adds further edits, made to the edited text, to the ranges. Ranges that overlap are merged. */
export function composeRanges(
  ranges: readonly ChangedRange[],
  edits: readonly TextEdit[],
): ChangedRange[] {
  const composed: ChangedRange[] = [];
  let [r, e] = [0, 0];
  // How far the ranges and the edits consumed so far have each shifted the text after them.
  let [rangeShift, editShift] = [0, 0];
  while (r < ranges.length || e < edits.length) {
    const from = Math.min(ranges[r]?.newStart ?? Infinity, edits[e]?.start ?? Infinity);
    const [start, newStart] = [from - rangeShift, from + editShift];
    let to = from;
    for (let limit = from + 1; ; limit = to) {
      const [range, edit] = [ranges[r], edits[e]];
      if (range && range.newStart < limit) {
        to = Math.max(to, range.newEnd);
        rangeShift = range.newEnd - range.end;
        r++;
      } else if (edit && edit.start < limit) {
        to = Math.max(to, edit.end);
        editShift += edit.text.length - (edit.end - edit.start);
        e++;
      } else break;
    }
    composed.push({ start, end: to - rangeShift, newStart, newEnd: to + editShift });
  }
  return composed;
}

export function mapSpanToOriginal(ranges: readonly ChangedRange[], span: Span): Span {
  return mapSpan(ranges, span, ["newStart", "newEnd"], ["start", "end"]);
}

export function mapSpanToEdited(ranges: readonly ChangedRange[], span: Span): Span {
  return mapSpan(ranges, span, ["start", "end"], ["newStart", "newEnd"]);
}

type SpanKeys = readonly [keyof ChangedRange, keyof ChangedRange];

function mapSpan(ranges: readonly ChangedRange[], span: Span, from: SpanKeys, to: SpanKeys): Span {
  if (ranges.length === 0) return span;
  const map = (offset: number, edge: 0 | 1): number => {
    const range = ranges[countAtMost(ranges, offset - edge, (item) => item[from[0]]) - 1];
    if (!range) return offset;
    return offset < range[from[1]] ? range[to[edge]] : offset - range[from[1]] + range[to[1]];
  };
  const start = map(span.start, 0);
  return { start, end: Math.max(start, map(span.end, 1)) };
}
