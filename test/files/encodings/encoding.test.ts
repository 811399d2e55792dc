import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { plainFolder } from "../../support/repo.js";
import { applyRules, rewriteBytes } from "../../support/rules.js";

const rule = { text: "oldFn", replace: "newFn" };
const latin1 = (text) => Buffer.from(text, "latin1");

describe("encodings", () => {
  it.each(["utf8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"])(
    "edits %s after its BOM",
    async (name) => {
      const encode = (text) => iconv.encode(text, name, { addBOM: true });
      expect(
        await rewriteBytes(encode("oldFn é😀\r\n"), { regex: "^oldFn", replace: "né" }),
      ).toEqual(encode("né é😀\r\n"));
    },
  );

  it.each([
    ["latin1", "éoldFné\n"],
    ["windows-1252", "“oldFn” it’s"],
    ["shift_jis", "日本語oldFn表示\n"],
  ])("keeps %s bytes beside the match", async (name, text) => {
    expect(await rewriteBytes(iconv.encode(text, name), rule)).toEqual(
      iconv.encode(text.replace("old", "new"), name),
    );
  });

  it("does not take the second byte of a Shift-JIS character for ASCII", async () => {
    const encode = (text) => iconv.encode(text, "shift_jis");
    expect(await rewriteBytes(encode("表示 a\\b アA"), { map: { "\\": "/", A: "B" } })).toEqual(
      encode("表示 a/b アB"),
    );
  });

  it("takes an unknown byte for part of a word", async () => {
    expect(
      await rewriteBytes(latin1("café caf"), { text: "caf", replace: "x", word: true }),
    ).toEqual(latin1("café x"));
  });

  it("reports a non-ASCII pattern or replacement until the rule names the encoding", async () => {
    const folder = plainFolder({ a: latin1("café tea"), utf8: "café" });
    const sought = await applyRules(folder, [{ text: "café", replace: "bar", include: "a" }]);
    expect(sought.skipped).toEqual([
      { path: "a", reason: expect.stringContaining("set encoding") },
    ]);
    const written = await applyRules(folder, [{ text: "tea", replace: "thé" }]);
    expect(written.remaining).toMatchObject([
      { fixable: false, message: expect.stringContaining("encoding") },
    ]);
    const unfit = await applyRules(folder, [{ text: "tea", replace: "茶", encoding: "latin1" }]);
    expect(unfit.remaining[0].message).toContain("latin1 cannot hold");
    expect(folder.bytes("a")).toEqual(latin1("café tea"));

    await applyRules(folder, [{ text: "café", replace: "thé", encoding: "latin1" }]);
    expect(folder.bytes("a")).toEqual(latin1("thé tea"));
    expect(folder.read("utf8")).toBe("thé");
  });

  it("never edits a binary, and names only those that look like text", async () => {
    const folder = plainFolder({
      "a.png": latin1("\x89PNG\r\n\x1a\n\0\0\0oldFn"),
      "late.bin": latin1(`oldFn${" ".repeat(9000)}\0\xff`),
      "no-nul.bin": latin1("\xfe\x01\x02oldFn"),
      "a.pdf": "%PDF-1.4 oldFn",
      "nul.ts": "oldFn('\0')",
      "wide.txt": Buffer.from("oldFn", "utf16le"),
      "other.txt": Buffer.from("other", "utf16le"),
    });
    const { changes, skipped } = await applyRules(folder, [rule]);
    expect(changes).toEqual([]);
    expect(skipped.map(({ path }) => path)).toEqual(["nul.ts", "wide.txt"]);
    await applyRules(folder, [{ ...rule, encoding: "utf-16le", include: "wide.txt" }]);
    expect(folder.bytes("wide.txt")).toEqual(Buffer.from("newFn", "utf16le"));
  });
});
