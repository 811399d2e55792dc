import { describe, expect, test } from "vitest";
import { plainFolder } from "../../support/repo.js";
import { compile, expectDeclined, expectRewrite, run } from "./run-rule.js";

const rename = { code: "oldFn($A)", replace: "newFn($A)" };

describe("JavaScript and TypeScript", () => {
  test.each([
    ...["ts", "mts", "cts"].map((extension) => [extension, "oldFn(<T>a)"]),
    ...["tsx", "jsx", "js", "mjs", "cjs"].map((extension) => [extension, "oldFn(<T>a</T>)"]),
  ])("a .%s file is read with its own grammar", async (extension, source) => {
    expect((await run(rename, source, `a.${extension}`)).text).toBe(source.replace("old", "new"));
  });

  test.each(["a.vue", "a.svelte"])("only the script blocks of %s change", async (path) => {
    const component = (name: string) =>
      `<script>${name}(1)</script>\r\n<p>é😀 oldFn(2)</p>\r\n<script lang="ts">\r\n  ${name}(<T>a)\r\n</script>`;
    const { text, found } = await run(rename, component("oldFn"), path);
    expect(text).toBe(component("newFn"));
    expect(found).toEqual(["oldFn(1)", "oldFn(<T>a)"]);
  });

  test("Astro's front matter and scripts change, and its markup does not", async () => {
    const page = (name: string) =>
      `---\n${name}(<T>a)\nreturn b\n---\n<p>oldFn(2)</p>\n<script>${name}(3)</script>`;
    expect((await run(rename, page("oldFn"), "a.astro")).text).toBe(page("newFn"));
  });

  test.each([
    ["#!/usr/bin/env node", "newFn"],
    ["#!/usr/bin/env -S npx tsx", "newFn"],
    ["#!/usr/bin/env python3", "oldFn"],
    ["", "oldFn"],
  ])("a file with no extension that starts with %j gets %s", async (line, name) => {
    expect((await run(rename, `${line}\noldFn(1)`, "bin/ts")).text).toBe(`${line}\n${name}(1)`);
  });

  test("a pattern that only TypeScript has passes over JavaScript", async () => {
    const rule = { code: "$A as any" };
    expect((await run(rule, "a as any")).found).toEqual(["a as any"]);
    expect((await run(rule, "// a as any\nas(any)", "a.js")).found).toEqual([]);
  });
});

describe("the files that a rule covers", () => {
  const files = ["a.ts", "a.tsx", "a.js", "a.vue", "a.css", "a.html", "a.py", "a.go", "a.scss"];
  test.each([
    [{ code: "f($A)" }, "a.ts a.tsx a.js a.vue"],
    [{ code: "f($A)", language: "TypeScript" }, "a.ts a.tsx a.vue"],
    [{ code: "f($A)", language: ["jsx", "py"] }, "a.js a.vue a.py"],
    [{ code: "f($A)", language: "vue" }, "a.vue"],
    [{ code: "f($A)", include: ["*.py"] }, "a.py"],
    [{ code: "f($A)", include: ["src/**", "**/*.{py,go}"] }, "a.ts a.tsx a.js a.vue a.py a.go"],
    [{ code: ".a { $$$B }" }, "a.css"],
    [{ code: "color: $A" }, "a.ts a.tsx a.js a.vue a.css"],
    [{ code: "color: $A", language: "css", include: "*.scss" }, "a.css a.scss"],
    [{ code: "<b>$$$A</b>" }, "a.ts a.tsx a.js a.vue a.html"],
    [{ code: "<b>$$$A</b>", replace: "<Bold>$$$A</Bold>" }, "a.ts a.tsx a.js a.vue"],
    [{ code: "<br>" }, "a.html"],
  ])("%j: %s", async (rule, expected) => {
    const matcher = await compile(rule);
    expect(files.filter((path) => matcher.supportsPath!(path)).join(" ")).toBe(expected);
  });

  test("an extension counts in any case, and only at the end of a file's name", async () => {
    const matcher = await compile({ code: "f($A)" });
    const covered = ["A.TS", "a.Jsx", "A.VUE", "a.d.mts", "a/.js", "a.astro"];
    const others = ["a.ts/b.c", "a.ts.txt"];
    expect([...covered, ...others].filter((path) => matcher.supportsPath!(path))).toEqual(covered);
  });

  test.each([
    [{ code: "f($A)", include: "*.scss" }],
    [{ code: "f($A)", include: "*.js", language: "python" }],
  ])("%j, which would cover nothing, is refused", async (rule) => {
    await expect(compile(rule)).rejects.toThrow("language: the rule reads none of the files");
  });
});

