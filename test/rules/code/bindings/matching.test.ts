import { describe, expect, it } from "vitest";
import { compile, run } from "../run-rule.js";

const IS_ARRAY = { given: 'import { isArray } from "node:util"', code: "isArray($A)" };
const found = async (rule, text, path = "a.js") => {
  const result = await run(rule, text, path);
  expect(result.skipped).toEqual([]);
  return result.found;
};

describe("a name from given", () => {
  it.each([
    ['import { default as u } from "util"; u.isArray(1)', "u.isArray(1)"],
    ['import * as u from "util"; u.default.isArray(1)', "u.default.isArray(1)"],
    ['import * as u from "util"; u["isArray"](1)', 'u["isArray"](1)'],
    ['import * as u from "util"; u?.isArray(1)', "u?.isArray(1)"],
    ['import * as u from "util"; u\n  .isArray(1)', "u\n  .isArray(1)"],
    ['import { "isArray" as is } from "util"; is(1)', "is(1)"],
    ['import * as u from "util"; const { isArray: is } = u; is(1)', "is(1)"],
    ['import u from "util"; const v = u; v.isArray(1)', "v.isArray(1)"],
    ['const is = require("util").isArray; is(1)', "is(1)"],
    ["const { default: { isArray } } = await import(`util`); isArray(1)", "isArray(1)"],
    ['(await import("util")).isArray(1)', '(await import("util")).isArray(1)'],
    ['import("util").then(({ isArray }) => isArray(1))', "isArray(1)"],
    ['let u; try { u = require("util") } catch {} u.isArray(1)', "u.isArray(1)"],
    ['function f() { var $ = require("util"); return $.isArray(1) }', "$.isArray(1)"],
    [
      'const load = createRequire(import.meta.url); load("util").isArray(1)',
      'load("util").isArray(1)',
    ],
  ])("matches in %s", async (text, match) => {
    expect(await found(IS_ARRAY, text)).toEqual([match]);
  });

  it.each([
    ['import u = require("util"); u.isArray(1)', "u.isArray(1)"],
    ['import u from "util"; import is = u.isArray; is(1)', "is(1)"],
    ['import * as u from "util"; (u as any).isArray(1)', "(u as any).isArray(1)"],
    ['declare const require: any; require("util").isArray(1)', 'require("util").isArray(1)'],
  ])("matches in TypeScript's %s", async (text, match) => {
    expect(await found(IS_ARRAY, text, "a.ts")).toEqual([match]);
  });

  it.each([
    'import "util"; isArray(1)',
    'import { isArray } from "util-extra"; isArray(1)',
    'import { format as isArray } from "util"; isArray(1)',
    'import u from "util"; o.u.isArray(1); u.types.isArray(1); u[isArray](1)',
    'import u from "util"; const y = u.isArray; y(1)',
    'import u from "util"; use(u.isArray); function f(u) { u.isArray(1) }',
    'import { isArray } from "util"; use(isArray); try {} catch (isArray) { isArray(1) }',
    'import { isArray } from "util"; use(isArray); function f() { isArray(1); var isArray }',
    'use(require("util").isArray); function f(require) { require("util").isArray(1) }',
  ])("does not match in %s", async (text) => {
    expect(await found(IS_ARRAY, text)).toEqual([]);
  });

  it.each([
    ["lodash/isArray", "lodash/isArray.js", 1],
    ["@a/b/c.js", "@a/b/c", 1],
    ["chart", "chart.js", 0],
    ["@a/b", "@a/b.js", 0],
  ])("compares %s with %s", async (given, imported, count) => {
    const rule = { given: `import f from "${given}"`, code: "f($A)" };
    expect(await found(rule, `import g from "${imported}"; g(1)`)).toHaveLength(count);
  });

  it("tells node:test from the package test", async () => {
    const rule = { given: 'import { it } from "node:test"', code: "it($A)" };
    expect(await found(rule, 'import { it } from "test"; import "node:test"; it(1)')).toEqual([]);
  });

  it.each([
    ['import fs from "fs"; fs.promises.rmdir(1); fs.rmdir(2)', "fs.promises.rmdir(1)"],
    ['import { promises as p } from "fs"; p.rmdir(1)', "p.rmdir(1)"],
    ['const { promises: { rmdir } } = require("fs"); rmdir(1)', "rmdir(1)"],
    ['import fs from "fs"; const p = fs.promises; p.rmdir(1)', "p.rmdir(1)"],
    ['import { rmdir } from "node:fs/promises"; rmdir(1)', "rmdir(1)"],
  ])("takes in the members that follow it: %s", async (text, match) => {
    const rule = { given: 'import fs from "fs"', code: "fs.promises.rmdir($A)" };
    expect(await found(rule, text)).toEqual([match]);
  });

  it("matches types, and not a type parameter of that name", async () => {
    const rule = { given: 'import type { FC } from "react"', code: "FC<$P>" };
    const text = 'import R, { type FC } from "react"; let a: FC<1>, b: R.FC<2>; type T<FC> = FC<3>';
    expect(await found(rule, text, "a.ts")).toEqual(["FC<1>", "R.FC<2>"]);
  });

  it("is bound in every part of a rule object", async () => {
    const rule = {
      given: 'import { a, b, guard } from "m"',
      code: {
        rule: {
          any: ["a($X)", { matches: "b" }],
          not: { inside: { pattern: "guard($$$)", stopBy: "end" } },
        },
        utils: { b: { pattern: "b($X)" } },
      },
      where: { X: { not: { pattern: "a" } } },
    };
    const text =
      'import * as m from "m"; import { b as c } from "m"; m.a(1); c(2); m.guard(c(3)); guard(c(4)); c(m.a); b(5)';
    expect(await found(rule, text)).toEqual(["m.a(1)", "c(2)", "c(4)"]);
  });

  it("may be spelt differently each time that a pattern has it", async () => {
    const rule = { given: 'import { not } from "m"', code: "not(not($A))" };
    const text = 'import m, { not } from "m"; not(m.not(1)); m.not(not(2))';
    expect(await found(rule, text)).toEqual(["not(m.not(1))", "m.not(not(2))"]);
  });

  it("is no key, property or string in the pattern", async () => {
    const rule = { given: 'import { a } from "m"', code: 'a({ a: $X.a }, "a")' };
    expect(await found(rule, 'import { a as b } from "m"; b({ a: x.a }, "a")')).toHaveLength(1);
  });

  it("alone matches each reference, and no declaration or key", async () => {
    const rule = { given: 'import { B } from "m"', code: "B" };
    const text =
      'import m, { B } from "m"; const c = require("m").B; x.B = { B: 1, B }; <m.B></m.B>; export { B }; export { B as C } from "m"; let t: B | import("m").B<1>';
    expect(await found(rule, text, "a.tsx")).toEqual(["B", "m.B", "B", "B", "B", 'import("m").B']);
  });

  it("is followed between the script blocks of a component", async () => {
    const text =
      '<script>import { isArray as is } from "util"</script>\n<script setup>is(1)</script>';
    expect(await found(IS_ARRAY, text, "a.vue")).toEqual(["is(1)"]);
  });
});

