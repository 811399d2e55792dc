import { describe, expect, it } from "vitest";
import { compile, pass, run } from "../run-rule.js";
import { declines, rewrites } from "./expectations.js";

const DROP = { given: 'import { old } from "m"', code: "old($A)", replace: "$A" };
const ADD = { code: "old($A)", replace: "fresh($A)", using: 'import { fresh } from "n"' };
const MOVE = {
  given: 'import { B } from "m"',
  code: "B",
  replace: "B",
  using: 'import { B } from "n"',
};

describe("an import that lost its last use", () => {
  it.each([
    ['import { a, old, z } from "m";\nold(1);\n', 'import { a, z } from "m";\n1;\n'],
    ['import {old, z} from "m";\nold(1);\n', 'import {z} from "m";\n1;\n'],
    ['import d, { old } from "m";\nold(d);\n', 'import d from "m";\nd;\n'],
    ['import d, { z } from "m";\nd.old(z);\n', 'import { z } from "m";\nz;\n'],
    ['import {\n  a,\n  old,\n} from "m";\nold(1);\n', 'import {\n  a,\n} from "m";\n1;\n'],
    ['import {\n  a, // A\n  old\n} from "m";\nold(1);\n', 'import {\n  a // A\n} from "m";\n1;\n'],
    [
      'import {\n  old, // why\n  z,\n} from "m";\nold(1);\n',
      'import {\n  // why\n  z,\n} from "m";\n1;\n',
    ],
    ['// top\nimport { old } from "m"; // end\nold(1);\n', "// top\n// end\n1;\n"],
    ['import { /* in */ old } from "m";\nold(1);\n', "/* in */\n1;\n"],
    ['import { old } from "m";\r\n\r\nold(1);\r\n', "1;\r\n"],
    ['"use strict";\n\nconst m = require("m");\n\nm.old(1);\n', '"use strict";\n\n1;\n'],
    [
      'var a = require("a"),\n    m = require("m"),\n    z = 1;\nm.old(1);\n',
      'var a = require("a"),\n    z = 1;\n1;\n',
    ],
    ['const m = require("m");\nconst { old } = m;\nold(1);\n', "1;\n"],
    [
      'function f() {\n  const { old } = require("m");\n  return old(1);\n}\n',
      "function f() {\n  return 1;\n}\n",
    ],
    ["x = 1\nconst { old } = require('m')\n;[a] = old(b)\n", "x = 1\n;[a] = b\n"],
    ['x = 1\nconst { old } = require("m");\n[a] = old(b)\n', "x = 1\n;\n[a] = b\n"],
    ['import{old,z}from"m";old(z)', 'import{z}from"m";z'],
    ['import d,{old}from"m";old(d)', 'import d from"m";d'],
    ['var a = 1\n  , m = require("m")\nm.old(1)\n', "var a = 1\n1\n"],
    ['var a = 1\n  , m = require("m");\nm.old(1)\n', "var a = 1;\n1\n"],
    ['var a = 1 // A\n  , m = require("m")\nm.old(1)\n', "var a = 1 // A\n1\n"],
    ['var a = 1\n  , m = require("m")\n  , z\nm.old(1)\n', "var a = 1\n  , z\n1\n"],
    ['import { a\n  , old\n  } from "m";\nold(1);', 'import { a\n  } from "m";\n1;'],
    ['import { old /* x */, z } from "m";\nold(1);', 'import { /* x */ z } from "m";\n1;'],
  ])("goes: %j", rewrites(DROP));

  it.each([
    ['// why\n// @ts-expect-error untyped\nimport { old } from "m";\nold(1);', "// why\n1;"],
    ['// @ts-ignore\n// why\nimport { old } from "m";\n\nold(1);', "// why\n\n1;"],
    [
      'a;\n/* eslint-disable-next-line x */\n// prettier-ignore\nimport { old } from "m";\nold(1);',
      "a;\n1;",
    ],
    ['// biome-ignore-all x\nimport { old } from "m";\nold(1);', "// biome-ignore-all x\n1;"],
    ['// @ts-ignore\nimport { old } from "m"; old(1);', "// @ts-ignore\n1;"],
    [
      '// @ts-ignore\nimport { old, z } from "m";\nold(1);',
      '// @ts-ignore\nimport { z } from "m";\n1;',
    ],
    [
      'import {\n  // @ts-ignore\n  old,\n  z,\n} from "m";\nold(1);',
      'import {\n  z,\n} from "m";\n1;',
    ],
    ['import {\n  // @ts-ignore\n  old,\n} from "m";\nold(1);', "1;"],
    ['// @ts-ignore\nvar m = require("m"),\n  z = 1;\nm.old(1);', "var z = 1;\n1;"],
  ])("takes along only the directives that would apply to other code: %j", rewrites(DROP));

  it.each([
    "<p>Time for old things</p>",
    '<input old="a" class="old">',
    '<input :old="a" @old="b">',
    "<style>.old { color: old }</style>",
  ])("goes although the markup has %s", (markup) =>
    rewrites(DROP, "a.vue")(
      `<script setup>\nimport { old } from "m";\nold(1);\n</script>\n${markup}`,
      `<script setup>\n1;\n</script>\n${markup}`,
    ),
  );

  it.each([
    "{{ { a: 1 }.a < old }}",
    '{f("}", old)}',
    "{a.replace(/}/, old)}",
    "{a && <p>it's {b} and it's</p> || old}",
    '<a style="a: 1; color:red" :x = "b + old" />',
    '<a ref="old" />',
    "<a :old />",
    '<a :[old]="1" />',
    "<a use:old={1} />",
    "<style>a { color: v-bind('old.x') }</style>",
    '<template lang="pug">a(:b="old")</template>',
  ])("stays if the markup has %s", (markup) => {
    const before = `<script>\nimport { old } from "m";\nold(1);\n</script>\n${markup}`;
    return rewrites(DROP, "a.vue")(before, before.replace("old(1)", "1"));
  });

  it.each([
    ['import { old, unused } from "m";\nold(1); use(old);\n', "a.js"],
    ['import { old } from "m";\nold(1); export { old };\n', "a.js"],
    ['import { old } from "m";\nold(1); let t: typeof old;\n', "a.ts"],
    ['import { old } from "m";\n/** @type {typeof old} */ let t = old(1);\n', "a.js"],
    ['const { old, ...rest } = require("m");\nold(1);\n', "a.js"],
    ['export const { old } = require("m");\nold(1);\n', "a.js"],
    ['import React from "m";\nReact.old(1); <a />;\n', "a.jsx"],
    ['/** @jsx h */ import h from "m";\nh.old(1); <a />;\n', "a.jsx"],
    ['<script>\nimport { old } from "m";\nold(1);\n</script>\n{$old}', "a.svelte"],
    [
      '<script setup>\nimport { old as MyOld } from "m";\nMyOld(1);\n</script><template><my-old /></template>',
      "a.vue",
    ],
  ])("stays while something may need it: %j", (before, path) =>
    rewrites(DROP, path)(before, before.replace(/[\w.]*old\(1\)/i, "1")),
  );

  it("goes too if it was only in a capture that the fix dropped", () =>
    rewrites({ ...DROP, code: "old($A, $B)" })(
      'import { old } from "m";\nimport x from "x";\nimport y from "y";\nold(1, x);\n',
      'import y from "y";\n1;\n',
    ));
});

