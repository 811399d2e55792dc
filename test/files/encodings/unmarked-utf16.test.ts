import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { detectUtf16 } from "../../../src/files/encodings/unmarked-utf16.js";
import { plainFolder } from "../../support/repo.js";
import { planRules, rewriteBytes } from "../../support/rules.js";

const wide = (text) => Buffer.from(text, "utf16le");
const opening = "語あ😀".repeat(2000);

it("finds a match in UTF-16 whose long opening has no ASCII", async () => {
  const rule = { text: "oldFn", replace: "newFn", encoding: "utf-16le" };
  expect(await rewriteBytes(wide(`${opening} oldFn\n`), rule)).toEqual(wide(`${opening} newFn\n`));
});

it("tells the byte order of UTF-16, and takes nothing else for it", () => {
  expect(detectUtf16(wide(`${opening}一 oldFn\n`))).toBe("utf-16le");
  expect(detectUtf16(wide("Привет, oldFn\n").swap16())).toBe("utf-16be");
  expect(detectUtf16(Buffer.from("const a = '\0';\n\n"))).toBeUndefined();
  expect(detectUtf16(gzipSync(opening).subarray(0, 40))).toBeUndefined();
});

it("names such a file when no rule gives its encoding", async () => {
  const folder = plainFolder({ a: wide(`${opening} oldFn\n`), b: wide(`${opening}\n`) });
  expect((await planRules(folder, [{ text: "oldFn" }])).skipped).toEqual([
    { path: "a", reason: "it looks like UTF-16 with no BOM: set encoding: utf-16le" },
  ]);
});
