import { expect, it } from "vitest";
import { runInit } from "../../src/cli/setup/init.js";
import { createStarterHeader } from "../../src/config/write/starter.js";
import { type Folder, gitRepo, plainFolder, PROJECT } from "../support/repo.js";
import { captured, commit, committed, HOOK, link, project } from "./install-support.js";

const NAME = "repomend.config.yaml";

const init = (
  folder: Folder,
  { cwd = ".", ...flags }: Partial<Parameters<typeof runInit>[0]> = {},
) => captured(() => runInit({ hook: true, ...flags, cwd: folder.path(cwd) }));

it("writes a config that can be committed at once, and whose rule is live", async () => {
  const repo = gitRepo();
  expect((await init(repo)).output).toContain(`Commit ${NAME}.`);
  repo.write({ "notes.md": "whitelist\n=======\n>>> 1\n" }).git("add", "-A");
  expect([commit(repo).status, committed(repo, "notes.md")]).toEqual([
    0,
    "whitelist\n=======\n>>> 1\n",
  ]);
  repo.write({ "notes.md": "<<<<<<< HEAD\n" }).git("add", "-A");
  expect(commit(repo)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no-conflict-markers.*\nrepomend: the commit is blocked/s),
  });
});

it("has examples that are valid once uncommented", async () => {
  const repo = gitRepo({ "src/api.ts": "export function fetchUser() {}\n" });
  await init(repo, { hook: false });
  expect(repo.exists(HOOK)).toBe(false);
  repo.write({ [NAME]: repo.read(NAME).replace(/# (?=- id| {2}\w+:|exclude)/g, "") });
  expect(repo.read(NAME).match(/^ {2}- id/gm)).toHaveLength(5);
  expect(repo.run("test").status).toBe(0);
});

it("keeps an existing config, from anywhere in its package", async () => {
  const repo = project({ "src/a.ts": "", "web/package.json": "{}" });
  expect((await init(repo, { cwd: "src" })).output).toContain("Kept the existing config");
  expect([repo.git("status", "--short"), repo.exists(HOOK)]).toEqual(["", true]);
  await init(repo, { cwd: "web" });
  expect(repo.git("status", "--short")).toBe(`?? web/${NAME}\n`);
});

it("writes the config outside git, and says why there is no hook", async () => {
  const folder = plainFolder();
  expect(await init(folder)).toEqual({
    status: 0,
    output: expect.stringContaining("not in a git repository"),
  });
  expect(folder.list()).toEqual([NAME]);
});

it("changes nothing when the hook cannot be installed", async () => {
  const repo = gitRepo({ "package.json": "{}" });
  await expect(init(repo, { husky: true })).rejects.toMatchObject({
    hint: expect.stringMatching(/npm install --save-dev husky.*--no-hook/),
  });
  expect(repo.list()).toEqual(["package.json"]);
});

it("points editors at the installed package's schema", () => {
  const folder = plainFolder();
  link(folder, "node_modules/repomend", PROJECT);
  const address = (dir: string) => createStarterHeader(folder.path(dir)).split("\n")[0];
  expect(address(".")).toBe("# yaml-language-server: $schema=./node_modules/repomend/schema.json");
  expect(address("a/b")).toBe(
    "# yaml-language-server: $schema=../../node_modules/repomend/schema.json",
  );
});
