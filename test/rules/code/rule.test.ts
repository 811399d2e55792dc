import { toJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { codeKind } from "../../../src/rules/code/kind.js";
import type { CodeReplacer } from "../../../src/rules/code/types/code-rule.js";
import { compile, pass, run } from "./run-rule.js";

const rename = { code: "f($A)", replace: "g($A)" };

describe("what a rule may say", () => {
  test("without replace it is a ban", async () => {
    expect((await run({ code: "f($A)" }, "x; f(f(1))")).findings).toEqual([
      { start: 3, end: 10 },
      { start: 5, end: 9 },
    ]);
  });

  test("where takes a regex or a rule, by name with or without $", async () => {
    const rule = { code: "f($A, $B)", where: { $A: "^a", B: { kind: "number" } } };
    expect((await run(rule, "f(ab, 1); f(ba, 1); f(ab, c)")).found).toEqual(["f(ab, 1)"]);
  });

  test("where may capture for the replacement", async () => {
    const rule = { code: "f($A)", where: { A: { pattern: "$X + $Y" } }, replace: "$X * $Y" };
    expect((await run(rule, "f(a - b + c); f(d)")).text).toBe("(a - b) * c; f(d)");
  });

  test.each([
    [{ any: [{ pattern: "f($A)" }, { pattern: "h('x', $A)" }] }, 'f(1); h("x", 2)', "g(1); g(2)"],
    [
      { pattern: "f($A)", not: { inside: { kind: "arrow_function" } } },
      "f(1); () => f(2)",
      "g(1); () => f(2)",
    ],
    [
      {
        kind: "call_expression",
        has: { kind: "arguments", has: { pattern: "$A", kind: "number" } },
      },
      "h(1)",
      "g(1)",
    ],
    [{ pattern: { context: "x = f($A)", selector: "call_expression" } }, "f(1)", "g(1)"],
    [{ context: "x = f($A)", selector: "call_expression" }, "f(1)", "g(1)"],
    [{ rule: { matches: "call" }, utils: { call: { pattern: "f($A)" } } }, "f(1)", "g(1)"],
  ])("code may be the rule object %j", async (code, before, after) => {
    expect((await run({ code, replace: "g($A)" }, before)).text).toBe(after);
  });

  test("a capture that one branch lacks declines the fix", async () => {
    const code = { any: [{ pattern: "f($A)" }, { pattern: "f()" }] };
    const { text, declined } = await run({ code, replace: "g($A)" }, "f(); f(1)");
    expect([text, declined]).toEqual(["f(); g(1)", ["$A captured nothing in this match"]]);
  });

  test.each([
    [{ code: "f($A)", replace: "g($B)" }, "replace: uses $B, which the pattern never captures"],
    [{ code: "f($$$)", replace: "g($$$)" }, "replace: uses $$$,"],
    [{ code: { pattern: "f($A)", not: { has: { pattern: "$B" } } }, replace: "$B" }, "uses $B"],
    [{ code: "f($A" }, "code: is not a TypeScript pattern: it does not parse"],
    [{ code: "f(a b)" }, "it does not parse"],
    [{ code: "f(a b)", language: "python" }, "it does not parse"],
    [{ code: "a(); b()" }, "it holds several statements"],
    [{ code: { kind: "nope" } }, "Kind `nope` is invalid"],
    [{ code: { patern: "a" } }, "unknown field `patern`"],
    [{ code: "f($A)", where: { B: "x" } }, "where: the pattern never captures $B"],
    [{ code: "f($$$A)", where: { A: "x" } }, "where: only single captures"],
    [{ code: "f($A)", where: { A: "(" } }, "where: regex parse error"],
  ])("%j is a config error", async (rule, message) => {
    await expect(compile(rule)).rejects.toMatchObject({
      code: "config",
      message: expect.stringContaining(message),
    });
  });

  test("every key is described in the JSON Schema", () => {
    const { properties } = toJsonSchema(v.object(codeKind.keys), { errorMode: "ignore" });
    const description = expect.objectContaining({ description: expect.any(String) });
    expect(properties).toEqual({
      code: description,
      replace: description,
      where: description,
      language: description,
      given: description,
      using: description,
      globals: description,
    });
  });
});

describe("findings", () => {
  test("a nested match is a finding whose fix the outer one holds", async () => {
    expect((await run(rename, "f(f(1))")).findings).toEqual([
      { start: 0, end: 7, edits: [{ start: 0, end: 4, text: "g(g(" }], replacement: "g(g(1))" },
      { start: 2, end: 6, edits: [], replacement: "g(1)" },
    ]);
  });

  test.each([
    [0, "f(g(g(1)))"],
    [2, "g(f(g(1)))"],
    [4, "g(g(f(1)))"],
  ])("a match that is not wanted, at %i, is left out and left alone", async (start, after) => {
    const { text, findings } = await pass(
      await compile(rename),
      "f(f(f(1)))",
      "a.ts",
      (span) => span.start !== start,
    );
    expect([text, findings.length]).toEqual([after, 2]);
  });

  test("a match in a declined one is still fixed", async () => {
    const { text, declined } = await run(
      { code: "f($A, $B)", replace: "g($A)" },
      "f(f(1, 2), /* c */ 3)",
    );
    expect([text, declined.length]).toEqual(["f(g(1), /* c */ 3)", 1]);
  });

  test("a match that its fix would not change is no finding", async () => {
    const { text, found } = await run(
      { code: "f($A, 'a')", replace: "f($A, 'a')" },
      `f(f(1, "a"), 'a');`,
    );
    expect([text, found]).toEqual([`f(f(1, 'a'), 'a');`, ['f(1, "a")']]);
  });

  test("bytes of an unknown encoding survive", async () => {
    expect(
      (await run({ code: "f($A, $B)", replace: "g($B, $A)" }, "f('\udce9', '\udcff')")).text,
    ).toBe("g('\udcff', '\udce9')");
  });
});

describe("a function as replace", () => {
  test("gets the match, inside out, and its result gets parentheses", async () => {
    const calls: unknown[] = [];
    const replace: CodeReplacer = (match) => (calls.push(match), `${match.captures.A} + 1`);
    expect((await run({ code: "f($A)", replace }, "f(f(a)) * 2")).text).toBe("(a + 1 + 1) * 2");
    expect(calls).toEqual([
      { text: "f(a)", path: "a.ts", captures: { A: "a" } },
      { text: "f(a + 1)", path: "a.ts", captures: { A: "a + 1" } },
    ]);
  });

  test("leaves a match alone by returning its text", async () => {
    expect((await run({ code: "f($A)", replace: ({ text }) => text }, "f(1)")).findings).toEqual(
      [],
    );
  });

  test("keeps one semicolon and the file's line endings", async () => {
    const replace: CodeReplacer = ({ text }) => `a();\n${text.replace("var", "let")}`;
    expect((await run({ code: "var $A = $B", replace }, "var x = 1;\r\n")).text).toBe(
      "a();\r\nlet x = 1;\r\n",
    );
  });

  test("cannot drop a comment or uncaptured code", async () => {
    const { declined } = await run(
      { code: "if ($C) $S", replace: () => "g();" },
      "if (/* c */ a) b(); if (a) b(); else c();",
    );
    expect(declined).toEqual([
      expect.stringContaining("`/* c */`"),
      expect.stringContaining("`else c();`"),
    ]);
  });

  test("must return a string", async () => {
    await expect(run({ code: "f($A)", replace: () => 1 as never }, "f(1)")).rejects.toThrow(
      "returned number on a.ts",
    );
  });
});

describe("syntax errors", () => {
  test.each([
    ["g($A", "a();\nx = f(1);\nb();\n"],
    ["$A ?? b || c", "a();\nx = f(1);\nb();\n"],
    ["g($A))", "a();\nx = f(1);\nb();\n"],
    ["g($A", "const = ;\nx = f(1);\nb();\n"],
  ])("%j on %j names the rule and the place", async (replace, source) => {
    await expect(run({ code: "f($A)", replace }, source)).rejects.toMatchObject({
      code: "rule",
      message: expect.stringMatching(/^rule "the-rule" would leave a syntax error at a\.ts:2:\d+$/),
    });
  });

  test.each([
    "f(1);\nconst = ;\nf(2);\n",
    "f(() => { let a b; });\n",
    "export type * from './a';\nf(1);\n",
    "f(1);\nfunction broken() {\n  f(2);\n",
  ])("matches beside an old error are fixed in %j", async (source) => {
    const { text, skipped } = await run(rename, source);
    expect([text, skipped]).toEqual([source.replaceAll("f(", "g("), []]);
  });

  test("valid code that the grammar lacks is no new error", async () => {
    const rule = { code: "const $A = $B", replace: "let $A = $B" };
    expect((await run(rule, "const as = a.b(c)\n")).text).toBe("let as = a.b(c)\n");
  });

  test.each(["f(a < typeof a, -a)", "f(a < typeof a, typeof a)"])(
    "%s, in which the grammar sees an error, is found",
    async (source) => {
      expect(await run({ code: "f($A, $B)" }, source)).toMatchObject({
        found: [source],
        skipped: [],
      });
    },
  );

  test("a match in an error is not lost", async () => {
    const { text, skipped, declined } = await run(rename, "f(1);\nf(2, {");
    expect([text, declined]).toEqual(["g(1);\nf(2, {", []]);
    expect(skipped).toEqual(["the code at a.ts:2:1 does not parse, and may hold a match"]);
    expect((await run(rename, "x = [f(1), {")).declined).toEqual([
      "it lies in code that does not parse",
    ]);
  });
});

describe("size", () => {
  const depth = 2000;
  test("a chain too long for a recursive parser is still verified", async () => {
    const chain = "a ? b : ".repeat(12_000);
    expect((await run(rename, `f(1); ${chain}c`)).text).toBe(`g(1); ${chain}c`);
  });

  test.each([
    ["nesting", (name: string) => `${name}(`.repeat(depth) + "1" + ")".repeat(depth)],
    ["a sum", (name: string) => `${name}(1) + `.repeat(depth) + "1"],
    ["a chain", (name: string) => "a" + `.b(${name}(1))`.repeat(depth)],
  ])("%s thousands deep is fixed in one pass", async (_name, source) => {
    const { text, findings } = await run(rename, source("f"));
    expect(text).toBe(source("g"));
    expect(findings).toHaveLength(depth);
  });
});
