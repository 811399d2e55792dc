import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { apply, type Plan, undo } from "../../src/index.js";
import { type Folder, gitRepo, plainFolder } from "../support/repo.js";
import { watching } from "./steps.js";
import {
  applyRules,
  EDIT,
  interceptSteps,
  journalNames,
  planOf,
  refusal,
  runWithFault,
} from "./world.js";

const THREE = { a: "oldFn(1)\n", b: "oldFn(2)\n", c: "oldFn(3)\n" };
const REPLACE = ["replace", "oldFn", "newFn", "--write"];
const statOf = (folder: Folder, path: string) => fs.lstatSync(folder.path(path));

describe("what a file keeps", () => {
  test("its mode, even a read-only one, through an edit, a move and a copy", async () => {
    const folder = plainFolder(THREE);
    fs.chmodSync(folder.path("a"), 0o755);
    fs.chmodSync(folder.path("b"), 0o444);
    fs.chmodSync(folder.path("c"), 0o666);
    await applyRules(folder, [EDIT, { move: "b", to: "d" }, { copy: "a", to: "e" }]);
    expect(folder.snapshot()).toEqual({
      a: "755 newFn(1)\n",
      c: "666 newFn(3)\n",
      d: "444 newFn(2)\n",
      e: "755 newFn(1)\n",
    });
  });

  test.runIf(process.getuid?.() === 0)(
    "its owner, when root edits it or brings it back",
    async () => {
      const folder = plainFolder({ a: "oldFn\n", "logs/b": "b\n" });
      fs.symlinkSync("b", folder.path("logs/link"));
      const paths = ["a", "logs", "logs/b", "logs/link"];
      for (const path of paths) fs.lchownSync(folder.path(path), 1234, 5678);
      await applyRules(folder, [EDIT, { delete: "logs" }]);
      expect(statOf(folder, "a")).toMatchObject({ uid: 1234, gid: 5678 });
      await undo({ cwd: folder.root });
      for (const path of paths)
        expect(statOf(folder, path)).toMatchObject({ uid: 1234, gid: 5678 });
    },
  );

  test("its inode and time, when it has no change", async () => {
    const folder = plainFolder({ a: "oldFn\n", b: "other\n" });
    const { ino, mtimeMs } = statOf(folder, "b");
    await applyRules(folder, [EDIT]);
    expect(statOf(folder, "b")).toMatchObject({ ino, mtimeMs });
  });
});

describe("links", () => {
  test("both of a hard-linked pair are edited, and a twin outside is not", async () => {
    const [folder, outside] = [plainFolder({ a: "oldFn\n" }), plainFolder()];
    fs.linkSync(folder.path("a"), folder.path("b"));
    fs.linkSync(folder.path("a"), outside.path("c"));
    await applyRules(folder, [EDIT]);
    expect([folder.read("a"), folder.read("b")]).toEqual(["newFn\n", "newFn\n"]);
    expect(outside.read("c")).toBe("oldFn\n");
  });

  test("nothing is written through a tracked folder that became a symlink", async () => {
    const repo = gitRepo({ a: "oldFn\n", "src/b": "oldFn\n" });
    const outside = plainFolder({ b: "oldFn\n" });
    const early = await planOf(repo, [EDIT]);
    fs.rmSync(repo.path("src"), { recursive: true });
    fs.symlinkSync(outside.root, repo.path("src"));
    expect((await refusal(apply(early))).message).toBe("src/b lies beyond the symlink src");
    expect(repo.read("a")).toBe("oldFn\n");

    const late = await planOf(repo, [EDIT]);
    await apply(late);
    expect(late.skipped).toEqual([{ path: "src/b", reason: "its folder src is a symlink" }]);
    expect([repo.read("a"), outside.read("b")]).toEqual(["newFn\n", "oldFn\n"]);
  });

  test("a link can take the place of a folder like its target, and give it back", async () => {
    const folder = plainFolder({ "lib/in/a": "mine\n", "vendor/in/a": "theirs\n" });
    fs.symlinkSync("vendor", folder.path("link"));
    const before = folder.snapshot();
    await applyRules(folder, [{ delete: "lib" }, { move: "link", to: "lib" }]);
    expect(folder.list()).toEqual(["lib", "vendor/in/a"]);
    await undo({ cwd: folder.root });
    expect(folder.snapshot()).toEqual(before);
  });

  test("a link to itself holds no files, and moves like any other", async () => {
    const folder = plainFolder();
    fs.symlinkSync("a", folder.path("a"));
    await applyRules(folder, [{ delete: "a/*" }, { move: "a", to: "b" }]);
    expect(folder.snapshot()).toEqual({ b: "link b" });
  });

  test.each(["../out", "/out", ".git/out", "sub/.GIT/out", "sub//out", ""])(
    "a plan that was altered to write to %j is refused",
    async (to) => {
      const folder = plainFolder({ "top/a": "a\n" });
      const root = folder.path("top");
      const changes: Plan["changes"] = [{ kind: "rename", path: "a", to }];
      const error = await refusal(
        apply({ ...(await planOf(folder, [])), root, cwd: root, changes }),
      );
      expect(error.message).toBe(`"${to}" is not a path that repomend may write`);
      expect(folder.list()).toEqual(["top/a"]);
    },
  );
});

