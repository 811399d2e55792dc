import * as fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { apply, undo } from "../../src/index.js";
import {
  applyRules,
  EDIT,
  moving,
  named,
  planOf,
  refusal,
  runWithFault,
  stateOf,
  THOROUGH,
} from "../apply/world.js";
import { type Folder, plainFolder } from "../support/repo.js";
import { caselessFolder, caselessRepo } from "./caseless-disk.js";
import { killAtEachStep } from "./kills.js";

const [COMPOSED, DECOMPOSED] = ["caf\u00e9", "cafe\u0301"];
const IGNORE_LOGS = { ".gitignore": "*.log\n" };
const tracked = (repo: Folder) => repo.git("ls-files", "-z").split("\0").slice(0, -1);

/** Respells a file or folder on the disk alone, as a checkout on such a disk often leaves it. */
const respell = (folder: Folder, from: string, to: string) =>
  fs.renameSync(folder.path(from), folder.path(to));

/** Applies rules, and checks the paths on disk, and that undo brings everything back. Gives the plan. */
async function expectWriteAndUndo(folder: Folder, rules: object[], paths: string[]) {
  const before = stateOf(folder);
  const plan = await planOf(folder, rules);
  await apply(plan);
  expect(folder.list()).toEqual(paths);
  if (folder.exists(".git")) expect(paths).toEqual(expect.arrayContaining(tracked(folder)));
  await undo({ cwd: folder.root });
  expect(stateOf(folder)).toEqual(before);
  return plan;
}

describe.each(["stable", "per-spelling", "none"] as const)("with inode numbers: %s", (inodes) => {
  test.each([
    ["Foo.js", "foo.js"],
    [COMPOSED, DECOMPOSED],
  ])("the file %j is edited and becomes %j", async (from, to) => {
    const repo = await caselessRepo({ [from]: "oldFn\n" }, inodes);
    await expectWriteAndUndo(repo, [EDIT, { move: from, to }], [to]);
  });

  test.each([
    ["src/Foo", "src/foo"],
    ["Src/Foo", "src/foo"],
    [`src/${DECOMPOSED}`, `src/${COMPOSED}`],
  ])("the folder %j becomes %j, with its ignored and untracked files", async (from, to) => {
    const repo = await caselessRepo({ ...IGNORE_LOGS, [`${from}/in/a`]: "oldFn\n" }, inodes);
    repo.write({ [`${from}/in/ignored.log`]: "log\n", [`${from}/cache/untracked`]: "new\n" });
    fs.chmodSync(repo.path(from), 0o750);
    const inside = ["cache/untracked", "in/a", "in/ignored.log"].map((path) => `${to}/${path}`);
    const plan = await expectWriteAndUndo(
      repo,
      [EDIT, { move: from, to }],
      [".gitignore", ...inside],
    );
    expect(plan.notices).toEqual([]);
  });

  test("a file saved over its planned version is never taken for it", async () => {
    const folder = await caselessFolder({ "Foo/a": "a\n", b: "b\n" }, inodes);
    const plan = await planOf(folder, [{ move: "b", to: "Foo/b" }]);
    folder.write({ "foo/B": "mine\n" });
    expect((await refusal(apply(plan))).details).toEqual(["Foo/b"]);
    expect(folder.read("Foo/B")).toBe("mine\n");
  });
});

test("an untracked file goes along, and stays untracked", async () => {
  const repo = (await caselessRepo({ "Foo/a": "a\n" })).write({ "Foo/b": "b\n" });
  const { status, stderr } = repo.run("move", "Foo", "foo", "--write");
  expect([status, repo.list(), tracked(repo)]).toEqual([0, ["foo/a", "foo/b"], ["foo/a"]]);
  expect(stderr).not.toContain("stay");
});

test("half of a folder's tracked files cannot change its case", async () => {
  const repo = await caselessRepo({ "Foo/a": "a\n", "Foo/b": "b\n" });
  const { message } = await refusal(planOf(repo, [{ move: "Foo/a", to: "foo/a" }]));
  expect(message).toContain("its folder differs only in case from Foo");
});