describe("an import that the replacement needs", () => {
  it.each([
    ['import { a, z } from "n";\nold(1);\n', 'import { a, fresh, z } from "n";\nfresh(1);\n'],
    ['import { z, a } from "n";\nold(1);\n', 'import { z, a, fresh } from "n";\nfresh(1);\n'],
    [
      'import {\n  a, // A\n} from "n";\nold(1);\n',
      'import {\n  a, // A\n  fresh,\n} from "n";\nfresh(1);\n',
    ],
    ['import {\n  z\n} from "n";\nold(1);\n', 'import {\n  fresh,\n  z\n} from "n";\nfresh(1);\n'],
    ['import d from "n";\nold(d);\n', 'import d, { fresh } from "n";\nfresh(d);\n'],
    ['import { fresh as f } from "n";\nold(1);\n', 'import { fresh as f } from "n";\nf(1);\n'],
    ['const n = require("n");\nold(1);\n', 'const n = require("n");\nn.fresh(1);\n'],
    [
      'const { z } = require("n"), y = old(1);\n',
      'const { z } = require("n"), y = fresh(1);\n'.replace("{ z }", "{ fresh, z }"),
    ],
    [
      "import a from 'a' // A\n\nold(1)\n",
      "import a from 'a' // A\nimport { fresh } from 'n'\n\nfresh(1)\n",
    ],
    [
      'import {a} from "a";\r\nold(1);\r\n',
      'import {a} from "a";\r\nimport {fresh} from "n";\r\nfresh(1);\r\n',
    ],
    [
      'var a = require("a");\nold(1);\nrequire("z");\n',
      'var a = require("a");\nvar { fresh } = require("n");\nfresh(1);\nrequire("z");\n',
    ],
    ["module.exports = old(1);\n", 'const { fresh } = require("n");\nmodule.exports = fresh(1);\n'],
    ['import a from "a"; old(1)', 'import a from "a";\nimport { fresh } from "n"; fresh(1)'],
    [
      "#!/usr/bin/env node\n// Licence\nold(1);\n",
      '#!/usr/bin/env node\n// Licence\nimport { fresh } from "n";\nfresh(1);\n',
    ],
    ["'use client'\n\nold(1)\n", "'use client'\nimport { fresh } from 'n'\n\nfresh(1)\n"],
    [
      "/** Doc. */\nfunction f() { old(1); }\n",
      'import { fresh } from "n";\n/** Doc. */\nfunction f() { fresh(1); }\n',
    ],
    [
      "/* Header */\n\n// About it\nold(1);\n",
      '/* Header */\n\nimport { fresh } from "n";\n\n// About it\nfresh(1);\n',
    ],
    [
      "// @ts-check\n// @ts-ignore\nold(1);\n",
      '// @ts-check\nimport { fresh } from "n";\n// @ts-ignore\nfresh(1);\n',
    ],
    [
      'async function f() {\n  const { z } = await import("n");\n  old(z);\n}\n',
      'async function f() {\n  const { fresh, z } = await import("n");\n  fresh(z);\n}\n',
    ],
  ])("is written in the file's way: %j", rewrites(ADD));

  it.each([
    [
      "const fresh = 1; old(1);",
      'import { fresh as fresh2 } from "n";\nconst fresh = 1; fresh2(1);',
    ],
    ["(fresh) => old(fresh);", 'import { fresh as fresh2 } from "n";\n(fresh) => fresh2(fresh);'],
    ["fresh(); old(fresh2);", 'import { fresh as fresh3 } from "n";\nfresh(); fresh3(fresh2);'],
    ["old(1); f = (fresh) => 1;", 'import { fresh } from "n";\nfresh(1); f = (fresh) => 1;'],
    [
      'import * as n from "n";\n(n) => old(n);',
      'import * as n from "n";\nimport { fresh } from "n";\n(n) => fresh(n);',
    ],
    [
      'old(1);\nconst { fresh } = require("n");',
      'const { fresh: fresh2 } = require("n");\nfresh2(1);\nconst { fresh } = require("n");',
    ],
  ])("takes a name that is free wherever it matters: %j", rewrites(ADD));

  it.each([
    ["old(__dirname);", 'const { fresh } = require("n");\nfresh(__dirname);'],
    ["if (a) return;\nold(1);", 'const { fresh } = require("n");\nif (a) return;\nfresh(1);'],
    ['"use strict";\nold(1);', '"use strict";\nconst { fresh } = require("n");\nfresh(1);'],
  ])("is a require in a .js file that looks like CommonJS: %j", rewrites(ADD));

  it("is an import in a TypeScript file with __dirname", () =>
    rewrites(ADD, "a.ts")("old(__dirname);", 'import { fresh } from "n";\nfresh(__dirname);'));

  it.each([
    ["import {old} from 'm'; old(\"a\")", "import {fresh} from 'n'; fresh(\"a\")"],
    ["f(\"a\", require('m').old(1))", "const { fresh } = require('n')\nf(\"a\", fresh(1))"],
  ])("has the style of the import that it replaces: %j", rewrites({ ...DROP, ...ADD }));

  it.each([
    ['import { type fresh, a } from "n";\nold(1);', 'import { fresh, a } from "n";\nfresh(1);'],
    ['import type { fresh as F } from "n";\nold(1);', 'import { fresh as F } from "n";\nF(1);'],
    [
      'import type { A, fresh } from "n";\nold(1);',
      'import type { A } from "n";\nimport { fresh } from "n";\nfresh(1);',
    ],
  ])("takes over from a type-only import of it: %j", rewrites(ADD, "a.ts"));

  it("is a require in a .cjs file", () =>
    rewrites(ADD, "a.cjs")("old(1)\n[1]\n", 'const { fresh } = require("n")\nfresh(1)\n[1]\n'));

  it("goes into the script block of a component, at its indentation", () =>
    rewrites(ADD, "a.svelte")(
      "<script>\n  old(1);\n</script>\n<p>A fresh start</p>",
      '<script>\n  import { fresh } from "n";\n  fresh(1);\n</script>\n<p>A fresh start</p>',
    ));

  it("is a member of a default import only for Node's own modules", () =>
    rewrites({ code: "tmp()", replace: "tmpdir()", using: 'import { tmpdir } from "node:os"' })(
      'import os from "os";\ntmp();',
      'import os from "os";\nos.tmpdir();',
    ));

  it.each([
    ['import d, { a as b } from "n"', "d(b)", 'import d, { a as b } from "n";\nd(b);'],
    ['import * as n from "n"', "n.a", 'import * as n from "n";\nn.a;'],
    ['import { a, b } from "n"', "b()", 'import { b } from "n";\nb();'],
    ['import "n"', "go()", 'import "n";\ngo();'],
    [
      'import j from "n.json" with { type: "json" };',
      "j",
      'import j from "n.json" with { type: "json" };\nj;',
    ],
    [
      'import { a } from "n"',
      'f({ a, k: a }, x.a, "a")',
      'import { a } from "n";\nf({ a, k: a }, x.a, "a");',
    ],
  ])("may be %s", (using, replace, after) =>
    rewrites({ code: "old()", replace, using })("old();", after),
  );

  it("keeps a shorthand's key under an alias", () =>
    rewrites({ ...ADD, replace: "f({ fresh })" })(
      'import * as n from "n";\nold(1);',
      'import * as n from "n";\nf({ fresh: n.fresh });',
    ));

  it.each([
    ["let a: Old<1>;", 'import type { T } from "n";\nlet a: T<1>;'],
    ['import { a } from "n";\nlet b: Old<1>;', 'import { a, type T } from "n";\nlet b: T<1>;'],
    ['import type { Z } from "n";\nlet b: Old<1>;', 'import type { T, Z } from "n";\nlet b: T<1>;'],
  ])(
    "is a type if it was written so: %j",
    rewrites({ code: "Old<$A>", replace: "T<$A>", using: 'import type { T } from "n"' }, "a.ts"),
  );

  it("is not taken from a type-only import", () =>
    rewrites(ADD, "a.ts")(
      'import type * as n from "n";\nold(1);',
      'import type * as n from "n";\nimport { fresh } from "n";\nfresh(1);',
    ));

  it("is found in what a function returns", () =>
    rewrites({ ...ADD, replace: ({ captures }) => `fresh(${captures.A})` })(
      "old(old(1));",
      'import { fresh } from "n";\nfresh(fresh(1));',
    ));

  it("takes the place of a global of its name", () =>
    rewrites({ globals: "B", code: "B", replace: "B", using: 'import { B } from "n"' })(
      "B.from(1);",
      'import { B } from "n";\nB.from(1);',
    ));
});

