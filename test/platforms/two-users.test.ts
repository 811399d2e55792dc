// Becoming another user takes root, so these tests are here and not among those of `npm test`.
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Files, type Folder, gitRepo, PROJECT } from "../support/repo.js";
import { runSetUpStep } from "../support/set-up.js";

const [FIRST, SECOND, TEAM] = [61001, 61002, 61000];
const REPLACE = ["replace", "oldFn", "newFn", "--write"];
const DONE = { status: 0, stderr: "" };

/** A copy of the project that every user can read, wherever the checkout is. */
const app = fs.mkdtempSync(join(tmpdir(), "repomend-app-"));

beforeAll(() => {
  runSetUpStep("become another user", ["setpriv", `--reuid=${FIRST}`, "true"]);
  const { packages } = JSON.parse(fs.readFileSync(join(PROJECT, "package-lock.json"), "utf8"));
  const dependencies = Object.keys(packages).filter((path) => path && !packages[path].dev);
  const own = ["bin", "dist", "package.json", "test/apply/preload.js", "test/apply/steps.js"];
  for (const path of [...own, ...dependencies].filter((one) => fs.existsSync(join(PROJECT, one))))
    fs.cpSync(join(PROJECT, path), join(app, path), { recursive: true });
  fs.writeFileSync(join(app, "gitconfig"), "[safe]\ndirectory = *\n");
  execFileSync("chmod", ["-R", "a+rX", app]);
});
afterAll(() => fs.rmSync(app, { recursive: true, force: true }));

function sharedRepo(setting: string, files: Files) {
  const repo = gitRepo(files);
  repo.git("config", "core.sharedRepository", setting);
  execFileSync("chgrp", ["-R", String(TEAM), repo.root]);
  execFileSync("chmod", ["-R", "g+rwX", repo.root]);
  execFileSync("find", [repo.root, "-type", "d", "-exec", "chmod", "g+s", "{}", "+"]);
  return repo;
}

/** Runs the command as a member of the team, and kills it before the step `killAt` if there is one. */
function runAs(user: number, repo: Folder, args: string[], killAt?: string) {
  const identity = [`--reuid=${user}`, `--regid=${user}`, `--groups=${TEAM}`];
  const preload = killAt ? ["--import", join(app, "test/apply/preload.js")] : [];
  const command = [process.execPath, ...preload, join(app, "bin/repomend.js"), ...args];
  return spawnSync("setpriv", [...identity, ...command], {
    cwd: repo.root,
    encoding: "utf8",
    env: {
      PATH: process.env.PATH,
      HOME: app,
      GIT_CONFIG_GLOBAL: join(app, "gitconfig"),
      FAULT: "SIGKILL",
      FAULT_STEP: killAt,
    },
  });
}

test.each(["group", "all", "0660"])(
  "under core.sharedRepository=%s, a second user writes after the first, and undoes both",
  (setting) => {
    const repo = sharedRepo(setting, { a: "oldFn\n" });
    expect(runAs(FIRST, repo, REPLACE)).toMatchObject(DONE);
    expect(runAs(SECOND, repo, ["move", "a", "b", "--write"])).toMatchObject(DONE);
    expect(runAs(FIRST, repo, ["undo"])).toMatchObject(DONE);
    expect(runAs(SECOND, repo, ["undo"])).toMatchObject(DONE);
    expect([repo.list(), repo.read("a")]).toEqual([["a"], "oldFn\n"]);
  },
);

test("a second user rolls back the first's killed run, past its lock", () => {
  const repo = sharedRepo("group", { a: "oldFn\n", b: "oldFn\n" });
  expect(runAs(FIRST, repo, REPLACE, "^renameSync .*placing$").signal).toBe("SIGKILL");
  repo.write({ b: "edited since\n" });
  const { status, stderr } = runAs(SECOND, repo, ["undo"]);
  expect([status, repo.read("a")]).toEqual([0, "oldFn\n"]);
  const aside = stderr.replace(/.* is in /s, "").trim();
  const asFirst = [`--reuid=${FIRST}`, `--regid=${FIRST}`, `--groups=${TEAM}`];
  expect(execFileSync("setpriv", [...asFirst, "cat", aside]).toString()).toBe("oldFn\n");
});

test("a write to a private file can be undone by its owner alone", () => {
  const repo = sharedRepo("group", { a: "a\n" }).write({ ".env": "secret\n" });
  fs.chownSync(repo.path(".env"), FIRST, TEAM);
  fs.chmodSync(repo.path(".env"), 0o600);
  expect(runAs(FIRST, repo, ["delete", ".env", "--write"])).toMatchObject(DONE);
  expect(runAs(SECOND, repo, ["undo"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/entry that you may not read.*Ask its owner/s),
  });
  expect(runAs(SECOND, repo, ["move", "a", "b", "--write"])).toMatchObject(DONE);
  for (const user of [SECOND, FIRST]) expect(runAs(user, repo, ["undo"])).toMatchObject(DONE);
  expect(repo.read(".env")).toBe("secret\n");
});
