import { describe, expect, test } from "vitest";
import { expectDeclined, expectRewrite, run } from "./run-rule.js";

describe("a fix that would break its file is declined, and the others are made", () => {
  test.each([
    [
      "go($A);",
      "const t = make($A);",
      "go(1);\ngo(2);\n{ go(3); }\n",
      "const t = make(1);\ngo(2);\n{ const t = make(3); }\n",
      "declare `t` twice",
    ],
    [
      "var $A = $B",
      "let $A = $B",
      "function f(a) { var a = 1; var b = 2; }",
      "function f(a) { var a = 1; let b = 2; }",
      "declare `a` twice",
    ],
    [
      "f($A)",
      "await g($A)",
      "function a() { f(1); }\nasync function b() { f(2); }",
      "function a() { f(1); }\nasync function b() { await g(2); }",
      "syntax error",
    ],
    [
      "stop();",
      "break;",
      "stop();\nfor (;;) { stop(); }",
      "stop();\nfor (;;) { break; }",
      "syntax error",
    ],
    [
      "async function $F() { $$$B }",
      "function $F() { $$$B }",
      "async function a() { await x; }\nasync function b() { y; }",
      "async function a() { await x; }\nfunction b() { y; }",
      "syntax error",
    ],
  ])("%s → %s", async (code, replace, before, after, reason) => {
    expect(await run({ code, replace }, before, "a.mjs")).toMatchObject({
      text: after,
      declined: [expect.stringContaining(reason)],
    });
  });

  test("a redeclaration that was already there declines nothing", async () => {
    const { text } = await run({ code: "f($A)", replace: "g($A)" }, "let a = f(1); let a;");
    expect(text).toBe("let a = g(1); let a;");
  });

  test("a fix may not end a component's script", () =>
    expectDeclined("a.vue")("f()", 'g("</script>")', "<script>f()</script>", "end the script"));

  test("in Go, a name may not be declared twice", async () => {
    const inMain = (body: string) => `package main\n\nfunc main() {\n\t${body}\n}\n`;
    const rule = { code: "f($A)", replace: "t := g($A)", language: "go" };
    const { text, declined } = await run(rule, inMain("f(1)\n\tf(2)"), "a.go");
    expect([text, declined.length]).toEqual([inMain("t := g(1)\n\tf(2)"), 1]);
  });
});

describe("what only a compiler would reject is declined", () => {
  const IMPORT = ['const $A = require("$M")', 'import $A from "$M"'] as const;
  const EXPORT = ["module.exports = $A", "export default $A"] as const;
  test.each([
    ["a.ts", ...IMPORT, 'function f() { const a = require("a"); }', "top level"],
    ["a.ts", ...EXPORT, "if (a) module.exports = 1;", "top level"],
    ["a.ts", ...EXPORT, "export default 1; module.exports = 2;", "one default export"],
    ["a.ts", "f();", "const { t } = g();", 'import t from "t"; f();', "declare `t` twice"],
    ["a.mjs", "f($A)", "return $A", "f(1);", "within a function"],
    ["a.js", "f($A)", "return $A", "class A { static { f(1); } }", "static block"],
    ["a.js", "f($A)", "await $A", "function g() { return f(a || b); }", "await"],
    ["a.js", "function $F($$$P) {}", "const $F = ($$$P) => {}", "function f(a, a) {}", "twice"],
    ["a.cjs", "__dirname", "import.meta.dirname", "f(__dirname);", "import.meta"],
    ["a.js", "f();", "const t = 1;", "const t = 0; f(); function g(a: ?string) {}", "`t` twice"],
  ])("in %s, %s → %s on %j", (path, ...rest) => expectDeclined(path)(...rest));

  test.each([
    ["f($$$A)", "g($$$A, k=1)", "f(u, k=2)", "`k` is repeated"],
    ["f($$$A)", "g(k=1, $$$A)", "f(a)", "positional argument follows"],
    ["old", "new", "def f(old, new): pass", "`new` twice"],
    ["def f($A, $B): pass", "def f($B, $A): pass", "def f(a, b=1): pass", "without a default"],
    ["f($A)", "await $A", "async def a():\n  def b():\n    f(1)", "async function"],
    ["async def $F():\n  $$$B", "def $F():\n  $$$B", "async def a():\n  await b", "async function"],
    ["f($A)", "return $A", "class A:\n  f(1)", "outside a function"],
    ["f()", "break", "for a in b: pass\nelse:\n  f()", "outside a loop"],
    ["OLD", "a.b", "from m import OLD", "only a name"],
    ["OLD", "a.b", "try: pass\nexcept E as OLD: pass", "only a name"],
  ])("in Python, %j → %j on %j", expectDeclined("a.py", "python"));

  test.each([
    ["c.Name", "c.GetName()", 'c.Name = "a"', "assigned to"],
    ["c.Name", "c.GetName()", "c.Name++", "assigned to"],
    ["c.Name", "c.GetName()", "g(&c.Name)", "no address"],
    ["ptr($A)", "&$A", "x = ptr(a + b)", "no address"],
    ["ptr($A)", "&$A", "x = ptr(^a)", "no address"],
    ["ptr($A)", "&$A", 'x = ptr("a")', "no address"],
    ["old($$$A)", "fresh($$$A, o)", "old(a...)", "argument"],
    ["old($A)", "var t = g($A)", "t := 1\n\told(1)", "`t` twice"],
    ["old($A)", "p := g($A)", "old(1)", "`p` twice"],
    ["id($A)", "$A", "defer id(g)", "takes a call"],
  ])("in Go, %s → %s on %j", (code, replace, body, reason) =>
    expectDeclined("a.go", "go")(
      code,
      replace,
      `package m\nfunc f(p int) {\n\t${body}\n}\n`,
      reason,
    ),
  );

  test.each([
    ["a.js", "f($A)", "return $A", "f(1);", "return 1;"],
    ["a.js", "f($A)", "g($A)", "with (a) f(010);", "with (a) g(010);"],
    [
      "a.ts",
      "f();",
      "const T = 1;",
      'import type T from "t"; f();',
      'import type T from "t"; const T = 1;',
    ],
    ["a.py", "f($A)", "await $A", "async def a():\n  f(b)", "async def a():\n  await b"],
    ["a.py", "f($A)", "g($A)", "await f(1)", "await g(1)"],
    [
      "a.go",
      "f()",
      "a, b := g()",
      "package m\nfunc h(a int) {\n\tf()\n}\n",
      "package m\nfunc h(a int) {\n\ta, b := g()\n}\n",
    ],
  ])("but in %s, %s → %s on %j is fine", (path, ...rest) =>
    expectRewrite(path, /py|go/.exec(path)?.[0])(...rest),
  );
});
