import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseFileList } from "../../src/files/selection/file-list.js";
import { globMatcher } from "../../src/text/glob.js";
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

describe("a glob", () => {
  it.each([
    [["*.ts"], "a/.b.ts", true],
    [["src/*.ts"], "x/src/a.ts", false],
    [["./a.ts"], "x/a.ts", false],
    [["vendor"], "x/vendor/a/b", true],
    [["dist/"], "dist/a", true],
    [["app/(auth)/**"], "app/(auth)/a", true],
    [["app/[id]/*"], "app/[id]/a", true],
    [["*.@(js|ts)"], "a.js", true],
    [["**/*.ts"], "a\n/\nb.ts", true],
    [["*.ts", "!*.d.ts"], "a.d.ts", false],
    [["!*.md"], "a.ts", true],
  ])("%j on %j is %s", (globs, path, matches) => {
    expect(globMatcher(globs)(path)).toBe(matches);
  });
});

describe("a list of files", () => {
  it.each([
    Buffer.from("a\ngröße b\n"),
    Buffer.from("\ufeffa\r\n\r\n  größe b \r\n"),
    Buffer.from("a\0größe b\0"),
    Buffer.from('a\n"gr\\303\\266\\303\\237e b"\n'),
    Buffer.from("\ufeffa\r\ngröße b\r\n", "utf16le"),
    Buffer.from("a\r\ngröße b\r\n", "utf16le"),
  ])("is read in form %#", (bytes) => {
    expect(parseFileList(bytes, "list", plainFolder(named("a")).root)).toEqual(["a", "größe b"]);
  });

  it("of one-letter names is not taken for UTF-16", () => {
    expect(parseFileList(Buffer.from("a\0b\0"), "-", plainFolder(named("a", "b")).root)).toEqual([
      "a",
      "b",
    ]);
  });
});
