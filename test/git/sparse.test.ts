import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { undo } from "../../src/index.js";
import {
  commit,
  fixStaged,
  planIn,
  RULE,
  ruledRepo,
  stage,
  staged,
  status,
} from "../staged/hooked.js";
import { type Files, type Folder, plainFolder } from "../support/repo.js";
import { applyRules, failure, planRules } from "../support/rules.js";

const OUTSIDE = "it is outside the sparse checkout";

function sparseRepo(more: Files = {}, ...flags: string[]) {
  const repo = ruledRepo({ "lib/core/a.py": "oldFn\n", "lib/extra/b.py": "oldFn\n", ...more });
  repo.git("sparse-checkout", "set", "--cone", ...flags, "lib/core");
  return repo;
}

describe("in a sparse checkout", () => {
  it.each(["--sparse-index", "--no-sparse-index"])("absent files are named: %s", async (flag) => {
    const repo = sparseRepo({ "docs/c.md": "oldFn\n" }, flag);
    const made = await planRules(repo, [{ ...RULE, include: "*.py" }]);
    expect(made.skipped).toEqual([{ path: "lib/extra/b.py", reason: OUTSIDE }]);
    expect([made.files, made.changes.length]).toEqual([2, 1]);
    const byContent = await planRules(repo, [RULE], { lacking: ["x"], include: ["*.md"] });
    expect(byContent.skipped).toEqual([{ path: "docs/c.md", reason: OUTSIDE }]);
  });

  it("many are one line, and list names them too", () => {
    const many = Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`far/${at}`, ""]));
    expect(sparseRepo(many).run("list", "--strict", "--newer", "1d", "lib", ".")).toMatchObject({
      status: 1,
      stdout: "lib/core/a.py\nrepomend.config.json\n",
      stderr: expect.stringMatching(/^skipped far\/0 and 20 more files like it: it is outside/),
    });
  });

  it.each([
    { move: "lib", to: "pkg" },
    { copy: "lib", to: "pkg" },
    { delete: "*.py" },
    { rename: "\\.py$", replace: ".pyi" },
    { text: "lib", replace: "pkg", paths: true },
  ])("a rule never takes half a folder: %j", async (rule) => {
    expect(await failure(planRules(sparseRepo(), [rule], { once: true }))).toMatch(
      /^conflict: .* outside the sparse checkout\nlib\/extra\/b\.py\n/,
    );
  });

  it("nor half of a pair", () => {
    const moved = sparseRepo().run("move", "lib/core/a.py", "x/", "--with", "lib/extra/b{ext}");
    expect(moved).toMatchObject({ status: 2, stderr: expect.stringContaining("lib/extra/b.py") });
  });

  it("the hook does not take an absent config for none", () => {
    const repo = sparseRepo();
    expect(repo.run("hook", "install").status).toBe(0);
    repo.git("sparse-checkout", "set", "--no-cone", "/lib/");
    expect(commit(stage(repo, { "lib/core/a.py": "oldFn(2)\n" }))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("repomend.config.json is outside the sparse checkout"),
    });
  });

  it("a check still judges the names of absent files", async () => {
    const rules = [{ rename: "^b" }, { move: "lib/extra", to: "more" }];
    const { violations } = await planRules(sparseRepo(), rules, { reportOnly: true });
    expect(violations.map(({ rule, path, fixable }) => [rule, path, fixable])).toEqual([
      ["r1", "lib/extra/b.py", false],
      ["r2", "lib/extra/b.py", false],
    ]);
  });

  it.each(["--sparse-index", "--no-sparse-index"])("files may go outside: %s", async (flag) => {
    const repo = sparseRepo({ "top.md": "" }, flag);
    const rules = [
      { copy: "lib/core/a.py", to: "lib/extra/" },
      { copy: "lib/core/a.py", to: "lib/core/twin.py" },
      { move: "top.md", to: "lib/extra/" },
    ];
    await applyRules(repo, rules, { once: true });
    expect(repo.read("lib/extra/a.py")).toBe("oldFn\n");
    expect(status(repo)).toBe(
      " A lib/core/twin.py\nA  lib/extra/top.md\nD  top.md\n?? lib/extra/a.py\n",
    );
    await undo({ cwd: repo.root });
    expect([repo.exists("lib/extra"), status(repo)]).toEqual([false, ""]);
  });
});

describe("in a blobless clone", () => {
  const packsOf = (repo: Folder) => readdirSync(repo.path(".git/objects/pack")).sort();

  function bloblessClone(...sparsity: string[]) {
    const far = [1, 2, 3].flatMap((n) => [
      [`far${n}/x.js`, `import "../in/a.js"; // ${n}\n`],
      [`far${n}/.gitattributes`, `*.${n} text\n`],
    ]);
    const origin = ruledRepo({ "in/a.js": "", ...Object.fromEntries(far) }, [
      RULE,
      { id: "kebab", move: "in/*_*.js", to: "in/{stem|kebab}{ext}" },
    ]);
    origin.git("config", "uploadpack.allowFilter", "true");
    const repo = plainFolder();
    repo.git("clone", "-q", "--filter=blob:none", "--sparse", `${pathToFileURL(origin.root)}`, ".");
    repo.git("sparse-checkout", "set", ...sparsity);
    return repo;
  }

  it.each([
    ["--cone", "in"],
    ["--no-cone", "/in/", "/*.json"],
  ])("nothing is downloaded, and what was not read is named: %s", async (...sparsity) => {
    const repo = stage(bloblessClone(...sparsity), { "in/my_file.js": "oldFn\n" });
    const packs = packsOf(repo);
    const { skipped } = await fixStaged(repo);
    expect(staged(repo, "in/my-file.js")).toBe("newFn\n");
    expect(skipped).toEqual(
      [1, 2, 3].map((n) => ({
        path: `far${n}/x.js`,
        reason: "references in it were not followed: it is not downloaded in this partial clone",
      })),
    );
    expect((await planIn(repo, {})).skipped).toHaveLength(6);
    await applyRules(repo, [{ move: "in/a.js", to: "in/b.js" }]);
    expect(packsOf(repo)).toEqual(packs);
  });
});
