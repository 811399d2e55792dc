import { utimesSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { gitRepo, plainFolder, withRules } from "../support/repo.js";

const contents = (folder) =>
  Object.fromEntries(folder.list().map((path) => [path, folder.read(path)]));
const backups = (days) =>
  Object.fromEntries(days.map((day) => [`backups/${"zyxwvutsr"[day]}`, `${day} days old`]));
const tpl = { "tpl/Acme/Acme.md": "Acme", "tpl/app/x": "Acme" };
const build = { "build/app.3f2a.js": "1", "build/lib.min.9c.css": "2", "build/index.html": "" };

/** A job, its command, the files before, and the files after. */
const WRITES = [
  [
    "clone a tree",
    ["copy", "tpl", "out", "--substitute", "Acme=Zeta", "--exclude", "tpl/app/**"],
    tpl,
    { ...tpl, "out/Zeta/Zeta.md": "Zeta" },
  ],
  [
    "rename a concept",
    ["replace", "userAccount", "customerProfile", "--preserve-case", "--paths"],
    { "user-account/UserAccount.txt": "USER_ACCOUNT" },
    { "customer-profile/CustomerProfile.txt": "CUSTOMER_PROFILE" },
  ],
  [
    "replace where a marker is missing",
    ["replace", "slow", "fast", "--lacking", "#pinned"],
    { a: "slow", b: "slow #pinned" },
    { a: "fast", b: "slow #pinned" },
  ],
  [
    "change an extension",
    ["rename", "\\.txt$", ".md"],
    { "a b.txt": "1", "x.txt/c": "2" },
    { "a b.md": "1", "x.txt/c": "2" },
  ],
  [
    "lower-case an extension",
    ["move", "*.PDF", "{dir}/{stem}{ext|lower}"],
    { "A.PDF": "1", "d/B.PDF": "2" },
    { "A.pdf": "1", "d/B.pdf": "2" },
  ],
  ["drop underscores", ["rename", "_", ""], { "a_b/c_d_e": "1" }, { "a_b/cde": "1" }],
  [
    "drop a leading number",
    ["rename", "^\\d+ - ", ""],
    { "1 - a/02 - b": "1" },
    { "1 - a/b": "1" },
  ],
  [
    "trim folder names",
    ["rename", " +$", "", "--part", "dirs"],
    { "a /b  /c ": "1" },
    { "a/b/c ": "1" },
  ],
  ["turn backslashes into folders", ["rename", "\\\\", "/"], { "a\\b\\c": "1" }, { "a/b/c": "1" }],
  [
    "copy without hashes",
    ["copy", "build/*.*.{js,css}", "dist/{1}{ext}", "--no-git"],
    build,
    { ...build, "dist/app.js": "1", "dist/lib.min.css": "2" },
  ],
  [
    "flatten folders",
    ["move", "photos/**", "all/", "--on-conflict", "suffix"],
    { "photos/a/p.jpg": "1", "photos/b/p.jpg": "2" },
    { "all/p.jpg": "1", "all/p-1.jpg": "2" },
  ],
  [
    "name files after their folder",
    ["move", "*/notes.md", "all/{parent}.md"],
    { "a/notes.md": "1", "b/notes.md": "2" },
    { "all/a.md": "1", "all/b.md": "2" },
  ],
  [
    "number files",
    ["move", "*.png", "{n|pad:3}{ext}"],
    { "002.png": "1", "b.png": "2" },
    { "001.png": "1", "002.png": "2" },
  ],
  [
    "mirror recent changes",
    ["copy", "src", "backup/src", "--newer", "2d"],
    { "src/d/a": "1 days old", "src/b": "3 days old" },
    { "src/d/a": "1 days old", "src/b": "3 days old", "backup/src/d/a": "1 days old" },
  ],
  [
    "delete with companions",
    ["delete", "*.log", "--containing", "FAIL", "--with", "{dir}/{stem}.out"],
    { "a.log": "FAIL", "a.out": "", "d/b.log": "FAIL", "c.log": "ok", "c.out": "" },
    { "c.log": "ok", "c.out": "" },
  ],
  [
    "keep the newest seven",
    ["delete", "backups/*", "--sort", "mtime", "--reverse", "--skip", "7"],
    { ...backups([0, 1, 2, 3, 4, 5, 6, 7, 8]), z: "" },
    { ...backups([0, 1, 2, 3, 4, 5, 6]), z: "" },
  ],
];

describe.each([
  ["in a repository", gitRepo],
  ["in a plain folder", plainFolder],
])("%s", (_, make) => {
  it.each(WRITES)("%s", (_job, args, before, after) => {
    const folder = make(before);
    for (const [path, text] of Object.entries(before)) {
      const then = Date.now() / 1000 - 86_400 * Number(/^(\d+) days/.exec(text)?.[1] ?? 0);
      utimesSync(folder.path(path), then, then);
    }
    expect(folder.run(...args, "--write")).toMatchObject({ status: 0, stderr: "" });
    expect(contents(folder)).toEqual(after);
  });

  it("list files that hold two strings", () => {
    expect(
      make({ x: "a", y: "a b", z: "b" }).run("list", "--containing", "a", "--containing", "b")
        .stdout,
    ).toBe("y\n");
  });

  it("run a linter per file, and fail if any fails", () => {
    const folder = make({ "bad.json": "x", "good.json": "{}", other: "x" });
    const { status, stderr } = folder.run(
      "exec",
      "--include",
      "*.json",
      "--jobs",
      "4",
      "--",
      "grep",
      "-q",
      "{",
      "{path}",
    );
    expect([status, stderr]).toEqual([
      1,
      "1 command failed:\n  grep -q '{' bad.json  (exit code 1)\n",
    ]);
  });

  it("run a command in each folder", () => {
    const folder = make({ "a/1": "", "a/2": "", "b/1": "" });
    expect(folder.run("exec", "--per-dir", "--", "pwd").stdout).toBe(
      `${folder.path("a")}\n${folder.path("b")}\n`,
    );
  });

  it("pass on odd names, and run nothing on an empty selection", () => {
    const folder = make({ "$(touch x)": "1", "-rf": "2" });
    expect(folder.run("exec", "--", "cat")).toMatchObject({ status: 0, stdout: "12" });
    expect(folder.run("exec", "--include", "none", "--", "touch", "x").status).toBe(0);
    expect(folder.exists("x")).toBe(false);
  });

  it("filter files back into themselves", () => {
    const folder = make({
      ...withRules({ id: "tabs", pipe: ["expand", "-i", "-t", "4"] }),
      a: "\ta\tb\n",
    });
    expect(folder.run("apply").status).toBe(0);
    expect(folder.read("a")).toBe("    a\tb\n");
  });
});

it("test only what changed", () => {
  const repo = gitRepo({ a: "", b: "" });
  repo.git("switch", "-qc", "topic");
  repo.write({ b: "new" }).commitAll();
  expect(repo.run("exec", "--since", "main", "--", "echo", "related").stdout).toBe("related b\n");
});
