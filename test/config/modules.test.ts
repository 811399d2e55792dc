import { relative } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { loadConfig } from "../../src/index.js";
import { BIN, plainFolder } from "../support/repo.js";

const rules = (id) => `{ rules: [{ id: ${id}, text: "x" }] }`;

async function ownFilesOf(files) {
  const { root } = plainFolder(files);
  const { ownFiles } = await loadConfig({ cwd: root });
  return [...new Set(ownFiles.map((file) => relative(root, file)))].sort();
}

describe("a config's own files", () => {
  it("are all that its code loads, now or later", async () => {
    const files = {
      "repomend.config.mjs": `
        import "./static.js";
        import data from "./data.json" with { type: "json" };
        import { readFileSync } from "node:fs";
        import { createRequire } from "node:module";
        const later = () => import("./lazy.mjs");
        createRequire(import.meta.url)("./required.cjs");
        readFileSync(new URL("./words.txt", import.meta.url));
        export default { rules: [{ id: data.id, transform: "./transform.ts" }] };`,
      "static.js": 'export * from "./transitive.ts";',
      "transitive.ts": "export {};",
      "data.json": '{ "id": "a" }',
      "lazy.mjs": "",
      "required.cjs": 'require("./nested");',
      "nested.json": "1",
      "words.txt": "",
      "transform.ts": 'import "./transform-part.js"; export default () => {};',
      "transform-part.ts": "",
    };
    expect(await ownFilesOf({ ...files, "nested.ts": "" })).toEqual(Object.keys(files).sort());
  });

  it.each(["1", "0"])("may be named after a comment, with REPOMEND_SHORTCUTS=%s", async (value) => {
    vi.stubEnv("REPOMEND_SHORTCUTS", value);
    onTestFinished(() => void vi.unstubAllEnvs());
    const files = {
      "a.cjs": 'require(/* b */ /* only */ "./b.cjs");',
      "b.cjs": "",
      "repomend.config.cjs": 'module.exports = require( // shared\n  "./a.cjs");',
    };
    expect(await ownFilesOf(files)).toEqual(Object.keys(files));
  });

  it("are none that it only mentions, or finds by a search", async () => {
    const config = `
      // import "./a.ts";
      import type { A } from "./a.ts";
      import { T } from "./types.ts";
      const one: T = 1;
      import { readFileSync } from "node:fs";
      const never = () => [new URL("./a.ts", "file:///"), String("./a.ts")];
      for (const name of ["a.ts"]) readFileSync(__dirname + "/" + name);
      export default { rules: [{ id: "a", text: 'require("./a.ts")', replace: 'new URL("./a.ts")' }] };`;
    const files = { "a.ts": "", "types.ts": "export type T = 1;" };
    expect(await ownFilesOf({ "repomend.config.ts": config, ...files })).toEqual([
      "repomend.config.ts",
    ]);
  });

  it("get a notice if they are the project's source, until they are excluded", async () => {
    const folder = plainFolder({ "src/id.cjs": 'module.exports = "a"', "tools/b.cjs": "" });
    const noticesWith = async (exclude) => {
      folder.write({
        "repomend.config.cjs": `require("./tools/b.cjs"); module.exports = { exclude: [${exclude}], ...${rules('require("./src/id.cjs")')} }`,
      });
      return (await loadConfig({ cwd: folder.root })).notices;
    };
    expect(await noticesWith("")).toEqual([expect.stringContaining("no rule checks src/id.cjs")]);
    expect(await noticesWith('"src/id.cjs"')).toEqual([]);
  });
});

describe("a JS or TS config", () => {
  it.each(["mjs", "js", "ts", "cjs"])("is read afresh, with what it imports: .%s", async (end) => {
    const folder = plainFolder({ "package.json": '{ "type": "module" }' });
    for (const n of [1, 2]) {
      const id = `[${n}, a, b, c.n].join("-")`;
      folder.write({
        [`repomend.config.${end}`]:
          end === "cjs"
            ? `const a = require("./b.cjs"), b = require("./b.cjs"), c = require("./c.json"); module.exports = ${rules(id)}`
            : `import a from "./a.mjs"; import b from "./b.cjs"; import c from "./c.json"; export default ${rules(id)}`,
        "a.mjs": `export default ${n}`,
        "b.cjs": `module.exports = ${n}`,
        "c.json": `{ "n": ${n} }`,
      });
      expect((await loadConfig({ cwd: folder.root })).ruleIds).toEqual([`${n}-${n}-${n}-${n}`]);
    }
  });

  it("sees its imports as Node gives them", async () => {
    const folder = plainFolder({
      "repomend.config.mjs": `
        import compiled from "compiled";
        import map from "./map.cjs";
        import { count, increment } from "./counter.mjs";
        const before = count, { url } = import.meta;
        increment();
        const [{ a }, { b }] = await Promise.all([import("./a.mjs"), import("./b.mjs")]);
        export default ${rules('[compiled.default(), map.get(1), before, count, a(), b(), url.slice(-3)].join("-")')}`,
      "node_modules/compiled/index.js": 'exports.__esModule = true; exports.default = () => "c";',
      "map.cjs": 'with (Math) module.exports = new Map([[abs(-1), require("./set.cjs").size]]);',
      "set.cjs": "module.exports = new Set([1, 2]); return; import('./a.mjs');",
      "counter.mjs": "export let count = 0; export const increment = () => count++;",
      "a.mjs": 'import "./b.mjs"; export const a = () => "a";',
      "b.mjs": 'import { a } from "./a.mjs"; export const b = () => a() + "b";',
    });
    expect((await loadConfig({ cwd: folder.root })).ruleIds).toEqual(["c-2-0-1-a-ab-mjs"]);
  });

  it("may import in a circle, and catch the error for a missing module", async () => {
    const folder = plainFolder({
      "repomend.config.mjs": `
        import { NEW } from "./names.mjs";
        export const OLD = "a";
        const code = await import("./absent.mjs").catch((error) => error.code);
        export default ${rules("NEW + code")}`,
      "names.mjs": `import { OLD } from "./repomend.config.mjs"; export const NEW = "b", old = () => OLD;`,
    });
    expect((await loadConfig({ cwd: folder.root })).ruleIds).toEqual(["bERR_MODULE_NOT_FOUND"]);
  });

  it.each([
    ["an empty one", "", ""],
    ["one that cannot be written", "/dev/null", ""],
    // Node's answer for a user with no entry in the password file, which only root could set up.
    [
      "none",
      undefined,
      'require("os").homedir = () => process.env.HOME ?? require("fs").statSync("/no/home");',
    ],
  ])("loads whatever the home folder is: %s", (_, HOME, preload) => {
    const folder = plainFolder({
      "repomend.config.ts": `export default ${rules('"a"')}`,
      "preload.cjs": preload,
    });
    const before = folder.list();
    const args = ["--require", "./preload.cjs", BIN, "check", "repomend.config.ts"];
    const result = folder.spawn(process.execPath, args, { env: { HOME, XDG_CACHE_HOME: "" } });
    expect(result).toMatchObject({ status: 0 });
    expect(folder.list()).toEqual(before);
  });
});
