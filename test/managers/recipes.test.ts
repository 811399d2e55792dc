import { mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { committed, RULE, ruledRepo, setHook, stage, staged, status } from "../staged/hooked.js";
import { BIN, type Folder, plainFolder, PROJECT } from "../support/repo.js";
import { installManager, type Manager } from "./tools.js";

/** The block of the manual that opens with this file's name. */
function recipe(name: string) {
  const manual = readFileSync(join(PROJECT, "docs/hook.md"), "utf8");
  const block = manual.split("```").find((one) => one.startsWith(`yaml\n# ${name}\n`));
  return { [name]: block.slice("yaml\n".length) };
}

const TASK = `{ "*": "sh -c 'node_modules/.bin/repomend apply --staged'" }`;
const CONFIGS: Record<Manager, () => object> = {
  "lefthook 1": () => recipe("lefthook.yml"),
  "lefthook 2": () => recipe("lefthook.yml"),
  "pre-commit": () => recipe(".pre-commit-config.yaml"),
  prek: () => recipe(".pre-commit-config.yaml"),
  "lint-staged": () => ({ ".lintstagedrc.json": TASK }),
  "nano-staged": () => ({ ".nano-staged.json": TASK }),
};

const RULES = [
  RULE,
  { id: "two-lines", text: "oneLine", replace: "first\nsecond" },
  { id: "kebab", move: "my_*.js", to: "{stem|kebab}{ext}" },
];

/** Thirty numbered lines, with some of them replaced. */
const lines = (replaced: Record<number, string> = {}) =>
  Array.from({ length: 30 }, (_, at) => `${replaced[at + 1] ?? at + 1}\n`).join("");

function managedRepo(manager: Manager, files = {}) {
  const command = manager.split(" ")[0];
  const repo = ruledRepo(
    {
      ...CONFIGS[manager](),
      ".gitignore": "node_modules\n",
      "a.js": lines(),
      "other.js": "base\n",
      ...files,
    },
    RULES,
  );
  const env = { PATH: `${installManager(manager)}:${process.env.PATH}` };
  const linkRepomend = (folder: Folder) => {
    mkdirSync(folder.path("node_modules/.bin"), { recursive: true });
    symlinkSync(BIN, folder.path("node_modules/.bin/repomend"));
  };
  linkRepomend(repo);
  if (manager.endsWith("-staged")) setHook(repo, command);
  else expect(repo.spawn(command, ["install"], { env })).toMatchObject({ status: 0 });
  const commit = (place: Folder = repo) => {
    const result = place.spawn("git", ["commit", "-q", "-m", "work"], { env });
    return { status: result.status, said: result.stdout + result.stderr };
  };
  return { repo, commit, linkRepomend };
}

describe.each(Object.keys(CONFIGS) as Manager[])("under %s", { timeout: 600_000 }, (manager) => {
  it("an ordinary commit is fixed, beside unstaged work that the fix cannot disturb", () => {
    const { repo, commit } = managedRepo(manager);
    stage(repo, { "a.js": lines({ 2: "oldFn", 29: "oneLine" }) });
    repo.write({ "a.js": lines({ 2: "oldFn", 15: "15\nmine", 29: "oneLine" }) });
    repo.write({ "other.js": "base\nmine\n" });
    expect(commit()).toMatchObject({ status: 0 });
    const fixed = { 2: "newFn", 29: "first\nsecond" };
    expect(committed(repo, "a.js")).toBe(lines(fixed));
    expect(repo.read("a.js")).toBe(lines({ ...fixed, 15: "15\nmine" }));
    expect(repo.read("other.js")).toBe("base\nmine\n");
    expect(status(repo)).toBe(" M a.js\n M other.js\n");
  });

  it("a file is moved beside unstaged work in others", () => {
    const { repo, commit } = managedRepo(manager);
    stage(repo, { "a.js": lines({ 2: "two" }), "my_file.js": "oldFn\n" });
    repo.write({ "a.js": lines({ 2: "mine" }), "other.js": "mine\n" });
    // nano-staged fails when it stages the old path again, but the move stands.
    if (manager === "nano-staged") expect(commit().said).toContain("my_file.js");
    expect(commit()).toMatchObject({ status: 0 });
    expect(committed(repo, "my-file.js")).toBe("newFn\n");
    expect([repo.read("a.js"), repo.read("other.js")]).toEqual([lines({ 2: "mine" }), "mine\n"]);
  });

  it.each([
    ["changes the same line", "a.js", { 2: "oldFn" }, { 2: "oldFn(mine)" }],
    ["would shift its lines", "a.js", { 2: "oneLine" }, { 2: "oneLine", 20: "20\nmine" }],
    ["moves its file", "my_file.js", {}, { 20: "mine" }],
  ])("a fix that %s blocks the commit, and the advice works", (_, path, inIndex, onDisk) => {
    const { repo, commit } = managedRepo(manager);
    stage(repo, { [path]: lines(inIndex) });
    repo.write({ [path]: lines(onDisk), "other.js": "base\nmine\n" });
    const before = repo.snapshot();
    const { status: code, said } = commit();
    expect(said).toContain(`${manager.split(" ")[0]} has hidden this file's unstaged changes`);
    expect(code).toBe(1);
    expect(repo.snapshot()).toEqual(before);
    expect(staged(repo, path)).toBe(lines(inIndex));

    expect(repo.run("apply", "--staged").status).toBe(0);
    expect(commit()).toMatchObject({ status: 0 });
    const now = path.replace("_", "-");
    expect(committed(repo, now)).not.toMatch(/oldFn|oneLine|mine/);
    expect([repo.read(now), repo.read("other.js")]).toEqual([
      expect.stringContaining("mine"),
      "base\nmine\n",
    ]);
  });

  it("work is kept in a linked worktree, and in a file with an odd name", () => {
    const { repo, commit, linkRepomend } = managedRepo(manager, { "größe 1.js": lines() });
    const linked = plainFolder();
    repo.git("worktree", "add", "-q", "-b", "other", linked.root);
    linkRepomend(linked);
    stage(linked, { "größe 1.js": lines({ 2: "oldFn" }) });
    linked.write({ "größe 1.js": lines({ 2: "oldFn(mine)" }), "other.js": "mine\n" });
    const before = linked.snapshot();
    commit(linked);
    expect(linked.snapshot()).toEqual(before);
    expect(committed(linked, "größe 1.js")).not.toMatch(/oldFn|mine/);
  });
});

describe("hidden work", { timeout: 600_000 }, () => {
  it("is kept when an earlier hook has already changed and staged its file", () => {
    const formatter = `sed -i s/^30$/thirty/ a.js && git add a.js`;
    const config = `pre-commit:\n  piped: true\n  commands:\n    a: { run: "${formatter}" }\n    b: { run: node_modules/.bin/repomend apply --staged }\n`;
    const { repo, commit } = managedRepo("lefthook 2", { "lefthook.yml": config });
    stage(repo, { "a.js": lines({ 2: "oldFn" }) }).write({ "a.js": lines({ 2: "oldFn(mine)" }) });
    expect(commit().status).toBe(1);
    expect(repo.read("a.js")).toBe(lines({ 2: "oldFn(mine)", 30: "thirty" }));
  });

  it("is kept from a plain apply too, behind a wrapper that drops the manager's variable", () => {
    const [documented] = Object.values(recipe(".pre-commit-config.yaml"));
    const config = documented
      .replace("entry: ", "entry: env -u PRE_COMMIT ")
      .replace(" --staged", "");
    const { repo, commit } = managedRepo("pre-commit", { ".pre-commit-config.yaml": config });
    stage(repo, { "my_file.js": lines() }).write({ "my_file.js": lines({ 9: "mine" }) });
    const before = repo.snapshot();
    expect(commit().status).toBe(1);
    expect(repo.snapshot()).toEqual(before);
  });

  it("that lint-staged --no-stash leaves off the disk comes back as the message says", () => {
    const { repo, commit } = managedRepo("lint-staged");
    setHook(repo, "lint-staged --no-stash");
    stage(repo, { "a.js": "oldFn\n" }).write({ "a.js": "oldFn(mine)\n" });
    const [, patch] = /`git apply --unidiff-zero` from (\S+\.patch)/.exec(commit().said);
    repo.git("apply", "--unidiff-zero", patch);
    expect(repo.read("a.js")).toBe("oldFn(mine)\n");
  });

  it("that is an unstaged deletion stays one", () => {
    const { repo, commit } = managedRepo("pre-commit");
    stage(repo, { "a.js": "oldFn\n" }).write({ "other.js": "mine\n" });
    rmSync(repo.path("a.js"));
    expect(commit().status).toBe(1);
    expect([repo.exists("a.js"), repo.read("other.js")]).toEqual([false, "mine\n"]);
  });

  it("that imports a moved file is named", () => {
    const { repo, commit } = managedRepo("pre-commit");
    stage(repo, { "my_file.js": "export {};\n" });
    repo.write({ "other.js": 'import "./my_file.js";\nbase\n' });
    repo.write({
      ".pre-commit-config.yaml": `${repo.read(".pre-commit-config.yaml")}        verbose: true\n`,
    });
    repo.git("add", ".pre-commit-config.yaml");
    expect(commit()).toEqual({
      status: 0,
      said: expect.stringContaining("unstaged work still uses the old path my_file.js: other.js"),
    });
  });
});
