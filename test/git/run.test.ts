import { chmodSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { joinNul } from "../../src/base/paths.js";
import { findRepository, withIndexFile } from "../../src/git/repository.js";
import { findMergeBase } from "../../src/git/revisions.js";
import { runGit, tryGit, viaSimpleGit } from "../../src/git/run.js";
import { gitRepo, plainFolder, withRules } from "../support/repo.js";

describe.each([
  ["spawned directly", (context) => context],
  ["through simple-git", viaSimpleGit],
])("git, %s,", (_, route) => {
  it("keeps every byte, and uses the hook's index and settings", async () => {
    const repo = gitRepo({ a: "" });
    const found = withIndexFile(await findRepository(repo.root), repo.path(".git/other-index"));
    const env = {
      ...found.env,
      GIT_EDITOR: ":",
      GIT_CONFIG_PARAMETERS: "'core.pager=one '",
      GIT_CONFIG_COUNT: "1",
      GIT_CONFIG_KEY_0: "core.editor",
      GIT_CONFIG_VALUE_0: "two",
    };
    const context = route({ ...found, env });
    const names = [" a\n", '"b"', "c\udcff"];
    const oid = repo.git("rev-parse", ":a").trim();
    const entries = joinNul(names.map((name) => `100644 ${oid}\t${name}`));
    await runGit(context, ["update-index", "-z", "--index-info"], entries);
    expect(await runGit(context, ["ls-files", "-z"])).toEqual(joinNul(names));
    expect(repo.git("ls-files")).toBe("a\n");
    const settings = await runGit(context, ["config", "--get-regexp", "core.(pager|editor)"]);
    expect(settings.toString()).toBe("core.editor two\ncore.pager one \n");
  });

  it("gives the exit status, and quotes a failure", async () => {
    const context = route(await findRepository(gitRepo().root));
    expect(await tryGit(context, ["config", "no.such"])).toMatchObject({ status: 1, stderr: "" });
    await expect(runGit(context, ["cat-file", "-t", "nope"])).rejects.toMatchObject({
      message: "git cat-file failed",
      details: ["fatal: Not a valid object name nope"],
    });
  });

  it("throws if git is missing, or is killed", async () => {
    const folder = plainFolder();
    const context = route({ root: folder.root, env: { PATH: folder.root } });
    await expect(tryGit(context, ["status"])).rejects.toThrow("could not run git");
    chmodSync(folder.write({ git: "#!/bin/sh\nkill $$\n" }).path("git"), 0o755);
    await expect(tryGit(context, ["status"])).rejects.toThrow("git status was killed by");
  });
});

it("takes a --since that looks like an option for a name", async () => {
  const repository = await findRepository(gitRepo().root);
  await expect(findMergeBase(repository, "--exec=x")).rejects.toThrow("is not a commit");
});

describe("REPOMEND_DEBUG=1", () => {
  const env = { REPOMEND_DEBUG: "1" };
  const setUp = () => gitRepo({ ...withRules({ id: "old", text: "oldFn" }), a: "" });
  const linesOf = ({ stderr }) => stderr.replace(/: [\d.]+ ms$/gm, ": TIME").split("\n");

  it("logs git's commands and the search to stderr, and leaves stdout alone", () => {
    const repo = setUp().write({ a: "oldFn" });
    const args = ["check", "--since", "HEAD", "--format", "json"];
    const [quiet, logged] = [repo.run(...args), repo.runWith({ env }, ...args)];
    expect(quiet).toMatchObject({ status: 1, stderr: "" });
    expect(logged).toMatchObject({ status: 1, stdout: quiet.stdout });
    expect(linesOf(logged)).toEqual(
      expect.arrayContaining([
        "debug: git ls-files -z --stage -v (spawned, exit 0): TIME",
        expect.stringMatching(/^debug: git diff .* \(simple-git, exit 0\): TIME$/),
        "debug: search for literals in 1 file on 1 thread: TIME",
      ]),
    );
  });

  it("escapes a command's arguments", () => {
    expect(linesOf(setUp().runWith({ env }, "check", "--since", "\x1b[2J\n##[x]"))).toContain(
      String.raw`debug: git rev-parse --verify --end-of-options \x1b[2J\n##\x5bx]^{commit} (simple-git, exit 128): TIME`,
    );
  });

  it("shows that the hook does not wait for simple-git, even to fix a file", () => {
    const repo = gitRepo(withRules({ id: "old", text: "oldFn", replace: "newFn" }));
    repo.write({ a: "oldFn" }).git("add", "a");
    const { stderr } = repo.runWith({ env }, "apply", "--staged");
    expect(stderr).toContain("git update-index");
    expect(stderr).not.toContain("simple-git");
  });
});
