import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { EDIT, type Fault, named } from "../apply/world.js";
import { type Folder, plainFolder, PROJECT } from "../support/repo.js";
import { killAtEachStep } from "./kills.js";
import { useWindows, windowsPath } from "./wine.js";

const windows = useWindows();
const { run, holdOpen, journalOf } = windows;

const REPLACE = ["replace", "oldFn", "newFn", "--write"];
const DONE = { status: 0, stderr: "" };
const journalNames = (folder: Folder) => fs.readdirSync(journalOf(folder)).sort();
const texts = (folder: Folder) =>
  Object.fromEntries(folder.list().map((path) => [path, folder.read(path)]));

/** The arguments that apply these rules. */
function applying(...rules: object[]) {
  const config = plainFolder({ "c.json": JSON.stringify({ rules: named(rules) }) });
  return ["apply", "--once", "-c", windowsPath(config.path("c.json"))];
}

/** Runs the command, and kills it if it gets as far as a step. Says whether it did. */
async function runKilled(folder: Folder, args: string[], { step, at }: Omit<Fault, "fault">) {
  const preload = `file:///Z:${PROJECT}test/apply/preload.js`;
  const env = {
    FAULT: "SIGKILL",
    FAULT_STEP: step ?? "",
    FAULT_AT: String(at ?? 1),
    FAULT_NOTE: "killed on purpose",
  };
  const result = await windows.runNode(folder, ["--import", preload, windows.bin, ...args], {
    env,
  });
  // Windows has no signals: a killed process exits 1. So does one that failed, hence the note.
  const wasKilled = result.stderr.endsWith(env.FAULT_NOTE);
  expect(result).toMatchObject({
    status: wasKilled ? 1 : 0,
    stderr: expect.not.stringContaining("rror"),
  });
  return wasKilled;
}

/** Runs a module that has the library as `repomend`, and gives what it prints. */
async function runLibrary(folder: Folder, code: string) {
  const script = `import * as repomend from "${windows.libraryUrl}";\n${code}`;
  const result = await windows.runNode(folder, ["--input-type=module", "--eval", script]);
  expect(result).toMatchObject(DONE);
  return result.stdout;
}

test("the tests run on Windows' Node 20", async () => {
  const code = "process.platform + ' ' + parseInt(process.versions.node)";
  expect((await windows.runNode(plainFolder(), ["-p", code])).stdout).toBe("win32 20\n");
});

