import { describe, expect, test } from "vitest";
import { compile, expectRewrite, run } from "./run-rule.js";

describe("a capture in a string", () => {
  test("takes escapes, and nothing at all", () =>
    expectRewrite()('t("$A")', 'u("$A")', 't("a\\nb"); t(""); t(a)', 'u("a\\nb"); u(""); t(a)'));

  test("is tested by `where` as one text", async () => {
    const rule = { code: 't("$A")', where: { A: "^$|b$" } };
    const { found } = await run(rule, 't("a\\nb"); t("b\\na"); t(""); t("b")');
    expect(found).toEqual(['t("a\\nb")', 't("")', 't("b")']);
  });
});

test("a name matches in a shorthand property, which keeps its key", () =>
  expectRewrite()(
    "DEBUG",
    "flags.debug",
    "f({ DEBUG }, a.DEBUG)",
    "f({ DEBUG: flags.debug }, a.DEBUG)",
  ));

test.each([
  ["any($$$A)", "some($$$A)", "any(i for i in y)", "some(i for i in y)"],
  ["list($A)", "f($A, 1)", "list(i for i in y)", "f((i for i in y), 1)"],
])("%s → %s takes Python's bare generator for an argument", expectRewrite("a.py", "python"));

test("a Go name is found under `has`", async () => {
  const code = { pattern: "dial($$$A)", not: { has: { pattern: "ctx", stopBy: "end" } } };
  const source = "package p\nfunc f() {\n\tdial(ctx, 1)\n\tdial(2)\n}\n";
  expect((await run({ code, language: "go" }, source, "a.go")).found).toEqual(["dial(2)"]);
});

describe("a part of a rule that one grammar lacks", () => {
  test.each([
    [{ any: [{ pattern: "old($A)" }, { pattern: "<Old a={$A} />" }] }],
    [{ any: [{ pattern: "old($A)" }, { pattern: "$A as Old" }] }],
    [{ any: [{ pattern: "old($A)" }, { kind: "jsx_attribute" }] }],
    [{ pattern: "old($A)", not: { inside: { kind: "jsx_expression", stopBy: "end" } } }],
    [{ pattern: "old($A)", not: { inside: { kind: "type_assertion" } } }],
  ])("leaves the rest of %j at work in every file", async (code) => {
    for (const path of ["a.ts", "a.tsx", "a.js"])
      expect((await run({ code }, "old(1);", path)).found, path).toEqual(["old(1)"]);
  });

  test("is an error if every grammar lacks it", async () => {
    const code = { any: [{ pattern: "old($A)" }, { kind: "no_such_kind" }] };
    await expect(compile({ code })).rejects.toThrow("no_such_kind");
  });
});

test.each([
  [
    "old",
    "fresh",
    "const { old } = a; f({ old });",
    "const { old: fresh } = a; f({ old: fresh });",
  ],
  ["JSX.Element", "React.JSX.Element", "let a: JSX.Element[];", "let a: React.JSX.Element[];"],
  ["jest.Mock", "Mock", "a as jest.Mock<T>; a.jest.Mock;", "a as Mock<T>; a.jest.Mock;"],
])("%s also matches where the grammar gives it another kind", expectRewrite());

test("a Python subscript matches in an annotation", () =>
  expectRewrite("a.py", "python")(
    "Optional[$T]",
    "$T | None",
    "def f(a: Optional[int]) -> List[Optional[List[str]]]: pass",
    "def f(a: int | None) -> List[List[str] | None]: pass",
  ));
