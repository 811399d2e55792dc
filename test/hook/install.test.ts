import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readlinkSync, rmSync, statSync } from "node:fs";
import { afterEach, describe, expect, it, vi } from "vitest";
import { BIN, type Folder, gitRepo, plainFolder, withRules } from "../support/repo.js";
import {
  commit,
  committed,
  CONFIG,
  executable,
  HOOK,
  hook,
  installRepomend,
  link,
  project,
  SKIP,
} from "./install-support.js";

afterEach(() => vi.unstubAllEnvs());

/** A PATH with only these programs on it. */
function pathWith(...programs: string[]) {
  const folder = plainFolder();
  for (const name of programs) {
    link(
      folder,
      name,
      execFileSync("sh", ["-c", `command -v ${name}`])
        .toString()
        .trim(),
    );
  }
  return folder;
}

describe("a fresh install", () => {
  it("fixes a commit, is there once after two installs, and leaves no trace", async () => {
    const repo = project();
    expect(await hook(repo, "install")).toEqual({
      status: 0,
      output: `Installed the hook in ${HOOK}: each commit runs \`repomend apply --staged\`.\n`,
    });
    const first = repo.read(HOOK);
    expect((await hook(repo, "install")).output).toContain("already installed");
    expect(repo.read(HOOK)).toBe(first);
    expect(commit(repo).status).toBe(0);
    expect([committed(repo), repo.git("status", "--short")]).toEqual(["newFn()\n", ""]);
    await hook(repo, "uninstall");
    expect([repo.exists(HOOK), repo.exists(".git/repomend-bin")]).toEqual([false, false]);
  });

  it("switches to checking with --check", async () => {
    const repo = project();
    await hook(repo, "install");
    await hook(repo, "install", { check: true });
    expect(commit(repo).status).toBe(1);
    expect(repo.read("a.ts")).toBe("oldFn()\n");
  });

  it("serves several packages, whose names stay text", async () => {
    const odd = `my "web's" $(touch x) \`app\``;
    const repo = gitRepo({
      [`${odd}/repomend.config.json`]: CONFIG["repomend.config.json"]!,
      "api/rules.json": withRules({ id: "fn", text: "oldFn", replace: "apiFn" })[
        "repomend.config.json"
      ]!,
    });
    await hook(repo, "install", { cwd: odd });
    const one = repo.read(HOOK);
    await hook(repo, "install", { config: "api/rules.json" });
    const paths = [`${odd}/a.ts`, "api/a.ts", "a.ts"];
    expect(commit(repo, paths).status).toBe(0);
    expect(paths.map((path) => committed(repo, path))).toEqual([
      "newFn()\n",
      "apiFn()\n",
      "oldFn()\n",
    ]);
    expect(repo.exists("x")).toBe(false);
    expect((await hook(repo, "status")).output.match(/A commit runs/g)).toHaveLength(2);
    await hook(repo, "uninstall", { cwd: "api" });
    expect(repo.read(HOOK)).toBe(one);
  });

  it("works from a linked worktree, with the main one's node_modules", async () => {
    const repo = project();
    installRepomend(repo);
    repo.git("worktree", "add", "-q", "linked");
    await hook(repo, "install", { cwd: "linked" });
    rmSync(repo.path(".git/repomend-bin"));
    expect((await hook(repo, "status", { cwd: "linked" })).status).toBe(0);
    expect(commit(repo, ["a.ts"], { cwd: "linked" }).status).toBe(0);
    expect(repo.git("show", "linked:a.ts")).toBe("newFn()\n");
  });

  it("follows core.hooksPath within the repository, with no path of this machine", async () => {
    const repo = project();
    await hook(repo, "install");
    repo.git("config", "core.hooksPath", "tools/hooks");
    expect((await hook(repo, "status")).output).toContain("core.hooksPath sends git to");
    expect((await hook(repo, "install")).output).toContain("commit tools/hooks/pre-commit");
    expect(repo.exists(HOOK)).toBe(false);
    expect(repo.read("tools/hooks/pre-commit")).not.toContain(BIN);
    expect(repo.read("tools/hooks/pre-commit")).not.toContain(repo.root);
    commit(repo);
    expect(committed(repo)).toBe("newFn()\n");
  });

  it.each<[string, (repo: Folder, outside: string) => unknown]>([
    ["core.hooksPath points to", (repo, outside) => repo.git("config", "core.hooksPath", outside)],
    ["git's hooks folder is a link to", (repo, outside) => link(repo, ".git/hooks", outside)],
  ])("refuses when %s a folder outside", async (why, arrange) => {
    const [repo, outside] = [project(), plainFolder()];
    arrange(repo, outside.root);
    await expect(hook(repo, "install")).rejects.toThrow(
      `${why} ${outside.root}, outside this repository`,
    );
    expect(outside.list()).toEqual([]);
  });

  it("needs a repository", async () => {
    await expect(hook(plainFolder(), "install")).rejects.toThrow("is not in a git repository");
  });
});

