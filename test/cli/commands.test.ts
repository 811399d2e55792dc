import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BIN, gitRepo, plainFolder, PROJECT, withRules } from "../support/repo.js";

const fix = { id: "fn", text: "oldFn", replace: "newFn" };
const ban = { id: "ban", text: "debugger" };

describe("check", () => {
  it("prints a place, the line and the fix, and exits 1", () => {
    const repo = gitRepo({ ...withRules(fix), "src/a.ts": "\n\tconst 日 = oldFn();\r\n" });
    expect(repo.runWith({ cwd: "src", env: { CI: "true" } }, "check")).toMatchObject({
      status: 1,
      stderr: "",
      stdout: [
        "a.ts:2:12  error  fn  oldFn → newFn",
        "  2 │   const 日 = oldFn();",
        "    │              ^^^^^",
        "1 violation in 1 file. `repomend apply` fixes it.\n",
      ].join("\n"),
    });
    expect(repo.git("status", "--short")).toBe("");
  });

  it("gives the documented JSON", () => {
    const repo = gitRepo({
      ...withRules(fix, { id: "mv", rename: "^a", replace: "b" }),
      "src/a.ts": "😀oldFn",
    });
    const violation = { severity: "error", path: "src/a.ts", fixable: true };
    expect(repo.json("--cwd", "src", "check")).toEqual({
      version: 1,
      violations: [
        {
          ...violation,
          rule: "mv",
          message: "move to src/b.ts",
          line: null,
          column: null,
          endLine: null,
          endColumn: null,
        },
        {
          ...violation,
          rule: "fn",
          message: "oldFn → newFn",
          line: 1,
          column: 3,
          endLine: 1,
          endColumn: 8,
        },
      ],
      changes: [
        { kind: "edit", path: "src/a.ts" },
        { kind: "rename", path: "src/a.ts", to: "src/b.ts" },
      ],
      skipped: [],
      notices: [
        {
          message: expect.stringMatching(/^src\/a.ts:1 could not be parsed/),
          path: "src/a.ts",
          line: 1,
        },
      ],
      summary: { files: 1, violations: 2, changes: 2 },
    });
  });

  it("passes on warnings, and on skipped files unless --strict", () => {
    const config = { maxFileSize: 100, rules: [{ ...ban, severity: "warning" }] };
    const repo = gitRepo({
      ".repomendrc.json": JSON.stringify(config),
      a: "debugger",
      big: "x".repeat(200),
    });
    expect(repo.run("check")).toMatchObject({
      status: 0,
      stderr: "skipped big: it is 200 bytes, over maxFileSize (100 bytes)\n",
    });
    expect(repo.run("check", "--strict").status).toBe(1);
  });

  it("keeps names and matches inert on a terminal, and exact in a piped patch", () => {
    const repo = gitRepo({
      ...withRules(fix),
      "\x1b[2J\n": "\x1b]0;x\x07\x9b oldFn\n",
      "::error::": "oldFn",
    });
    const outputs = [
      repo.run("check"),
      repo.run("check", "--format", "json"),
      repo.runWith({ env: { FORCE_COLOR: "1" } }, "diff"),
    ];
    for (const { stdout } of outputs) {
      // eslint-disable-next-line no-control-regex
      expect(stdout.replace(/\x1b\[\d+m/g, "")).not.toMatch(/[\x1b\x07\x9b]|^::/m);
    }
    expect(repo.run("diff").stdout).toContain("+\x1b]0;x\x07\x9b newFn\n");
  });
});

describe("diff", () => {
  it("marks the changed words in colour, unless NO_COLOR is set", () => {
    const repo = gitRepo({ ...withRules(fix), a: "x = oldFn(1)\n" });
    const { status, stdout } = repo.runWith({ env: { FORCE_COLOR: "1" } }, "diff");
    expect(status).toBe(0);
    expect(stdout).toContain("\x1b[32m+x = \x1b[7mnewFn\x1b[27m(1)\x1b[39m");
    expect(repo.runWith({ env: { FORCE_COLOR: "1", NO_COLOR: "1" } }, "diff").stdout).toBe(
      "diff --git a/a b/a\n--- a/a\n+++ b/a\n@@ -1 +1 @@\n-x = oldFn(1)\n+x = newFn(1)\n",
    );
  });

  it("ends a long preview with its summary when both streams share a pipe", () => {
    const repo = gitRepo({ a: `oldFn${"x".repeat(300_000)}\n` });
    const script = '"$0" "$1" replace oldFn newFn 2>&1 | tail -1';
    expect(repo.spawn("bash", ["-c", script, process.execPath, BIN]).stdout).toBe(
      "Preview: 1 file edited. Add --write to apply it.\n",
    );
  });

  it("ends quietly when its reader goes", () => {
    const repo = gitRepo({ ...withRules(fix), a: "oldFn\n".repeat(30_000) });
    const script = 'set -o pipefail; "$0" "$1" diff | head -1';
    expect(repo.spawn("bash", ["-c", script, process.execPath, BIN])).toMatchObject({
      status: 0,
      stderr: "",
      stdout: "diff --git a/a b/a\n",
    });
  });
});

describe("apply", () => {
  it("writes the fixes, lists what remains, and can be undone", () => {
    const repo = gitRepo({ ...withRules(fix, ban), a: "oldFn; debugger" });
    const { status, stdout } = repo.run("apply");
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /^Done: 1 file edited[^]*a:1:8 {2}error {2}ban[^]*1 violation remains in 1 file/,
    );
    expect(repo.read("a")).toBe("newFn; debugger");
    expect(repo.run("undo")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("Undid fn"),
    });
    expect(repo.run("apply", "--rule", "fn").status).toBe(0);
  });

  it("runs a once rule only when asked, and check never does", () => {
    const repo = gitRepo({
      ...withRules({ id: "swap", map: { a: "b", b: "a" }, once: true }),
      f: "ab",
    });
    expect(repo.run("check", "--rule", "swap")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("once rule"),
    });
    repo.run("apply");
    expect(repo.read("f")).toBe("ab");
    repo.run("apply", "--rule", "swap");
    expect(repo.read("f")).toBe("ba");
  });
});

