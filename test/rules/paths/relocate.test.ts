import { chmodSync, statSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadConfig, plan } from "../../../src/index.js";
import { gitRepo, plainFolder } from "../../support/repo.js";
import { applyRules, failure, planRules } from "../../support/rules.js";

const once = { once: true };

describe("a move rule", () => {
  it.each([
    ["src/a.ts", "lib/b.ts", "lib/b.ts"],
    ["src/a.ts", "lib/", "lib/a.ts"],
    ["src", "lib", "lib/a.ts"],
    ["src/", "lib/", "lib/src/a.ts"],
    ["src/*.ts", "{parent}-{1}{ext|upper}", "src-a.TS"],
    ["s?c/**/*.{ts,js}", "{1}/{2}{3}.{4}x", "r/a.tsx"],
    ["*.ts", "{{{n|pad:3}}}", "{001}"],
    ["*.ts", (path, { stem }) => `${path.length}-${stem}`, "8-a"],
  ])("from %s to %s", async (move, to, path) => {
    const folder = plainFolder({ "src/a.ts": "" });
    await applyRules(folder, [{ move, to, ...once }], once);
    expect(folder.list()).toEqual([path]);
  });

  it("is no stale mention in its own config, as another rule's path is", async () => {
    const config = "rules:\n- { id: m, move: src/a.ts, to: lib/ }\n";
    const noticesWith = async (more: string) => {
      const folder = plainFolder({ "src/a.ts": "", "repomend.config.yaml": config + more });
      return (await plan(await loadConfig({ cwd: folder.root }))).notices;
    };
    expect(await noticesWith("")).toEqual([]);
    expect(await noticesWith("- { id: t, text: x, include: ['src/a.ts'] }")).toEqual([
      "repomend.config.yaml:3 still mentions src/a.ts, which moves to lib/a.ts.",
    ]);
  });

  it("keeps dots, brackets and outer punctuation under a case filter", async () => {
    const names = [
      "MyCard.test.tsx",
      "[userId].tsx",
      "_app.tsx",
      "+page.tsx",
      "XMLHttp2Client.tsx",
    ];
    const folder = plainFolder(Object.fromEntries(names.map((name) => [`(Auth)/${name}`, ""])));
    await applyRules(folder, [{ move: "(Auth)/*.tsx", to: "{stem|kebab}{ext}" }]);
    expect(folder.list()).toEqual([
      "+page.tsx",
      "[userId].tsx",
      "_app.tsx",
      "my-card.test.tsx",
      "xml-http2-client.tsx",
    ]);
    await applyRules(folder, [{ move: "my-*", to: "{stem|pascal}{ext}" }]);
    expect(folder.exists("MyCard.test.tsx")).toBe(true);
  });

  it("takes a source that exists literally, and one that is gone as done", async () => {
    const folder = plainFolder({ "[id].ts": "", "i.ts": "" });
    await applyRules(folder, [{ move: "[id].ts", to: "x.ts", ...once }], once);
    expect(folder.list()).toEqual(["i.ts", "x.ts"]);
    expect(await planRules(folder, [{ move: "gone.ts", to: "x.ts" }])).toMatchObject({
      violations: [],
      changes: [],
    });
  });

  it("leaves untracked files, and says so", async () => {
    const repo = gitRepo({ "old/a.txt": "" }).write({ "old/notes.txt": "" });
    const { notices } = await applyRules(repo, [{ move: "old", to: "new" }]);
    expect(repo.list()).toEqual(["new/a.txt", "old/notes.txt"]);
    expect(notices).toEqual([
      "old also holds untracked files, which stay where they are: old/notes.txt",
    ]);
  });

  it("mends importers outside the scope, and names the untracked ones", async () => {
    const repo = gitRepo({ "src/a.ts": "", "test/t.ts": 'import "../src/a";' }).write({
      "new.ts": 'import "./src/a";',
    });
    const { notices } = await applyRules(repo, [{ move: "src/a.ts", to: "src/b.ts" }], {
      paths: ["src"],
    });
    expect(repo.read("test/t.ts")).toBe('import "../src/b";');
    expect(repo.read("new.ts")).toBe('import "./src/a";');
    expect(notices.join()).toMatch(/untracked.*new\.ts/);
  });

  it("leaves importers alone with updateImports: false", async () => {
    const folder = plainFolder({ "a.ts": "", "t.ts": 'import "./a";' });
    await applyRules(folder, [{ move: "a.ts", to: "b.ts", updateImports: false }]);
    expect(folder.read("t.ts")).toBe('import "./a";');
  });

  it.each([
    ["{nam}", 'Did you mean "name"?'],
    ["{2}", "uses {2}, but *.ts has 1 wildcard"],
    ["{stem", 'a lone "{"'],
    ["", '"to" is empty'],
  ])("refuses the template %j", async (to, cause) => {
    expect(await failure(planRules(plainFolder(), [{ move: "*.ts", to }]))).toContain(cause);
  });
});

