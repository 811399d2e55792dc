import { rmSync } from "node:fs";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { apply, formatPatch, undo } from "../../src/index.js";
import { fixStaged, RULE, ruledRepo, stage, staged } from "../staged/hooked.js";
import { gitRepo } from "../support/repo.js";
import { planRules } from "../support/rules.js";

const attributed = (attributes: string) => ({ ".gitattributes": `*.txt ${attributes}\n` });

describe("working-tree-encoding", () => {
  it.each([
    ["ISO-8859-1", "→", "ISO-8859-1 cannot hold the replacement"],
    ["ISO-2022-JP", "é", "ISO-2022-JP cannot hold the replacement"],
    // Our table for this name has the character, and git's does not.
    ["SHIFT_JIS", "①", "do not convert this text alike to SHIFT_JIS"],
  ])("the hook declines what %s cannot hold", async (name, replace, reason) => {
    const repo = ruledRepo(attributed(`working-tree-encoding=${name}`), [{ ...RULE, replace }]);
    stage(repo, { "a.txt": "oldFn\n", "b.md": "oldFn\n" });
    const { remaining } = await fixStaged(repo);
    expect(remaining).toMatchObject([{ path: "a.txt", message: expect.stringContaining(reason) }]);
    expect([staged(repo, "a.txt"), repo.read("a.txt")]).toEqual(["oldFn\n", "oldFn\n"]);
    expect(staged(repo, "b.md")).toBe(`${replace}\n`);
  });

  // Git reads these bytes as a wave dash, and our tables as a wide tilde.
  const withDash = (dash: string) => Buffer.from(`oldFn 9${dash}5\n`, "latin1");

  it("a file that git reads otherwise is named when a rule seeks non-ASCII text", async () => {
    const repo = gitRepo({
      ...attributed("working-tree-encoding=SHIFT_JIS"),
      "a.txt": withDash("\x81\x60"),
      "b.txt": iconv.encode("日本\n", "shift_jis"),
    });
    expect((await planRules(repo, [{ text: "〜" }])).skipped).toEqual([
      { path: "a.txt", reason: expect.stringContaining("git reads some of its SHIFT_JIS") },
    ]);
    expect(await planRules(repo, [RULE])).toMatchObject({
      skipped: [],
      changes: [{ path: "a.txt" }],
    });
  });

  it.each([
    ["SHIFT_JIS", "\x81\x60"],
    ["EUC-JP", "\xa1\xc1"],
  ])("the hook makes no fix that would not reach the disk in %s", async (name, dash) => {
    const repo = ruledRepo(attributed(`working-tree-encoding=${name}`));
    const { remaining } = await fixStaged(stage(repo, { "a.txt": withDash(dash) }));
    expect(remaining).toMatchObject([{ message: expect.stringContaining(name) }]);
    expect(staged(repo, "a.txt")).toBe("oldFn 9〜5\n");
  });

  it("a write holds only what git can read back", async () => {
    const repo = gitRepo({ ...attributed("working-tree-encoding=SHIFT_JIS"), "a.txt": "oldFn\n" });
    expect((await planRules(repo, [{ ...RULE, replace: "①" }])).changes).toEqual([]);
    await apply(await planRules(repo, [{ ...RULE, replace: "日本" }]));
    repo.git("add", "a.txt");
    expect(staged(repo, "a.txt")).toBe("日本\n");
  });

  it("a file is read as git reads it, even if its bytes would pass for UTF-8", async () => {
    const repo = gitRepo({ ...attributed("working-tree-encoding=latin1"), "a.txt": "é oldFn\n" });
    await apply(await planRules(repo, [{ ...RULE, replace: "ü" }]));
    repo.git("add", "a.txt");
    expect(staged(repo, "a.txt")).toBe("Ã© ü\n");
  });

  it.each(["IBM037", "ISO-2022-JP"])("a file in %s, which we lack, is named", async (name) => {
    const repo = gitRepo({ "a.txt": "oldFn\n" }).write(attributed(`working-tree-encoding=${name}`));
    rmSync(repo.path("a.txt"));
    repo.git("checkout", "--", "a.txt");
    expect(await planRules(repo, [RULE])).toMatchObject({
      changes: [],
      skipped: [{ path: "a.txt", reason: expect.stringContaining(name) }],
    });
  });
});

describe("a patch gives what a write gives", () => {
  const TEXT = "é $Id$\noldFn $Id$\nlast\n";
  it.each([
    ["ident", Buffer.from(TEXT)],
    ["ident text eol=crlf", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
    ["working-tree-encoding=UTF-16LE-BOM", iconv.encode(TEXT, "utf16le", { addBOM: true })],
    [
      "working-tree-encoding=UTF-16LE-BOM ident text eol=crlf",
      iconv.encode(TEXT, "utf16le", { addBOM: true }),
    ],
    ["working-tree-encoding=UTF-16BE", iconv.encode(TEXT, "utf16be")],
    ["working-tree-encoding=UTF-16", iconv.encode(TEXT, "utf16le", { addBOM: true })],
    ["working-tree-encoding=UTF-32", iconv.encode(TEXT, "utf32le", { addBOM: true })],
    ["working-tree-encoding=UTF-8", Buffer.from(`\ufeff${TEXT}`)],
    ["working-tree-encoding=CP1252", iconv.encode(TEXT, "cp1252")],
    ["-text", iconv.encode(TEXT, "utf16le", { addBOM: true })],
  ])("under %s", async (attributes, bytes) => {
    const names = ["edited.txt", "gone.txt", "source.txt"];
    const repo = gitRepo({
      ...attributed(attributes),
      ...Object.fromEntries(names.map((name) => [name, bytes])),
    });
    for (const name of names) rmSync(repo.path(name));
    repo.git("checkout", "--", ".");
    const rules = [
      { ...RULE, include: "edited.txt" },
      { delete: "gone.txt" },
      { copy: "source.txt", to: "copy.txt" },
    ];
    const made = await planRules(repo, rules, { once: true });
    expect(made.changes).toHaveLength(3);
    const treeNow = () => (repo.git("add", "-A"), repo.git("write-tree"));
    await apply(made);
    const written = treeNow();
    await undo({ cwd: repo.root });
    expect(
      repo.spawn("git", ["apply", "--whitespace=nowarn"], { input: formatPatch(made) }).stderr,
    ).toBe("");
    expect(treeNow()).toBe(written);
  });

  it("for the deletion of a file that git stores through a filter", async () => {
    const repo = gitRepo(attributed("filter=shout"));
    repo.git("config", "filter.shout.clean", "tr a-z A-Z");
    repo.write({ "a.txt": "quiet\n" }).commitAll();
    const input = formatPatch(await planRules(repo, [{ delete: "a.txt" }]));
    expect(repo.spawn("git", ["apply"], { input }).stderr).toBe("");
    expect(repo.exists("a.txt")).toBe(false);
  });
});
