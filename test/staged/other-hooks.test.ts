import { renameSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { listAncestors, lookUpWithPs } from "../../src/base/system/processes.js";
import type { Folder } from "../support/repo.js";
import {
  commit,
  committed,
  fixStaged,
  hookedRepo,
  ruledRepo,
  stage,
  staged,
  status,
} from "./hooked.js";

function alsoAs(repo: Folder, hook: string) {
  repo.spawn("cp", ["-p", ".git/hooks/pre-commit", `.git/hooks/${hook}`]);
  return repo;
}

/** `side` and `main` each change one end of both.ts, and `side` adds a file. */
function divergedRepo(top: string) {
  const repo = alsoAs(hookedRepo({ "both.ts": "a\nb\nc\nd\ne\n" }), "pre-merge-commit");
  repo.git("switch", "-qc", "side");
  repo.write({ "theirs.ts": "oldFn\n", "both.ts": `${top}\nb\nc\nd\ne\n` }).commitAll();
  repo.git("switch", "-q", "main");
  return repo.write({ "both.ts": "a\nb\nc\nd\nE\n" }).commitAll();
}

describe("where git would drop a fix, none is made", () => {
  it("pre-merge-commit stops the merge, and `git commit` then fixes it", () => {
    const repo = divergedRepo("oldFn");
    const merge = repo.spawn("git", ["merge", "-q", "--no-edit", "side"]);
    expect(merge.status).toBe(1);
    expect(merge.stderr).toMatch(/^both\.ts:1:1 .*git merge would drop the fix/);
    expect(merge.stderr).not.toMatch(/repomend fixed|theirs/);
    expect(commit(repo).status).toBe(0);
    expect(committed(repo, "both.ts")).toBe("newFn\nb\nc\nd\nE\n");
    expect(repo.git("log", "-1", "--format=%p").split(" ")).toHaveLength(2);
    expect(status(repo)).toBe("");
  });

  it("pre-merge-commit leaves alone what came in unchanged, as any merge does", () => {
    const repo = divergedRepo("A");
    const merge = repo.spawn("git", ["merge", "-q", "--no-edit", "side"]);
    expect(merge).toMatchObject({ status: 0, stderr: "" });
    expect([committed(repo, "theirs.ts"), status(repo)]).toEqual(["oldFn\n", ""]);
  });

  it("pre-applypatch stops git am, and the advice works", () => {
    const repo = alsoAs(hookedRepo(), "pre-applypatch");
    const input = repo
      .write({ "a.ts": "oldFn\n" })
      .commitAll()
      .git("format-patch", "-1", "--stdout");
    repo.git("reset", "-q", "--hard", "HEAD^");
    const am = repo.spawn("git", ["-c", "a.b=c", "am"], { input });
    expect([am.status, am.stderr]).toEqual([1, expect.stringContaining("git am would drop")]);
    expect(repo.run("apply", "--staged").status).toBe(0);
    repo.git("am", "--continue");
    expect([committed(repo, "a.ts"), status(repo)]).toEqual(["newFn\n", ""]);
  });

  it("commit-msg blocks the commit", () => {
    const repo = stage(hookedRepo(), { "a.ts": "oldFn\n" });
    renameSync(repo.path(".git/hooks/pre-commit"), repo.path(".git/hooks/commit-msg"));
    expect(commit(repo)).toMatchObject({ status: 1, stderr: expect.stringMatching(/commit-msg/) });
    expect(staged(repo, "a.ts")).toBe("oldFn\n");
  });
});

describe("a fix that undoes all that was staged", () => {
  const undone = () => stage(hookedRepo({ "a.ts": "newFn\n" }), { "a.ts": "oldFn\n" });

  it.each([
    [["--amend"], "2\n"],
    [["--amen", "--reset-author"], "2\n"],
    [["-mfixit", "--amend"], "2\n"],
    [["--allow-empty"], "3\n"],
  ])("lets `commit %s` through", (args, commits) => {
    const repo = undone().write({ "b.ts": "" });
    repo.git("add", "b.ts");
    repo.git("commit", "-q", "--no-verify", "-m", "second", "b.ts");
    expect(commit(repo, ...args).status).toBe(0);
    expect(repo.git("log", "-1", "--format=%s")).toBe("work\n");
    expect(repo.git("rev-list", "--count", "HEAD")).toBe(commits);
    expect([committed(repo, "a.ts"), status(repo)]).toEqual(["newFn\n", ""]);
  });

  it("is not fooled by a message that reads like the flag", () => {
    expect(commit(undone(), "-m", "--amend").status).toBe(1);
  });
});

describe("a patch that a hook manager has left behind", () => {
  function leftOver() {
    const repo = stage(ruledRepo({ "a.ts": "" }), { "a.ts": "oldFn\n" });
    const patch = repo.write({ "a.ts": "oldFn(mine)\n" }).git("diff", "--unified=0");
    return repo.write({ ".git/info/lefthook-unstaged.patch": patch });
  }

  it("holds a fix back while the work is nowhere else, and is named", async () => {
    const repo = leftOver().write({ "a.ts": "oldFn\n" });
    stage(repo, { "b.ts": "oldFn\n" });
    const { remaining } = await fixStaged(repo);
    expect(remaining.map(({ message }) => message)).toEqual([
      expect.stringContaining(repo.path(".git/info/lefthook-unstaged.patch")),
    ]);
    expect([staged(repo, "a.ts"), staged(repo, "b.ts")]).toEqual(["oldFn\n", "newFn\n"]);
  });

  it("is no obstacle once the work is back, or the file has moved on", async () => {
    const repo = leftOver();
    expect((await fixStaged(repo)).remaining).toEqual([]);
    expect((await fixStaged(stage(repo, { "a.ts": "oldFn(2)\n" }))).remaining).toEqual([]);
    expect(staged(repo, "a.ts")).toBe("newFn(2)\n");
  });
});

it("ps tells of a parent what /proc does", () => {
  const [parent] = listAncestors();
  const byPs = lookUpWithPs()(process.ppid);
  expect(byPs.args.join(" ")).toBe(parent.args.join(" ").trim().replace(/\s+/g, " "));
  expect(Math.abs(byPs.startedAt - parent.startedAt)).toBeLessThan(5000);
});