describe("an existing hook", () => {
  const BODY = 'echo "${0##*/}" >> log; test ! -e block';
  const NODE = `#!/usr/bin/env node
const fs = require("fs");
fs.appendFileSync("log", require("path").basename(process.argv[1]) + "\\n");
process.exit(require("./beside.js"));\n`;
  const script = (text: string | Buffer) => (repo: Folder) => executable(repo, { [HOOK]: text });
  const state = (repo: Folder) => ({
    folders: readdirSync(repo.path(".git")).filter((name) => name.startsWith("hooks")),
    names: readdirSync(repo.path(".git/hooks")),
    bytes: repo.bytes(HOOK),
    mode: statSync(repo.path(HOOK)).mode,
  });

  it.each<[string, (repo: Folder) => void]>([
    ["ends in exit, with no final newline", script(`#!/bin/sh -eu\n${BODY} || exit 1\nexit 0`)],
    ["ends in exec", script('#!/usr/bin/env bash\necho "${0##*/}" >> log\nexec test ! -e block\n')],
    [
      "has CRLF, Latin-1 and no #! line",
      script(Buffer.from(`# caf\xe9\r\n${BODY} #\r\n`, "latin1")),
    ],
    [
      "is a node script that needs its name and its neighbour",
      (repo) => {
        executable(repo, { [HOOK]: NODE });
        repo.write({
          ".git/hooks/beside.js": 'module.exports = +require("fs").existsSync("block")',
        });
      },
    ],
    [
      "is a link to a dispatcher",
      (repo) => {
        executable(repo, {
          "tools/dispatch": '#!/bin/sh\n. "$(dirname "$(readlink -f "$0")")/lib"\n',
          "tools/lib": '. "$0.d/step"\n',
          [`${HOOK}.d/step`]: `${BODY}\n`,
        });
        link(repo, HOOK, "../../tools/dispatch");
      },
    ],
  ])("that %s runs, blocks, and comes back byte for byte", async (_kind, arrange) => {
    const repo = project();
    arrange(repo);
    const before = state(repo);
    await hook(repo, "install");
    await hook(repo, "install");
    expect(commit(repo).status).toBe(0);
    expect([committed(repo), repo.read("log")]).toEqual(["newFn()\n", "pre-commit\n"]);
    repo.write({ block: "" });
    expect(commit(repo, ["b.ts"], SKIP).status).toBe(1);
    expect([repo.read("b.ts"), repo.read("log")]).toEqual([
      "oldFn()\n",
      "pre-commit\npre-commit\n",
    ]);
    await hook(repo, "uninstall");
    expect(state(repo)).toEqual(before);
  });

  it("that is a binary still blocks", async () => {
    const repo = project();
    script(pathWith("grep").bytes("grep"))(repo);
    const before = state(repo);
    await hook(repo, "install");
    expect(commit(repo, ["a.ts"], SKIP)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^usage: /i),
    });
    await hook(repo, "uninstall");
    expect(state(repo)).toEqual(before);
  });

  it("that is a dangling link is put back as it was", async () => {
    const repo = project();
    link(repo, HOOK, "../../gone");
    await hook(repo, "install");
    expect(commit(repo, ["a.ts"], SKIP).status).toBe(0);
    await hook(repo, "uninstall");
    expect(readlinkSync(repo.path(HOOK))).toBe("../../gone");
  });

  it("that was not executable does not start running", async () => {
    const repo = project().write({ [HOOK]: "#!/bin/sh\nexit 1\n" });
    const before = state(repo);
    await hook(repo, "install");
    expect([commit(repo).status, committed(repo)]).toEqual([0, "newFn()\n"]);
    await hook(repo, "uninstall");
    expect(state(repo)).toEqual(before);
  });

  it("that formats gets the fixed code", async () => {
    const repo = project();
    script('#!/bin/sh\nsed "s/newFn()/newFn();/" a.ts > log && cp log a.ts && git add a.ts\n')(
      repo,
    );
    await hook(repo, "install");
    commit(repo);
    expect(committed(repo)).toBe("newFn();\n");
  });

  it("is not moved over one that an earlier install moved", async () => {
    const repo = project();
    script(NODE)(repo);
    await hook(repo, "install");
    script(`${NODE}// newer`)(repo);
    await expect(hook(repo, "install")).rejects.toMatchObject({ code: "conflict" });
    expect(repo.read(".git/hooks.repomend/pre-commit")).toBe(NODE);
  });

  it("keeps lines added to a file that install made", async () => {
    const repo = project();
    await hook(repo, "install");
    repo.write({ [HOOK]: `${repo.read(HOOK)}make lint\n` });
    await hook(repo, "uninstall");
    expect(repo.read(HOOK)).toBe("#!/bin/sh\n# Made by `repomend hook install`.\nmake lint\n");
  });
});

