import { expect, test } from "vitest";
import { expectRename, failure, run } from "./world.js";

const DECLARING = { "b.ts": "export const b = 1;" };
const IMPORT = 'import { b } from "./b";';
const nest = (open: string, close: string) => `${open.repeat(10_000)}b${close.repeat(10_000)}`;
const notRead = (verb: string) =>
  new Map([
    [
      "deep.ts",
      `b is not ${verb} in it, as it was not read: it nests too deeply for the TypeScript compiler`,
    ],
  ]);

test.each([
  ["parser", nest("[", "]")],
  ["binder", nest("", ".a")],
])("a file too deep for the %s is named, and the others are renamed", async (_stage, code) => {
  const files = { ...DECLARING, "deep.ts": IMPORT + code, "z.ts": `${IMPORT} (a = b) => b;` };
  const { after, skipped } = await run("b.ts b c", files);
  expect(after).toEqual({
    ...files,
    "b.ts": "export const c = 1;",
    "z.ts": 'import { c } from "./b"; (a = c) => c;',
  });
  expect(skipped).toEqual(notRead("renamed"));
});

test("a deep file is named when it is all that is in scope", async () => {
  const files = { ...DECLARING, "deep.ts": IMPORT + nest("[", "]"), "z.ts": `${IMPORT} b;` };
  expect(await run("b.ts b", files, { scope: ["deep.ts"] })).toMatchObject({
    skipped: notRead("reported"),
  });
});

test("a declaring file that is too deep is refused", async () => {
  const files = { "b.ts": `export const b = ${nest("[", "]")}` };
  expect(await failure(run("b.ts b c", files))).toMatchObject({
    message: 'rule "r" cannot read b.ts',
    details: ["it nests too deeply for the TypeScript compiler"],
  });
});

test("a use at the start of a long sum is renamed", async () => {
  const files = { "b.ts": `export const § = 1; §${" + 1".repeat(10_000)};` };
  expect(await expectRename("b.ts b c", files)).toEqual([]);
});

test("a long sum of nothing but uses is named, as it would take minutes", async () => {
  const files = { ...DECLARING, "sum.ts": `${IMPORT} b${" + b".repeat(20_000)};` };
  expect([...(await run("b.ts b c", files)).skipped]).toEqual([
    ["sum.ts", expect.stringContaining("thousands of times")],
  ]);
});

test("a member is followed past a long list of objects", async () => {
  const rows = Array.from({ length: 5000 }, (_, n) => `{ b: ${n}, other: "" }`).join();
  const files = { "b.ts": `export class A { § = 1 } export const rows = [${rows}];` };
  expect(await expectRename("b.ts A.b c", files)).toEqual([]);
}, 30_000);

test("a tsconfig that is too deep is refused by name", async () => {
  const files = { ...DECLARING, "tsconfig.json": `{"x":${nest("[", "]")}}` };
  expect((await failure(run("b.ts b c", files))).message).toBe(
    "the TypeScript compiler cannot read tsconfig.json",
  );
});

test("a chain of types that is too long is refused", async () => {
  const links = Array.from({ length: 5000 }, (_, n) => `const v${n} = v${n + 1};`).join("");
  const files = { "b.ts": `export class A { b = 1 } v0.b; ${links} const v5000 = new A();` };
  expect((await failure(run("b.ts A.b c", files))).details).toEqual([
    "a chain of imports, re-exports or types is too long for the TypeScript compiler",
  ]);
});