describe("an export that moves to another module", () => {
  it.each([
    ['import { B as C } from "m";\n<C>x</C>;\n', 'import { B } from "n";\n<B>x</B>;\n'],
    [
      'import * as m from "m";\n<m.B.Item></m.B.Item>; m.z;\n',
      'import * as m from "m";\nimport { B } from "n";\n<B.Item></B.Item>; m.z;\n',
    ],
    [
      'import { B } from "m";\nf({ B }, { B: B });\nexport { B };\n',
      'import { B } from "n";\nf({ B }, { B: B });\nexport { B };\n',
    ],
    [
      'import { B as C } from "m";\nf({ C });\nexport { C };\n',
      'import { B } from "n";\nf({ C: B });\nexport { B as C };\n',
    ],
    ['import type { B } from "m";\nlet a: B;\n', 'import type { B } from "n";\nlet a: B;\n'],
    ['let a: import("m").B;\n', 'import { B } from "n";\nlet a: B;\n'],
    [
      'export { A, B as C, Z } from "m";\n',
      'export { A, Z } from "m";\nexport { B as C } from "n";\n',
    ],
    ["export type { B } from 'm'\n", "export type { B } from 'n'\n"],
  ])("is followed: %j", rewrites(MOVE, "a.tsx"));

  it("keeps the name under which a module passes it on", () =>
    rewrites({ ...MOVE, replace: "C", using: 'import C from "n"' })(
      'export { B } from "m";',
      'export { default as B } from "n";',
    ));

  it("is followed from a re-exported default", async () => {
    const rule = { ...MOVE, given: 'import B from "m"' };
    const before = 'export { default as C } from "m";';
    await rewrites(rule)(before, 'export { B as C } from "n";');
    await declines({ ...rule, using: undefined, replace: "a.b" })(before, "Write export const");
  });

  it.each([
    'import * as m from "m"; export const { B } = m;',
    'export const B = require("m").B;',
    'import * as m from "m"; export import B = m.B;',
  ])("is reported in %s", (text) => declines(MOVE, "a.ts")(text, "its declaration exports it"));

  it("is followed through an import alias", () =>
    rewrites(MOVE, "a.ts")(
      'import * as m from "m";\nimport C = m.B;\nC(1);\n',
      'import { B } from "n";\nB(1);\n',
    ));

  it.each(["f($B);\n</script>", "</script>{$B.a}"])("is followed as a store: %j", (rest) =>
    rewrites(MOVE, "a.svelte")(
      `<script>\nimport { B } from "m";\n${rest}`,
      `<script>\nimport { B } from "n";\n${rest}`,
    ),
  );

  it("keeps its local name in a component whose markup uses it", () =>
    rewrites(MOVE, "a.vue")(
      '<script setup>\nimport { B as C, Z } from "m";\nuse(C);\n</script>\n<template><C /></template>',
      '<script setup>\nimport { Z } from "m";\nimport { B as C } from "n";\nuse(C);\n</script>\n<template><C /></template>',
    ));

  it("is imported from both while a use is suppressed", async () => {
    const before = 'import { B } from "m";\nB(1);\nB(2);\n';
    const { text } = await pass(
      await compile(MOVE),
      before,
      "a.js",
      ({ start }) => start !== before.indexOf("B(1)"),
    );
    expect(text).toBe('import { B } from "m";\nimport { B as B2 } from "n";\nB(1);\nB2(2);\n');
  });
});

