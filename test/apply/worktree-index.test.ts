import * as fs from "node:fs";
import { expect, test } from "vitest";
import { apply, undo } from "../../src/index.js";
import { gitRepo } from "../support/repo.js";
import { applyRules, copyOf, EDIT, indexOf, moving, planOf, refusal, stateOf } from "./world.js";

test("the index ends as git mv, git rm and git add -N would leave it", async () => {
  const repo = gitRepo({
    ".gitignore": "ignored/\n",
    ...Object.fromEntries(
      ["edited", "staged", "assumed", "skipped", "hidden", "source", "gone"].map((name) => [
        name,
        `${name} oldFn\n`,
      ]),
    ),
  });
  repo.write({ staged: "staged since\n", intended: "intended\n" }).git("add", "staged");
  repo
    .write({ staged: "and edited again\n", untracked: "untracked\n" })
    .git("add", "-N", "intended");
  repo.git("update-index", "--assume-unchanged", "assumed");
  repo.git("update-index", "--skip-worktree", "skipped");
  const before = stateOf(repo);
  const byGit = copyOf(repo);
  const moves = { staged: "s", assumed: "a", intended: "i", hidden: "ignored/h" };

  await applyRules(
    repo,
    [
      { ...EDIT, include: ["edited", "hidden"] },
      moving({ ...moves, untracked: "u" }),
      { copy: "source", to: "copy" },
      { copy: "source", to: "ignored/copy" },
      { delete: "gone" },
    ],
    { untracked: true },
  );

  byGit.write({ copy: "", "ignored/copy": "" });
  for (const move of Object.entries(moves)) byGit.git("mv", ...move);
  byGit.git("rm", "-qf", "gone");
  byGit.git("add", "-N", "copy");
  expect(indexOf(repo)).toBe(indexOf(byGit));
  expect(repo.git("status", "--porcelain", "--no-renames", "--ignored").split("\n")).toEqual([
    ...["A  a", "D  assumed", " A copy", " M edited", "D  gone", "D  hidden", " A i"],
    ...["AM ignored/h", "AM s", "D  staged", "?? u", "!! ignored/copy", ""],
  ]);
  await undo({ cwd: repo.root });
  expect(stateOf(repo)).toEqual(before);
});

test("entries follow a swap, a change of case, an overwrite, and a file that becomes a folder", async () => {
  const repo = gitRepo({ a: "a", b: "b", card: "card", f: "f", "d/e": "e", x: "x", y: "y" });
  const before = stateOf(repo);
  const moves = { a: "b", b: "a", card: "Card", f: "f/g", "d/e": "d", x: "y" };
  await applyRules(repo, [moving(moves, { onConflict: "overwrite" })]);
  const expected = gitRepo({ a: "b", b: "a", Card: "card", "f/g": "f", d: "e", y: "x" });
  expect(stateOf(repo)).toEqual(stateOf(expected));
  await undo({ cwd: repo.root });
  expect(stateOf(repo)).toEqual(before);
});

test("another process's index.lock stops a move, but not an edit, and is left alone", async () => {
  const repo = gitRepo({ a: "oldFn\n" }).write({ ".git/index.lock": "theirs" });
  const before = stateOf(repo);
  const { message } = await refusal(applyRules(repo, [EDIT, { move: "a", to: "b" }]));
  expect(message).toBe(`another process holds ${repo.path(".git/index.lock")}`);
  expect(stateOf(repo)).toEqual(before);
  await applyRules(repo, [EDIT]);
  expect([repo.read("a"), repo.read(".git/index.lock")]).toEqual(["newFn\n", "theirs"]);
});

test("a tracked file that is gone from the disk can be overwritten, and stays gone after undo", async () => {
  const repo = gitRepo({ a: "a\n", b: "b\n" });
  fs.rmSync(repo.path("b"));
  const before = stateOf(repo);
  await applyRules(repo, [{ move: "a", to: "b", onConflict: "overwrite" }]);
  expect([repo.list(), repo.git("show", ":b")]).toEqual([["b"], "a\n"]);
  await undo({ cwd: repo.root });
  expect(stateOf(repo)).toEqual(before);
});

test.each([
  ["tracked", ""],
  ["tracked and ignored", "repomend.config.yaml\n"],
])("--save refuses to replace a %s config that is gone from the disk", (_, ignored) => {
  const config = "repomend.config.yaml";
  const repo = gitRepo({ [config]: "rules: []\n", a: "oldFn\n" });
  repo.write({ [config]: "# only staged\nrules: []\n" }).git("add", config);
  repo.write({ ".git/info/exclude": ignored });
  fs.rmSync(repo.path(config));
  const before = stateOf(repo);
  const save = ["replace", "oldFn", "newFn", "--write", "--save", "fn"];
  const { status, stderr } = repo.run(...save);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`\`git restore ${config}\``)]);
  expect(stateOf(repo)).toEqual(before);
  repo.git("restore", config);
  expect(repo.run(...save).status).toBe(0);
  expect(repo.read(config)).toMatch(/^# only staged\n[^]*id: fn/);
});

test.each([
  ["destination", ""],
  ["ignored destination", "b\n"],
])(
  "a copy keeps an entry that was staged at its %s after the plan was made",
  async (_, ignored) => {
    const repo = gitRepo({ a: "a\n" });
    const plan = await planOf(repo, [{ copy: "a", to: "b" }]);
    repo.write({ b: "only staged\n" }).git("add", "b");
    repo.write({ ".git/info/exclude": ignored });
    fs.rmSync(repo.path("b"));
    const before = stateOf(repo);
    await apply(plan);
    expect([repo.read("b"), indexOf(repo)]).toEqual(["a\n", before.index]);
    await undo({ cwd: repo.root });
    expect(stateOf(repo)).toEqual(before);
  },
);
