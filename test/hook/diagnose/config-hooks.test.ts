import { expect, it } from "vitest";
import { readGitHookConfig } from "../../../src/git/hooks/settings.js";
import { readHookStatus } from "../../../src/hook/diagnose/status.js";
import { findHookTarget } from "../../../src/hook/target.js";
import { BIN, type Folder } from "../../support/repo.js";
import { commit, committed, executable, hook, project } from "../install-support.js";

const DEFINED = `[hook "my.Mend"]\ncommand = node ${BIN} apply --staged\nevent = pre-commit\n`;

const withSettings = (repo: Folder, text: string) =>
  repo.write({ ".git/config": repo.read(".git/config") + text });

/** What status says of the repository's real settings, were git of this version. */
async function verdict(repo: Folder, minor: number) {
  const target = await findHookTarget(repo.root);
  const { settings } = await readGitHookConfig(target.repo);
  const [{ call, problems }] = await readHookStatus(target, { settings, version: [2, minor] });
  return problems.map(({ what }) => what).join("; ") || `runs ${call.command}`;
}

it("agrees with a real commit on whether this git runs a hook in its config", async () => {
  const repo = withSettings(project(), DEFINED);
  commit(repo);
  expect(await hook(repo, "status")).toEqual({
    status: committed(repo) === "newFn()\n" ? 0 : 1,
    output: expect.stringContaining(
      "`repomend apply --staged`, from hook.my.Mend.command in git's config",
    ),
  });
  expect((await hook(repo, "install")).output).toContain(
    "warning: hook.my.Mend.command in git's config has its own call of repomend, so it will run twice",
  );
  expect((await hook(repo, "status")).status).toBe(0);
});

it.each([
  ["", 53, "git 2.53 ignores hooks in its config, which need git 2.54"],
  ["", 54, "runs apply"],
  ["event = pre-push", 54, "runs apply"],
  ["event =\nevent = pre-push", 54, "it is not installed"],
  ["event =", 54, "hook.my.Mend.event is not set"],
  ["enabled = Off", 54, "hook.my.Mend.enabled is false in git's config"],
  ["enabled = false\nenabled", 54, "runs apply"],
  ["command = make lint", 54, "it is not installed"],
  ["command = sh tools/lint", 54, "runs check"],
  ['[hook "pre-commit"]\nenabled = false', 54, "runs apply"],
  ['[hook "pre-commit"]\nenabled = false', 55, "hook.pre-commit.enabled is false in git's config"],
])("reads the settings followed by %j as git 2.%i does", async (more, minor, expected) => {
  const repo = withSettings(project(), `${DEFINED}${more}\n`);
  executable(repo, { "tools/lint": "#!/bin/sh\nrepomend check --staged\n" });
  expect(await verdict(repo, minor)).toBe(expected);
});

it("gives no warning of a double run for a hook that is disabled", async () => {
  const repo = withSettings(project(), `${DEFINED}enabled = false\n`);
  expect((await hook(repo, "install")).output).not.toContain("warning");
});
