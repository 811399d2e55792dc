import { expect, it } from "vitest";
import * as library from "../../src/index.js";
import { gitRepo, plainFolder, PROJECT } from "../support/repo.js";
import { planRules } from "../support/rules.js";

it("exports these names and no others", () => {
  expect(Object.keys(library).sort()).toEqual([
    "RepomendError",
    "apply",
    "defineConfig",
    "formatGithub",
    "formatJson",
    "formatPatch",
    "formatPretty",
    "formatSarif",
    "loadConfig",
    "plan",
    "recover",
    "undo",
  ]);
});

it("gives a plan that is plain data", async () => {
  const repo = gitRepo({ "old.txt": "old\n" });
  const made = await planRules(repo, [{ text: "old", replace: "new", paths: true }]);
  const clone = structuredClone(made);
  expect(library.formatPatch(clone)).toEqual(library.formatPatch(made));
  await library.apply(clone);
  expect(repo.read("new.txt")).toBe("new\n");
  expect(await library.undo({ cwd: repo.root })).toMatchObject({
    kind: "undone",
    rules: ["r1"],
    paths: ["old.txt"],
  });
});

it("throws typed errors", async () => {
  const folder = plainFolder({ a: "old" });
  const rules = [{ text: "old", replace: "new" }];
  const report = await planRules(folder, rules, { reportOnly: true });
  await expect(library.apply(report)).rejects.toBeInstanceOf(library.RepomendError);
  await expect(library.loadConfig({ cwd: folder.root })).rejects.toMatchObject({ code: "config" });
  await expect(planRules(folder, rules, { signal: AbortSignal.abort() })).rejects.toMatchObject({
    code: "interrupted",
  });
  expect(folder.read("a")).toBe("old");
});

it("has a demo that runs from check to a clean check", () => {
  const { status, stdout } = plainFolder().spawn(process.execPath, [`${PROJECT}/scripts/demo.js`]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /\$ repomend check\n[^]*violations in[^]*\ndiff --git[^]*\nDone: [^]*\nNo violations in 8 files/,
  );
});
