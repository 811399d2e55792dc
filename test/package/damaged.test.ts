import * as fs from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { beforeAll, describe, expect, it } from "vitest";
import { type Folder, gitRepo, plainFolder, PROJECT } from "../support/repo.js";
import { packCopy, sharedFolder, succeed } from "./support.js";

const shared = sharedFolder();
let packed: ReturnType<typeof packCopy>;
beforeAll(() => void (packed = packCopy(shared)), 300_000);

/** The tarball's files beside links to each file of its dependencies, so that any can be replaced. */
function installed({ dependencies = false } = {}) {
  const app = plainFolder();
  succeed(app, ["tar", "xzf", packed.tarball, "--strip-components=1"]);
  succeed(app, [
    ...(dependencies ? ["cp", "-rs"] : ["ln", "-s"]),
    join(PROJECT, "node_modules"),
    ".",
  ]);
  return app;
}

const run = (app: Folder, repo: Folder, ...args: string[]) =>
  repo.spawn("node", ["--preserve-symlinks", app.path("bin/repomend.js"), ...args]);

describe("the saved bytecode", () => {
  const cacheOf = (app: Folder) =>
    `dist/${fs.readdirSync(app.path("dist")).find((name) => name.endsWith(".cache"))}`;

  it("is used", () => {
    const app = installed();
    app.write({ "start.cjs": 'console.log(require("./bin/load.js").start().cachedDataRejected);' });
    expect(app.spawn("node", ["start.cjs", "--help"]).stdout).toMatch(/^false$/m);
  });

  it("is not used for a changed bundle of the same length", () => {
    const app = installed();
    const patched = app.read("dist/cli.cjs").replace("Preview a change", "PREVIEW A CHANGE");
    app.write({ "dist/cli.cjs": patched });
    expect(run(app, app, "--help").stdout).toContain("PREVIEW A CHANGE");
  });

  it.each<[string, (bytes: Buffer) => Buffer]>([
    ["empty", () => Buffer.alloc(0)],
    ["cut short", (bytes) => bytes.subarray(0, 5000)],
    ["overwritten in the middle", (bytes) => bytes.fill(0xff, 1000, 200_000)],
  ])("is not used when it is %s", (_, damage) => {
    const app = installed();
    app.write({ [cacheOf(app)]: damage(app.bytes(cacheOf(app))) });
    expect(run(app, app, "--help")).toMatchObject({ status: 0, stderr: "" });
  });

  it("holds no path of the build, and nor does the rest of the tarball", () => {
    const files = gunzipSync(fs.readFileSync(packed.tarball));
    expect([packed.source, PROJECT].filter((path) => files.includes(path.slice(1)))).toEqual([]);
    // A path from the copy to a checkout beside it leaves out the folders that they share.
    expect(files.toString("latin1").match(/"\.\.\/[^"\s]*node_modules\/[^"\s]*"\(/g)).toBeNull();
  });
});

it("says that an install was never built, and how to build it", () => {
  const app = installed();
  fs.rmSync(app.path("dist"), { recursive: true });
  expect(run(app, app, "check")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: repomend was never built[^]*npm: [^]*pnpm: [^]*bun: /),
  });
  expect(run(app.write({ ".git": "" }), app, "check").stderr).toContain(
    "Run `npm ci` in that folder",
  );
});

describe("a native module", () => {
  const FIX = ["replace", "--code", "oldFn($A)", "f($A)", "--write"];
  const MOVE = ["move", "a.js", "c.js", "--write"];
  const project = () =>
    gitRepo({
      "a.js": "oldFn(1)\n",
      "b.js": 'import "./a.js";\n',
      "a.py": "old(1)\n",
      "tsconfig.json": '{ "extends": "some-package/tsconfig.json" }',
    });
  const binariesIn = (app: Folder, folder: string) =>
    fs
      .readdirSync(app.path(folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(?:node|so)$/.test(name))
      .map((name) => join(folder, name));

  it.each([
    ["@ast-grep/napi", "@ast-grep", [FIX]],
    ["oxc-parser", "@oxc-parser", [FIX, MOVE]],
    ["oxc-resolver", "@oxc-resolver", [MOVE]],
  ])("that is missing or broken ends the run with the remedy: %s", (name, scope, commands) => {
    const [app, repo] = [installed({ dependencies: true }), project()];
    const expectRefusal = (problem: string, remedy: string) => {
      for (const command of commands) {
        const { status, stderr } = run(app, repo, ...command);
        expect([status, repo.git("status", "--short")]).toEqual([2, ""]);
        expect(stderr).toContain(`error: the native part of ${name} ${problem}`);
        expect(stderr).toContain(remedy);
      }
    };
    const binaries = binariesIn(app, `node_modules/${scope}`);
    for (const path of binaries) fs.rmSync(app.path(path));
    expectRefusal("is not installed for", "`npm install --include=optional`");
    app.write({
      ...Object.fromEntries(binaries.map((path) => [path, "junk"])),
      "pnpm-lock.yaml": "",
    });
    expectRefusal("does not load on this machine", "`pnpm install`");
  });

  it("of a language that does not load fails only the rules of that language", () => {
    const [app, repo] = [installed({ dependencies: true }), project()];
    for (const path of binariesIn(app, "node_modules/@ast-grep/lang-go")) {
      fs.rmSync(app.path(path));
      app.write({ [path]: "junk" });
    }
    const fix = ["replace", "--code", "old($A)", "new($A)", "--write", "--language"];
    expect(run(app, repo, ...fix, "go")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("@ast-grep/lang-go cannot be loaded"),
    });
    expect([run(app, repo, ...fix, "python").status, repo.read("a.py")]).toEqual([0, "new(1)\n"]);
  });
});
