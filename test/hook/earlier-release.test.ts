import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { executable, HOOK, hook, installRepomend, project } from "./install-support.js";

const RELEASED = readFileSync(new URL("pre-commit-0.1.0.txt", import.meta.url), "utf8");

it("recognises, rewrites and removes the hook that repomend 0.1.0 wrote", async () => {
  const repo = project();
  installRepomend(repo);
  await hook(repo, "install");
  const current = repo.read(HOOK);

  executable(repo, { [HOOK]: RELEASED });
  expect((await hook(repo, "status")).status).toBe(0);
  await hook(repo, "install");
  expect(repo.read(HOOK)).toBe(current);

  executable(repo, { [HOOK]: RELEASED });
  await hook(repo, "uninstall");
  expect(repo.exists(HOOK)).toBe(false);
});
