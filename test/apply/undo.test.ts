import * as fs from "node:fs";
import { expect, test } from "vitest";
import { undo } from "../../src/index.js";
import { type Folder, gitRepo, plainFolder } from "../support/repo.js";
import { watching } from "./steps.js";
import {
  applyRules,
  EDIT,
  interceptSteps,
  journalNames,
  journalOf,
  refusal,
  stateOf,
} from "./world.js";

test("undo takes back one write after another, newest first", async () => {
  const folder = plainFolder({ a: "oldFn\n", b: "b\n" });
  const states = [];
  for (const rule of [EDIT, { move: "a", to: "x/a" }, { delete: "x" }]) {
    states.push(folder.snapshot());
    await applyRules(folder, [rule]);
    await applyRules(folder, [{ text: "absent", replace: "so no write" }]);
  }
  for (const paths of [["x/a"], ["a"], ["a"]]) {
    expect(await undo({ cwd: folder.root })).toMatchObject({ rules: ["rule-1"], paths });
    expect(folder.snapshot()).toEqual(states.pop());
  }
  expect((await refusal(undo({ cwd: folder.root }))).message).toBe("there is nothing to undo");
});

test.each<[string, (folder: Folder) => unknown]>([
  ["edited", (folder) => folder.write({ edited: "mine\n" })],
  ["edited", (folder) => fs.rmSync(folder.path("edited"))],
  ["to", (folder) => folder.write({ to: "mine\n" })],
  ["copy", (folder) => folder.write({ copy: "mine\n" })],
  ["from", (folder) => folder.write({ from: "mine\n" })],
  ["from", (folder) => folder.write({ "from/inside": "mine\n" })],
  ["logs/gone", (folder) => folder.write({ "logs/gone": "mine\n" })],
  ["logs", (folder) => folder.write({ logs: "mine\n" })],
  ["logs", (folder) => fs.symlinkSync(".", folder.path("logs"))],
  ["dir", (folder) => folder.write({ "dir/mine": "mine\n" })],
])("undo refuses, naming it, when %s has changed since (%#)", async (path, change) => {
  const folder = plainFolder({ edited: "oldFn\n", from: "1\n", "logs/gone": "2\n", dir: "3\n" });
  await applyRules(folder, [
    EDIT,
    { move: "from", to: "to" },
    { copy: "to", to: "copy" },
    { delete: "logs" },
    { move: "dir", to: "dir/file" },
  ]);
  change(folder);
  const theirs = folder.snapshot();
  expect(await refusal(undo({ cwd: folder.root }))).toMatchObject({
    message: "cannot undo, as these files have changed since",
    details: [path],
  });
  expect(folder.snapshot()).toEqual(theirs);
  expect(journalNames(folder)).toEqual(["000001.done"]);
});

test("an undo whose own entry another run has removed does not claim success", async () => {
  interceptSteps();
  const folder = plainFolder({ a: "precious\n" });
  await applyRules(folder, [{ delete: "a" }]);
  const remove = (step: string) =>
    /^renameSync .*tmp$/.test(step) && fs.rmSync(`${journalOf(folder)}/000002.placing`);
  const { message } = await refusal(watching(remove, () => undo({ cwd: folder.root })));
  expect(message).toBe("another run rolled this write back while it was under way");
  expect(journalNames(folder)).toEqual(["000001.done"]);
});

test("undo leaves other work alone, even in a folder that the write made", async () => {
  const folder = plainFolder({ a: "a\n", b: "b\n" });
  await applyRules(folder, [{ move: "a", to: "new/a" }]);
  await undo({ cwd: folder.write({ b: "mine\n", "new/c": "c\n" }).root });
  const expected = plainFolder({ a: "a\n", b: "mine\n", "new/c": "c\n" });
  expect(folder.snapshot()).toEqual(expected.snapshot());
});

test("outside git, the journal is in the state folder, for its owner's eyes only", () => {
  const folder = plainFolder({ a: "oldFn\n" });
  expect(folder.run("replace", "oldFn", "newFn", "--write").status).toBe(0);
  expect(folder.list()).toEqual(["a"]);
  expect(journalOf(folder).startsWith(`${process.env.XDG_STATE_HOME}/repomend/`)).toBe(true);
  expect(fs.statSync(`${journalOf(folder)}/000001.done`).mode & 0o777).toBe(0o600);
  expect(folder.run("undo")).toMatchObject({
    status: 0,
    stdout: "Undid replace, from a moment ago: 1 file back as before.\n",
  });
  expect(folder.read("a")).toBe("oldFn\n");
});

test("with nowhere to keep the journal, nothing is written", () => {
  const folder = plainFolder({ a: "oldFn\n" });
  const env = { XDG_STATE_HOME: plainFolder({ file: "" }).path("file") };
  const { status, stderr } = folder.runWith({ env }, "replace", "oldFn", "newFn", "--write");
  expect([status, folder.read("a")]).toEqual([2, "oldFn\n"]);
  expect(stderr).toMatch(/cannot keep the undo journal.*XDG_STATE_HOME/s);
});

test("a move that was staged with its edit is undone in the index too, from any folder", async () => {
  const repo = gitRepo({ a: "oldFn\n", "sub/b": "b\n" });
  const before = stateOf(repo);
  await applyRules(repo, [EDIT, { move: "a", to: "c" }]);
  repo.git("add", "-A");
  await undo({ cwd: repo.path("sub") });
  expect(stateOf(repo)).toEqual(before);
});

test("undo refuses to drop work that is only in the index", async () => {
  const repo = gitRepo({ a: "a\n" });
  await applyRules(repo, [{ move: "a", to: "b" }]);
  repo.write({ b: "staged, and nowhere else\n" }).git("add", "b");
  const theirs = stateOf(repo.write({ b: "a\n" }));
  expect((await refusal(undo({ cwd: repo.root }))).details).toEqual(["b (in the index)"]);
  expect(stateOf(repo)).toEqual(theirs);
});

test("undo drops a write that git has already reverted, and then reaches the one before", async () => {
  const repo = gitRepo({ a: "one", b: "" });
  await applyRules(repo, [{ text: "one", replace: "two" }]);
  repo.commitAll();
  await applyRules(repo, [
    { text: "two", replace: "three" },
    { move: "a", to: "c" },
    { delete: "b" },
  ]);
  repo.git("reset", "-q", "--hard");
  expect(await undo({ cwd: repo.root })).toMatchObject({ kind: "undone", paths: [] });
  expect(repo.read("a")).toBe("two");
  await undo({ cwd: repo.root });
  expect(repo.read("a")).toBe("one");
});