describe("write and undo", () => {
  test("one write after another is taken back, and leaves nothing in the journal", async () => {
    const folder = plainFolder({
      "src/größe.js": "export const oldFn = 1;\r\n",
      "main.js": 'import { oldFn } from "./src/größe.js";\r\n',
      "notes.txt": "precious\n",
    });
    const states = [];
    for (const args of [
      ["replace", "--code", "const oldFn = $A", "let oldFn = $A"],
      ["symbol", "src\\größe.js", "oldFn", "newFn"],
      ["move", "src", "lib\\deep"],
      ["copy", "notes.txt", "copy.txt"],
      ["delete", "notes.txt"],
    ]) {
      states.push(folder.snapshot());
      expect(await run(folder, ...args, "--write")).toMatchObject(DONE);
    }
    expect(texts(folder)).toEqual({
      "copy.txt": "precious\n",
      "lib/deep/größe.js": "export let newFn = 1;\r\n",
      "main.js": 'import { newFn } from "./lib/deep/größe.js";\r\n',
    });
    for (const state of states.reverse()) {
      expect(await run(folder, "undo")).toMatchObject(DONE);
      expect(folder.snapshot()).toEqual(state);
    }
    expect(journalNames(folder)).toEqual([]);
  });

  test("a large file, which the writer keeps open, gives up its name and its folder", async () => {
    const large = Buffer.alloc(5 * 2 ** 20, "large\0");
    const folder = plainFolder({ "logs/large": large, big: large, small: "small\n" });
    const rules = [{ delete: "logs" }, { move: "small", to: "big", onConflict: "overwrite" }];
    const config = { maxFileSize: 1024, rules: named(rules) };
    await runLibrary(
      folder,
      `const config = await repomend.loadConfig({ config: ${JSON.stringify(config)} });
      await repomend.apply(await repomend.plan(config, { once: true }));`,
    );
    expect([fs.readdirSync(folder.root), folder.read("big")]).toEqual([["big"], "small\n"]);
    expect(await run(folder, "undo")).toMatchObject(DONE);
    expect(folder.list()).toEqual(["big", "logs/large", "small"]);
    expect(["big", "logs/large"].every((path) => folder.bytes(path).equals(large))).toBe(true);
  });

  test("many files are edited side by side", async () => {
    const paths = Array.from({ length: 300 }, (_, at) => `in-${at % 10}/${at}`);
    const folder = plainFolder(Object.fromEntries(paths.map((path) => [path, "oldFn\n"])));
    expect(await run(folder, ...REPLACE)).toMatchObject(DONE);
    expect(folder.list().map(folder.read)).toEqual(paths.map(() => "newFn\n"));
  });

  test("a read-only file is edited, moved or deleted, and comes back read-only", async () => {
    const folder = plainFolder({ a: "oldFn\n", b: "b\n", c: "c\n" });
    for (const path of folder.list()) fs.chmodSync(folder.path(path), 0o444);
    const before = folder.snapshot();
    const args = applying(EDIT, { move: "b", to: "d" }, { delete: "c" });
    expect(await run(folder, ...args)).toMatchObject(DONE);
    expect(folder.snapshot()).toEqual({ a: "444 newFn\n", d: "444 b\n" });
    expect(await run(folder, "undo")).toMatchObject(DONE);
    expect(folder.snapshot()).toEqual(before);
  });

  test("undo finds the write when the folder is typed in another case", async () => {
    const folder = plainFolder({ "Project/a": "oldFn\n" });
    expect(await run(folder, "--cwd", "PROJECT", ...REPLACE)).toMatchObject(DONE);
    const typed = windowsPath(folder.path("project")).toLowerCase();
    expect(await run(folder, "--cwd", typed, "undo")).toMatchObject(DONE);
    expect(texts(folder)).toEqual({ "Project/a": "oldFn\n" });
  });

  test("without the right to make symlinks, a write that needs one is refused ahead", async () => {
    // Wine makes no symlinks and shows none, so the plan is given one.
    const printed = await runLibrary(
      plainFolder({ a: "a\n" }),
      `const rules = [{ id: "copy", copy: "a", to: "link" }];
      const plan = await repomend.plan(await repomend.loadConfig({ config: { rules } }), { once: true });
      plan.changes[0].content.symlink = true;
      await repomend.apply(plan).catch((error) => console.log(error.message, error.details));`,
    );
    expect(printed).toMatch(/^Windows does not let you make symlinks.*\[ 'link' \]/);
  });
});