describe("CSS and HTML", () => {
  test.each([
    [
      "color: $A",
      "fill: $A",
      "a { color: red; top: 0 }\nb { color: blue }",
      "a { fill: red; top: 0 }\nb { fill: blue }",
    ],
    [
      "color: $A;",
      "fill: $A;",
      "a { color: red; }\nb { color: blue }",
      "a { fill: red; }\nb { fill: blue; }",
    ],
    [
      "color: $A;",
      "fill: $A;\nstroke: $A;",
      "a {\n  color: red;\n}",
      "a {\n  fill: red;\n  stroke: red;\n}",
    ],
    ["zoom: $A", "", "a {\n  zoom: 1;\n  top: 0;\n}", "a {\n  top: 0;\n}"],
    [".old { $$$B }", ".new { $$$B }", ".old {\n  top: 0;\n}", ".new {\n  top: 0;\n}"],
  ])("%s → %j", expectRewrite("a.css"));

  test("the rest of a declaration is not dropped", () =>
    expectDeclined("a.css")("color: $A", "fill: $A", "a { color: red !important; }", "!important"));

  test.each([
    [
      "<b>$$$A</b>",
      "<strong>$$$A</strong>",
      "<p><b> a <b>c</b></b></p>",
      "<p><strong> a <strong>c</strong></strong></p>",
    ],
    ['<a href="$A">$$$B</a>', '<a href="/$A">$$$B</a>', "<a href='x'>y</a>", '<a href="/x">y</a>'],
  ])("%s → %s", expectRewrite("a.html"));
});

describe("Python", () => {
  test.each([
    [
      "off($A)",
      "not $A",
      "x = off(a or b)\ny = off(a)\nz = off(a) + 1\n",
      "x = not (a or b)\ny = not a\nz = (not a) + 1\n",
    ],
    [
      "sub($A, $B)",
      "$A - $B",
      "x = sub(sub(a, b), sub(c, d)) * 2\n",
      "x = (a - b - (c - d)) * 2\n",
    ],
    ["eq($A, $B)", "$A == $B", "x = eq(a < b, c)\n", "x = (a < b) == c\n"],
    ["keep($A)", "$A", "x = keep(a and\n  b)\n", "x = (a and\n  b)\n"],
    ["load('a')", "load('b')", 'load("a")\n', "load('b')\n"],
    ["send($$$A)", "post($$$A, o)", "send()\nsend(a,)\n", "post(o)\npost(a, o)\n"],
    [
      "f($A)",
      "with lock:\n    g($A)",
      'def h():\n\tf("""a\n\tb""")\n',
      'def h():\n\twith lock:\n\t\tg("""a\n\tb""")\n',
    ],
    [
      "if $C:\n    $$$B",
      "while $C:\n    $$$B",
      "def h():\n  if a:\n    b()\n    c()\n",
      "def h():\n  while a:\n      b()\n      c()\n",
    ],
    ["print($$$A)", "", "if a:\n  print(1)\n  print(2)\nprint(3)\nb()\n", "if a:\n  pass\nb()\n"],
  ])("%j → %j on %j", expectRewrite("a.py", "python"));

  test.each([
    ["f($A)", "a()\nb($A)", "if x: f(1)\n", "does not start a line"],
    ["f($A)", "$A.x", "y = f(*a)\n", "cannot stand as a value"],
    ["if $C:\n    $$$B", "when($C)", "if a:\n  b()\nelse:\n  c()\n", "`else: c()`"],
  ])("%j → %j on %j is declined", expectDeclined("a.py", "python"));
});

describe("Go", () => {
  const program = (body: string) => `package main\n\nfunc main() {\n\t${body}\n}\n`;
  test.each([
    ["fmt.Println($A)", "log.Print($A)", program("fmt.Println(1)"), program("log.Print(1)")],
    ["f($$$A)", "g($$$A, o)", program("f(\n\t\ta,\n\t)"), program("g(\n\t\ta, o,\n\t)")],
    ["interface{}", "any", program("var x interface{}"), program("var x any")],
    [
      "func $F() { $$$B }",
      "func $F(c C) { $$$B }",
      "func f() {\n\ta()\n}\n",
      "func f(c C) {\n\ta()\n}\n",
    ],
    ["sum($A, $B)", "$A + $B", program("x := sum(a, b|c) * 2"), program("x := (a + (b|c)) * 2")],
    [
      "must($A)",
      "if $A != nil {\n  return\n}",
      program("must(err)"),
      program("if err != nil {\n\t\treturn\n\t}"),
    ],
    ["ptr($A)", "&$A", program("f(ptr(T{}), ptr(*p))"), program("f(&T{}, &*p)")],
  ])("%j → %j", expectRewrite("a.go", "go"));

  test.each([
    ["if v := @; v.ok {}", "(T{})"],
    ["for i := @; i.ok; {}", "(T{})"],
    ["switch v := @; v.n {}", "(T{})"],
    ["if f(@) {}", "T{}"],
    ["if seen[@] {}", "T{}"],
    ["if ok { v = @ }", "T{}"],
    ["switch v { case @: }", "T{}"],
  ])("a literal has parentheses only in a statement's head: %s", (place, literal) =>
    expectRewrite("a.go", "go")(
      "zero()",
      "T{}",
      program(place.replace("@", "zero()")),
      program(place.replace("@", literal)),
    ),
  );
});

describe("language packages", () => {
  test("a missing one is a config error with the command that installs it", async () => {
    await expect(compile({ code: "f($A)", language: "rs" })).rejects.toMatchObject({
      code: "config",
      hint: "Run: npm install --save-dev @ast-grep/lang-rust",
    });
  });

  test("the config's folder is searched first", async () => {
    const folder = plainFolder({
      "node_modules/@ast-grep/lang-go/index.js": "throw new Error('the copy beside the config');",
    });
    await expect(compile({ code: "f($A)", language: "go" }, folder.root)).rejects.toThrow(
      "@ast-grep/lang-go cannot be loaded: the copy beside the config",
    );
  });
});