describe("between plan and write", () => {
  const rules = [{ ...EDIT, include: ["a"] }, { move: "b", to: "new/b" }, { delete: "c" }];

  test.each<[string, (folder: Folder) => unknown]>([
    ["a", (folder) => folder.write({ a: "oldFn(9)\n" })],
    ["a", (folder) => fs.rmSync(folder.path("a"))],
    ["b", (folder) => fs.rmSync(folder.path("b"))],
    ["c", (folder) => folder.write({ c: "worth keeping\n" })],
    ["new/b", (folder) => folder.write({ "new/b": "mine\n" })],
    ["new", (folder) => folder.write({ new: "mine\n" })],
  ])("a change to %s refuses the whole plan (%#)", async (path, change) => {
    const folder = plainFolder(THREE);
    const plan = await planOf(folder, rules);
    change(folder);
    const theirs = folder.snapshot();
    expect(await refusal(apply(plan))).toMatchObject({ code: "conflict", details: [path] });
    expect(folder.snapshot()).toEqual(theirs);
    expect(journalNames(folder)).toEqual([]);
  });

  test.each([
    ["a", "saved by an editor\n"],
    ["a", ""],
    ["c", "saved by an editor\n"],
    ["new/b", "mine\n"],
  ])("%s saved as %j once the write has begun stays", async (path, text) => {
    interceptSteps();
    const folder = plainFolder(THREE);
    const plan = await planOf(folder, rules);
    const save = (step: string) => step.endsWith(".draft") && folder.write({ [path]: text });
    expect((await refusal(watching(save, () => apply(plan)))).code).toBe("conflict");
    expect(folder.snapshot()).toEqual(plainFolder({ ...THREE, [path]: text }).snapshot());
  });

  test("a file replaced by one of the same size and time once the write has begun stays", async () => {
    interceptSteps();
    const folder = plainFolder(THREE);
    fs.utimesSync(folder.path("a"), 1, 1);
    const plan = await planOf(folder, [EDIT]);
    const save = (step: string) => {
      if (step.endsWith(".draft")) fs.utimesSync(folder.write({ a: "oldFn(9)\n" }).path("a"), 1, 1);
    };
    expect((await refusal(watching(save, () => apply(plan)))).details?.[0]).toBe("a");
    expect(folder.read("a")).toBe("oldFn(9)\n");
  });

  test("a file that has only a new inode number once the write has begun is written", async () => {
    interceptSteps();
    const folder = plainFolder({ a: THREE.a });
    fs.utimesSync(folder.path("a"), 1, 1);
    const plan = await planOf(folder, [EDIT]);
    const renumber = (step: string) => {
      if (!/^openSync .*draft$/.test(step)) return;
      fs.utimesSync(folder.write({ twin: THREE.a }).path("twin"), 1, 1);
      fs.renameSync(folder.path("twin"), folder.path("a"));
    };
    await watching(renumber, () => apply(plan));
    expect(folder.read("a")).toBe("newFn(1)\n");
  });

  test("a plan survives being cloned", async () => {
    const folder = plainFolder(THREE);
    await apply(structuredClone(await planOf(folder, rules)));
    expect(folder.snapshot()).toEqual(
      plainFolder({ a: "newFn(1)\n", "new/b": THREE.b }).snapshot(),
    );
  });
});

