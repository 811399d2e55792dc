import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { gitRepo, plainFolder } from "../support/repo.js";
import { applyRules, failure, planRules } from "../support/rules.js";

const rules = [{ text: "oldFn", replace: "newFn" }];
const named = (...paths) => Object.fromEntries(paths.map((path) => [path, "oldFn"]));
const changed = async (folder, options, config = rules) =>
  (await planRules(folder, config, options)).changes.map(({ path }) => path);

describe("the scope", () => {
  it("is the tracked files, with the untracked or the ignored on request", async () => {
    const repo = gitRepo({ ...named("tracked", "gone"), ".gitignore": "ignored" }).write(
      named("new", "ignored", "node_modules/x"),
    );
    rmSync(repo.path("gone"));
    expect(await changed(repo)).toEqual(["tracked"]);
    expect(await changed(repo, { untracked: true })).toEqual(["new", "node_modules/x", "tracked"]);
    expect(await changed(repo, { git: false })).toEqual(["ignored", "new", "tracked"]);
    expect(await changed(repo, { paths: ["ignored"] })).toEqual(["ignored"]);
  });

  it("takes paths literally", async () => {
    const repo = gitRepo(named("[id].ts", "i.ts", "src/a", "src2/a"));
    expect(await changed(repo, { paths: ["[id].ts", "src/"] })).toEqual(["[id].ts", "src/a"]);
    expect(await changed(repo, { cwd: repo.path("src"), paths: [repo.path("i.ts"), "."] })).toEqual(
      ["i.ts", "src/a"],
    );
    expect(await failure(changed(repo, { paths: ["*.ts"] }))).toMatch(
      /does not exist\n.*--include/,
    );
    expect(await failure(changed(repo, { paths: [".."] }))).toContain("is outside");
    expect(await changed(repo, { files: [] })).toEqual([]);
  });

  it("is narrowed by globs and by content", async () => {
    const folder = plainFolder({ ...named("a.ts", "v/b.ts", "c.js"), "d.ts": "oldFn pinned" });
    expect(
      await changed(folder, { include: ["*.ts"], lacking: ["pinned"] }, { exclude: "v/**", rules }),
    ).toEqual(["a.ts"]);
    expect(await changed(folder, {}, [{ ...rules[0], containing: ["pinned", "old"] }])).toEqual([
      "d.ts",
    ]);
  });

  it.each([gitRepo, plainFolder])("holds names of any bytes", async (make) => {
    const folder = make(named("a\nb/\nc", 'q"\\', "\x1b[31m", "-x", "größe"));
    writeFileSync(
      Buffer.concat([Buffer.from(`${folder.root}/`), Buffer.from("bad\xff", "latin1")]),
      "oldFn",
    );
    if (make === gitRepo) folder.commitAll();
    await applyRules(folder, [{ ...rules[0], include: "**" }]);
    expect(
      Object.values(folder.snapshot()).filter((entry) => entry.endsWith("newFn")),
    ).toHaveLength(6);
  });

  it("never reads through a link", async () => {
    const outside = plainFolder(named("target", "a"));
    const repo = gitRepo(named("dir/a", "was-file"));
    symlinkSync(outside.path("target"), repo.path("link"));
    repo.commitAll();
    for (const [path, target] of [
      ["dir", outside.root],
      ["was-file", outside.path("target")],
    ]) {
      rmSync(repo.path(path), { recursive: true });
      symlinkSync(target, repo.path(path));
    }
    expect(await planRules(repo, rules)).toMatchObject({
      changes: [],
      skipped: [{ path: "dir/a", reason: "its folder dir is a symlink" }],
    });
  });

  it("leaves out submodules, and files that git filters or calls binary", async () => {
    const repo = gitRepo({
      ...named("a.dat", "b.enc"),
      ".gitattributes": "*.dat binary\n*.enc filter=crypt\n",
    });
    mkdirSync(repo.path("sub"));
    repo
      .write(named("sub/a"))
      .git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},sub`);
    expect(await planRules(repo, rules)).toMatchObject({
      changes: [],
      skipped: [{ path: "b.enc" }],
    });
  });
});
