import { chmodSync, existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { commandLineLimit } from "../../src/exec/command-line/length-limit.js";
import { planInvocations } from "../../src/exec/command-line/invocations.js";
import { type ExecOptions, runCommands } from "../../src/exec/run.js";
import { formatArgv } from "../../src/exec/command-line/shell-quote.js";
import { type Folder, plainFolder } from "../support/repo.js";

type Extra = Partial<ExecOptions>;

async function exec(folder: Folder, command: string[], files: string[], extra: Extra = {}) {
  const seen = { stdout: "", stderr: "", both: "" };
  const write: ExecOptions["write"] = ({ stream, bytes }) => {
    seen[stream] += bytes;
    seen.both += bytes;
    return new Promise((done) => setImmediate(done));
  };
  const { signal } = new AbortController();
  const failures = await runCommands({ command, files, cwd: folder.root, write, signal, ...extra });
  return { ...seen, failures };
}

async function preview(command: string[], files: string[], extra: Extra = {}) {
  const { stdout } = await exec(plainFolder(), command, files, { dryRun: true, ...extra });
  return stdout.split("\n").slice(0, -1);
}

const sh = (script: string, ...args: string[]) => ["sh", "-c", script, "sh", ...args];
const LOG = sh('printf "[%s]" "$@" >> log; echo >> log');

describe("the command lines", () => {
  it.each([
    [["wc", "-l"], ["wc -l a.ts src/b.md"]],
    [["cp", "{files}", "out"], ["cp a.ts src/b.md out"]],
    [
      ["cp", "{path}", "{n|pad:2}-{stem}"],
      ["cp a.ts 01-a", "cp src/b.md 02-b"],
    ],
    [
      ["gen", "--out={stem}.js", "{files}"],
      ["gen --out=a.js a.ts", "gen --out=b.js src/b.md"],
    ],
    [["node", "-e", "if (x) { y }"], ["node -e 'if (x) { y }' a.ts src/b.md"]],
    [["awk", "{print $1}", "{}", "{{.x}}"], ["awk '{print $1}' '{}' '{{.x}}' a.ts src/b.md"]],
    [["{path}"], ["./a.ts", "src/b.md"]],
  ])("of %j", async (command, lines) => {
    expect(await preview(command, ["a.ts", "src/b.md"])).toEqual(lines);
  });

  it("never let a name pass for an option", async () => {
    expect(await preview(["cat"], ["-rf", "@args", "+q", "a/-b"])).toEqual([
      "cat ./-rf ./@args ./+q a/-b",
    ]);
    expect(await preview(["x", "{path}", "{name}", "{stem}.o", "-o{name}"], ["-d/-f.c"])).toEqual([
      "x ./-d/-f.c ./-f.c ./-f.o -o-f.c",
    ]);
  });

  it("spread the files evenly over the jobs", async () => {
    expect(await preview(["x"], [..."abcde"], { jobs: 4 })).toEqual(["x a b", "x c", "x d", "x e"]);
    expect(await preview(["x"], ["a"], { jobs: 4 })).toEqual(["x a"]);
  });

  it.each([
    [["make"], ["(cd ./a && make)", "make"]],
    [
      ["tar", "cf", "{n}{parent}.tar", "{files}"],
      ["(cd ./a && tar cf 1a.tar x ./-z)", "tar cf 2.tar y"],
    ],
    [
      ["cat", "{path}"],
      ["(cd ./a && cat x)", "cat y", "(cd ./a && cat ./-z)"],
    ],
  ])("of %j in each folder", async (command, lines) => {
    expect(await preview(command, ["a/x", "y", "a/-z"], { perDir: true })).toEqual(lines);
  });

  it("are shown inert, and bash reads them back as the same words", () => {
    const unit = fc.constantFrom(..."a1 '\"\\$`\n\r\t\x1b\x7f\x85\u202eé😀*=~#!");
    const words = fc.sample(fc.string({ unit }), { seed: 1, numRuns: 300 });
    const line = formatArgv(["printf", "%s\\0", ...words]);
    expect(line).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(plainFolder().spawn("bash", ["-c", line]).stdout.split("\0")).toEqual([...words, ""]);
  });

  it("fit cmd.exe after escaping, on Windows", () => {
    const files = Array.from({ length: 900 }, (_, n) => `100% (a&b) ${n}.txt`);
    const limit = commandLineLimit("win32", {});
    const runs = planInvocations({ command: ["lint"], files, jobs: 1, perDir: false, limit });
    expect(runs.flatMap(({ argv }) => argv.slice(1))).toEqual(files);
    for (const { argv } of runs) {
      const escaped = argv.map((word) => `"${word}"`.replace(/[ ()&"]/g, "^$&"));
      expect(escaped.join(" ").replaceAll("%", "%%cd:~,%").length).toBeLessThan(8191);
    }
  });

  it("leave room for the environment", () => {
    expect(commandLineLimit("darwin", { BIG: "é".repeat(100_000) }).budget).toBeLessThan(
      256 * 1024 - 2e5,
    );
  });
});

describe("running", () => {
  it("passes names as text", async () => {
    const folder = plainFolder();
    await exec(folder, LOG, ["-rf", "$(touch x)", "a b;c", "new\nline", "{path}"]);
    expect(folder.read("log")).toBe("[./-rf][$(touch x)][a b;c][new\nline][{path}]\n");
    expect(folder.list()).toEqual(["log"]);
  });

  it("runs nothing for an empty selection, or in a dry run", async () => {
    const folder = plainFolder();
    await exec(folder, LOG, []);
    await exec(folder, LOG, [], { perDir: true });
    await exec(folder, LOG, ["a"], { dryRun: true });
    expect(folder.list()).toEqual([]);
  });

  it("passes more names than fit on one command line, each once", async () => {
    const folder = plainFolder();
    const files = Array.from({ length: 12_000 }, (_, n) => `${"ü".repeat(100)}${n}`);
    const { failures } = await exec(folder, sh('printf "%s\\n" "$@" >> log'), files);
    expect(failures).toEqual([]);
    expect(folder.read("log")).toBe(`${files.join("\n")}\n`);
  });

  it("runs in each folder, with the nearest node_modules/.bin first", async () => {
    const folder = plainFolder({
      "node_modules/.bin/tool": "#!/bin/sh\necho top $# > out\n",
      "b/node_modules/.bin/tool": "#!/bin/sh\necho own $# > out\n",
      "a/x": "",
    });
    for (const top of ["", "b/"]) chmodSync(folder.path(`${top}node_modules/.bin/tool`), 0o755);
    const { failures } = await exec(folder, ["tool"], ["a/x", "b/y", "gone/z"], { perDir: true });
    expect([folder.read("a/out"), folder.read("b/out")]).toEqual(["top 0\n", "own 0\n"]);
    expect(failures.map(({ reason }) => reason)).toEqual(["its folder does not exist"]);
  });

  it("goes on after a failure, and lists the failures in order", async () => {
    const progress: number[][] = [];
    const command = sh("case $1 in a) sleep 0.1; exit 3;; b) kill -9 $$;; esac; echo $1", "{path}");
    const result = await exec(plainFolder(), command, [..."abc"], {
      jobs: 2,
      onProgress: (...counts) => progress.push(counts),
    });
    expect(result.stdout).toBe("c\n");
    expect(result.failures).toMatchObject([
      { command: formatArgv([...command.slice(0, -1), "a"]), reason: "exit code 3" },
      { command: formatArgv([...command.slice(0, -1), "b"]), reason: "killed by SIGKILL" },
    ]);
    expect(progress.join(" ")).toBe("1,3 2,3 3,3");
  });

  it("runs jobs side by side, and keeps the output of each in one piece", async () => {
    const meet = "echo $1; touch $1; until [ -e a ] && [ -e b ]; do sleep 0.01; done; echo $1 >&2";
    const result = await exec(plainFolder(), sh(`${meet}; echo $1`), ["a", "b"], { jobs: 2 });
    expect(["a\na\na\nb\nb\nb\n", "b\nb\nb\na\na\na\n"]).toContain(result.both);
    expect(result.stderr).toHaveLength(4);
  });

  it("fails a name that is not UTF-8, and runs the others", async () => {
    const folder = plainFolder();
    const { failures } = await exec(folder, LOG, ["a", "caf\udce9", "b"]);
    expect(folder.read("log")).toBe("[a][b]\n");
    expect(failures).toMatchObject([{ reason: expect.stringContaining("not valid UTF-8") }]);
    expect(failures[0]?.command).toBe(`${formatArgv(LOG)} $'caf\\xe9'`);
  });

  it.each([1, 3])("gives one error for a missing command, with %i jobs", async (jobs) => {
    await expect(
      exec(plainFolder(), ["no-such-tool", "{path}"], [..."abcd"], { jobs }),
    ).rejects.toMatchObject({ code: "usage", message: "command not found: no-such-tool" });
  });

  it("lists a command as failed where only some folders lack it", async () => {
    const folder = plainFolder({ "a/x": "", "b/go": "#!/bin/sh\n", "c/go": "" });
    chmodSync(folder.path("b/go"), 0o755);
    const { failures } = await exec(folder, ["./go"], ["a/x", "b/go", "c/go"], { perDir: true });
    expect(failures).toEqual([
      { command: "(cd ./a && ./go)", reason: "command not found" },
      { command: "(cd ./c && ./go)", reason: "command is not executable" },
    ]);
  });

  it.each([
    [1, ["no", "yes", "quit"], ["b"]],
    [2, ["no", "yes", "quit"], ["b"]],
    [1, ["no", "all"], ["b", "c", "d"]],
    [2, ["no", "all"], ["b", "c", "d"]],
  ] as const)("with %i jobs and the answers %j", async (jobs, answers, made) => {
    const folder = plainFolder();
    const asked: string[] = [];
    const confirm = async (shown: string) => answers[asked.push(shown) - 1] ?? "yes";
    await exec(folder, ["touch", "{path}"], [..."abcd"], { jobs, confirm });
    expect(folder.list()).toEqual(made);
    expect(asked).toEqual(["touch a", "touch b", "touch c"].slice(0, answers.length));
  });
});

describe.runIf(process.platform === "linux")("an interruption", () => {
  const isAlive = (pid: string) =>
    existsSync(`/proc/${pid}`) && !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));

  it.each([
    ["a child on the terminal and its own child", 1, "sleep 60 & echo $! > $1; wait"],
    ["what a finished child left behind", 2, "sleep 60 & echo $! > $1"],
    ["children that ignore SIGTERM", 2, 'trap "" TERM; sleep 60 & echo $! > $1; wait'],
  ])("stops %s, and starts no more", async (_what, jobs, script) => {
    const folder = plainFolder();
    const controller = new AbortController();
    onTestFinished(() => controller.abort());
    const started = ["a", "b"].slice(0, jobs);
    const running = exec(folder, sh(script, "{path}"), [..."abc"], {
      jobs,
      signal: controller.signal,
    });
    await vi.waitFor(() => started.forEach((name) => expect(folder.read(name)).toMatch(/\n/)), {
      timeout: 30_000,
    });
    controller.abort();
    await expect(running).rejects.toMatchObject({ code: "interrupted" });
    expect(folder.list()).toEqual(started);
    const pids = started.map((name) => folder.read(name).trim());
    await vi.waitFor(() => expect(pids.filter(isAlive)).toEqual([]), { timeout: 30_000 });
  });
});
