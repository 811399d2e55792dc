import { chmodSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { gitRepo, PROJECT } from "../../support/repo.js";
import {
  commit,
  committed,
  CONFIG,
  executable,
  HOOK,
  hook,
  installHusky,
  installRepomend,
  project,
  SKIP,
} from "../install-support.js";

afterEach(() => vi.unstubAllEnvs());

const ADOPTED = { "package.json": '{ "scripts": { "prepare": "husky" } }' };

it("joins the project's husky hook, and leaves it as it was", async () => {
  const script = "echo ran >> log\ntest ! -e block\nexit";
  const repo = project({ ...ADOPTED, ".husky/pre-commit": script });
  installHusky(repo);
  installRepomend(repo);
  await hook(repo, "install");
  expect(repo.git("status", "--short")).toBe(" M .husky/pre-commit\n");
  expect(repo.read(".husky/pre-commit")).not.toContain(PROJECT);
  expect([commit(repo).status, committed(repo), repo.read("log")]).toEqual([
    0,
    "newFn()\n",
    "ran\n",
  ]);
  expect(commit(repo.write({ block: "" }), ["b.ts"], SKIP).status).toBe(1);
  expect((await hook(repo, "status")).status).toBe(0);
  vi.stubEnv("HUSKY", "0");
  expect(await hook(repo, "status")).toEqual({
    status: 1,
    output: expect.stringContaining("HUSKY=0"),
  });
  await hook(repo, "uninstall");
  expect(repo.git("diff", "--", ".husky")).toBe("");
});

it("sets husky up below the root, and keeps the hooks that git ran before", async () => {
  const repo = gitRepo({
    "my web/repomend.config.json": CONFIG["repomend.config.json"]!,
    "my web/package.json": '{\n\t"scripts": { "prepare": "true" }\n}',
  });
  installHusky(repo, "my web");
  const earlier = "#!/bin/sh\necho pre >> log\n";
  executable(repo, {
    [HOOK]: earlier,
    ".git/hooks/commit-msg": '#!/bin/sh\ncat "$1" >> log\ntest ! -e block\n',
  });
  await hook(repo, "install", { cwd: "my web" });
  await hook(repo, "install", { cwd: "my web", husky: true });
  await hook(repo, "install", { cwd: "my web", husky: true });
  expect(repo.read("my web/package.json")).toBe(
    '{\n\t"scripts": { "prepare": "true && cd .. && husky \\"my web/.husky\\"" }\n}',
  );
  expect([repo.git("config", "core.hooksPath"), repo.read(HOOK)]).toEqual([
    "my web/.husky/_\n",
    earlier,
  ]);
  expect(commit(repo, ["my web/a.ts"]).status).toBe(0);
  expect([committed(repo, "my web/a.ts"), repo.read("log")]).toEqual([
    "newFn()\n",
    "pre\nchange\n",
  ]);
  expect(commit(repo.write({ block: "" }), ["b.ts"], SKIP).status).toBe(1);

  repo.git("config", "--unset", "core.hooksPath");
  expect((await hook(repo, "status", { cwd: "my web" })).output).toContain(
    "husky is not activated",
  );
  const { prepare } = JSON.parse(repo.read("my web/package.json")).scripts;
  const env = { PATH: `${join(PROJECT, "node_modules/.bin")}:${process.env.PATH}` };
  repo.spawn("sh", ["-c", prepare], { cwd: "my web", env });
  expect((await hook(repo, "status", { cwd: "my web" })).status).toBe(0);
});

it("names the command that installs husky, and changes nothing", async () => {
  const repo = project({ "package.json": "{}", "pnpm-lock.yaml": "" });
  const before = [repo.snapshot(), repo.read(".git/config")];
  await expect(hook(repo, "install", { husky: true })).rejects.toMatchObject({
    hint: expect.stringContaining("`pnpm add --save-dev husky`"),
  });
  expect([repo.snapshot(), repo.read(".git/config")]).toEqual(before);
});

it("takes everything back when husky would silence a hook that it cannot call", async () => {
  const repo = project({ "package.json": "{}" });
  installHusky(repo);
  executable(repo, { ".git/hooks/commit-msg": "", ".git/hooks/reference-transaction": "" });
  await hook(repo, "install");
  const before = [repo.snapshot(), repo.read(HOOK)];
  await expect(hook(repo, "install", { husky: true })).rejects.toThrow("reference-transaction");
  expect([repo.snapshot(), repo.read(HOOK)]).toEqual(before);
});

it("does not activate husky over git's own hooks unasked, and says so", async () => {
  const repo = project(ADOPTED);
  installHusky(repo);
  executable(repo, { [HOOK]: "#!/bin/sh\nexit 1\n" });
  expect((await hook(repo, "install")).output).toMatch(/not activated.*\n.*--husky.*pre-commit/);
  expect(commit(repo).status).toBe(1);
});

it("uses husky where it is a dependency that nothing has set up yet", async () => {
  const repo = project({ "package.json": '{"devDependencies":{"husky":"^9"}}' });
  installHusky(repo);
  await hook(repo, "install");
  expect(JSON.parse(repo.read("package.json")).scripts).toEqual({ prepare: "husky" });
  await hook(repo, "uninstall");
  expect(repo.exists(".husky/pre-commit")).toBe(false);
});

it("runs once under husky 8, which starts the script afresh", async () => {
  const repo = project({
    ".husky/pre-commit":
      '#!/usr/bin/env sh\n. "$(dirname -- "$0")/_/husky.sh"\necho theirs >> log\n',
    ".husky/_/husky.sh": '[ -n "$again" ] || { again=1 sh -e "$0"; exit; }\n',
  });
  executable(repo, { "node_modules/.bin/repomend": '#!/bin/sh\necho "$@" >> log\n' });
  chmodSync(repo.path(".husky/pre-commit"), 0o755);
  repo.git("config", "core.hooksPath", ".husky");
  await hook(repo, "install");
  commit(repo);
  expect(repo.read("log")).toBe("apply --staged --if-configured\ntheirs\n");
});

it("sets husky 8 up with its own command", async () => {
  const repo = project({
    "package.json": "{}",
    "node_modules/husky/package.json": '{ "version": "8.0.3", "bin": "bin.js" }',
    "node_modules/husky/bin.js": 'require("fs").writeFileSync("log", process.argv.slice(2).join())',
  });
  await hook(repo, "install", { husky: true });
  expect(JSON.parse(repo.read("package.json")).scripts).toEqual({ prepare: "husky install" });
  expect(repo.read("log")).toBe("install");
  expect(repo.read(".husky/pre-commit")).toMatch(/^#!.*\n.*_\/husky.sh"\n# repomend:begin/);
});