test("the hook's fix changes a folder's case on disk too", async () => {
  const repo = await caselessRepo(IGNORE_LOGS);
  repo.write({ "Foo/a": "a\n", "Foo/b.log": "log\n" }).git("add", "Foo");
  await applyRules(repo, [{ move: "Foo", to: "foo" }], { staged: true });
  expect(repo.list()).toEqual([".gitignore", "foo/a", "foo/b.log"]);
  expect(tracked(repo)).toEqual([".gitignore", "foo/a"]);
});

test("the folder that the command is run in changes its case", async () => {
  const repo = await caselessRepo({ "Foo/a": "a\n" });
  await applyRules(repo, [{ move: "Foo", to: "foo" }], { cwd: repo.path("Foo") });
  expect(repo.list()).toEqual(["foo/a"]);
});

describe("where the disk spells a folder otherwise than the index", () => {
  async function misspelt(onDisk: string) {
    const repo = await caselessRepo({ ...IGNORE_LOGS, "Foo/ab": "1\n", "Foo/ba": "2\n" });
    respell(repo.write({ "Foo/c.log": "log\n" }), "Foo", onDisk);
    return repo;
  }

  test.each(["FOO", "foo"])("%s takes the new spelling, and gets its own back", async (onDisk) => {
    const paths = [".gitignore", "foo/ab", "foo/ba", "foo/c.log"];
    const rule = { move: "Foo", to: "foo", onConflict: "overwrite" };
    const { changes } = await expectWriteAndUndo(await misspelt(onDisk), [rule], paths);
    expect(changes.map(({ kind }) => kind)).toEqual(["rename", "rename"]);
  });

  test("two files in it swap names", async () => {
    const repo = await misspelt("FOO");
    await applyRules(repo, [{ rename: "^([ab])([ab])$", replace: "$2$1" }]);
    expect([repo.read("Foo/ab"), repo.read("Foo/ba")]).toEqual(["2\n", "1\n"]);
  });

  test("a move out of it names only the files that stay", async () => {
    const paths = [".gitignore", "FOO/c.log", "bar/ab", "bar/ba"];
    const plan = await expectWriteAndUndo(
      await misspelt("FOO"),
      [{ move: "Foo", to: "bar" }],
      paths,
    );
    expect(plan.notices).toEqual([
      "Foo also holds untracked files, which stay where they are: Foo/c.log",
    ]);
  });
});

test("a new folder that the disk already has in another case is named", async () => {
  const repo = (await caselessRepo({ ...IGNORE_LOGS, a: "a\n" })).write({ "build/b.log": "log\n" });
  const { notices } = await planOf(repo, [{ move: "a", to: "Build/" }]);
  expect(notices).toEqual([
    "this disk takes Build for the existing folder build, which keeps its spelling",
  ]);
});

describe("where the index has two spellings of one name", () => {
  function trackAlso(repo: Folder, path: string, like: string) {
    const oid = repo.git("rev-parse", `:${like}`).trim();
    repo.git("update-index", "--add", "--cacheinfo", `100644,${oid},${path}`);
    return repo;
  }

  test("a write to both names of one file is refused", async () => {
    const repo = trackAlso(await caselessRepo({ Foo: "oldFn\n" }), "foo", "Foo");
    const { message } = await refusal(applyRules(repo, [EDIT]));
    expect([message, repo.read("Foo")]).toEqual([
      "Foo and foo are one file on this disk",
      "oldFn\n",
    ]);
  });

  test("two spellings of a folder are merged into one", async () => {
    const repo = (await caselessRepo({ "Foo/a": "a\n" })).write({ "Foo/b": "a\n" });
    trackAlso(repo, "foo/b", "Foo/a");
    const plan = await expectWriteAndUndo(repo, [{ move: "Foo", to: "foo" }], ["foo/a", "foo/b"]);
    expect(plan.notices).toEqual([]);
  });
});

