import { spawn, spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { BIN, gitRepo, withRules } from "../support/repo.js";

// util-linux's `script` gives the CLI a real terminal.
const hasScript = /util-linux/.test(spawnSync("script", ["--version"]).stdout?.toString() ?? "");

/** Runs the CLI on a terminal, and types an answer at each question. */
function onTerminal(repo, args: string, answers: string[] = []) {
  const child = spawn(
    "script",
    ["-qec", `exec '${process.execPath}' '${BIN}' ${args}`, "/dev/null"],
    {
      cwd: repo.root,
      env: { ...process.env, TERM: "xterm", SHELL: "/bin/sh" },
    },
  );
  let [screen, asked] = ["", 0];
  child.stdout.on("data", (chunk) => {
    screen += chunk;
    if (screen.split("[q]uit: ").length - 1 > asked) child.stdin.write(answers[asked++] ?? "q\n");
  });
  return new Promise((done) => child.on("close", (status) => done({ status, screen, asked })));
}

describe.runIf(hasScript)("on a terminal", () => {
  const fix = { id: "fn", text: "oldFn", replace: "newFn" };

  it("--interactive writes what was accepted as one step, and asks about nothing twice", async () => {
    const repo = gitRepo({ ...withRules(fix), a: "top\noldFn(1)\noldFn(2)\n", b: "oldFn oldFn" });
    const { status, screen, asked } = await onTerminal(repo, "apply --interactive", [
      "what\n",
      "n\n",
      "y\n",
      "a\n",
    ]);
    expect([status, asked]).toEqual([1, 4]);
    expect(screen).toMatch(/@@ line 2 @@.*\r\n top\r\n/);
    expect([repo.read("a"), repo.read("b")]).toEqual(["top\noldFn(1)\nnewFn(2)\n", "newFn newFn"]);
    repo.run("undo");
    expect(repo.git("status", "--short")).toBe("");
  });

  it("--interactive writes nothing if an accepted fix needs one that was refused", async () => {
    const given = 'import fetch from "node-fetch"';
    const rule = { id: "fetch", given, globals: "fetch", code: "fetch", replace: "fetch" };
    const repo = gitRepo({ ...withRules(rule), "a.js": `${given};\nfetch(1);\nfetch(2);\n` });
    const { status, screen } = await onTerminal(repo, "apply --interactive", ["y\n", "n\n"]);
    expect(status).toBe(2);
    expect(screen).toContain("Accept all of the rule's fixes in this file, or none.");
    expect(repo.git("status", "--short")).toBe("");
  });

  it("quit keeps the answers so far, and imports follow only accepted moves", async () => {
    const repo = gitRepo({ "A.ts": "", "B.ts": "", "m.ts": 'import "./A"; import "./B";' });
    await onTerminal(repo, "move '*.ts' '{name|lower}' --interactive", ["y\n", "q\n"]);
    expect(repo.list()).toEqual(["B.ts", "a.ts", "m.ts"]);
    expect(repo.read("m.ts")).toBe('import "./a"; import "./B";');
  });

  it("Ctrl-C exits 130 with nothing written", async () => {
    const repo = gitRepo({ a: "oldFn oldFn" });
    expect(
      await onTerminal(repo, "replace oldFn newFn --interactive", ["y\n", "\x03"]),
    ).toMatchObject({ status: 130 });
    expect(repo.read("a")).toBe("oldFn oldFn");
  });

  it("slow work shows a progress bar, and clears it", async () => {
    const repo = gitRepo({ a: "", b: "" });
    const { screen } = await onTerminal(repo, `exec --jobs 2 -- sh -c 'sleep 1' '{path}'`);
    expect(screen).toContain("running [########################] 2/2");
    expect(screen.endsWith("\r\x1b[K")).toBe(true);
  });
});
