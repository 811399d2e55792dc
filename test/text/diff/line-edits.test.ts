import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits } from "../../../src/text/edits.js";
import { changedSpan, computeLineEdits } from "../../../src/text/diff/line-edits.js";

const lines = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => `${line(n)}\n`).join("");

test("a hunk with as many lines as before is split line by line", async () => {
  expect(await computeLineEdits("a\nb\nc\nd", "A\nB\nc\nx\ny")).toEqual([
    { start: 0, end: 2, text: "A\n" },
    { start: 2, end: 4, text: "B\n" },
    { start: 6, end: 7, text: "x\ny" },
  ]);
});

test("edits are sorted, cover whole lines and give the new text", async () => {
  const text = fc.string({ unit: fc.constantFrom("a\n", "b\n", "c", "\n", "\r\n", "\udce9") });
  const property = fc.asyncProperty(text, text, async (before, after) => {
    const edits = await computeLineEdits(before, after);
    expect(applyEdits(before, edits)).toBe(after);
    const isEdge = (at: number) => at === 0 || at === before.length || before[at - 1] === "\n";
    edits.forEach(({ start, end }, index) => {
      expect(start).toBeGreaterThanOrEqual(edits[index - 1]?.end ?? 0);
      expect(isEdge(start) && isEdge(end)).toBe(true);
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("thousands of scattered changes each keep their own edit", async () => {
  const after = lines(20_000, (n) => (n % 2 ? `${n}` : `new\nnew ${n}`));
  expect(await computeLineEdits(lines(20_000, String), after)).toHaveLength(10_000);
});

test("a reordering too large to search is one edit", async () => {
  const [before, after] = [lines(20_000, String), lines(19_999, (n) => `${19_999 - n}`)];
  expect(await computeLineEdits(before, after)).toEqual([
    { start: 0, end: before.length, text: after },
  ]);
});

test("the span of an edit stops before its line ending", () => {
  expect(changedSpan("a\r\nb\r\n", { start: 0, end: 3, text: "" })).toEqual({ start: 0, end: 1 });
  expect(changedSpan("a\r\nb\r\n", { start: 3, end: 3, text: "" })).toEqual({ start: 3, end: 3 });
});
