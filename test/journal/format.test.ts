import * as fs from "node:fs";
import { expect, test } from "vitest";
import { undo } from "../../src/index.js";
import { applyRules, EDIT, journalNames, journalOf, refusal, stateOf } from "../apply/world.js";
import { gitRepo, plainFolder, PROJECT } from "../support/repo.js";

const STORED = fs.readFileSync(`${PROJECT}/fixtures/journal-v1/000001.done`);

function beforeTheWrite() {
  const repo = gitRepo({
    "edit.txt": Buffer.from("caf\xe9 oldFn\r\n", "latin1"),
    ab: "oldFn ab\n",
    ba: "ba\n",
    "src/größe": "moved\n",
    "bin/run": "#!/bin/sh\n",
  });
  fs.chmodSync(repo.path("bin/run"), 0o755);
  fs.chmodSync(repo.path("bin"), 0o750);
  fs.chmodSync(repo.path("src"), 0o755);
  fs.symlinkSync("run", repo.path("bin/link"));
  return repo.commitAll();
}

function afterTheWrite() {
  const repo = gitRepo({
    "edit.txt": Buffer.from("caf\xe9 oldFn\r\n", "latin1"),
    ab: "ba\n",
    ba: "oldFn ab\n",
    "lib/größe": "moved\n",
  }).write({
    "edit.txt": Buffer.from("caf\xe9 newFn\r\n", "latin1"),
    ba: "newFn ab\n",
    copy: "ba\n",
  });
  repo.git("add", "-N", "copy");
  return repo;
}

test.each([
  ["done", "undone"],
  ["placing", "recovered"],
])("a stored entry of format version 1 that is %s is %s", async (stage, kind) => {
  const repo = afterTheWrite().write({ [`.git/repomend/000001.${stage}`]: STORED });
  expect((await undo({ cwd: repo.root })).kind).toBe(kind);
  expect(stateOf(repo)).toEqual(stateOf(beforeTheWrite()));
});

const DAMAGED = "an entry of the undo journal is damaged";

test.each<[string, (entry: string) => string, string]>([
  [
    "of a newer format",
    () => '{"version":2,"anything":"else"}\n',
    "a newer repomend wrote the undo journal (format version 2)",
  ],
  ["that is empty", () => "", DAMAGED],
  ["that is cut short", (entry) => entry.slice(0, -1), DAMAGED],
  ["that is not JSON", (entry) => entry.slice(1), DAMAGED],
  ["that lacks a list", (entry) => entry.replace('"moves"', '"other"'), DAMAGED],
  ["that lacks a slice", (entry) => entry.replace('"old"', '"other"'), DAMAGED],
  ["that lacks a digest", (entry) => entry.replace('"digest"', '"other"'), DAMAGED],
])("an entry %s is refused, and kept", async (_, alter, message) => {
  const folder = plainFolder({ a: "oldFn\n" });
  await applyRules(folder, [EDIT]);
  const file = `${journalOf(folder)}/000001.done`;
  fs.writeFileSync(file, alter(fs.readFileSync(file, "utf8")));
  expect(await refusal(undo({ cwd: folder.root }))).toMatchObject({ message, details: [file] });
  expect([folder.read("a"), journalNames(folder)]).toEqual(["newFn\n", ["000001.done"]]);
});