describe("while another program has a file open", () => {
  test("an entry that a scanner reads is undone, and its number is free again", async () => {
    const folder = plainFolder({ a: "precious\n" });
    await run(folder, "delete", "a", "--write");
    await holdOpen("as a scanner", `${journalOf(folder)}/000001.done`);
    expect(await run(folder, "undo")).toMatchObject(DONE);
    expect(texts(folder)).toEqual({ a: "precious\n" });
    expect(await run(folder, "move", "a", "b", "--write")).toMatchObject(DONE);
    expect(await run(folder, "undo")).toMatchObject(DONE);
    expect(texts(folder)).toEqual({ a: "precious\n" });
  });

  test("an entry that is locked fails the undo, and is kept for the next", async () => {
    const folder = plainFolder({ a: "precious\n" });
    await run(folder, "delete", "a", "--write");
    const close = await holdOpen("exclusively", `${journalOf(folder)}/000001.done`);
    expect([(await run(folder, "undo")).status, folder.list()]).toEqual([2, []]);
    await close();
    expect(await run(folder, "undo")).toMatchObject(DONE);
    expect(texts(folder)).toEqual({ a: "precious\n" });
  });

  test("a deleted file or folder that a scanner reads leaves its name free", async () => {
    const folder = plainFolder({ "logs/a": "a\n", b: "b\n", c: "c\n" });
    const before = folder.snapshot();
    const close = await holdOpen("as a scanner", ...["logs", "logs/a", "c"].map(folder.path));
    const args = applying({ delete: "logs" }, { move: "b", to: "c", onConflict: "overwrite" });
    expect(await run(folder, ...args)).toMatchObject(DONE);
    expect([folder.exists("logs"), folder.read("c")]).toEqual([false, "b\n"]);
    expect(await run(folder, "undo")).toMatchObject(DONE);
    await close();
    expect(folder.snapshot()).toEqual(before);
  });

  test("a file that cannot be replaced fails the write, and stays read-only", async () => {
    const folder = plainFolder({ a: "oldFn\n", b: "oldFn\n" });
    fs.chmodSync(folder.path("b"), 0o444);
    const before = folder.snapshot();
    await holdOpen("as a scanner", folder.path("b"));
    expect(await run(folder, ...REPLACE)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/was rolled back.*Another program may be using that file/s),
    });
    expect([folder.snapshot(), journalNames(folder)]).toEqual([before, []]);
  });

  test("a file that cannot be replaced fails the undo, which works once it is closed", async () => {
    const folder = plainFolder({ a: "oldFn\n", b: "oldFn\n" });
    await run(folder, ...REPLACE);
    const close = await holdOpen("as a scanner", folder.path("b"));
    expect(await run(folder, "undo")).toMatchObject({ status: 2, stdout: "" });
    expect(texts(folder)).toEqual({ a: "newFn\n", b: "newFn\n" });
    await close();
    expect(await run(folder, "undo")).toMatchObject(DONE);
    expect(texts(folder)).toEqual({ a: "oldFn\n", b: "oldFn\n" });
  });
});

describe("the lock", () => {
  /** Runs a write while a lock names the process that runs it, as if a dead run's id were reused. */
  const writeBesideLock = (folder: Folder, use: string) =>
    runLibrary(
      folder,
      `import * as fs from "node:fs";
      const journal = ${JSON.stringify(windowsPath(journalOf(folder)))};
      const left = fs.readdirSync(journal).find((name) => name.startsWith("lock."));
      const lock = journal + "/" + left.replace(/\\d+/, process.pid);
      fs.renameSync(journal + "/" + left, lock);
      ${use}
      console.log(await repomend.undo().then(({ kind }) => kind, ({ message }) => message));`,
    );

  test.each([
    ["of a killed run blocks nobody, though another process has its id", "", /^recovered/],
    ["of a live run is respected", 'fs.openSync(lock, "r");', /^another repomend run/],
  ])("%s", async (_, use, outcome) => {
    const folder = plainFolder({ a: "oldFn\n" });
    await runKilled(folder, REPLACE, { step: "^renameSync .*placing$" });
    expect(await writeBesideLock(folder, use)).toMatch(outcome);
  });

  test("lets several runs at once each write, one after another", async () => {
    const names = ["a", "b", "c"];
    const folder = plainFolder(Object.fromEntries(names.map((name) => [name, "oldFn\n"])));
    const results = await Promise.all(names.map((name) => run(folder, ...REPLACE, name)));
    expect(results).toMatchObject([DONE, DONE, DONE]);
    expect(journalNames(folder)).toEqual(["000001.done", "000002.done", "000003.done"]);
  });
});

