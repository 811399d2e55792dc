import { describe, expect, test, vi } from "vitest";
import { loadConfig, plan } from "../../../src/index.js";
import { isSurelyValid } from "../../../src/syntax/script/parse.js";
import { plainFolder, withRules } from "../../support/repo.js";

const filler = "  other();\n".repeat(20);
const LARGE = `// ${"x".repeat(300_000)}\n`;

// In each, the code that stops being valid is far from the edit.
const BREAKS = [
  [
    "a duplicate export",
    "a.js",
    ["export const old = $A", "export const taken = $A"],
    `export const old = 1;\nexport function taken() {\n${filler}}\n`,
  ],
  [
    "a second default export",
    "a.js",
    ["module.exports = $A", "export default $A"],
    `module.exports = 1;\nexport default function () {\n${filler}}\n`,
  ],
  [
    "await outside an async function",
    "a.ts",
    ["async function $F() { $$$B }", "function $F() { $$$B }"],
    `async function f() {\n  if (a) {\n  await x;\n${filler}}\n}\n`,
  ],
  [
    "yield outside a generator",
    "a.ts",
    ["function* $F() { $$$B }", "function $F() { $$$B }"],
    `function* f() {\n  if (a) {\n  yield x;\n${filler}}\n}\n`,
  ],
  [
    "method bodies in an interface",
    "a.ts",
    ["class $N { $$$B }", "interface $N { $$$B }"],
    `class A {\n${"  m() { other(); }\n".repeat(20)}}\n`,
  ],
] as const;

// The shortcut starts once a process has checked enough code, so the short files come first.
describe.each([
  ["short", ""],
  ["long", LARGE],
])("a report and a full plan both decline a fix of a %s file that makes", (_size, tail) => {
  test.each(BREAKS)("%s", async (_name, path, [code, replace], source) => {
    const folder = plainFolder({ [path]: source + tail, ...withRules({ id: "r", code, replace }) });
    folder.git("init", "-q", "--template=");
    folder.git("add", path);
    const config = await loadConfig({ cwd: folder.root });
    for (const reportOnly of [true, false]) {
      const { changes, remaining } = await plan(config, { reportOnly });
      expect(changes).toEqual([]);
      expect(remaining).toMatchObject([
        { path, line: 1, message: expect.stringMatching(/syntax error|twice/) },
      ]);
    }
  });
});

test("the shortcut passes only valid code, and can be turned off", async () => {
  const passes = (text: string) => isSurelyValid(text + LARGE, { lang: "js" });
  expect(await passes("f('é😀\udce9');")).toBe(true);
  expect(await passes("({ a = 1 });")).toBe(false);
  expect(await passes(`${"[".repeat(20_000)}${"]".repeat(20_000)};`)).toBe(false);
  vi.stubEnv("REPOMEND_SHORTCUTS", "0");
  expect(await passes("f();").finally(() => vi.unstubAllEnvs())).toBe(false);
});
