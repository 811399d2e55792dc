import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits, type TextEdit } from "../../../src/text/edits.js";
import { toLineChanges } from "../../../src/text/diff/line-changes.js";
import { splitLines } from "../../../src/text/lines.js";
import {
  type ChangedRange,
  composeRanges,
  mapSpanToEdited,
  mapSpanToOriginal,
} from "../../../src/text/diff/changed-ranges.js";
import { THOROUGH } from "../../apply/world.js";

const textOf = (maxLength: number) =>
  fc.string({ unit: fc.constantFrom("a", "b", "\n", "\n"), maxLength });
const round = fc.array(fc.tuple(fc.nat(4), fc.nat(3), textOf(3)), { maxLength: 4 });

/** A text, and what several rounds of sorted edits make of it. */
const history = fc.tuple(textOf(12), fc.array(round, { maxLength: 4 })).map(([before, rounds]) => {
  let after = before;
  let ranges: ChangedRange[] = [];
  for (const steps of rounds) {
    let end = 0;
    const edits = steps.map(([gap, length, text]): TextEdit => {
      const start = Math.min(end + gap, after.length);
      end = Math.min(start + length, after.length);
      return { start, end, text };
    });
    ranges = composeRanges(ranges, edits);
    after = applyEdits(after, edits);
  }
  return { before, after, ranges };
});
const runs = { seed: 7, numRuns: 2000 * THOROUGH };

test("composed ranges are in order, and all that lies between them is unchanged", () => {
  const property = fc.property(history, ({ before, after, ranges }) => {
    let [end, newEnd] = [0, 0];
    for (const range of ranges) {
      expect(end <= range.start && range.start <= range.end).toBe(true);
      expect(newEnd <= range.newStart && range.newStart <= range.newEnd).toBe(true);
      expect(after.slice(newEnd, range.newStart)).toBe(before.slice(end, range.start));
      ({ end, newEnd } = range);
    }
    expect(after.slice(newEnd)).toBe(before.slice(end));
  });
  fc.assert(property, runs);
});

test("line changes turn the old lines into the new lines", () => {
  const property = fc.property(history, ({ before, after, ranges }) => {
    const lines = splitLines(before);
    for (const { line, removed, added } of toLineChanges(before, after, ranges).reverse()) {
      expect(line).toBeLessThanOrEqual(lines.length);
      expect(lines.splice(line, removed.length, ...added)).toEqual(removed);
    }
    expect(lines).toEqual(splitLines(after));
  });
  fc.assert(property, runs);
});

test("a span is shifted past edits, and widened to an edit that it cuts", () => {
  // "one two three" becomes "1 two 33333333".
  const ranges = composeRanges(
    [],
    [
      { start: 0, end: 3, text: "1" },
      { start: 8, end: 13, text: "33333333" },
    ],
  );
  expect(mapSpanToEdited(ranges, { start: 4, end: 7 })).toEqual({ start: 2, end: 5 });
  expect(mapSpanToOriginal(ranges, { start: 2, end: 5 })).toEqual({ start: 4, end: 7 });
  expect(mapSpanToOriginal(ranges, { start: 3, end: 8 })).toEqual({ start: 5, end: 13 });
  expect(mapSpanToEdited(ranges, { start: 1, end: 2 })).toEqual({ start: 0, end: 1 });
});