describe("test", () => {
  it("runs the examples of every kind of rule, and exits 1 on a failure", () => {
    const rules = [
      {
        ...fix,
        include: "src/**",
        examples: [
          { before: "oldFn", after: "newFn" },
          { before: "oldFn", after: "oldFn", path: "docs/a" },
          { before: "oldFn", after: "wrong" },
        ],
      },
      {
        ...ban,
        examples: [
          { before: "debugger" },
          { before: "fine" },
          { before: "debugger", after: "debugger" },
        ],
      },
      {
        id: "code",
        code: "f($A)",
        replace: "g($A)",
        examples: [{ before: "<b>{f(1)}</b>", after: "<b>{g(1)}</b>" }],
      },
      {
        id: "name",
        move: "*.tsx",
        to: "{dir}/{stem|kebab}{ext}",
        examples: [{ before: "a/MyCard.tsx", after: "a/my-card.tsx" }],
      },
      {
        id: "sym",
        symbol: "a",
        in: "x.ts",
        replace: "b",
        examples: [{ before: "let a; a;", after: "let b; b;" }],
      },
    ];
    expect(plainFolder(withRules(...rules)).run("test")).toMatchObject({
      status: 1,
      stdout: [
        'FAIL  fn, example 3: "oldFn"',
        '  expected "wrong"',
        '       got "newFn"',
        'FAIL  ban, example 2: "fine"',
        "  it should be reported, and is not",
        'FAIL  ban, example 3: "debugger"',
        '  it should be left alone, and is reported: "debugger" is not allowed',
        "6 examples passed, 3 failed.\n",
      ].join("\n"),
    });
  });
});

describe("the command line", () => {
  it("logs the time of each step to stderr under REPOMEND_DEBUG", () => {
    const repo = gitRepo({ ...withRules(fix), a: "oldFn" });
    const { stdout, stderr } = repo.runWith({ env: { REPOMEND_DEBUG: "1" } }, "apply");
    expect(stdout).toBe("Done: 1 file edited. `repomend undo` takes it back.\n");
    const steps = stderr.match(
      /(?<=^debug: )(load config|write|report|whole run)(?=: [\d.]+ ms$)/gm,
    );
    expect(steps).toEqual(["load config", "write", "report", "whole run"]);
  });

  it("has a version, and help with examples", () => {
    const { version } = JSON.parse(readFileSync(join(PROJECT, "package.json"), "utf8"));
    expect(plainFolder().run("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(plainFolder().run("exec", "--help").stdout).toMatch(
      /outside\s+`repomend\s+undo`[^]*Examples:/,
    );
  });

  it.each([
    [["chek"], "Did you mean check?"],
    [["check"], "no config found"],
    [["check", "--format", "xml"], "Allowed choices"],
    [["replace", "a", "b", "--staged"], "not a git repository"],
    [["replace", "a"], "needs the old text and the new"],
    [["replace", "--regex", "a", "b", "--paths"], "--paths does not go with a regex rule"],
    [["replace", "a", "b", "--interactive"], "needs a terminal"],
    [["list", "--newer", "soon"], "such as 30s"],
    [["exec", "ls"], "Put it after --"],
    [["undo"], "nothing to undo"],
  ])("exits 2 on %j", (args, cause) => {
    expect(plainFolder().run(...args)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(cause),
    });
  });
});
