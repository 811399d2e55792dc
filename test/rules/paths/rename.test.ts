import { symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { gitRepo, plainFolder } from "../../support/repo.js";
import { applyRules, failure, planRules } from "../../support/rules.js";

const contents = (folder) =>
  Object.fromEntries(folder.list().map((path) => [path, folder.read(path)]));
const once = { once: true };

describe("a rename rule", () => {
  it.each([
    [undefined, "user/user/member.ts"],
    ["dirs", "member/member/user.ts"],
    ["path", "member/member/member.ts"],
  ])("with part %s gives %s", async (part, path) => {
    const repo = gitRepo({ "user/user/user.ts": "x" });
    await applyRules(repo, [{ rename: "user", replace: "member", part }]);
    expect(repo.list()).toEqual([path]);
    expect(repo.git("ls-files")).toBe(`${path}\n`);
    expect(repo.exists("user")).toBe(part === undefined);
  });

  it("bans a name when it has no replacement", async () => {
    const plan = await planRules(plainFolder({ "a b": "", c: "" }), [{ rename: " " }]);
    expect(plan.remaining).toMatchObject([
      { path: "a b", line: null, column: null, fixable: false },
    ]);
  });

  it("survives a swap, a chain and a change of case, and imports agree", async () => {
    const repo = gitRepo({
      "a.ts": "A",
      "b.ts": "B",
      "v1.ts": "1",
      "v2.ts": "2",
      "card.ts": "C",
      "main.ts": 'import "./a"; import "./v1"; import "./card";',
    });
    const to = { a: "b", b: "a", v1: "v2", v2: "v3", card: "Card" };
    await applyRules(
      repo,
      [{ rename: "^(a|b|v\\d|card)(?=\\.)", replace: (name) => to[name], ...once }],
      once,
    );
    expect(contents(repo)).toEqual({
      "a.ts": "B",
      "b.ts": "A",
      "v2.ts": "1",
      "v3.ts": "2",
      "Card.ts": "C",
      "main.ts": 'import "./b"; import "./v2"; import "./Card";',
    });
    expect(repo.git("diff", "--name-only")).toBe("main.ts\n");
  });
});

describe("a destination", () => {
  it("is refused for two files, naming both", async () => {
    const repo = gitRepo({ "myUtil.ts": "1", "my_util.ts": "2" });
    expect(await failure(planRules(repo, [{ move: "*.ts", to: "{stem|kebab}{ext}" }]))).toMatch(
      /two files to my-util\.ts\nmyUtil\.ts\nmy_util\.ts\n.*suffix/,
    );
  });

  it.each([
    ["tracked", "but tracked exists"],
    ["untracked", "but untracked exists"],
    ["ignored", "but ignored exists"],
    ["TRACKED", "differs only in case from tracked"],
    ["Ignored", "differs only in case from ignored"],
    ["DIR/new", "its folder differs only in case from dir"],
    ["tracked/new", "tracked is a file, not a folder"],
    ["dir", "dir is a folder"],
    ["../out", "is outside the repository"],
    ["/etc/out", "is outside the repository"],
    [".git/hooks/x", "is in .git"],
    ["dir/.GIT/x", "is in .git"],
    ["link/x", "beyond the symlink link"],
    ["{parent}", "is empty"],
    ["x".repeat(256), "over 255 bytes"],
  ])("%s is refused", async (to, cause) => {
    const repo = gitRepo({ a: "", tracked: "", "dir/f": "", ".gitignore": "ignored" });
    repo.write({ untracked: "", ignored: "" });
    symlinkSync("dir", repo.path("link"));
    expect(await failure(planRules(repo, [{ move: "a", to }]))).toContain(cause);
  });

  it("that is taken is skipped, suffixed or overwritten on request", async () => {
    const run = async (onConflict, files) => {
      const repo = gitRepo(files);
      const { skipped } = await applyRules(repo, [{ move: "*/a.txt", to: "./", onConflict }]);
      expect(repo.git("ls-files").trim().split("\n")).toEqual(repo.list());
      return { ...contents(repo), skipped: skipped.map(({ path }) => path) };
    };
    const files = { "a.txt": "0", "x/a.txt": "1" };
    expect(await run("skip", files)).toEqual({ ...files, skipped: ["x/a.txt"] });
    expect(await run("overwrite", files)).toEqual({ "a.txt": "1", skipped: [] });
    expect(await run("suffix", { ...files, "y/a.txt": "2" })).toEqual({
      "a.txt": "0",
      "a-1.txt": "1",
      "a-2.txt": "2",
      skipped: [],
    });
    expect(await failure(run("overwrite", { ...files, "y/a.txt": "2" }))).toContain("two files");
  });

  it("is not taken from a file that a skip leaves in place", async () => {
    const folder = plainFolder({ v1: "1", v2: "2", v3: "3" });
    const rule = { rename: "[12]", replace: (n) => String(+n + 1), onConflict: "skip", ...once };
    expect((await applyRules(folder, [rule], once)).skipped).toHaveLength(2);
    expect(contents(folder)).toEqual({ v1: "1", v2: "2", v3: "3" });
  });

  it("settles with suffixes when the rule still matches what it moved", async () => {
    const folder = plainFolder({ "x/a.png": "1", "y/b.png": "2", "z/c.png": "3" });
    const rules = [{ move: "*.png", to: "logo.png", onConflict: "suffix" }];
    await applyRules(folder, rules);
    expect(contents(folder)).toEqual({ "logo.png": "1", "logo-1.png": "2", "logo-2.png": "3" });
    expect((await planRules(folder, rules)).changes).toEqual([]);
  });
});
