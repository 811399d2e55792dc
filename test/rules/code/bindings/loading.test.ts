import { describe, expect, it } from "vitest";
import { run } from "../run-rule.js";
import { declines, rewrites } from "./expectations.js";

const ADD = { code: "old()", replace: "fresh()", using: 'import { fresh } from "n"' };
const SWAP = { ...ADD, given: 'import { old } from "m"' };
const NEW = 'const { fresh } = require("n");\n';

/** `^` marks where the new require goes. */
const insertsAtMark = (text) =>
  rewrites(ADD)(text.replace("^", ""), text.replace("^", NEW).replace("old()", "fresh()"));

describe("a new require", () => {
  it.each([
    'require("a");\n^if (x) main();\nrequire("z");\nfunction main() { old(); }',
    '^const c = load();\nconst db = require("db")(c);\nfunction load() { old(); }',
    '^const db = require("db")(load);\nfunction load() { old(); }',
    '^a();\nrequire("z");\nfunction a() { a(); b(); }\nfunction b() { old(); }',
    'setUp();\nrequire("z");\n^main();\nfunction main() { old(); }',
    'const f = () => 1;\nrequire("z");\n^const g = () => old();',
  ])("follows the last one that runs before its uses: %j", insertsAtMark);
});

describe("a binding that the file has", () => {
  it.each([
    '^f();\nconst n = require("n");\nfunction f() { old(); }',
    '^f();\nconst { a } = require("n");\nfunction f() { old(); }',
    '^if (x) { var n = require("n"); }\nold();',
    '^if (x) var n = require("n");\nold();',
    '^if (x) { var { a } = require("n"); }\nold();',
    '^switch (x) { case 1: const n = require("n"); case 2: old(); }',
    '^function f(n) { if (x) n = require("n"); old(); }',
    'const { a, ...rest } = require("n");\n^old();',
  ])("is not used if it may lack the value: %j", insertsAtMark);

  it("is used in a function that is only called later", () =>
    rewrites(ADD)(
      'function f() { old(); }\nconst n = require("n");\nf();',
      'function f() { n.fresh(); }\nconst n = require("n");\nf();',
    ));

  it("is used if the matched code relied on it", () =>
    rewrites({ ...SWAP, using: 'import { fresh } from "m"' })(
      'let m;\ntry { m = require("m"); } catch {}\nif (m) m.old();',
      'let m;\ntry { m = require("m"); } catch {}\nif (m) m.fresh();',
    ));
});

describe("a match through a lazy load", () => {
  it.each([
    'async () => {\n  const { old } = await import("m");\n  old();\n};',
    "async () => { const { old } = await import('m'); old() }",
    'setUp();\nconst { old } = await import("m");\nold();',
    'function f() {\n  var { old } = require("m");\n  old();\n}',
    'try {\n  const { old } = require("m");\n  old();\n} catch {}',
    'if (a) {\n  const { old } = require("m");\n  old();\n} else {\n  const { old } = require("m");\n  old();\n}',
    'const load = createRequire(a);\nfunction f() {\n  const { old } = load("m");\n  old();\n}',
    'if (a) require("m").old();',
    'async () => (await import("m")).old();',
  ])("loads the new module in the same way: %j", (before) =>
    rewrites(SWAP)(before, before.replaceAll("old", "fresh").replace(/(["'])m\1/g, "$1n$1")),
  );

  it.each([
    [
      'import d from "n"',
      "d()",
      'async () => {\n  const m = await import("m");\n  m.old();\n};',
      'async () => {\n  const { default: d } = await import("n");\n  d();\n};',
    ],
    [
      'import D from "n"',
      "new D()",
      'x\nif (a) b = require("m").old()',
      'x\nif (a) b = new (require("n"))()',
    ],
    [
      'import { fresh } from "n"',
      "fresh()",
      'function f() { var m = require("m"), a = m.old(); }',
      'function f() { var a = require("n").fresh(); }',
    ],
    [
      'import { fresh } from "n"',
      "fresh()",
      'import { a } from "n";\nasync () => (await import("m")).old();',
      'import { a, fresh } from "n";\nasync () => fresh();',
    ],
  ])("is spelt for %s as %s: %j", (using, replace, before, after) =>
    rewrites({ ...SWAP, using, replace })(before, after),
  );

  it.each([
    'import("m").then((m) => m.old());',
    'let m;\ntry { m = require("m"); } catch {}\nif (m) m.old();',
    'if (a) { var m = require("m"); }\nm.old();',
  ])("is declined if there is no such place: %j", (text) => declines(SWAP)(text, "only on demand"));

  it("does not keep the other matches from being fixed", async () => {
    const kept = 'import("m").then((m) => m.old());\n';
    const { text, declined } = await run(SWAP, `${kept}if (a) require("m").old();`, "a.js");
    expect(text).toBe(`${kept}if (a) require("n").fresh();`);
    expect(declined).toHaveLength(1);
  });
});
