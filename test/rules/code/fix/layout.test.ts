import { describe, expect, test } from "vitest";
import { expectDeclined, expectRewrite, run } from "../run-rule.js";

describe("statements", () => {
  test.each([
    ["size($A)", "$A.length", "n = 1\nsize(a ?? b)", "n = 1\n;(a ?? b).length"],
    [
      "size($A)",
      "$A.length",
      "n = 1;\nsize([a])\nif (n) size([a])",
      "n = 1;\n[a].length\nif (n) [a].length",
    ],
    [
      "size($A)",
      "$A.length",
      "if (n) {}\nsize([a])\nsize(`a`)",
      "if (n) {}\n[a].length\n;`a`.length",
    ],
    ["$A++", "next($A)", "a++\n++b", "next(a)\n++b"],
    ["go($A);", "pre(); go2($A);", "if (x) go(1);", "if (x) { pre(); go2(1); }"],
    [
      "go($A)",
      "pre(); go2($A)",
      "while (x) go(1); go(2);",
      "while (x) { pre(); go2(1); } pre(); go2(2);",
    ],
    [
      "go($A);",
      "pre();\ngo2($A);",
      "{\n\tif (x) go(1);\n}",
      "{\n\tif (x) {\n\t\tpre();\n\t\tgo2(1);\n\t}\n}",
    ],
    [
      "go($A);",
      "if (on) go2($A);",
      "if (x) go(1); else go(2);",
      "if (x) { if (on) go2(1); } else if (on) go2(2);",
    ],
    ["go($A);", "const v = $A;", "if (x) go(1);", "if (x) { const v = 1; }"],
    ["go($A);", "go2($A);", "go(1)\nx = go(2)\n", "go2(1);\nx = go(2)\n"],
    ["go($A);", "if ($A) { a() }", "go(1); b()", "if (1) { a() } b()"],
    [
      "return;",
      "return null;",
      "function f() { if (a) return\n return 1 }",
      "function f() { if (a) return null;\n return 1 }",
    ],
    [
      "var $A = $B",
      "let $A = $B",
      "var a = 1; for (var i = 0; ; );",
      "let a = 1; for (let i = 0; ; );",
    ],
    ["if ($C) $S", "when($C, () => { $S })", "if (x) a();", "when(x, () => { a(); })"],
    ["if ($C) $S", "when($C, () => { $S })", "if (x) a(); b()", "when(x, () => { a(); }); b()"],
    [
      "if ($C) $S",
      "when($C, () => { $S })",
      "if (x) a();\n[b] = c",
      "when(x, () => { a(); });\n[b] = c",
    ],
    [
      "if ($C) { $$$B }",
      "if (!$C) $$$B",
      "if (a) { b(); c() } if (a) {}",
      "if (!a) { b(); c() } if (!a) {}",
    ],
    [
      "run(() => { $$$B })",
      "$$$B; done()",
      "run(() => { a() }); run(() => { b(); }); run(() => {});",
      "a(); done(); b(); done(); done();",
    ],
    [
      "run(() => { $$$B })",
      "go(() => { $$$B done() })",
      "run(() => { a() })",
      "go(() => { a(); done() })",
    ],
    ["f($A)", "pre()\n$A.x", "f(a + b)", "pre()\n;(a + b).x"],
    ["f($A)", "g($A) // check", "f(1);\nh(f(2), 3);\n", "g(1); // check\nh(g(2), // check\n 3);\n"],
  ])("%s → %s on %j", expectRewrite());
});

describe("variadic captures", () => {
  test.each([
    [
      "send($$$A)",
      "post($$$A, opts)",
      "send(); send(x,); send(x, y)",
      "post(opts); post(x, opts); post(x, y, opts)",
    ],
    ["send($$$A)", "post(url, $$$A)", "send(); send(...x)", "post(url); post(url, ...x)"],
    [
      "function ($$$P) { $$$B }",
      "($$$P) => { $$$B }",
      "x = a || function () {}",
      "x = a || (() => {})",
    ],
    ["send($$$A)", "post(a, $$$A, b)", "send()", "post(a, b)"],
    ["log($A, $$$R)", "info($$$R, $A)", "log(1); log(1, 2)", "info(1); info(2, 1)"],
    ["x = { $$$A }", "x = { $$$A, b }", "x = {}; x = { a, }", "x = { b }; x = { a, b }"],
  ])("%s → %s on %j", expectRewrite());
});

