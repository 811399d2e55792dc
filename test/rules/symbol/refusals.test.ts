import { describe, expect, test } from "vitest";
import { symbolKind } from "../../../src/rules/symbol/kind.js";
import { compileContext, expectRename, failure, run, type Texts } from "./world.js";

describe("a clash is refused at its place", () => {
  test("with the use that would be hidden", async () => {
    const files = { "a.ts": "export const limit = 1;\nxs.filter(n => n < limit);" };
    expect(await failure(run("a.ts limit n", files))).toEqual({
      code: "conflict",
      message: 'rule "r" cannot rename limit to n',
      details: ["a.ts:2:11: this n would hide the limit that is used at a.ts:2:20"],
      hint: "Choose another name, or rename the other n first.",
    });
  });

  // `¦` stands before the clash.
  test.each<[string, string, string, Texts?]>([
    ["a declaration", "x y", "export const x = 1; function ¦y() {}"],
    ["a global", "x fetch", "export const x = 1; ¦fetch('/');"],
    [
      "an outer variable",
      "x y",
      "const y = 1; export function f() { const x = 2; return { ¦y }; }",
    ],
    ["a parameter", "x y", "export function f(¦y: 1) { const x = 2; }"],
    ["a hoisted var", "x y", "export const x = 1; function f() { x; { var ¦y; } }"],
    ["a type parameter", "X T", "export type X = 1; type A<¦T> = X;"],
    [
      "an importer's own",
      "x y",
      "export const x = 1;",
      { "b.ts": `import { x } from "./a"; let ¦y;` },
    ],
    ["an export alias", "x y", "export const x = 1, z = 2; export { z as ¦y };"],
    [
      "an export of a barrel that names neither",
      "x y",
      "export const x = 1;",
      { "b.ts": "export const ¦y = 1;", "index.ts": `export * from "./a"; export * from "./b";` },
    ],
    ["a CommonJS export", "x y", "export {};", { "a.js": "exports.x = 1; exports.¦y = 2;" }],
    ["another script's global", "x y", "var x = 1;", { "b.ts": "var ¦y = 2;" }],
    [
      "an HTML element",
      "X div",
      "export const X = 1;",
      { "b.tsx": `import { X } from "./a"; <¦X />;` },
    ],
    ["a member", "A.x y", "export class A { x = 1; ¦y() {} }"],
    ["an inherited member", "A.x y", "class B { ¦y = 1 } export class A extends B { x = 1 }"],
    [
      "a subclass's member",
      "A.x y",
      "export class A { x = 1 }",
      { "b.ts": `import { A } from "./a"; class B extends A { ¦y = 1 }` },
    ],
    ["an enum member", "A.x y", "export enum A { x, ¦y }"],
    ["a key beside a spread", "A.x y", "export const A = { x: 1 }; ({ ...A, ¦y: 2 });"],
  ])("with %s", async (_, rule, text, others = {}) => {
    const marked = Object.entries({ "a.ts": text, ...others });
    const files = Object.fromEntries(marked.map(([path, one]) => [path, one.replace("¦", "")]));
    const [path, holder] = marked.find(([, one]) => one.includes("¦"))!;
    const { code, details } = await failure(
      run(`${"a.js" in others ? "a.js" : "a.ts"} ${rule}`, files),
    );
    expect(code).toBe("conflict");
    expect(details[0]?.split(": ")[0]).toBe(`${path}:1:${holder.indexOf("¦") + 1}`);
  });

  test("with a library's member that it overrides", async () => {
    const files = { "a.ts": "export class A extends Map { clear() {} }" };
    expect(await failure(run("a.ts A.clear wipe", files))).toMatchObject({
      code: "conflict",
      details: [
        expect.stringMatching(/lib\.es2015\.collection\.d\.ts:\d+:\d+: a library declares/),
      ],
    });
  });
});

test("the new name may be in use where the two never meet", () =>
  expectRename("a.ts x y", {
    "a.ts": "export function §(y: 1) { return y; } const f = (y: 1) => ({ y }).y; §(1);",
    "b.ts": `import { § as z } from "./a"; const y = z;`,
  }));

