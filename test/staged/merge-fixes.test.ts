import fc from "fast-check";
import { expect, it } from "vitest";
import { mergeFixes } from "../../src/apply/staged/merge-fixes.js";
import { applyEdits, trimEdit } from "../../src/text/edits.js";
import { composeRanges } from "../../src/text/diff/changed-ranges.js";

type Fix = readonly [pattern: RegExp, replacement: string];

/** The working copy, after a fix to the staged text has been merged into it. */
function merged(staged: string, [pattern, replacement]: Fix, working: string) {
  const edits = [...staged.matchAll(pattern)].map(({ index, 0: found }) =>
    trimEdit(staged, { start: index, end: index + found.length, text: replacement }),
  );
  const [fixed, ranges] = [applyEdits(staged, edits), composeRanges([], edits)];
  return mergeFixes({ staged, fixed, ranges, violations: [] }, working);
}

const SWAP: Fix = [/old/g, "new"];
const BEFORE: Fix = [/go\(\)/g, "pre()\ngo()"];
const AFTER: Fix = [/go\(\)/g, "go()\npost()"];
const JOIN: Fix = [/a\(\n1\)/g, "b(1)"];
const SQUEEZE: Fix = [/\n\n\n/g, "\n\n"];

it.each<[string, string, Fix, string, string]>([
  [
    "one of several like lines",
    "old\nx\nold\nx\nold\n",
    SWAP,
    "old\nx\nold!\nx\nold\n",
    "new\nx\nold!\nx\nnew\n",
  ],
  [
    "a like line that is unstaged",
    "a\nold\nb\n",
    SWAP,
    "old\na\nold\nb\nold\n",
    "old\na\nnew\nb\nold\n",
  ],
  ["mixed endings", "old\nold\n", SWAP, "old\r\nold\nmine", "new\r\nnew\nmine"],
  ["lines joined", "a(\n1)\n", JOIN, "mine\r\na(\r\n1)\r\n", "mine\r\nb(1)\r\n"],
  ["lines to join, one changed", "a(\n1)\n", JOIN, "a(\n2)\n", "a(\n2)\n"],
  ["lines to join, parted", "a(\n1)\n", JOIN, "a(\n0,\n1)\n", "a(\n0,\n1)\n"],
  ["a new line above its own", "a\ngo()\n", BEFORE, "a\nmine\ngo()\n", "a\nmine\npre()\ngo()\n"],
  ["a new line whose own is gone", "a\ngo()\nb\n", BEFORE, "a\nb\n", "a\nb\n"],
  ["a new line above, made already", "a\ngo()\n", BEFORE, "A\npre()\ngo()\n", "A\npre()\ngo()\n"],
  [
    "a new line below, made already",
    "go()\n",
    AFTER,
    "go()\npost()\nmine\n",
    "go()\npost()\nmine\n",
  ],
  ["a blank line to drop", "a\n\n\nb\n", SQUEEZE, "A\n\n\nb\n", "A\n\nb\n"],
  ["a blank line, dropped already", "a\n\n\nb\n", SQUEEZE, "A\n\nb\n", "A\n\nb\n"],
  ["like lines to drop, one gone", "a\nx\nx\n", [/x\n/g, ""], "a\nx\n", "a\n"],
  ["a last line that grows", "a\ngo()", AFTER, "a\r\ngo()", "a\r\ngo()\r\npost()"],
  ["a last line that is no longer last", "old", SWAP, "old\nmine", "new\nmine"],
  ["a final newline added", "a\nb", [/b$/g, "b\n"], "a\r\nb", "a\r\nb\r\n"],
  ["a final newline dropped", "a\n", [/\n$/g, ""], "a\r\n", "a"],
  ["a final newline that is no longer final", "a\n", [/\n$/g, ""], "a\nmine\n", "a\nmine\n"],
  ["a final newline that the user dropped", "old\n", SWAP, "old", "new"],
  ["a fix to the endings", "a\r\nb\r\n", [/\r/g, ""], "a\r\nmine\r\nb\r\n", "a\nmine\r\nb\n"],
])("%s", async (_, staged, fix, working, expected) => {
  expect(await merged(staged, fix, working)).toBe(expected);
});

const FIXES: Fix[] = [
  SWAP,
  [/old/g, "one\ntwo"],
  [/old/g, "pre\nold"],
  [/old/g, "old\npost"],
  [/old\n/g, ""],
];
const anyFix = fc.constantFrom(...FIXES, [/old\nx/g, "joined"] as Fix);
const ending = fc.constantFrom("\n", "\r\n");
const lines = fc.array(fc.constantFrom("old", "old", "x", ""), { maxLength: 12 });
const SEEDED = { seed: 3, numRuns: 1000 };

it("keeps the user's lines byte for byte and in order, among repeated lines", async () => {
  const touch = fc.constantFrom("keep", "keep", "change", "drop", "add");
  const touches = fc.array(fc.tuple(touch, ending), { minLength: 12, maxLength: 12 });
  const property = fc.asyncProperty(lines, touches, anyFix, async (own, done, fix) => {
    const working = own.map((line, at) => {
      const [how, end] = done[at]!;
      const mine = `${line} mine ${at}${end}`;
      return { keep: line + end, change: mine, drop: "", add: line + end + mine }[how];
    });
    const theirs = (text: string) => text.split(/(?<=\n)/).filter((one) => one.includes("mine"));
    const result = await merged(own.map((line) => `${line}\n`).join(""), fix, working.join(""));
    expect(theirs(result)).toEqual(theirs(working.join("")));
  });
  await fc.assert(property, SEEDED);
});

it("merges every fix once, in the working copy's endings, when other lines were changed", async () => {
  const frame = fc.constantFrom("top\n|", "|\nbottom", "TOP\n|\nbottom\n");
  const property = fc.asyncProperty(lines, anyFix, frame, ending, async (own, fix, around, end) => {
    const body = ["first", ...own, "last"].join("\n");
    const onDisk = (text: string) => around.replace("|", text).replaceAll("\n", end);
    const expected = onDisk(body.replace(...fix));
    expect(await merged(body, fix, onDisk(body))).toBe(expected);
    expect(await merged(body, fix, expected)).toBe(expected);
  });
  await fc.assert(property, SEEDED);
});