describe("paths: true", () => {
  it("changes a specifier once, and only if its file moves", async () => {
    const repo = gitRepo({
      "left.ts": "1",
      "right.ts": "2",
      "keep/left.ts": "",
      "main.ts": 'import left from "./left"; import "./keep/left";',
    });
    await applyRules(
      repo,
      [{ map: { left: "right", right: "left" }, paths: true, exclude: ["keep/**"], ...once }],
      once,
    );
    expect(repo.read("main.ts")).toBe('import right from "./right"; import "./keep/left";');
    expect(repo.read("right.ts")).toBe("1");
  });

  it("renames a binary, and leaves its bytes", async () => {
    const png = Buffer.from("\x89PNG\r\n\x1a\n\0\0oldFn", "latin1");
    const repo = gitRepo({ "oldFn/oldFn.png": png });
    expect(
      (await applyRules(repo, [{ text: "oldFn", replace: "newFn", paths: true }])).skipped,
    ).toEqual([]);
    expect(repo.bytes("newFn/newFn.png")).toEqual(png);
  });
});

describe("a copy rule", () => {
  const rule = { copy: "tpl", to: "apps/zeta", substitute: { Acme: "Zeta" } };
  const files = {
    "AcmeBase.ts": "",
    "tpl/AcmeCard.ts": "Acme",
    "tpl/run.sh": "",
    "tpl/index.ts": 'import { Acme } from "./AcmeCard"; import "../AcmeBase";',
  };

  it("substitutes in paths and contents, keeps modes, and keeps imports right", async () => {
    const repo = gitRepo(files);
    chmodSync(repo.path("tpl/run.sh"), 0o755);
    await applyRules(repo, [rule], once);
    expect(repo.read("apps/zeta/ZetaCard.ts")).toBe("Zeta");
    expect(repo.read("apps/zeta/index.ts")).toBe(
      'import { Zeta } from "./ZetaCard"; import "../../AcmeBase";',
    );
    expect(statSync(repo.path("apps/zeta/run.sh")).mode & 0o777).toBe(0o755);
    expect(repo.git("status", "--short", "apps")).toMatch(/^( A .*\n){3}$/);
  });

  it("runs only as a migration, and takes an identical destination as done", async () => {
    const repo = gitRepo(files);
    expect((await planRules(repo, [rule])).changes).toEqual([]);
    await applyRules(repo, [rule], once);
    expect((await planRules(repo, [rule], once)).changes).toEqual([]);
    repo.write({ "apps/zeta/ZetaCard.ts": "mine" });
    expect(await failure(planRules(repo, [rule], once))).toContain("apps/zeta/ZetaCard.ts exists");
  });
});

describe("a delete rule", () => {
  it("removes files and emptied folders, and names the importers", async () => {
    const repo = gitRepo({ "old/a.ts": "", "main.ts": 'import "./old/a";' });
    const { notices } = await applyRules(repo, [{ delete: "old" }]);
    expect(Object.keys(repo.snapshot())).toEqual(["main.ts"]);
    expect(repo.git("status", "--short")).toBe("D  old/a.ts\n");
    expect(notices).toEqual(["old/a.ts is deleted, but is still imported by main.ts"]);
  });

  it("never takes a file that it could not read for one that lacks a word", async () => {
    const folder = plainFolder({ "big.log": "x".repeat(100), "bin.log": "\0\0", "small.log": "x" });
    const { skipped } = await applyRules(folder, {
      maxFileSize: 50,
      rules: [{ delete: "*.log", lacking: "KEEP" }],
    });
    expect(folder.list()).toEqual(["big.log", "bin.log"]);
    expect(skipped).toEqual([
      { path: "big.log", reason: "it is 100 bytes, over maxFileSize (50 bytes)" },
    ]);
  });
});
