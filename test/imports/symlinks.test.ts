import { mkdirSync, readlinkSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { expect, it } from "vitest";
import { apply, formatPatch, undo } from "../../src/index.js";
import { fixStaged, ruledRepo, stage, staged, status } from "../staged/hooked.js";
import { gitRepo, plainFolder } from "../support/repo.js";
import { applyRules, planRules } from "../support/rules.js";

function link(repo, links: Record<string, string>) {
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(repo.path(path)), { recursive: true });
    symlinkSync(target, repo.path(path));
  }
  return repo;
}

const linkedRepo = (files, links) => link(gitRepo(files), links).commitAll();
const linksIn = (repo) =>
  Object.fromEntries(
    Object.entries<string>(repo.snapshot())
      .filter(([, what]) => what.startsWith("link "))
      .map(([path, what]) => [path, what.slice(5)]),
  );

const FILES = { "lib/a.txt": "a", "lib/b.txt": "b", "app/c.txt": "c" };
const LINKS = {
  "app/file": "../lib/a.txt",
  "app/folder": "../lib/",
  "app/near": "./c.txt",
  "app/outside": "../../elsewhere",
  "app/waiting": "later",
  "app/loop": "loop/x",
  chain: "app/file",
  through: "app/folder/b.txt",
};

it.each([
  ["a target", "lib/a.txt", "x/é.txt", { "app/file": "../x/é.txt" }],
  ["a link", "app/file", "file", { file: "lib/a.txt", chain: "file", "app/file": undefined }],
  ["a folder of targets", "lib", "x/y", { "app/file": "../x/y/a.txt", "app/folder": "../x/y/" }],
  ["a target that is reached through a link", "lib/b.txt", "b.txt", { through: "b.txt" }],
])("links hold when %s moves, in a write, a patch and an undo", async (_, move, to, changed) => {
  const repo = linkedRepo(FILES, LINKS);
  const before = repo.snapshot();
  const made = await applyRules(repo, [{ move, to }]);
  expect([linksIn(repo), made.notices]).toEqual([{ ...LINKS, ...changed }, []]);
  const after = repo.snapshot();
  expect((await planRules(repo, [{ move, to }])).changes).toEqual([]);
  await undo({ cwd: repo.root });
  expect([repo.snapshot(), status(repo)]).toEqual([before, ""]);
  expect(repo.spawn("git", ["apply", "--index"], { input: formatPatch(made) }).stderr).toBe("");
  expect(repo.snapshot()).toEqual(after);
});

it("a folder of links keeps those within it as they are, also without git", async () => {
  const folder = link(plainFolder(FILES), LINKS);
  await applyRules(folder, [{ move: "app", to: "x/app" }]);
  expect(linksIn(folder)).toEqual({
    "x/app/file": "../../lib/a.txt",
    "x/app/folder": "../../lib/",
    "x/app/near": "./c.txt",
    "x/app/outside": "../../../elsewhere",
    "x/app/waiting": "later",
    "x/app/loop": "loop/x",
    chain: "x/app/file",
    through: "lib/b.txt",
  });
});

it("one rule sees the links as the last left them", async () => {
  const repo = linkedRepo(FILES, { "app/file": "../lib/a.txt" });
  await applyRules(
    repo,
    [
      { move: "lib/a.txt", to: "x/a.txt" },
      { move: "app/file", to: "file" },
      { copy: "file", to: "deep/er/file" },
    ],
    { once: true },
  );
  expect(linksIn(repo)).toEqual({ file: "x/a.txt", "deep/er/file": "../../x/a.txt" });
});

it("links that cannot follow are named", async () => {
  const repo = linkedRepo(FILES, { folder: "lib" });
  link(repo, { absolute: repo.path("lib/a.txt") }).commitAll();
  link(repo, { untracked: "lib/a.txt" });
  expect((await planRules(repo, [{ move: "lib/*", to: "{stem}/{name}" }])).notices).toEqual([
    "absolute is an absolute symlink to lib/a.txt, which moves to a/a.txt",
    "folder is a symlink to lib, whose files move to different folders",
    "symlinks still lead to an old path, being untracked (--untracked updates them too): untracked",
  ]);
});

