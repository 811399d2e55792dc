import { describe, expect, test } from "vitest";
import { expectDeclined, expectRewrite, run } from "./run-rule.js";

describe("items after a variadic are the last of their list", () => {
  test.each([
    ["f($$$A, $B)", "g($B, $$$A)", "f(1, 2, 3); f(1); f()", "g(3, 1, 2); g(1); f()"],
    ["f($$$A, $B)", "g($B, $$$A)", "f(f(1, 2), /* c */ 3,)", "g(/* c */ 3, g(2, 1))"],
    ["f($X, $$$A, $B)", "g($B, [$$$A], $X)", "f(1); f(1, 2)", "f(1); g(2, [], 1)"],
    ["f($$$A, $B, $B)", "g($$$A, $B)", "f(1, 2, 2); f(1, 1, 2)", "g(1, 2); f(1, 1, 2)"],
    ["f($$$A, { a: $B })", "g($$$A, $B)", "f({ a: 1 }, { a: 2 })", "g({ a: 1 }, 2)"],
    ["f([$$$A, $B], h($$$C, $D))", "g($B, $D)", "f([1, 2], h(3, 4))", "g(2, 4)"],
    ["f($$$A, $B) + g($$$A)", "$B", "f(1, 2) + g(1, 2)", "f(1, 2) + g(1, 2)"],
  ])("%s → %s on %s", expectRewrite());

  test("in the surroundings of a match too", async () => {
    const code = { kind: "identifier", inside: { pattern: "f($$$A, $B)" } };
    expect((await run({ code, replace: "g($$$A)" }, "f(1, 2, 3)")).text).toBe("g(1, 2)(1, 2, 3)");
  });
});

describe("a comment hides no match", () => {
  test.each([
    ["oldFn($A)", "newFn($A)", "oldFn /* c */ (1)", "newFn /* c */ (1)"],
    ["f({ a: $B })", "g({ a: $B })", "f({ // é😀\r\n  a: 1,\r\n})", "g({ // é😀\r\n  a: 1,\r\n})"],
    ["f([$A])", "g([$A])", "f([f(/* c */ [1])])", "g([g(/* c */ [1])])"],
    ["f([1])", "g([1])", "f(/* c */ [2])", "f(/* c */ [2])"],
  ])("%s → %s on %j", expectRewrite());

  test("one with no place to go is reported", () =>
    expectDeclined()("$A.at($B) !== -1", "$A.has($B)", "a.at(b) !== /* c */ -1", "comment"));

  test("constraints still hold", async () => {
    const rule = { code: "f([$A])", where: { A: "^1$" } };
    expect((await run(rule, "f(/* c */ [1]); f(/* c */ [2])")).found).toEqual(["f(/* c */ [1])"]);
  });
});