describe("a name from globals", () => {
  it("matches only where it is free", async () => {
    const rule = { globals: "fetch", code: "fetch($A)" };
    const text =
      "fetch(1); function f(fetch) { fetch(2) } { const fetch = g; fetch(3) } x.fetch(4)";
    expect(await found(rule, text)).toEqual(["fetch(1)"]);
    expect(await found(rule, 'import fetch from "node-fetch"; fetch(1)')).toEqual([]);
  });
});

describe("a module that is passed on as it is loaded", () => {
  it.each([
    'const [u] = await Promise.all([import("util")]); u.isArray(1)',
    'const loading = import("util"); (await loading).isArray(1)',
    'import("util").then(use); function use(u) { u.isArray(1) }',
    'const u = wrap(require("util")); u.isArray(1)',
    'const u = mock ?? require("util"); u.isArray(1)',
    'this.u = require("util"); this.u.isArray(1)',
    'const all = { u: await import("util") }; all.u.isArray(1)',
  ])("is named: %s", async (text) => {
    const { skipped } = await run(IS_ARRAY, text, "a.js");
    expect(skipped).toEqual([expect.stringContaining('it loads "util" and passes that on')]);
  });

  it.each([
    'wrap(require("util"))',
    'wrap(require("util").inspect, require("fs")); Array.isArray(1)',
    'wrap(require("util").isArray)',
    'import("util"); void import("util"); import("util").then(() => Array.isArray(1))',
  ])("is not named if no use can be missed: %s", async (text) => {
    expect((await run(IS_ARRAY, text, "a.js")).skipped).toEqual([]);
  });

  it("may be a component that is loaded lazily", async () => {
    const rule = { given: 'import Chart from "chart"', code: "<Chart old />" };
    const { skipped } = await run(
      rule,
      'const C = lazy(() => import("chart")); <C old />',
      "a.jsx",
    );
    expect(skipped).toEqual([expect.stringContaining("its uses were not followed")]);
  });
});