describe("an empty replacement", () => {
  test.each([
    ["log($$$A)", "", "a();\n  log(1);\r\nb();\n", "a();\nb();\n"],
    ["log($$$A)", "", "a(); log(1); b(); log(2);\n", "a(); b();\n"],
    ["log($$$A)", "", "a();\n  log(1); log(log(2));\nb();\nlog()", "a();\nb();"],
    ["log($$$A)", "", "log(1); // why\n", "// why\n"],
    ["log($$$A)", "", "if (a) log(1); else log(2);\nb();", "if (a) {} else {}\nb();"],
    ["log($$$A)", "", "a\nlog(1);\nlog(2);\n[b] = c", "a\n;\n[b] = c"],
    ["log($$$A)", "", "a\nlog(1)\n;[b] = c", "a\n;[b] = c"],
    [
      "old()",
      "",
      "f(old(), a, old(), old()); x = [a, old(), b]; g(old())",
      "f(a); x = [a, b]; g()",
    ],
    ["old()", "", "x = [\n  old(),\n  a,\n];", "x = [\n  a,\n];"],
    ["debugger", "", "function f() {\n  debugger;\n}", "function f() {\n}"],
  ])("%s → %j on %j", expectRewrite());

  test("is declined inside an expression", () =>
    expectDeclined()("log($$$A)", "", "a && log(1)", "incomplete"));
});

describe("comments", () => {
  test.each([
    [
      "f($A)",
      "g($A)",
      "f(/* id */ 7); f(7 /* id */); f( // id\n  7\n)",
      "g(/* id */ 7); g(7 /* id */); g( // id\n  7\n)",
    ],
    [
      "f($$$A)",
      "g($$$A)",
      "f(/* none */); f(a, /* b */ b, // c\n)",
      "g(/* none */); g(a, /* b */ b, // c\n)",
    ],
    ["f($$$A)", "g($$$A, o)", "f(a // c\n)", "g(a, // c\no)"],
    ["f($A, $B)", "g($B, $A)", "f(/* a */ 1, 2 /* b */)", "g(2 /* b */, /* a */ 1)"],
    ["f($A)", "!$A", "f(/* why */ a)", "!/* why */ a"],
    ["$A.f()", "$A.g()", "a // first\n  .f()", "a // first\n  .g()"],
    [
      "run(() => { $$$B })",
      "go(() => { $$$B; end() })",
      "run(() => { a(); // c\n})",
      "go(() => { a(); // c\nend() })",
    ],
    ["var $A = $B", "let $A = $B", "var a = 1 // c\nb()", "let a = 1 // c\nb()"],
  ])("%s → %s on %j", expectRewrite());

  test.each([
    ["f($A, $B)", "g($A)", "f(1, /* two */ 2)", "no place"],
    ["f($A, $B)", "g($A)", "f(1, h(/* two */ 2))", "drop the comment `/* two */`"],
    ["f($_)", "g()", "f([/* one */])", "drop the comment"],
    ["f($A)", "$A", "function g() { return f( // c\n a) }", "no place"],
    ["f($$$A)", "", "f(/* keep */ 1);", "no place"],
  ])("%s → %j on %j is declined", expectDeclined());
});

describe("code that the pattern does not capture", () => {
  test.each([
    ["if ($C) $S", "when($C, () => { $S })", "if (x) a(); else b();", "`else b();`"],
    ["function $F() { $$$B }", "const $F = () => { $$$B }", "async function f() {}", "`async`"],
    ["let $A", "var $A", "let a, b;", "`b`"],
    ["new Foo", "foo()", "new Foo(1)", "`(1)`"],
    ["[$A]", "one($A)", "x = [1,,]", "`,`"],
    ["try { $$$A } catch { $$$B }", "attempt()", "try {} catch {} finally { c() }", "`finally"],
  ])("%s → %s on %j is declined", expectDeclined());

  test("types, type arguments, ?. and more arguments make other code, which is left", async () => {
    const source = "f<T>(1); f?.(1); f(1, 2); var a: T = 1;";
    expect((await run({ code: "f($A)", replace: "g($A)" }, source)).text).toBe(source);
    expect((await run({ code: "var $A = $B", replace: "let $A = $B" }, source)).text).toBe(source);
  });
});

