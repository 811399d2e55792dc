import * as fs from "node:fs";
import { expect, test } from "vitest";
import { applyRules, EDIT, journalOf } from "../apply/world.js";
import { type Folder, gitRepo } from "../support/repo.js";

const modeOf = (path: string) => (fs.statSync(path).mode & 0o7777).toString(8);

/** Makes a write under a setting, and gives the modes of the journal's folder and of the new entry. */
async function modesAfterWrite(repo: Folder, setting: string, rules: object[]) {
  repo.git("config", "core.sharedRepository", setting);
  await applyRules(repo, rules);
  const newest = fs.readdirSync(journalOf(repo)).sort().at(-1);
  return [journalOf(repo), `${journalOf(repo)}/${newest}`].map(modeOf);
}

function readableRepo() {
  const repo = gitRepo({ "src/a": "oldFn\n" });
  for (const path of [".", ".git", "src", "src/a"]) fs.chmodSync(repo.path(path), 0o755);
  return repo;
}

test("the journal's modes follow core.sharedRepository, even one that is set later", async () => {
  const repo = readableRepo();
  for (const [setting, ...modes] of [
    ["false", "755", "600"],
    ["group", "2775", "640"],
    ["0640", "2750", "600"],
    ["0660", "2770", "640"],
    ["all", "2775", "640"],
    ["0666", "2777", "644"],
  ] as const) {
    repo.write({ "src/a": "oldFn\n" });
    expect(await modesAfterWrite(repo, setting, [EDIT]), setting).toEqual(modes);
  }
});

test.each(["src/a", "src"])("an entry is not shared when %s is private", async (path) => {
  const repo = readableRepo();
  fs.chmodSync(repo.path(path), 0o700);
  expect(await modesAfterWrite(repo, "group", [EDIT])).toEqual(["2775", "600"]);
});
