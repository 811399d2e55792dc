import { expect, test } from "vitest";
import { run } from "./run-rule.js";

const nest = (open: string, inner: string, close: string, times: number) =>
  open.repeat(times) + inner + close.repeat(times);
const rename = { code: "f($A)", replace: "g($A)" };
const stairs = (depth: number) =>
  `${Array.from({ length: depth }, (_, n) => `${" ".repeat(n)}if "a":\n`).join("")}${" ".repeat(depth)}f(1)\n`;

test.each([
  ["labels", nest("a: ", "b", "", 10_000)],
  ["keyword operators", nest("new ", "b", "", 20_000)],
  ["brackets among strings that hold others", nest('["]",', "b", "]", 10_000)],
])("a fix beside deep %s is made and checked", async (_name, deep) => {
  expect((await run(rename, `f(1); ${deep}`, "a.js")).text).toBe(`g(1); ${deep}`);
});

test.each([["$A == $A"], [{ pattern: "b", inside: { kind: "program", stopBy: "end" } }]])(
  "a rule that walks the tree, %j, skips a deep one",
  async (code) => {
    const deep = nest("[", "b", "]", 6000);
    expect(await run({ code }, `${deep} == ${deep}`)).toMatchObject({
      found: [],
      skipped: ["its syntax tree is over 5000 nodes deep"],
    });
  },
);

test("Python is searched up to the indentation that its parser can hold", async () => {
  const rule = { code: "f($A)", language: "python" };
  expect((await run(rule, stairs(299), "a.py")).found).toEqual(["f(1)"]);
  expect((await run(rule, stairs(600), "a.py")).skipped).toEqual([
    "it has over 300 levels of indentation",
  ]);
});

test("HTML is skipped for deep elements, and not for many that lack an end tag", async () => {
  const rule = { code: "<b>$A</b>", language: "html" };
  expect((await run(rule, nest("<div>", "<b>x</b>", "</div>", 2001), "a.html")).skipped).toEqual([
    "its elements nest over 2000 deep",
  ]);
  const rows = `<table>${"<tr><td>a<br><td><img/>".repeat(2001)}</table><b>x</b>`;
  expect((await run(rule, rows, "a.html")).found).toEqual(["<b>x</b>"]);
});

test("thousands of unclosed comments are skipped, and as many globs are not", async () => {
  expect((await run(rename, `f(1); ${"/* ".repeat(3000)}`)).skipped).toEqual([
    "it has a comment that never ends",
  ]);
  expect((await run(rename, `f(1); [${'"a/*",'.repeat(3000)}]`)).found).toEqual(["f(1)"]);
});
