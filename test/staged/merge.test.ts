import { expect, it } from "vitest";
import { commit, committed, fixStaged, ruledRepo, setHook, stage, status } from "./hooked.js";

/** `side` and `main` conflict in both.ts; `side` also brings theirs.ts, with a violation. */
function diverged(theirs: Record<string, string> = { "theirs.ts": "oldFn(9)\n" }) {
  const repo = ruledRepo({ "both.ts": "base\n" });
  repo.git("checkout", "-qb", "side");
  stage(repo, { "both.ts": "side\n", ...theirs }).git("commit", "-qm", "their words");
  repo.git("checkout", "-q", "main");
  return setHook(repo.write({ "both.ts": "newFn(0)\n" }).commitAll());
}

it.each([
  { steps: ["merge", "side"], parents: ["main", "side"], message: "Merge branch 'side'" },
  { steps: ["cherry-pick", "side"], parents: ["main"], message: "their words" },
  { steps: ["rebase", "main", "side"], parents: ["main"], message: "their words" },
])("a commit in a $steps.0 fixes only the resolution", ({ steps, parents, message }) => {
  const repo = diverged();
  const expected = repo.git("rev-parse", ...parents);
  expect(repo.spawn("git", steps).status).toBe(1);
  stage(repo, { "both.ts": "oldFn(1)\n" });
  expect(repo.spawn("git", ["commit", "--no-edit"]).status).toBe(0);
  expect([committed(repo, "both.ts"), repo.read("both.ts")]).toEqual(["newFn(1)\n", "newFn(1)\n"]);
  expect(committed(repo, "theirs.ts")).toBe("oldFn(9)\n");
  expect(repo.git("rev-parse", "HEAD^@")).toBe(expected);
  expect(repo.git("log", "-1", "--format=%s")).toBe(`${message}\n`);
  expect(status(repo)).toBe("");
});

it("unmerged paths are exit 2, and nothing changes", () => {
  const repo = diverged();
  repo.spawn("git", ["merge", "side"]);
  stage(repo, { "a.ts": "oldFn(1)\n" });
  const before = [repo.snapshot(), repo.bytes(".git/index")];
  const { status, stderr } = repo.run("apply", "--staged");
  expect(status).toBe(2);
  expect(stderr).toMatch(/unmerged paths\n\s+both\.ts/);
  expect([repo.snapshot(), repo.bytes(".git/index")]).toEqual(before);
});

it("a merge whose fix leaves HEAD's files is still worth a commit", async () => {
  const repo = diverged({});
  repo.spawn("git", ["merge", "side"]);
  const { changes, nothingStaged } = await fixStaged(stage(repo, { "both.ts": "oldFn(0)\n" }));
  expect([changes.length, nothingStaged]).toEqual([1, false]);
});

it("a cherry-pick whose fix undoes all of it makes no empty commit", () => {
  const repo = diverged({});
  const head = repo.git("rev-parse", "HEAD");
  repo.spawn("git", ["cherry-pick", "side"]);
  expect(commit(stage(repo, { "both.ts": "oldFn(0)\n" })).stderr).toContain("nothing left");
  expect(repo.git("rev-parse", "HEAD")).toBe(head);
});

it("changed lines in a merge are those that neither side had", async () => {
  const repo = diverged({ "both.ts": "oldFn(9)\n" });
  repo.spawn("git", ["merge", "side"]);
  await fixStaged(stage(repo, { "both.ts": "oldFn(9)\noldFn(1)\n" }), { changedLines: true });
  expect(repo.read("both.ts")).toBe("oldFn(9)\nnewFn(1)\n");
});