describe("paths", () => {
  test("a backslash in a glob on the command line separates folders", async () => {
    const folder = plainFolder({ "src/lib/a.txt": "x", "src/b.txt": "x", "src/[id].md": "x" });
    const listed = async (...args: string[]) => (await run(folder, "list", ...args)).stdout;
    expect(await listed("--exclude", "src\\lib")).toBe("src/[id].md\nsrc/b.txt\n");
    expect(await listed("--include", ".\\src\\**\\*.txt")).toBe("src/b.txt\nsrc/lib/a.txt\n");
    expect(await listed("--include", "src\\[[]id].*")).toBe("src/[id].md\n");
    expect(await listed("src\\b.txt", "--with", "{dir}\\lib\\a.txt")).toBe(
      "src/b.txt\nsrc/lib/a.txt\n",
    );
    await run(folder, "move", "src\\*\\*.txt", "out\\{1}\\{2}.md", "--write");
    await run(folder, "delete", "src\\*.txt", "--write");
    expect(folder.list()).toEqual(["out/lib/a.md", "src/[id].md"]);
  });

  test("a saved glob has slashes, and in a config a backslash escapes", async () => {
    const rule = { id: "escaped", ...EDIT, include: "src/\\[id\\].*" };
    const folder = plainFolder({
      "repomend.config.json": JSON.stringify({ rules: [rule] }),
      "src/[id].js": "oldFn\n",
      "src/i.js": "oldFn\n",
    });
    await run(folder, "apply");
    expect(["src/[id].js", "src/i.js"].map(folder.read)).toEqual(["newFn\n", "oldFn\n"]);
    await run(folder, "replace", "oldFn", "f", "--include", "src\\*.js", "--save", "saved");
    const [, saved] = JSON.parse(folder.read("repomend.config.json")).rules;
    expect([saved.include].flat()).toEqual(["src/*.js"]);
  });

  test.each([
    ["nul.txt", "NUL is the name of a device"],
    ["new.\\a", "it ends in a dot"],
    ["a:stream", "it holds the character :"],
  ])("the destination %s is refused ahead", async (to, reason) => {
    const folder = plainFolder({ a: "a\n" });
    expect(await run(folder, "move", "a", to, "--write")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`has a name that Windows does not allow: ${reason}\n`),
    });
    expect(folder.list()).toEqual(["a"]);
  });

  test("a file that has such a name already can be renamed, and put back", async () => {
    const folder = plainFolder({ "aux/con.js": "a\n" });
    expect(await run(folder, "rename", "^con", "console", "--write")).toMatchObject(DONE);
    expect(folder.list()).toEqual(["aux/console.js"]);
    expect(await run(folder, "undo")).toMatchObject(DONE);
    expect(folder.list()).toEqual(["aux/con.js"]);
  });

  test("a path of over 260 characters is written and undone", async () => {
    const [from, to] = ["a", "b"].map((letter) => `${letter.repeat(99)}/`.repeat(4));
    const folder = plainFolder({ [`${from}file`]: "oldFn\n" });
    expect(await run(folder, ...applying(EDIT, { move: "file*", to }))).toMatchObject(DONE);
    expect(texts(folder)).toEqual({ [`${to}file`]: "newFn\n" });
    expect(await run(folder, "undo")).toMatchObject(DONE);
    expect(texts(folder)).toEqual({ [`${from}file`]: "oldFn\n" });
  });

  test("a folder that is in use cannot change its case, and the write is rolled back", async () => {
    const folder = plainFolder({ "Foo/a": "a\n" });
    const args = [windows.bin, "--cwd", "..", "move", "Foo", "foo", "--write"];
    expect(await windows.runNode(folder, args, { cwd: "Foo" })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Another program may be using that file or folder"),
    });
    expect(folder.list()).toEqual(["Foo/a"]);
  });
});

test("a kill at any step of a write, its rollback or its undo loses nothing", async () => {
  const folder = plainFolder({
    "Foo/a": "oldFn\n",
    "Foo/node_modules/unlisted": "goes along\n",
    "logs/b": "b\n",
  });
  const write = applying(
    EDIT,
    { move: "Foo", to: "foo" },
    { copy: "logs/b", to: "new/B" },
    { delete: "logs" },
  );
  const after = await killAtEachStep(folder, write, {
    runAndKill: (args, step) => runKilled(folder, args, step),
    undo: await windows.startUndoing(folder),
  });
  const expected = plainFolder({
    "foo/a": "newFn\n",
    "foo/node_modules/unlisted": "goes along\n",
    "new/B": "b\n",
  });
  expect(after.disk).toEqual(expected.snapshot());
}, 900_000);
