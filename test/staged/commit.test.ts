import { chmodSync, rmSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { undo } from "../../src/index.js";
import { type Folder, gitRepo, plainFolder, withRules } from "../support/repo.js";
import {
  CLI,
  commit,
  committed,
  fixStaged,
  hookedRepo,
  RULE,
  ruledRepo,
  setHook,
  stage,
  staged,
  status,
} from "./hooked.js";

const everywhere = (repo: Folder, path: string) => [
  committed(repo, path),
  staged(repo, path),
  repo.read(path),
];
const FIXED = ["newFn(1)\n", "newFn(1)\n", "newFn(1)\n"];

describe("each way to commit", () => {
  it.each([
    ["-a", ["-a"]],
    ["-i", ["-i", "a.ts"]],
  ])("%s fixes the commit, the index and the disk", (_, args) => {
    const repo = stage(hookedRepo({ "a.ts": "" }), { "b.ts": "oldFn(1)\n" });
    repo.write({ "a.ts": "oldFn(1)\n" });
    expect(commit(repo, ...args).status).toBe(0);
    expect(everywhere(repo, "a.ts")).toEqual(FIXED);
    expect(everywhere(repo, "b.ts")).toEqual(FIXED);
    expect(status(repo)).toBe("");
  });

  it("-- path leaves other staged files staged, and as they are", () => {
    const repo = stage(hookedRepo({ "a.ts": "" }), { "b.ts": "oldFn(2)\n" });
    repo.write({ "a.ts": "oldFn(1)\n" });
    expect(commit(repo, "--", "a.ts").status).toBe(0);
    expect(everywhere(repo, "a.ts")).toEqual(FIXED);
    expect(staged(repo, "b.ts")).toBe("oldFn(2)\n");
    expect(status(repo)).toBe("A  b.ts\n");
  });

  it("--amend holds the fix, and the hook says what it did", () => {
    const repo = stage(hookedRepo(), { "a.ts": "oldFn(1)\n" });
    expect(commit(repo, "--amend")).toMatchObject({
      status: 0,
      stderr: "repomend fixed 1 violation (new-fn) in a.ts\n",
    });
    expect(everywhere(repo, "a.ts")).toEqual(FIXED);
    expect(repo.git("rev-list", "--count", "HEAD")).toBe("1\n");
    expect(status(repo)).toBe("");
  });

  it("a first commit is fixed, with SHA-256 objects too", () => {
    const repo = plainFolder({ ...withRules(RULE), "a.ts": "oldFn(1)\n" });
    repo.git("init", "-q", "--template=", "--object-format=sha256");
    chmodSync(repo.path("a.ts"), 0o755);
    setHook(repo).git("add", ".");
    expect(commit(repo).status).toBe(0);
    expect(everywhere(repo, "a.ts")).toEqual(FIXED);
    expect(repo.git("ls-tree", "HEAD", "a.ts")).toMatch(/^100755 /);
    expect(status(repo)).toBe("");
  });

  it("a hook that changes folder finds the index", () => {
    const repo = setHook(ruledRepo({ "sub/keep": "" }), `cd sub && ${CLI} apply --staged`);
    expect(commit(stage(repo, { "a.ts": "oldFn(1)\n" })).status).toBe(0);
    expect(everywhere(repo, "a.ts")).toEqual(FIXED);
    expect(status(repo)).toBe("");
  });

  it("a linked worktree is fixed alone, from a subfolder too", () => {
    const main = ruledRepo({ "sub/a.ts": "" });
    setHook(main, `cd sub && ${CLI} apply --staged`);
    const linked = plainFolder();
    main.git("worktree", "add", "-q", "-b", "other", linked.root);
    linked.write({ "sub/a.ts": "oldFn(1)\n" });
    expect(commit(linked, "--", "sub/a.ts").status).toBe(0);
    expect(everywhere(linked, "sub/a.ts")).toEqual(FIXED);
    expect([status(linked), status(main), main.read("sub/a.ts")]).toEqual(["", "", ""]);
  });
});

describe("unstaged work", () => {
  it("stays on disk and out of the commit", () => {
    const repo = stage(hookedRepo(), {
      "added.ts": "oldFn(1)\n",
      "changed.ts": "oldFn(1)\n",
      "corrected.ts": "oldFn(1)\n",
      "deleted.ts": "oldFn(1)\n",
      "clean.ts": "other()\n",
    });
    repo.write({
      "added.ts": "oldFn(1)\noldFn(2)\n",
      "changed.ts": "oldFn(2)\n",
      "corrected.ts": "newFn(1)\n",
      "clean.ts": "oldFn(3)\n",
      "untracked.ts": "oldFn(4)\n",
    });
    rmSync(repo.path("deleted.ts"));
    const before = repo.snapshot();
    expect(commit(repo).status).toBe(0);
    for (const name of ["added", "changed", "corrected", "deleted"])
      expect(committed(repo, `${name}.ts`)).toBe("newFn(1)\n");
    expect(committed(repo, "clean.ts")).toBe("other()\n");
    expect(repo.snapshot()).toEqual({
      ...before,
      "added.ts": before["added.ts"]?.replace("oldFn(1)", "newFn(1)"),
    });
    expect(status(repo)).toBe(
      " M added.ts\n M changed.ts\n M clean.ts\n D deleted.ts\n?? untracked.ts\n",
    );
  });

  it("is not fixed twice after a commit that was called off", async () => {
    const rule = { id: "header", regex: "^(?<![^])(?!// ours)", replace: "// ours\n" };
    const repo = stage(ruledRepo({}, [rule]), { "a.ts": "a\n" });
    repo.write({ "a.ts": "// ours\na\nb\n" });
    await fixStaged(repo);
    expect([staged(repo, "a.ts"), repo.read("a.ts")]).toEqual(["// ours\na\n", "// ours\na\nb\n"]);
  });

  it("never gets half of a fix that spans lines", async () => {
    const rule = { id: "log", code: "if ($C) { $$$S }", replace: "when($C, () => { $$$S })" };
    const repo = stage(ruledRepo({}, [rule]), { "a.ts": "if (a) {\n  b();\n}\n" });
    repo.write({ "a.ts": "if (c) {\n  b();\n}\n" });
    await fixStaged(repo);
    expect(staged(repo, "a.ts")).toMatch(/^when\(a, /);
    expect(repo.read("a.ts")).toBe("if (c) {\n  b();\n}\n");
  });
});

describe("a hook that only checks", () => {
  const checking = () => setHook(ruledRepo({ "a.ts": "", "b.ts": "" }), `${CLI} check --staged`);

  it("blocks a bad commit -a, and passes a good one in silence", () => {
    const repo = checking().write({ "a.ts": "oldFn(1)\n" });
    const blocked = commit(repo, "-a");
    expect(blocked.status).toBe(1);
    expect(blocked.stderr).toContain("a.ts:1:1");
    expect([committed(repo, "a.ts"), repo.read("a.ts")]).toEqual(["", "oldFn(1)\n"]);
    expect(commit(repo.write({ "a.ts": "fine\n" }), "-a")).toMatchObject({ status: 0, stderr: "" });
  });

  it("judges the index, whatever the disk holds", () => {
    const repo = stage(checking(), { "a.ts": "oldFn(1)\n", "b.ts": "oldFn(1)\n", "c.ts": "ok\n" });
    repo.write({ "a.ts": "newFn(1)\n", "c.ts": "oldFn(1)\n" });
    rmSync(repo.path("b.ts"));
    const { status, stderr } = commit(repo);
    expect([status, stderr.match(/^\w\.ts/gm)]).toEqual([1, ["a.ts", "b.ts"]]);
  });
});

describe("a commit that is blocked", () => {
  it("by a ban keeps the fixes that could be made", () => {
    const repo = hookedRepo({}, [RULE, { id: "no-only", text: ".only" }]);
    const { status, stderr } = commit(stage(repo, { "a.ts": "oldFn(1)\nit.only\n" }));
    expect(status).toBe(1);
    expect(stderr).toContain("a.ts:2:3");
    expect(staged(repo, "a.ts")).toBe("newFn(1)\nit.only\n");
  });

  it("as the fix undoes all that was staged says so", () => {
    const repo = stage(hookedRepo({ "a.ts": "newFn(1)\n" }), { "a.ts": "oldFn(1)\n" });
    const { status, stderr } = commit(repo);
    expect(status).toBe(1);
    expect(stderr).toContain("nothing left to commit");
    expect(repo.git("rev-list", "--count", "HEAD")).toBe("1\n");
  });

  it("by a held lock names it, and changes nothing", () => {
    const script = `echo theirs > .git/index.lock; ${CLI} apply --staged; echo "exit $?"; exit 1`;
    const repo = stage(setHook(ruledRepo(), script), { "a.ts": "oldFn(1)\n" });
    expect(commit(repo).stderr).toMatch(/\.git\/index\.lock\n[^]*exit 2\n/);
    expect([staged(repo, "a.ts"), repo.read("a.ts")]).toEqual(["oldFn(1)\n", "oldFn(1)\n"]);
    expect(repo.read(".git/index.lock")).toBe("theirs\n");
  });

  it("by --fail-on-changes can be undone, or made again and then not undone", async () => {
    const repo = setHook(ruledRepo(), `${CLI} apply --staged --fail-on-changes`);
    stage(repo, { "a.ts": "oldFn(1)\n" }).write({ "a.ts": "oldFn(1)\nmore\n" });
    const both = () => [staged(repo, "a.ts"), repo.read("a.ts")];
    expect(commit(repo).status).toBe(1);
    expect(both()).toEqual(["newFn(1)\n", "newFn(1)\nmore\n"]);
    await undo({ cwd: repo.root });
    expect(both()).toEqual(["oldFn(1)\n", "oldFn(1)\nmore\n"]);

    await fixStaged(repo);
    expect(commit(repo).status).toBe(0);
    await expect(undo({ cwd: repo.root })).rejects.toThrow("there is nothing to undo");
    expect(both()).toEqual(["newFn(1)\n", "newFn(1)\nmore\n"]);
  });
});

describe("with nothing to do", () => {
  it("the hook is silent", () => {
    const repo = hookedRepo({ "a.ts": "oldFn(1)\n" }, [{ ...RULE, include: ["*.ts"] }]);
    expect(commit(repo, "--allow-empty")).toMatchObject({ status: 0, stderr: "" });
    expect(commit(stage(repo, { "a.md": "oldFn\n" }))).toMatchObject({ status: 0, stderr: "" });
  });

  it("no config is exit 2, or a notice under --if-configured", () => {
    const script = `${CLI} apply --staged; echo "exit $?"; ${CLI} apply --staged --if-configured`;
    const { status, stderr } = commit(stage(setHook(gitRepo(), script), { "a.ts": "oldFn(1)\n" }));
    expect(status).toBe(0);
    expect(stderr).toMatch(/no config found[^]*exit 2\n.*no config here/);
  });
});