describe("strings and dollars", () => {
  test.each([
    [
      "load('a')",
      "load('b')",
      `load("a"); load('a'); load("ab")`,
      `load('b'); load('b'); load("ab")`,
    ],
    [`f("it's", 'x')`, "g()", `f('it\\'s', "x")`, "g()"],
    ["load('$A')", "load('lib/$A')", `load("it's")`, `load('lib/it\\'s')`],
    ["f($A)", "g('$A', $A)", "f(h('x'))", "g('h(\\'x\\')', h('x'))"],
    [
      "f($A)",
      "g($A)",
      '"é日😀"; f(s); "f(1)"; `f(1) ${f(2)}`; // f(3)',
      '"é日😀"; g(s); "f(1)"; `f(1) ${g(2)}`; // f(3)',
    ],
    [
      "$el.on($A)",
      "$($el, $Element, a$B, $_, `${$A}$`, '\\$HOME')",
      "$el.on(1); $b.on(1)",
      "$($el, $Element, a$B, $_, `${1}$`, '$HOME'); $b.on(1)",
    ],
    ["get($A)", "get$A()", "get(Name)", "getName()"],
  ])("%s → %s on %j", expectRewrite());
});

describe("lines", () => {
  const guard = "if (ok) {\n  go($A);\n\n  end();\n}\n";
  test.each([
    ["f($A);", guard, "{\n  f(1);\n}", "{\n  if (ok) {\n    go(1);\n\n    end();\n  }\n}"],
    [
      "f($A);",
      guard,
      "{\r\n\tf(1);\r\n}",
      "{\r\n\tif (ok) {\r\n\t\tgo(1);\r\n\r\n\t\tend();\r\n\t}\r\n}",
    ],
    [
      "f($A);",
      "{\n  g($A);\n}",
      "  f({\n    a: `x\n    y`,\n\n  });",
      "  {\n    g({\n      a: `x\n    y`,\n\n    });\n  }",
    ],
    ["f($A)", "g(`a\n b`, $A)", "  f(1)", "  g(`a\n b`, 1)"],
    [
      "run(() => { $$$B });",
      "$$$B",
      "run(() => {\n  a();\n  run(() => {\n    b();\n    c();\n  });\n});\n",
      "a();\nb();\nc();\n",
    ],
    ["f($A, $B)", "g($A, $B)", "f(\n  a,\n  b,\n);", "g(\n  a,\n  b,\n);"],
    ["f($$$A)", "g($$$A, o)", "f(\n  a,\n  b,\n);", "g(\n  a,\n  b, o,\n);"],
    ["f($A, $B)", "g($B, $A)", "f(\n  a,\n  b,\n);", "g(\n  b,\n  a,\n);"],
    ["$A == $B", "$A === $B", "x = a ==\n  b", "x = a ===\n  b"],
    [
      "await $A",
      "yield $A",
      "async function* g() { await\n  a }",
      "async function* g() { yield a }",
    ],
    ["run(() => { $$$B })", "for (;;) {\n  $$$B\n}", "run(() => {})", "for (;;) {}"],
    ["f($A)", "!($A)", "f(\n  a,\n);", "!(\n  a\n);"],
    ["f($A)", "$A.x", "f(\n  a,\n);", "a.x;"],
    ["$A.indexOf($B) !== -1", "$A.includes($B)", "xs\n  .indexOf(1) !== -1", "xs\n  .includes(1)"],
  ])("%s → %j on %j", expectRewrite());

  test("edits go around a capture that stays", async () => {
    const { edits } = await run({ code: "f($A)", replace: "g($A, 1)" }, "f(() => {\n  a();\n})");
    expect(edits).toEqual([
      { start: 0, end: 2, text: "g(" },
      { start: 18, end: 19, text: ", 1)" },
    ]);
  });
});