describe("the installed hook", () => {
  it("blocks with a hint when node or repomend is missing, and takes one from the PATH", async () => {
    const repo = project();
    await hook(repo, "install");
    repo.write({ ".git/repomend-bin": `${repo.path("moved/repomend.js")}\n` });
    const bare = commit(repo, ["a.ts"], { env: { PATH: pathWith("git").root } });
    expect(bare).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("node is not on this hook's PATH"),
    });

    const programs = pathWith("git", "node");
    vi.stubEnv("PATH", programs.root);
    expect(commit(repo)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Install this project's dependencies"),
    });
    expect((await hook(repo, "status")).output).toContain("neither node_modules nor the PATH");
    link(programs, "repomend", BIN);
    expect([commit(repo).status, committed(repo)]).toEqual([0, "newFn()\n"]);
  });

  it("passes with a notice on a branch with no config, no package and no repomend", async () => {
    const repo = gitRepo({ "web/package.json": '{ "repomend": { "rules": [] } }' });
    await hook(repo, "install", { cwd: "web" });
    rmSync(repo.path(".git/repomend-bin"));
    const env = { PATH: pathWith("git", "node", "grep").root };
    const notice = "repomend: no config in web on this branch, so nothing was checked\n";
    expect(commit(repo, ["a.ts"], { env }).status).toBe(1);
    repo.write({ "web/package.json": '{ "devDependencies": { "repomend": "^1" } }' });
    expect(commit(repo, ["a.ts"], { env })).toMatchObject({ status: 0, stderr: notice });
    rmSync(repo.path("web"), { recursive: true });
    expect(commit(repo, ["b.ts"], { env })).toMatchObject({ status: 0, stderr: notice });
  });
});

describe("status", () => {
  const edit = (from: string | RegExp, to: string) => (repo: Folder) =>
    repo.write({ [HOOK]: repo.read(HOOK).replace(from, to) });

  it.each<[string, (repo: Folder) => unknown]>([
    ["it is not installed", (repo) => rmSync(repo.path(HOOK))],
    ["is not executable", (repo) => chmodSync(repo.path(HOOK), 0o644)],
    ["an `exit` or `exec` ends the hook", edit("\n", "\nexit 0\n")],
    ["end in CRLF", edit(/(?<!sh)\n/g, "\r\n")],
  ])("is 1 while %s, until an install mends it", async (why, spoil) => {
    const repo = project();
    await hook(repo, "install");
    spoil(repo);
    expect(await hook(repo, "status")).toEqual({ status: 1, output: expect.stringContaining(why) });
    await hook(repo, "install");
    expect(await hook(repo, "status")).toEqual({
      status: 0,
      output: `A commit runs \`repomend apply --staged\`, from ${HOOK}.\n`,
    });
  });

  it("names every cause", async () => {
    const repo = project();
    await hook(repo, "install");
    rmSync(repo.path("repomend.config.json"));
    vi.stubEnv("REPOMEND", "0");
    expect((await hook(repo, "status")).output).toMatch(/REPOMEND=0 is set.*\n.*has no config/);
  });

  it("counts a call in the config of the tool that wrote the hook", async () => {
    const repo = project({ "lefthook.yml": "pre-commit:\n  jobs: []\n" });
    executable(repo, { [HOOK]: '#!/bin/sh\ncall_lefthook run "pre-commit" "$@"\n' });
    expect((await hook(repo, "status")).status).toBe(1);
    repo.write({ "lefthook.yml": "pre-commit:\n  jobs:\n    - run: repomend check --staged\n" });
    expect(await hook(repo, "status")).toEqual({
      status: 0,
      output: "A commit runs `repomend check --staged`, from lefthook.yml.\n",
    });
    expect((await hook(repo, "install")).output).toMatch(/lefthook wrote this hook[^]*run twice/);
  });
});