describe("a file whose names cannot be told", () => {
  it.each([
    [
      'import { isArray } from "util"; const x: ?T = isArray(1)',
      "its imports cannot be told: a.js:1:",
    ],
    ['let u = require("util"); u = mock; u.isArray(1)', "u is assigned more than once"],
    [
      'var u = module.exports = require("util"); u.isArray(1)',
      "u is set in a chain of assignments",
    ],
    ['u = require("util"); u.isArray(1)', "u is not declared"],
    ['import $U from "util"; $U.isArray(1)', "a pattern cannot hold its name $U"],
  ])("is named: %s", async (text, reason) => {
    expect((await run(IS_ARRAY, text, "a.js")).skipped).toEqual([expect.stringContaining(reason)]);
  });

  it("is named if it imports by name what the pattern captures as a member", async () => {
    const rule = { given: 'import fs from "fs"', code: "fs.$M($$$A)" };
    const { found, skipped } = await run(rule, 'import fs, { rm } from "fs"; rm(1); fs.cp(2)');
    expect(found).toEqual(["fs.cp(2)"]);
    expect(skipped).toEqual([expect.stringContaining("it imports rm by name")]);
    const nested = { ...rule, code: "fs.promises.$M($$$A)" };
    expect((await run(nested, 'import p from "fs/promises"; p.rm(1)')).skipped).toHaveLength(1);
    const types = 'import fs, { Stats } from "fs"; let a: Stats = fs.cp(2)';
    expect((await run(rule, types)).skipped).toEqual([]);
  });

  it("is not parsed unless it names the module", async () => {
    const { requiredLiterals } = await compile(IS_ARRAY);
    expect(requiredLiterals.groups).toEqual(expect.arrayContaining([["util"], ["isArray"]]));
    expect((await run(IS_ARRAY, "isArray(utility) ) ?? !", "a.js")).skipped).toEqual([]);
  });
});

describe("a rule with a mistake in its imports", () => {
  it.each([
    [{ given: 'const { a } = require("m")', code: "a()" }, "is not an import statement"],
    [{ given: 'import "m"', code: "a()" }, "imports no name"],
    [{ given: ['import a from "m"', 'import a from "n"'], code: "a()" }, "imports a twice"],
    [{ given: 'import { a } from "m"', code: "m.a()" }, "names a, which the pattern does not use"],
    [
      { using: 'import { b } from "m"', code: "a()", replace: "c()" },
      "the replacement does not use",
    ],
    [{ using: 'import { b } from "m"', code: "b()" }, "does nothing without a replacement"],
    [{ globals: "a, b", code: "a()" }, "is not a name"],
    [{ globals: "a", given: 'import a from "m"', code: "a()" }, "is in given too"],
    [{ globals: "red", code: "color: red", language: "css" }, "only for JavaScript and TypeScript"],
  ])("is refused: %j", async (rule, message) => {
    await expect(compile(rule)).rejects.toThrow(message);
  });
});
