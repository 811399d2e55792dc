import { describe, expect, onTestFinished, test, vi } from "vitest";
import { gitRepo, withRules } from "../../support/repo.js";
import { expectRename, failure, run } from "./world.js";

// No rename can follow a name that a template literal type builds.
const USER = `export interface U { uid: string; n: 1 }
export declare const get: { [K in keyof U as \`get_\${K}\`]: U[K] };`;
const USE = `import { get } from "./index";\nget.get_uid;`;
const FILES = { "u.ts": USER, "index.ts": `export * from "./u";` };
const tsconfig = (compilerOptions) => JSON.stringify({ compilerOptions });
const placesOf = async (files, rule = "u.ts U.uid id") =>
  (await failure(run(rule, { ...FILES, ...files }))).details.map((line) => line.split(": ")[0]);

describe("a rename that adds a type error is refused", () => {
  test("with the error, in a file that never spells the name", async () => {
    expect(await failure(run("u.ts U.uid id", { ...FILES, "far.ts": USE }))).toEqual({
      code: "conflict",
      message: 'rule "r" cannot rename U.uid to id: it would add 1 type error',
      details: [
        expect.stringMatching(/^far\.ts:2:5: Property 'get_uid' does not exist .*\(TS\d+\)$/),
      ],
      hint: expect.stringMatching(/--allow-errors.*allowErrors/),
    });
  });

  test("at its place before the rename, beside an error that was there already", async () => {
    const text = `import { get, type U } from "./u";\r\n(u: U) => [u.uid, "é", u.nope, get.get_uid];`;
    expect(await placesOf({ "a.ts": text }, "u.ts U.uid aMuchLongerName")).toEqual(["a.ts:2:36"]);
  });

  test("in JavaScript that is checked", async () => {
    expect(await placesOf({ "a.js": `// @ts-check\n${USE}` })).toEqual(["a.js:3:5"]);
    expect(
      await placesOf({ "a.js": USE, "tsconfig.json": tsconfig({ checkJs: true, allowJs: true }) }),
    ).toEqual(["a.js:2:5"]);
  });

  test("in a file that reaches the type through a global", async () => {
    const global = `import { get } from "./u"; declare global { const got: typeof get }`;
    expect(await placesOf({ "g.ts": global, "a.ts": "export {};\ngot.get_uid;" })).toEqual([
      "a.ts:2:5",
    ]);
  });

  test("where an expected error would be gone", async () => {
    const text = `import { get } from "./u";\n// @ts-expect-error\nget.get_id;`;
    expect(await placesOf({ "a.ts": text })).toEqual(["a.ts:2:1"]);
  });

  test("by the options of each file's own tsconfig", async () => {
    const text = `import { get } from "../u";\n(more: Record<string, string>) => ({} as typeof get & typeof more).get_uid.length;`;
    const files = {
      "loose/tsconfig.json": tsconfig({ strict: true }),
      "loose/a.ts": text,
      "tight/tsconfig.json": tsconfig({ strict: true, noUncheckedIndexedAccess: true }),
      "tight/a.ts": text,
    };
    expect(await placesOf(files)).toEqual(["tight/a.ts:2:35"]);
  });

  test("for an export whose module is used as a value", async () => {
    const files = {
      "a.ts": "export const run = 1;",
      "b.ts": `import * as a from "./a";\nconst key: \`on_\${keyof typeof a}\` = "on_run";`,
    };
    expect(await placesOf(files, "a.ts run start")).toEqual(["b.ts:2:7"]);
  });
});

test("errors that were there before do not count, though their words and places change", () =>
  expectRename("a.ts U.uid identifier", {
    "a.ts": `import { gone } from "missing"; export interface U { §: string } declare const u: U;
      u.§; const n: number = u.§; u.uids; const v: U = {}; const w: U = { «§|§: uid» };`,
  }));

test("in JavaScript that is not checked, a new error is a notice", async () => {
  const { notices, edits } = await run("u.ts U.uid id", { ...FILES, "a.js": USE });
  expect([...edits.keys()]).toEqual(["u.ts"]);
  expect(notices).toEqual([expect.stringContaining("may break the JavaScript at a.js:2:5,")]);
});

test("--allow-errors makes the rename, lists the errors, and is saved", () => {
  const repo = gitRepo({ ...FILES, "far.ts": USE });
  const { notices } = repo.json(
    "symbol",
    "u.ts",
    "U.uid",
    "id",
    "--allow-errors",
    "--write",
    "--save",
    "r",
  );
  expect(notices).toEqual([
    {
      message: expect.stringContaining("adds a type error at far.ts:2:5"),
      path: "far.ts",
      line: 2,
    },
  ]);
  expect(repo.read("u.ts")).toBe(USER.replace("uid", "id"));
  expect(repo.read("repomend.config.yaml")).toContain("allowErrors: true");
});

test("a standing rule that is refused stops a check of the index, whatever is on disk", () => {
  const repo = gitRepo(withRules({ id: "r", symbol: "U.uid", in: "u.ts", replace: "id" }));
  repo.write({ ...FILES, "far.ts": USE });
  repo.git("add", "-A");
  repo.write({ "far.ts": "export {};" });
  const { status, stderr } = repo.run("check", "--staged");
  expect([status, stderr]).toEqual([2, expect.stringContaining("far.ts:2:5")]);
});

test("a long rename reports its progress, and stops when it is interrupted", async () => {
  const users = Array.from({ length: 300 }, (_, n) => [
    `f${n}.ts`,
    `import "./u"; ${"[1].map((n) => n);".repeat(20)}`,
  ]);
  const controller = new AbortController();
  const seen = [];
  const onProgress = (progress) => (seen.push(progress), controller.abort());
  const progress = { signal: controller.signal, onProgress };
  const files = { ...FILES, ...Object.fromEntries(users) };
  expect((await failure(run("u.ts U.uid id", files, { progress }))).code).toBe("interrupted");
  expect(seen).toHaveLength(1);
});

test.each([
  [`vi.mock("./a", () => ({ ...jest.requireActual("./a") }));`, false],
  [`lazy(() => import("./a"));`, false],
  [`import("./a").then((m) => m.other);`, false],
  [`const { other } = await import("./a");`, false],
  [`\nimport * as a from "./a";\n/**\n * Uses a module.\n */ a.other;`, false],
  [`\nimport * as a from "./a";\n/**\n * Uses a module. */ use({ ...a });`, true],
  [`route({ load: () => import("./a") });`, true],
  [`const m = await import("./a"); use(m);`, true],
])("whether an export needs types, if its module is loaded by %s: %s", async (load, needsTypes) => {
  // Only a search with types loads the importers of importers, and so meets the one that is too deep.
  const files = {
    "a.ts": "export const run = 1, other = 2;",
    "b.ts": `export {}; ${load}`,
    "deep.ts": `import "./b"; ${"[".repeat(10_000)}${"]".repeat(10_000)}`,
  };
  expect((await run("a.ts run start", files)).skipped.has("deep.ts")).toBe(needsTypes);
});

test("the type check reports its progress as a phase of its own", async () => {
  // Progress is reported only after some time has passed.
  let time = Date.now();
  const clock = vi.spyOn(Date, "now").mockImplementation(() => (time += 50));
  onTestFinished(() => clock.mockRestore());
  const phases = new Set();
  const progress = { onProgress: ({ phase }) => phases.add(phase) };
  await run("u.ts U.uid id", { "u.ts": "export interface U { uid: string }" }, { progress });
  expect([...phases]).toEqual(["searching", "matching"]);
});
