import { describe, expect, test } from "vitest";
import { expectRewrite, run } from "../run-rule.js";

describe("code that ast-grep's grammar groups wrongly", () => {
  test.each([
    ...["await ", "!", "1 + ", "void ", "typeof ", "a && "].map((before) => [
      "api.get<$T>($$$A)",
      "http.get<$T>($$$A)",
      `x = ${before}api.get<U>(p);`,
      `x = ${before}http.get<U>(p);`,
    ]),
    ["await get<$T>($A)", "read<$T>($A)", "x = await get<U>(p);", "x = read<U>(p);"],
    ["await $A", "wait($A)", "x = await get<U>(p);", "x = wait(get<U>(p));"],
    ["$A + $B", "sum($A, $B)", "x = a + b!.c;", "x = sum(a, b!.c);"],
    ["$A.length", "size($A)", "x = 1 + a!.length;", "x = 1 + size(a!);"],
    ["$A.json()", "parse($A)", "x = await (a || b).json();", "x = await parse((a || b));"],
    ["await $A", "wait($A)", "x = await [a];", "x = wait([a]);"],
    ["new $C<$T>($A)", "make($C, $A)", "x = new new A(a)<T>(b);", "x = make(new A(a), b);"],
    ["$A!", "must($A)", "x = a + b!.c;", "x = a + must(b).c;"],
    ["$A < $B", "lt($A, $B)", "f(a < typeof b, -c);", "f(lt(a, typeof b), -c);"],
    ["`${$A}px`", "px($A)", "x = `${n}px`; y = `${n}em`;", "x = px(n); y = `${n}em`;"],
  ])("%s → %s on %s", expectRewrite());

  test.each(["await $A", "$A = $B", "const $A = $B"])(
    "%s does not match `await using`",
    async (code) => {
      expect(await run({ code }, "await using a = b();\nusing c = d; const e;")).toMatchObject({
        found: [],
        skipped: [],
      });
    },
  );

  test("is not matched by what the grammar took it for", async () => {
    expect(
      (await run({ code: "$F<$T>($A)", where: { F: "^await" } }, "await f<U>(p)")).found,
    ).toEqual([]);
  });
});

test.each([
  "interface F {\n  <T>(a: T): void\n  <U>(b: U, c: U): void\n}",
  'const m = load<typeof import("./m")>();',
  'let a: import("m").B<1>[];',
  "export type * as t from './a';",
  "import defer * as d from './a';",
  "export { a } from './a' with { type: 'json' };",
  "interface I<in out T> { a: T }",
  "class A { static accessor b = 1; declare readonly c: 1; static [k: string]: 1 }",
  "class A extends /[/*]/.constructor {}",
  "type T = [symbol: string, unique?: 1];",
  "const using = 1, as = satisfies;",
  "for (using r of all) {}",
  "tag<T>`\\unicode`;",
  "export default function (a: 1): void;",
  "const a = 1; export { a as function, a as new };",
  "type T<A extends string> = `\\`${A}\\``;",
  "type T = `\\`a\\``;",
  "declare const m: ({ a }?: B, [c]?: D) => E;",
  "[(a as any).b, c!] = d;",
])("%j is valid, so a match in and after it is fixed", async (valid) => {
  const source = `f(0);\n${valid}\nf(1); /* c */\n`;
  // With no word to look for, the rule has the whole file parsed.
  const rule = { code: "$F($N)", where: { N: { kind: "number" } }, replace: "$F($N, 2)" };
  expect(await run(rule, source)).toMatchObject({
    text: `f(0, 2);\n${valid}\nf(1, 2); /* c */\n`,
    skipped: [],
  });
});

test.each(["<p>Q & A {f(1)}</p>", '<a href="?a&b" c={f(1)} />', "<p>it's // {f(1)}</p>"])(
  "%s is valid JSX",
  (source) => expectRewrite("a.jsx")("f($A)", "g($A)", source, source.replace("f(", "g(")),
);

test.each([
  ["$D.keys()", "$D", "x = [*d.keys()]", "x = [*d]"],
  ["$D.keys()", "list($D)", "x = {*d.keys()}", "x = {*list(d)}"],
  ["f($A)", "g($A)", "x = [*f(a)[0]]", "x = [*g(a)[0]]"],
  ["[$$$A]", "g($$$A)", "x = [*a.b]", "x = g(*a.b)"],
])("Python's star takes all that follows it: %s → %s on %s", expectRewrite("a.py", "python"));
