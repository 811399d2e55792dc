import { rmSync, utimesSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { apply } from "../../src/index.js";
import { fixStaged, placesIn, planIn, RULE, ruledRepo, stage, staged } from "../staged/hooked.js";
import { type Files, plainFolder, withRules } from "../support/repo.js";

function onBranch(files: Files, rules?: object[]) {
  const repo = ruledRepo(files, rules);
  repo.git("checkout", "-qb", "topic");
  return repo;
}

describe("--since", () => {
  it("takes what changed since the merge base, committed or not", async () => {
    const names = ["same", "theirs", "ours", "dirty", "gone"];
    const repo = onBranch(Object.fromEntries(names.map((name) => [name, "oldFn\n"])));
    repo.git("checkout", "-q", "main");
    repo.write({ theirs: "oldFn(2)\n" }).commitAll().git("checkout", "-q", "topic");
    rmSync(repo.path("gone"));
    repo.write({ ours: "oldFn(3)\n" }).commitAll().write({ dirty: "oldFn(4)\n", loose: "oldFn\n" });
    repo.git("config", "diff.autoRefreshIndex", "false");
    utimesSync(repo.path("same"), 1, 1);
    expect(await placesIn(repo, { since: "main" })).toEqual(["dirty:1", "ours:1"]);
    expect(await placesIn(repo, { since: "main", untracked: true, changedLines: true })).toEqual([
      "dirty:1",
      "loose:1",
      "ours:1",
    ]);
  });

  it.each(["nope", "--all"])("refuses the ref %s", async (since) => {
    await expect(planIn(ruledRepo(), { since })).rejects.toThrow(`"${since}" is not a commit`);
  });

  it("says to fetch more history in a shallow clone", async () => {
    const origin = onBranch({}).write({ a: "1" }).commitAll();
    const clone = plainFolder();
    clone.git("clone", "-q", "--depth=1", `file://${origin.root}`, ".");
    const { status, stderr } = clone.run("check", "--since", "origin/main");
    expect(status).toBe(2);
    expect(stderr).toContain("Fetch more history");
    clone.git("fetch", "-q", "--depth=1", "origin", "main:refs/remotes/origin/main");
    await expect(planIn(clone, { since: "origin/main" })).rejects.toMatchObject({
      message: expect.stringContaining("no history in common"),
      hint: expect.stringContaining("Fetch more history"),
    });
  });

  it("needs a repository", async () => {
    const folder = plainFolder(withRules(RULE));
    await expect(planIn(folder, { since: "main" })).rejects.toThrow("not a git repository");
  });
});

describe("--changed-lines", () => {
  const LEGACY = "oldFn(1)\n2\n3\n4\n5\n6\n7\n8\n";

  it("counts only new lines, through renames and lines that look like a patch", async () => {
    const repo = onBranch({ "a.ts": LEGACY, "b b.ts": `${LEGACY}b\n`, "c.ts": `${LEGACY}c\nd\n` });
    repo.git("mv", "b b.ts", "möved b.ts");
    repo.git("mv", "c.ts", "just-moved.ts");
    stage(repo, {
      "a.ts": `++ b/x\n@@ -1 +9 @@\noldFn(0)\n${LEGACY}oldFn(9)`,
      "möved b.ts": `${LEGACY}b\noldFn(9)\n`,
      "new.ts": "oldFn\n",
    });
    const expected = ["a.ts:3", "a.ts:12", "möved b.ts:10", "new.ts:1"];
    expect(await placesIn(repo, { staged: true, changedLines: true })).toEqual(expected);
    expect(await placesIn(repo.commitAll(), { since: "main", changedLines: true })).toEqual(
      expected,
    );
  });

  it("counts the lines of UTF-16 as the text has them", async () => {
    // U+4E0A holds the byte of a line feed.
    const wide = (text: string) => Buffer.from(`\ufeff上上\n${text}`, "utf16le");
    const repo = ruledRepo({ "a.txt": wide("x\noldFn(1)\noldFn(2)\n") });
    stage(repo, { "a.txt": wide("oldFn(0)\noldFn(1)\noldFn(2)\n") });
    expect(await placesIn(repo, { staged: true, changedLines: true })).toEqual(["a.txt:2"]);
  });

  it("reports a path only when it is new", async () => {
    const rule = { id: "snake", rename: "_", replace: "-" };
    const repo = ruledRepo({ "old_one.txt": "1\n", "plain.txt": LEGACY }, [rule]);
    repo.git("mv", "plain.txt", "moved_one.txt");
    stage(repo, { "old_one.txt": "2\n", "new_one.txt": "3\n" });
    expect(await placesIn(repo, { staged: true, changedLines: true })).toEqual([
      "moved_one.txt:null",
      "new_one.txt:null",
    ]);
  });

  it("fixes only those lines, while rules before shift them", async () => {
    const rules = [
      { id: "drop", text: "drop\n", replace: "" },
      { id: "grow", text: "grow", replace: "oldFn(a)\noldFn(b)\nc" },
      RULE,
    ];
    const repo = onBranch({ "a.ts": "oldFn(1)\nkeep\noldFn(2)\ngrow old\n" }, rules);
    stage(repo, { "a.ts": "drop\ndrop\noldFn(1)\nkeep\ngrow\noldFn(2)\ngrow old\noldFn(3)\n" });
    const expected = "oldFn(1)\nkeep\nnewFn(a)\nnewFn(b)\nc\noldFn(2)\ngrow old\nnewFn(3)\n";
    const since = await planIn(repo, { since: "main", changedLines: true });
    await apply(since);
    expect(repo.read("a.ts")).toBe(expected);
    await fixStaged(repo, { changedLines: true });
    expect([staged(repo, "a.ts"), repo.read("a.ts")]).toEqual([expected, expected]);
  });

  it("takes a match of several lines if one of them is new", async () => {
    const repo = ruledRepo({ a: "f(\n1)\nf(\n2)\n" }, [{ id: "f", regex: "f\\(\\n\\d\\)" }]);
    stage(repo, { a: "f(\n1)\nf(\n3)\n" });
    expect(await placesIn(repo, { staged: true, changedLines: true })).toEqual(["a:3"]);
  });

  it("needs something to compare with", async () => {
    await expect(planIn(ruledRepo(), { changedLines: true })).rejects.toThrow("needs something");
  });
});

describe("--shard", () => {
  it("is disjoint and complete, and keeps a file's part as others come", async () => {
    const files = (from: number) =>
      Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`f${from + n}.ts`, "oldFn\n"]));
    const repo = ruledRepo(files(0));
    const parts = () =>
      Promise.all([1, 2, 3].map((index) => placesIn(repo, { shard: { index, count: 3 } })));
    const [first, all] = [await parts(), await placesIn(repo, {})];
    expect(first.flat().sort()).toEqual(all.toSorted());
    expect(Math.min(...first.map((part) => part.length))).toBeGreaterThan(3);
    stage(repo, files(30));
    expect((await parts()).map((part) => part.filter((one) => all.includes(one)))).toEqual(first);
  });

  it.each([0, 4])("refuses part %i of 3", async (index) => {
    await expect(planIn(ruledRepo(), { shard: { index, count: 3 } })).rejects.toThrow("no shard");
  });
});
