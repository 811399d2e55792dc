import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import type { ContentMatcher } from "../../../src/rules/contract/matcher.js";
import { astGrep } from "../../../src/rules/code/syntax/grammars.js";
import { PROJECT } from "../../support/repo.js";
import { compile, run } from "./run-rule.js";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** Searches a file even if it lacks the rule's literals. */
async function search(matcher: ContentMatcher, file: { path: string; text: string }, on: boolean) {
  vi.stubEnv("REPOMEND_SHORTCUTS", on ? "1" : "0");
  const skipped: string[] = [];
  const context = { shouldReport: () => true, skip: (reason: string) => skipped.push(reason) };
  return { findings: await matcher.find(file, context as never), skipped };
}

test("real code gives the same findings with shortcuts off", async () => {
  const folder = join(PROJECT, "node_modules/rxjs/src/internal/observable");
  const files = readdirSync(folder)
    .filter((path) => path.endsWith(".ts"))
    .map((path) => ({ path, text: readFileSync(join(folder, path), "utf8") }));
  for (const [code, replace] of [
    ["$A.subscribe($$$B)", "subscribe($A, $$$B)"],
    ["$A.length", "size($A)"],
    ["$A as any", "$A"],
    ["Observable<$T>", undefined],
  ] as const) {
    const matcher = await compile({ code, replace });
    const on = await Promise.all(files.map((file) => search(matcher, file, true)));
    expect(await Promise.all(files.map((file) => search(matcher, file, false)))).toEqual(on);
    expect(on.flatMap(({ findings }) => findings)).not.toEqual([]);
  }
});

test.each([
  ["code without the pattern's words", "g(1);"],
  ["a block without them", `f(1); if (a) { ${"g(1); ".repeat(30)}}`],
])("%s is parsed only with shortcuts off", async (_name, text) => {
  const matcher = await compile({ code: "f($A)" });
  const parse = vi.spyOn(astGrep, "parseAsync");
  const parsedCode = () => parse.mock.calls.map(([, code]) => code).join();
  await search(matcher, { path: "a.ts", text }, true);
  expect(parsedCode()).not.toContain("g(1)");
  await search(matcher, { path: "a.ts", text }, false);
  expect(parsedCode()).toContain(text);
});

// In a parse of the whole text, the error in the block swallows the last line.
const MISREAD = `export function a() {\n  ${"g(1); ".repeat(20)}\n  < , class ,\n}\nexport const x = f(1)\n`;

test.each([
  ["f($A)", MISREAD, 1],
  ["f($A) + missing", MISREAD, 0],
  ["missing($A)", `f(1); ${"/* ".repeat(3000)}`, 0],
])("%s gives the same in code that does not parse", async (code, text, count) => {
  const matcher = await compile({ code });
  const on = await search(matcher, { path: "a.ts", text }, true);
  expect([on.findings.length, on.skipped]).toEqual([count, []]);
  expect(await search(matcher, { path: "a.ts", text }, false)).toEqual(on);
});

test("a rule's matches do not depend on the rules before it", async () => {
  const file = { path: "a.ts", text: MISREAD };
  await search(await compile({ code: { kind: "number" } }), file, true);
  const { findings } = await search(await compile({ code: "f($A)" }), file, true);
  expect(findings.map(({ start, end }) => MISREAD.slice(start, end))).toEqual(["f(1)"]);
});

test("a `!` that the parser made up is no match", async () => {
  const { found } = await run({ code: "$A!" }, "a!.b;\nvoid { if (c === true) {\n");
  expect(found).toEqual(["a!"]);
});