it("imports through a linked folder follow", async () => {
  const files = {
    "common/a.js": "",
    "common/b.js": "",
    "app/use.js": 'import "./s/a.js";\nimport "./s/b.js";\n',
  };
  const run = async (move: string, to: string, path = "app/use.js") => {
    const repo = linkedRepo(files, { "app/s": "../common" });
    expect((await applyRules(repo, [{ move, to }])).notices).toEqual([]);
    return repo.read(path);
  };
  expect(await run("common/a.js", "common/c.js")).toBe('import "./s/c.js";\nimport "./s/b.js";\n');
  expect(await run("common/a.js", "a.js")).toBe('import "../a.js";\nimport "./s/b.js";\n');
  expect(await run("app/s", "app/t")).toBe('import "./t/a.js";\nimport "./t/b.js";\n');
  expect(await run("app", "x/app", "x/app/use.js")).toBe(files["app/use.js"]);
});

it("under core.symlinks=false the plain file is rewritten, and stays a link to git", async () => {
  const repo = linkedRepo(FILES, { "app/file": "../lib/a.txt" });
  rmSync(repo.path("app/file"));
  repo.write({ "app/file": "../lib/a.txt" });
  const rules = [{ move: "app/file", to: "file" }];
  // With symlinks on, this is a file that has replaced the link.
  expect((await planRules(repo, rules)).changes).toEqual([
    { kind: "rename", path: "app/file", to: "file" },
  ]);
  repo.git("config", "core.symlinks", "false");
  await applyRules(repo, rules);
  await applyRules(repo, [{ move: "lib/a.txt", to: "a.txt" }]);
  expect([repo.read("file"), linksIn(repo)]).toEqual(["a.txt", {}]);
  expect(repo.commitAll().git("ls-files", "-s", "file")).toMatch(/^120000/);
});

it("--staged changes a staged link in the index and on disk, and no other", async () => {
  const repo = ruledRepo({}, [{ id: "docs", move: "*.txt", to: "docs/" }]);
  link(repo, { old: "b.txt" }).commitAll();
  stage(link(repo, { new: "a.txt" }), { "a.txt": "a", "b.txt": "b" }).git("add", "new");
  const { remaining } = await fixStaged(repo);
  expect([staged(repo, "new"), linksIn(repo)]).toEqual([
    "docs/a.txt",
    { new: "docs/a.txt", old: "b.txt" },
  ]);
  expect(remaining[0]?.message).toContain("it needs old, which is not staged");
  expect(status(repo)).toBe("A  b.txt\nA  docs/a.txt\nA  new\n");
  await undo({ cwd: repo.root });
  expect([staged(repo, "new"), realpathSync(repo.path("new"))]).toEqual([
    "a.txt",
    repo.path("a.txt"),
  ]);
});

it("a link that changed after the plan stops the write", async () => {
  const repo = linkedRepo(FILES, { file: "lib/a.txt" });
  const made = await planRules(repo, [{ move: "lib/a.txt", to: "a.txt" }]);
  rmSync(repo.path("file"));
  link(repo, { file: "lib/b.txt" });
  await expect(apply(made)).rejects.toThrow("files changed after the plan was made");
  expect(readlinkSync(repo.path("file"))).toBe("lib/b.txt");
});

it("updateImports: false leaves links alone", async () => {
  const repo = linkedRepo(FILES, { file: "lib/a.txt" });
  await applyRules(repo, [{ move: "lib/a.txt", to: "a.txt", updateImports: false }]);
  expect(linksIn(repo)).toEqual({ file: "lib/a.txt" });
});
