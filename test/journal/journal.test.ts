import * as fs from "node:fs";
import { expect, test } from "vitest";
import { undo } from "../../src/index.js";
import { pruneJournal } from "../../src/journal/journal.js";
import { applyRules, EDIT, journalNames, journalOf } from "../apply/world.js";
import { plainFolder } from "../support/repo.js";

const entry = (number: number) => `${String(number).padStart(6, "0")}.done`;

test("a write keeps the newest fifty entries", async () => {
  const folder = plainFolder({ a: "oldFn\n" });
  fs.mkdirSync(journalOf(folder), { recursive: true });
  for (let number = 1; number <= 52; number++)
    fs.writeFileSync(`${journalOf(folder)}/${entry(number)}`, "");
  await applyRules(folder, [EDIT]);
  expect(journalNames(folder)).toEqual(Array.from({ length: 50 }, (_, at) => entry(at + 4)));
  await undo({ cwd: folder.root });
  expect(folder.read("a")).toBe("oldFn\n");
});

test.each([
  { mebibytes: [1, 100, 100, 56], kept: [2, 3, 4] },
  { mebibytes: [1, 200, 100], kept: [3] },
  { mebibytes: [1, 300], kept: [2] },
])("of entries of $mebibytes MiB, $kept are kept", ({ mebibytes, kept }) => {
  const journal = plainFolder();
  for (const [at, size] of mebibytes.entries()) {
    journal.write({ [entry(at + 1)]: "" });
    fs.truncateSync(journal.path(entry(at + 1)), size * 2 ** 20);
  }
  pruneJournal(journal.root);
  expect(fs.readdirSync(journal.root)).toEqual(kept.map(entry));
});

test("outside git and with no home folder, a preview works and a write says what to set", () => {
  const folder = plainFolder({ a: "oldFn\n" });
  const preload = plainFolder({
    "no-home.cjs": 'require("os").homedir = () => require("fs").statSync("/no/home");',
  });
  const env = { XDG_STATE_HOME: "", NODE_OPTIONS: `--require ${preload.path("no-home.cjs")}` };
  const replace = (...flags) => folder.runWith({ env }, "replace", "oldFn", "newFn", ...flags);
  expect(replace()).toMatchObject({ status: 0, stdout: expect.stringContaining("+newFn") });
  expect(replace("--write")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Set XDG_STATE_HOME"),
  });
  expect(folder.read("a")).toBe("oldFn\n");
});