test.each([
  ["x 1y", "not a valid name"],
  ["x a-b", "not a valid name"],
  ["x class", "reserved word"],
  ["x await", "reserved word"],
  ["x x", "the name it has now"],
  ["A.x constructor", "reserved word"],
  ["A.x #x", "who can use it"],
  ["A..x y", "not a name"],
  ["A string", "reserved word"],
  ["A.x delete", "reserved word"],
])("%s is a config error", async (rule, words) => {
  const files = { "a.ts": "export class A { constructor(public x: 1) {} }" };
  expect(await failure(run(`a.ts ${rule}`, files))).toMatchObject({
    code: "config",
    message: expect.stringContaining(words),
  });
});

test("replace may be a function of the old name", async () => {
  const rule = { symbol: "A.run", in: "a.ts", replace: (name: string) => `${name}Now` };
  expect((await symbolKind.compile(rule, compileContext())).summary).toBe("A.run → runNow");
});

test("an ambiguous name lists its places", async () => {
  const files = { "a.ts": "function f(x: 1) {}\nfunction g(x: 1) {}" };
  expect(await failure(run("a.ts x y", files))).toMatchObject({
    code: "config",
    details: ["a.ts:1:12", "a.ts:2:12"],
  });
});

test("a ban lists the references and not the declaration", async () => {
  const found = await run("a.ts x", {
    "a.ts": "export const x = 1;",
    "b.ts": `import { x } from "./a"; x;`,
  });
  expect(found.edits).toBeUndefined();
  expect(found.matches).toEqual([
    { path: "b.ts", start: 9, end: 10 },
    { path: "b.ts", start: 25, end: 26 },
  ]);
});

describe("a likely typo", () => {
  const files = { "lib/a.ts": "export const x = 1;" };

  test.each([
    ["lib/a.ts z y", "finds neither z nor y declared in lib/a.ts"],
    ["lib/a.ts x.z y", "finds neither x.z nor x.y declared in lib/a.ts"],
    ["a.ts x y", "looks in a.ts, which is not in the project"],
  ])("in %s stops a one-off, and is a notice for a standing rule", async (rule, words) => {
    expect(await failure(run(rule, files, { once: true }))).toMatchObject({
      code: "config",
      message: `rule "r" ${words}`,
    });
    expect(await run(rule, files)).toMatchObject({
      matches: [],
      notices: [expect.stringContaining(words)],
    });
  });

  test("in a path suggests the file, as seen from the rule's folder", async () => {
    const { hint } = await failure(run("b.ts x y", files, { once: true, base: "lib" }));
    expect(hint).toBe("Did you mean a.ts?");
  });

  test("is not a file that moved after the rename was made", async () => {
    expect(await run("a.ts old x", files)).toMatchObject({ matches: [], notices: [] });
  });

  test("is not a migration whose file a later rule has moved", async () => {
    expect(await run("a.ts old x", files, { once: true })).toMatchObject({
      matches: [],
      notices: ["lib/a.ts already declares x: there is nothing to rename."],
    });
    const both = { ...files, "b.ts": "export const old = 1;" };
    expect((await failure(run("a.ts old x", both, { once: true }))).hint).toBe(
      "Did you mean b.ts?",
    );
  });

  test("is not a one-off that has been carried out", async () => {
    expect(await run("lib/a.ts old x", files, { once: true })).toMatchObject({
      matches: [],
      notices: ["lib/a.ts already declares x: there is nothing to rename."],
    });
  });
});

test("a standing rule does not search when no file in scope holds the name", async () => {
  const files = { "a.ts": "export const x = 1;", "b.ts": `import { x } from "./a";`, "c.ts": "" };
  expect((await run("a.ts x y", files, { scope: ["c.ts"] })).matches).toEqual([]);
  expect((await run("a.ts x y", files, { scope: ["b.ts"] })).matches).toHaveLength(2);
});

test("a one-off does not take an inner symbol for renamed because the new name is top-level", async () => {
  const files = { "a.js": "export const total = 1;\nexport function f() { const sum = 2; }" };
  expect(await failure(run("a.js sum total", files, { once: true }))).toMatchObject({
    code: "conflict",
    details: ["a.js:2:29: this sum would hide the total that is declared at the top level"],
  });
});
