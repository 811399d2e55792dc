import { expect, it, onTestFinished, vi } from "vitest";
import { buildProgram } from "../../src/cli/program.js";
import { type Folder, gitRepo, withRules } from "../support/repo.js";

/** Runs a command in this process, and returns all that it printed. */
async function runInProcess(repo: Folder, line: string, cwd = "."): Promise<string> {
  let text = "";
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockImplementation((chunk) => Boolean((text += String(chunk)))),
  );
  onTestFinished(() => void (process.exitCode = undefined));
  try {
    const args = ["--cwd", repo.path(cwd), ...line.split(" ")];
    await buildProgram([]).parseAsync(args, { from: "user" });
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return text;
}

it("says why a one-off did not do what was likely meant", async () => {
  const repo = gitRepo({ "top.txt": "oldFn(1)", "src/a.txt": "" });
  for (const [line, advice, cwd] of [
    ["replace oldFn oldFn", "the old and the new are the same"],
    ["replace --regex \\<old\\(Fn\\) x", "In JavaScript's it is '\\bold(Fn)'."],
    ["replace --regex /oldFn/g x", "without the slashes around it (top.txt)"],
    ["replace oldFn x --include .txt", "that --include or --exclude leaves out (top.txt)"],
    ["replace oldFn x", "outside the current folder (../top.txt): add `..` as a path", "src"],
    ["delete top.txt", "paths start at the current folder", "src"],
    ["rename src/a.txt src/b.txt", "use `repomend move`"],
    ["move top.txt lib --no-update-imports", "For a folder to put it in, write lib/."],
  ]) {
    expect(await runInProcess(repo, line, cwd)).toContain(advice);
  }
});

it.each(["--given", "--using"])("does not take a one-off with %s for a no-op", async (flag) => {
  const repo = gitRepo({ "a.js": "other();" });
  const text = await runInProcess(repo, `replace --code get() get() ${flag} import{get}from"m"`);
  expect(text).toContain("no match in 1 file searched");
});

it("refuses a mistake, and says how to write it", async () => {
  const repo = gitRepo({ "src/a.txt": "", "src/b.txt": "" });
  for (const [line, hint, cwd] of [
    ["move *.txt lib", "end the destination with /"],
    ["rename *.txt x", "It looks like a glob"],
    ["list src", "Paths start at the current folder", "src"],
    ["list -- --count", "Flags go before --"],
  ]) {
    await expect(runInProcess(repo, line, cwd)).rejects.toMatchObject({
      hint: expect.stringContaining(hint),
    });
  }
});

it("lets --write follow a preview that saved the rule", async () => {
  const repo = gitRepo({ "src/a": "oldFn" });
  const line = "replace oldFn newFn src --word --save fn";
  await runInProcess(repo, line);
  const config = repo.read("repomend.config.yaml");
  expect(await runInProcess(repo, `${line} --write`)).toContain('The rule "fn" is already saved.');
  expect([repo.read("src/a"), repo.read("repomend.config.yaml")]).toEqual(["newFn", config]);
});

it.each(["replace absent x", "replace absent x --write", "delete *.yaml"])(
  "does not take the config that `%s --save` makes for a match",
  async (line) => {
    const repo = gitRepo({ a: "oldFn" });
    const output = await runInProcess(repo, `${line} --save new`);
    expect(output).toBe(
      'Nothing to change: no match in 1 file searched.\nSaved as the rule "new" in repomend.config.yaml.\n',
    );
  },
);

it("makes a new config intent-to-add, and one undo reverts it with whatever was written", async () => {
  const repo = gitRepo({ a: "oldFn" });
  for (const [flags, status, undone] of [
    ["", " A repomend.config.yaml\n", "Undid the write to repomend.config.yaml,"],
    [" --write", " M a\n A repomend.config.yaml\n", "Undid fn,"],
  ]) {
    await runInProcess(repo, `replace oldFn newFn --save fn${flags}`);
    expect(repo.git("status", "--short")).toBe(status);
    expect(await runInProcess(repo, "undo")).toContain(undone);
    expect([repo.git("status", "--short"), repo.list()]).toEqual(["", ["a"]]);
  }
});

it("names a config that is not read and rules that did not run, except in the hook", async () => {
  const rule = { id: "swap", text: "a", replace: "b", once: true };
  const repo = gitRepo({ ...withRules(rule), "repomend.config.yaml": "" });
  expect(await runInProcess(repo, "diff")).toBe(
    "notice: repomend.config.yaml is not read, since repomend.config.json comes first\n" +
      "notice: rules marked once run only with --once or --rule: swap\n",
  );
  expect(await runInProcess(repo, "apply --staged")).toBe("");
});

it("keeps a hook that only checks when init runs again", async () => {
  const repo = gitRepo();
  await runInProcess(repo, "init --check");
  expect(await runInProcess(repo, "init")).toMatch(
    /already installed .* `repomend check --staged`/,
  );
});

it("says that a map's first row may be a header", async () => {
  const repo = gitRepo({ ...withRules({ id: "m", map: "m.csv" }), "m.csv": "Zamani,Mpya\na1,b1" });
  for (const line of ["check", "replace --map m.csv"])
    expect(await runInProcess(repo, line)).toContain("(Zamani,Mpya) is read as a pair");
});
