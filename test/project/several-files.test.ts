// Imports that the oracle's fixtures cannot hold: calls, and specifiers that several files fit.
import { describe, expect, test } from "vitest";
import { findImporters } from "../../src/imports/index.js";
import { folder, json, moves, relocate, tsconfig, viewOf } from "../imports/project.js";
import { run } from "../rules/symbol/world.js";
import { DECLARATION, MODULE } from "./fixtures.js";

const use = (specifier: string, name = "f") => `import { ${name} } from "${specifier}";`;
const manifest = (fields: object) => json({ name: "p", private: true, ...fields });

describe.each(["main.cjs", "main.mjs", "main.js", "main.ts"])("the calls in %s", (main) => {
  const calls = (esm: string, cjs: string, esmKey = "f", cjsKey = "f") =>
    `import("#m/${esm}").then((m) => m.${esmKey}());\nrequire("#m/${cjs}").${cjsKey}();`;
  const files = {
    "package.json": json({ imports: { "#m/*": { require: "./c/*.cjs", import: "./e/*.mjs" } } }),
    "e/a.mjs": MODULE,
    "e/b.mjs": MODULE,
    "c/a.cjs": "exports.f = () => {};",
    "c/b.cjs": "exports.f = () => {};",
    [main]: calls("a", "b"),
  };

  test("each follow a move under their own condition", async () => {
    const same = { ...files, [main]: calls("a", "a") };
    const esm = await relocate(same, moves({ "e/a.mjs": "e/z.mjs" }));
    expect([esm.changed, esm.notices]).toEqual([{ [main]: calls("z", "a") }, []]);
    const cjs = await relocate(same, moves({ "c/a.cjs": "c/z.cjs" }));
    expect([cjs.changed, cjs.notices]).toEqual([{ [main]: calls("a", "z") }, []]);
  });

  test("each count for a deletion", async () => {
    const all = ["c/a.cjs", "c/b.cjs", "e/a.mjs", "e/b.mjs"];
    expect([...(await findImporters(viewOf(files).view, all)).keys()].sort()).toEqual([
      "c/b.cjs",
      "e/a.mjs",
    ]);
  });

  test("each follow a symbol", async () => {
    expect((await run("e/a.mjs f g", files)).after[main]).toBe(calls("a", "b", "g"));
    expect((await run("c/b.cjs f g", files)).after[main]).toBe(calls("a", "b", "f", "g"));
    expect((await run("c/a.cjs f g", files)).after[main]).toBe(files[main]);
  });
});

test.each([
  { "p/src/index.ts": "p/src/main.ts" },
  { "p/src/style.css": "p/src/styles/main.css" },
  folder({ "p/src/index.ts": "", "p/src/style.css": "" }, "p/src", "p/source"),
])("an import of a bundler's output stays as it is: %o", async (pairs) => {
  const files = {
    "p/package.json": manifest({ main: "dist/index.js" }),
    "p/src/index.ts": "",
    "p/src/style.css": "",
    "main.js": `import "p"; import "p/dist/index.js"; import "p/dist/style.css";`,
  };
  const { changed, notices } = await relocate(files, moves(pairs));
  expect(changed).toEqual({});
  const places = notices.map((notice) => /^(\S+):1 .* may be built from/.exec(notice)?.[1]);
  const inManifest = "p/src/index.ts" in pairs ? ["p/package.json"] : [];
  expect(places).toEqual([...Object.keys(pairs).map(() => "main.js"), ...inManifest]);
});

describe("a target under another condition", () => {
  test("is followed if the usual target is built from it", async () => {
    const exports = { "./*": { development: "./src/*.ts", default: "./dist/*.js" } };
    const files = {
      "p/package.json": manifest({ exports }),
      "p/src/a.ts": MODULE,
      "p/src/b.ts": "",
      "p/dist/a.js": MODULE,
      "main.ts": use("p/a"),
    };
    expect((await run("p/src/a.ts f g", files)).after["main.ts"]).toBe(use("p/a", "g"));
    const { changed } = await relocate(files, moves({ "p/src/a.ts": "p/src/z.ts" }));
    expect(changed).toEqual({ "main.ts": use("p/z") });
  });

  test("is followed if the usual target's source is only a guess", async () => {
    const exports = { development: "./src/main.ts", default: "./dist/index.js" };
    const files = {
      "p/package.json": manifest({ exports }),
      "p/src/main.ts": MODULE,
      "p/src/index.ts": "export {};",
      "main.ts": use("p"),
    };
    expect((await run("p/src/main.ts f g", files)).after["main.ts"]).toBe(use("p", "g"));
  });

  test.each(["node", "browser"])("gets a notice otherwise: %s", async (condition) => {
    const exports = { "./*": { [condition]: "./one/*.ts", default: "./two/*.ts" } };
    const files = {
      "p/package.json": manifest({ exports }),
      "p/one/a.ts": `export * from "./inner";`,
      "p/one/inner.ts": MODULE,
      "p/two/a.ts": MODULE,
      "p/two/b.ts": "",
      "main.ts": use("p/a"),
    };
    const renamed = await run("p/one/inner.ts f g", files);
    expect(renamed.after["main.ts"]).toBe(use("p/a"));
    expect(renamed.notices).toEqual([expect.stringContaining("main.ts:1")]);

    const notice = expect.stringContaining("under another condition is p/one/a.ts");
    const one = { "p/one/a.ts": "p/one/z.ts" };
    const two = { "p/two/a.ts": "p/two/z.ts" };
    expect((await relocate(files, moves(one))).notices).toEqual([notice]);
    expect((await relocate(files, moves(two))).notices).toEqual([notice]);
    const both = await relocate(files, moves({ ...one, ...two }));
    expect([both.changed, both.notices]).toEqual([{ "main.ts": use("p/z") }, []]);
  });
});

test.each([
  ["A.vue.d.ts", "./A.vue", { "A.vue": `<script>${MODULE}</script>` }],
  ["A.svelte.d.ts", "./A.svelte", { "A.svelte": "" }],
  ["A.d.svelte.ts", "./A.svelte", { "A.svelte": "" }],
  ["src/util.d.ts", "util", { "tsconfig.json": tsconfig({ baseUrl: "src" }) }],
  ["a.tsx", "./a.ts", {}],
  ["a.ts", "./a.jsx", {}],
  ["a.ts", "./a.tsx", {}],
  ["a.ts", String.raw`.\\a`, {}],
  ...["p", "./p"].map((specifier) => [
    "p/next/index.d.ts",
    specifier,
    {
      "p/package.json": manifest({
        types: "index.d.ts",
        typesVersions: { ">=4": { "*": ["next/*"] } },
      }),
      "p/index.d.ts": DECLARATION,
    },
  ]),
])("a symbol of %s is renamed where it is imported from %s", async (path, specifier, others) => {
  const files = { ...others, [path]: DECLARATION, "main.ts": use(specifier) };
  expect((await run(`${path} f g`, files)).after["main.ts"]).toBe(use(specifier, "g"));
});

test("an alias may name a folder of the repository by its absolute path", async () => {
  const { root } = viewOf({}).view;
  const config = tsconfig({ paths: { "@/*": [`${root}/src/*`] } });
  const files = { "tsconfig.json": config, "src/a.ts": MODULE, "main.ts": use("@/a") };
  expect((await run("src/a.ts f g", files, { root })).after["main.ts"]).toBe(use("@/a", "g"));
});