describe("a fix that would change what a name means", () => {
  it("is declined in a file of global declarations, but not in a module's", async () => {
    const rule = { code: "Old<$A>", replace: "T<$A>", using: 'import type { T } from "n"' };
    const { declined } = await run(rule, "declare const a: Old<1>;", "a.d.ts");
    expect(declined).toEqual([expect.stringContaining("global declarations")]);
    const after = 'import type { T } from "n";\nexport const a: T<1>;';
    await rewrites(rule, "a.d.ts")("export const a: Old<1>;", after);
  });

  it.each([
    [
      { ...DROP, replace: "Array.isArray($A)" },
      'import { old, Array } from "m"; old(1)',
      "Array is declared here",
    ],
    [
      { ...MOVE, using: undefined, replace: "a || b" },
      'import { B } from "m"; <B></B>',
      "not a valid name",
    ],
    [
      { ...MOVE, using: undefined, replace: "b" },
      'import { B } from "m"; <B></B>',
      "cannot be a JSX tag",
    ],
    [
      { ...MOVE, using: undefined, replace: "a.b" },
      'import { B } from "m"; export { B }',
      "not a valid name",
    ],
    [
      { ...MOVE, using: undefined, replace: "C" },
      'export { B } from "m"',
      "only an import can be re-exported",
    ],
    [
      { ...ADD, replace: ({ captures }) => `fresh(${captures.A})` },
      "(fresh) => old(fresh)",
      "a variable named fresh",
    ],
  ])("is declined: %#", async (rule, before, reason) => {
    const { text, declined } = await run(rule, before, "a.jsx");
    expect({ text, declined }).toEqual({
      text: before,
      declined: [expect.stringContaining(reason)],
    });
  });
});