test("undo drops a change of case that git has already reverted", async () => {
  const repo = await caselessRepo({ Foo: "oldFn\n" });
  await applyRules(repo, [EDIT, { move: "Foo", to: "foo" }]);
  repo.git("reset", "-q", "--hard");
  expect(await undo({ cwd: repo.root })).toMatchObject({ kind: "undone", paths: [] });
});

test("undo does not drop a change of case of which only the edit was reverted", async () => {
  const folder = await caselessFolder({ Foo: "oldFn\n" });
  await applyRules(folder, [EDIT, { move: "Foo", to: "foo" }]);
  expect((await refusal(undo({ cwd: folder.write({ foo: "oldFn\n" }).root }))).details).toEqual([
    "foo",
  ]);
});

test("any respelling of a tree reaches the disk and is undone, however the disk spelt it", async () => {
  const spelling = fc.record({
    top: fc.constantFrom("top", "Top", "TOP"),
    inner: fc.constantFrom(COMPOSED, DECOMPOSED, COMPOSED.toUpperCase()),
    file: fc.constantFrom("a", "A"),
  });
  const property = fc.asyncProperty(spelling, spelling, spelling, async (index, disk, wanted) => {
    const pathsIn = ({ top, inner, file }: typeof index) => [`${top}/${inner}/${file}`, `${top}/b`];
    const [from, to] = [pathsIn(index), pathsIn(wanted)];
    fc.pre(index.top !== wanted.top);
    const files = Object.fromEntries(from.map((path, at) => [path, `${at}\n`]));
    const repo = await caselessRepo({ ...IGNORE_LOGS, ...files }, "per-spelling");
    respell(repo, `${index.top}/${index.inner}`, `${index.top}/${disk.inner}`);
    respell(repo, index.top, disk.top);
    repo.write({ [`top/${COMPOSED}/c.log`]: "log\n" });
    const rule = moving(Object.fromEntries(from.map((path, at) => [path, to[at] ?? ""])));
    const paths = [".gitignore", `${wanted.top}/${wanted.inner}/c.log`, ...to].sort();
    expect((await expectWriteAndUndo(repo, [rule], paths)).notices).toEqual([]);
  });
  await fc.assert(property, { numRuns: 20 * THOROUGH });
});

test("outside git, undo finds the write when the folder is typed in another case", async () => {
  const folder = await caselessFolder({ "Project/a": "oldFn\n" });
  expect(folder.run("--cwd", "PROJECT", "replace", "oldFn", "newFn", "--write").status).toBe(0);
  await undo({ cwd: folder.path("project") });
  expect(folder.read("Project/a")).toBe("oldFn\n");
});

test("a kill at any step of a write, its rollback or its undo loses nothing", async () => {
  const files = { ...IGNORE_LOGS, [`Src/${DECOMPOSED}/A`]: "oldFn\n", "Src/b": "b\n" };
  const repo = (await caselessRepo(files, "per-spelling")).write({
    [`Src/${DECOMPOSED}/c.log`]: "log\n",
  });
  const rules = [EDIT, { delete: "Src/b" }, { move: "A*", to: `src/${COMPOSED}/a` }];
  const config = plainFolder({ "c.json": JSON.stringify({ rules: named(rules) }) }).path("c.json");
  const after = await killAtEachStep(repo, ["apply", "--once", "-c", config], {
    runAndKill: async (args, step) => {
      const { signal, status, stderr } = runWithFault(repo, { fault: "SIGKILL", ...step }, ...args);
      expect(signal ?? status, stderr).toBeOneOf(["SIGKILL", 0]);
      return signal === "SIGKILL";
    },
    undo: () =>
      undo({ cwd: repo.root }).then(
        ({ kind }) => kind,
        ({ message }) => message,
      ),
  });
  const expected = plainFolder({
    ...IGNORE_LOGS,
    [`src/${COMPOSED}/a`]: "newFn\n",
    [`src/${COMPOSED}/c.log`]: "log\n",
  });
  expect(after.disk).toEqual(expected.snapshot());
}, 900_000);
