import { describe, expect, it } from "vitest";
import { gitRepo, plainFolder } from "../support/repo.js";

describe("a one-off", () => {
  it("previews, and says how to apply", () => {
    const repo = gitRepo({ a: "oldFn\n" });
    const { status, stdout, stderr } = repo.run("replace", "oldFn", "newFn");
    expect([status, stderr]).toEqual([0, "Preview: 1 file edited. Add --write to apply it.\n"]);
    expect(repo.read("a")).toBe("oldFn\n");
    expect(repo.spawn("git", ["apply"], { input: stdout }).status).toBe(0);
    expect(repo.read("a")).toBe("newFn\n");
  });

  it("works under the current folder, within the config's exclude", () => {
    const repo = gitRepo({
      ".repomendrc": "exclude: [src/gen/**]",
      top: "a",
      "src/x": "a",
      "src/gen/y": "a",
    });
    repo.runWith({ cwd: "src" }, "replace", "--regex", "^", "#", "--write");
    expect(repo.git("status", "--short")).toBe(" M src/x\n");
    expect(repo.read("src/x")).toBe("#a");
  });

  it("takes a map, a code pattern, a symbol, and paths that lead upwards", () => {
    const repo = gitRepo({
      "m.csv": "one,two\ntwo,one\n",
      "lib/a.ts": "export const f = (n) => n;\n",
      "app/b.ts": 'import { f } from "../lib/a";\nf(one); f(two);\n',
    });
    const run = (...args) =>
      expect(repo.runWith({ cwd: "app" }, ...args, "--write").status).toBe(0);
    run("replace", "--map", "../m.csv");
    run("replace", "--code", "f($A)", "f($A + 1)", "--where", "A=^two$");
    run("symbol", "../lib/a.ts", "f", "g");
    run("move", "../lib/a.ts", ".");
    expect(repo.read("app/b.ts")).toBe('import { g } from "./a";\ng(two + 1); g(one);\n');
    expect(repo.read("app/a.ts")).toBe("export const g = (n) => n;\n");
  });

  it.each([
    [["replace", "fresh", "x"], "It would match in untracked files (new): add --untracked."],
    [["replace", "built", "x"], "It would match in files that git ignores (out): add --no-git."],
    [
      ["replace", "v\\d+", "x"],
      "The old text looks like a regex, but was taken literally: add --regex.",
    ],
    [["replace", "V1", "x"], "It would match in another case (a): add --ignore-case."],
    [["move", "b", "c"], "b does not exist."],
  ])("says why %j matches nothing", (args, reason) => {
    const repo = gitRepo({ a: "v1", ".gitignore": "out" }).write({ new: "fresh", out: "built" });
    expect(repo.run(...args)).toMatchObject({
      status: 0,
      stdout: "",
      stderr: `Nothing to change: no match in 2 files searched.\n${reason}\n`,
    });
  });
});

describe("--save", () => {
  it("starts a config whose rule means the same files", () => {
    const repo = gitRepo({ "src/a.ts": "userId", "src/b.md": "userId", "c.ts": "userId" });
    expect(
      repo.runWith(
        { cwd: "src" },
        "replace",
        "userId",
        "memberId",
        "--preserve-case",
        "--include",
        "*.ts",
        "--save",
        "member",
      ).status,
    ).toBe(0);
    expect(repo.read("repomend.config.yaml")).toMatch(
      /^# yaml-language-server.*\n#.*\nrules:\n {2}- id: member\n {4}text: userId\n {4}replace: memberId\n {4}preserveCase: true\n {4}include:\n {6}- src\/\*\*\/\*\.ts\n$/,
    );
    expect(repo.json("check").changes).toEqual([{ kind: "edit", path: "src/a.ts" }]);
  });

  it("is one write, and one undo, with the change itself", () => {
    const repo = gitRepo({ "repomend.config.yaml": "# ours\nrules: []\n", a: "oldFn" });
    const before = repo.snapshot();
    repo.run("replace", "oldFn", "newFn", "--save", "fn", "--write");
    expect(repo.read("repomend.config.yaml")).toBe(
      "# ours\nrules:\n  - id: fn\n    text: oldFn\n    replace: newFn\n",
    );
    expect(repo.read("a")).toBe("newFn");
    repo.run("undo");
    expect(repo.snapshot()).toEqual(before);
  });

  it("prints the rule for a config that is code", () => {
    const folder = plainFolder({ "repomend.config.mjs": "export default {}" });
    const { stdout, stderr } = folder.run("delete", "*.orig", "--save", "no-orig");
    expect(JSON.parse(stdout.replace(/,\n$/, ""))).toEqual({ id: "no-orig", delete: "*.orig" });
    expect(stderr).toContain("Paste this");
  });

  it.each([
    [["replace", "--regex", "^", "#", "--save", "x"], "does not settle"],
    [["delete", "*", "--older", "2d", "--save", "x"], "no key of a rule can hold --older"],
    [["replace", "a", "b", "--save", "taken"], 'already has a rule "taken"'],
  ])("refuses %j", (args, cause) => {
    const folder = plainFolder({ ".repomendrc": "rules: [{ id: taken, text: z }]", a: "a" });
    const before = folder.snapshot();
    expect(folder.run(...args, "--write")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
    expect(folder.snapshot()).toEqual(before);
  });
});

describe("list", () => {
  it("selects by depth, size and a list, and prints in several forms", () => {
    const folder = plainFolder({ "a\nb": "1", big: "x".repeat(2000), "d/mid.txt": "123" });
    expect(folder.run("list", "-0", "--max-depth", "1", "--smaller", "1k").stdout).toBe("a\nb\0");
    expect(
      folder.run(
        "list",
        "--larger",
        "1",
        "--sort",
        "size",
        "--take",
        "1",
        "--template",
        "{n}:{stem}",
      ).stdout,
    ).toBe("1:mid\n");
    expect(
      folder.runWith({ input: "big\0d\0" }, "list", "--files-from", "-", "--count").stdout,
    ).toBe("2\n");
  });
});

it("rule keys as flags reach the rule that runs, and the one that is saved", () => {
  const folder = plainFolder({
    ".repomendrc.json": "{}",
    "a.txt": Buffer.from("é\nb", "latin1"),
    "a.py": "f(1)\n",
    "a.js": "f(1)\n",
  });
  const standing = ["--save", "r", "--message", "No.", "--severity", "warning"];
  folder.run(
    "replace",
    "--regex",
    "é.b",
    "ü",
    "--dot-all",
    "--encoding",
    "latin1",
    ...standing,
    "--write",
  );
  expect(folder.bytes("a.txt")).toEqual(Buffer.from("ü", "latin1"));
  expect(JSON.parse(folder.read(".repomendrc.json")).rules).toEqual([
    {
      id: "r",
      regex: "é.b",
      replace: "ü",
      dotAll: true,
      encoding: "latin1",
      message: "No.",
      severity: "warning",
    },
  ]);
  folder.run("replace", "--code", "f($A)", "g($A)", "--language", "python", "--write");
  expect([folder.read("a.py"), folder.read("a.js")]).toEqual(["g(1)\n", "f(1)\n"]);
});