describe("the command", () => {
  const second = { step: "^renameSync .*tmp$", at: 2 };

  test("exits 2, with all files old, when the second of three cannot be written", () => {
    const folder = plainFolder(THREE);
    const { status, stderr } = runWithFault(folder, { fault: "EIO", ...second }, ...REPLACE);
    expect(status).toBe(2);
    expect(stderr).toMatch(
      /^error: a write failed, and was rolled back\n {2}EIO.*Nothing was changed/s,
    );
    expect(folder.snapshot()).toEqual(plainFolder(THREE).snapshot());
  });

  test.each(["SIGINT", "SIGTERM"] as const)("rolls back and exits 130 on %s", (fault) => {
    const folder = plainFolder(THREE);
    const { status, stderr } = runWithFault(folder, { fault, ...second }, ...REPLACE);
    expect([status, stderr]).toEqual([130, "Interrupted. Nothing was changed.\n"]);
    expect(folder.snapshot()).toEqual(plainFolder(THREE).snapshot());
    expect(journalNames(folder)).toEqual([]);
  });
});

describe("folders", () => {
  test("those that a run empties go, but not the one that it is run in", async () => {
    const repo = gitRepo({ "sub/deep/a": "a\n" });
    await applyRules(repo, [{ delete: "sub" }], { cwd: repo.path("sub") });
    expect(Object.keys(repo.snapshot())).toEqual(["sub/"]);
  });

  test("the one that it is run in does not give way to a file", async () => {
    const repo = gitRepo({ "sub/a": "a\n" });
    const rules = [{ move: "sub/a", to: "sub" }];
    const { message } = await refusal(applyRules(repo, rules, { cwd: repo.path("sub") }));
    expect([message, repo.list()]).toEqual([
      "sub would become a file, but you are in it",
      ["sub/a"],
    ]);
  });

  test("none is overwritten for the sake of a file with its name in another case", async () => {
    const folder = plainFolder({ "A/b": "b\n", a: "a\n", c: "c\n" });
    const { message } = await refusal(
      planOf(folder, [{ move: "c", to: "A", onConflict: "overwrite" }]),
    );
    expect(message).toBe('rule "rule-1" would move c to A, but A is a folder');
  });

  test("one that changes its case leaves its ignored files, on a disk that tells case apart", async () => {
    const repo = gitRepo({ ".gitignore": "*.log\n", "Foo/a": "a\n", "Foo/b.log": "log\n" });
    const plan = await planOf(repo, [{ move: "Foo", to: "foo" }]);
    await apply(plan);
    expect(repo.list()).toEqual([".gitignore", "Foo/b.log", "foo/a"]);
    expect(plan.notices).toEqual([
      "Foo also holds untracked files, which stay where they are: Foo/b.log",
    ]);
  });

  test("an empty one that was there before a move is there after its undo", async () => {
    const folder = plainFolder({ "Docs/a": "a\n", b: "b\n" });
    for (const name of ["docs", "empty"]) fs.mkdirSync(folder.path(name), { recursive: true });
    const before = folder.snapshot();
    await applyRules(folder, [
      { move: "Docs", to: "docs" },
      { move: "b", to: "empty/" },
    ]);
    expect(folder.list()).toEqual(["docs/a", "empty/b"]);
    await undo({ cwd: folder.root });
    expect(folder.snapshot()).toEqual(before);
  });
});

test("files over maxFileSize are moved, copied and deleted, and all that is undone", async () => {
  const large = (seed: string) => Buffer.alloc(5 * 2 ** 20 + 7, `${seed} oldFn\n`);
  const folder = plainFolder({ a: large("a"), b: large("bb"), c: large("ccc") });
  const holds = (path: string, seed: string) => folder.bytes(path).equals(large(seed));
  const rules = [
    { move: "a", to: "x/a" },
    { copy: "b", to: "x/b" },
    { delete: "b" },
    { delete: "c" },
    EDIT,
  ];
  await applyRules(folder, rules, { maxFileSize: 1024 });
  expect(fs.readdirSync(folder.root)).toEqual(["x"]);
  expect([holds("x/a", "a"), holds("x/b", "bb")]).toEqual([true, true]);
  await undo({ cwd: folder.root });
  expect(fs.readdirSync(folder.root)).toEqual(["a", "b", "c"]);
  expect([holds("a", "a"), holds("b", "bb"), holds("c", "ccc")]).toEqual([true, true, true]);
});
