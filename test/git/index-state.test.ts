import { chmodSync, renameSync, statSync, utimesSync } from "node:fs";
import { expect, it } from "vitest";
import { placesIn, planIn, ruledRepo, status } from "../staged/hooked.js";
import { planRules } from "../support/rules.js";

it("--since passes over files that were only touched, and leaves the index file alone", async () => {
  const names = ["touched.ts", "größe *.ts", "edited.ts", "mode.ts"];
  const repo = ruledRepo({
    ...Object.fromEntries(names.map((name) => [name, "oldFn\n"])),
    "wide.ts": Buffer.from("\ufeffoldFn\n", "utf16le"),
  });
  repo.write({ "edited.ts": "oldFn\noldFn\n" });
  chmodSync(repo.path("mode.ts"), 0o755);
  for (const name of [...names, "wide.ts"]) utimesSync(repo.path(name), 1, 1);
  const index = () => [statSync(repo.path(".git/index")).ino, repo.bytes(".git/index")];
  const before = index();
  expect(await placesIn(repo, { since: "HEAD" })).toEqual([
    "edited.ts:1",
    "edited.ts:2",
    "mode.ts:1",
  ]);
  expect(await placesIn(repo, { since: "HEAD", changedLines: true })).toEqual(["edited.ts:2"]);
  expect(index()).toEqual(before);
});

it.each(["LITERAL", "GLOB", "ICASE"])("a copy works under GIT_%s_PATHSPECS", (mode) => {
  const repo = ruledRepo({ "a.ts": "1\n" });
  const env = { [`GIT_${mode}_PATHSPECS`]: "1" };
  expect(repo.runWith({ env }, "copy", "a.ts", "[z].ts", "--write").status).toBe(0);
  expect(status(repo)).toBe(" A [z].ts\n");
});

it("edits that git is told not to see get a notice", async () => {
  const repo = ruledRepo({ "a.ts": "oldFn\n", "b.ts": "oldFn\n", "c.ts": "oldFn\n", "d.ts": "" });
  repo.git("update-index", "--assume-unchanged", "a.ts", "d.ts");
  repo.git("update-index", "--skip-worktree", "b.ts");
  const { notices, changes } = await planIn(repo, {});
  expect(changes).toHaveLength(3);
  expect(notices).toEqual([
    expect.stringMatching(/--no-assume-unchanged`: a\.ts$/),
    expect.stringMatching(/--no-skip-worktree`: b\.ts$/),
  ]);
});

it("a tracked file or folder that the disk spells otherwise is named", async () => {
  const repo = ruledRepo({ "caf\u00e9.ts": "oldFn\n", "Pkg/a.ts": "oldFn\n" });
  renameSync(repo.path("caf\u00e9.ts"), repo.path("cafe\u0301.ts"));
  renameSync(repo.path("Pkg"), repo.path("pkg"));
  expect((await planIn(repo, {})).skipped).toEqual([
    { path: "Pkg/a.ts", reason: "the disk spells it pkg/a.ts, which git takes for another file" },
    { path: "caf\u00e9.ts", reason: expect.stringContaining("spells it cafe\u0301.ts") },
  ]);
  expect((await planRules(repo, [{ text: "oldFn" }], { paths: ["pkg"] })).skipped).toEqual([
    { path: "pkg", reason: "git knows this folder only as Pkg" },
  ]);
});
