import { describe, expect, test } from "vitest";
import { expectMove, json, tsconfig } from "./project.js";

describe("a file that moves to another package", () => {
  const workspace = (a: object, b: object, specifier: string, root: object = {}) => ({
    "package.json": json({ private: true, ...root }),
    "a/package.json": json({ name: "a", private: true, ...a }),
    "a/src/index.ts": `import "«./sub|${specifier}»";`,
    "a/src/sub.ts": "",
    "b/package.json": json({ name: "b", private: true, ...b }),
    "b/src/index.ts": "",
  });
  const pairs = { "a/src/sub.ts": "b/src/sub.ts" };
  const dependent = { dependencies: { b: "workspace:*" } };
  const wildcard = { exports: { "./*": "./src/*.ts" } };

  test("is imported by that package's name, where that resolves", async () => {
    expect(await expectMove(workspace(dependent, wildcard, "b/sub"), pairs)).toEqual([]);
    expect(await expectMove(workspace(dependent, {}, "b/src/sub"), pairs)).toEqual([]);
    const built = workspace(dependent, { exports: { "./*": "./dist/*.js" } }, "b/sub");
    const config = tsconfig({ rootDir: "src", outDir: "dist" });
    expect(await expectMove({ ...built, "b/tsconfig.json": config }, pairs)).toEqual([]);
    const paths = tsconfig({ paths: { "b/*": ["b/src/*"] } });
    expect(
      await expectMove({ ...workspace({}, {}, "b/sub"), "tsconfig.json": paths }, pairs),
    ).toEqual([]);
  });

  test("is otherwise imported by a relative path, with a notice", async () => {
    const closed = workspace(dependent, { exports: "./src/index.ts" }, "../../b/src/sub");
    for (const files of [closed, workspace({}, wildcard, "../../b/src/sub")]) {
      expect(await expectMove(files, pairs)).toEqual([
        'a/src/index.ts:1 now says "../../b/src/sub", a relative path into the package b.',
      ]);
    }
  });

  test("is imported by the name of an undeclared workspace, with a notice", async () => {
    expect(
      await expectMove(workspace({}, wildcard, "b/sub", { workspaces: ["*"] }), pairs),
    ).toEqual(['a/src/index.ts:1 imports "b/sub", but b is not a dependency in a/package.json.']);
  });

  test("imports its new package by a path, and names what that package lacks", async () => {
    const a = { dependencies: { b: "workspace:*", lodash: "4", zod: "3" } };
    const files = {
      ...workspace(
        a,
        { exports: { ".": "./src/index.ts", ...wildcard.exports }, dependencies: { zod: "3" } },
        "b/sub",
      ),
      "a/src/sub.ts": `import "«b|./index»";\nimport "lodash/get";\nimport "zod";\nimport "node:fs";`,
    };
    expect(await expectMove(files, pairs)).toEqual([
      'a/src/sub.ts:2 imports "lodash/get", but lodash is not a dependency in b/package.json.',
    ]);
  });

  test("gains the extensions that an ES module needs, and a notice if Node reads it otherwise", async () => {
    const files = {
      "a/package.json": json({}),
      "a/m.js": `import "./x«|.js»";`,
      "a/x.js": "",
      "b/package.json": json({ type: "module" }),
    };
    expect(await expectMove(files, { "a/m.js": "b/m.js", "a/x.js": "b/x.js" })).toEqual([
      "a/m.js:1 moves to b/m.js, where Node reads it as an ES module.",
      "a/x.js:1 moves to b/x.js, where Node reads it as an ES module.",
    ]);
  });

  test("is never named in the output of a package, its own or another", async () => {
    const config = tsconfig({ rootDir: "..", outDir: "dist/types" });
    const files = {
      "a/package.json": json({ name: "a", types: "./dist/types/a/index.d.ts" }),
      "a/tsconfig.json": config,
      "a/index.ts": "",
      "b/package.json": json({ name: "b" }),
      "b/tsconfig.json": config,
    };
    expect(await expectMove(files, { "a/index.ts": "b/a.ts" })).toEqual([
      'a/package.json:1 still says "./dist/types/a/index.d.ts", but that is now b/a.ts, which is outside the package.',
    ]);
  });
});

describe("the forms of one entry point", () => {
  const pairs = { "src/err.ts": "src/errors/err.ts" };
  const manifest = (folder: string, types = "«|errors/»") =>
    json({
      name: "p",
      main: `lib/node/${folder}err.cjs`,
      types: `types/${types}err.d.ts`,
      exports: {
        ".": { import: `./esm/${folder}err.mjs`, browser: "./umd/p.min.js" },
        "./other": "./other/err.js",
      },
    });
  const project = {
    "tsconfig.json": tsconfig({ rootDir: "src", outDir: "types" }),
    "src/err.ts": "",
    "src/a.ts": "",
  };

  test("follow together when a tsconfig explains one of them", async () => {
    expect(await expectMove({ ...project, "package.json": manifest("«|errors/»") }, pairs)).toEqual(
      [],
    );
  });

  test("follow with a notice where a bundler writes them, and stay where it names them", async () => {
    const rollup = `export default { input: "src/«|errors/»err.ts", output: { file: "esm/err.mjs" } };`;
    const text = manifest("«|errors/»").replace("esm/«|errors/»", "esm/");
    expect(
      await expectMove({ ...project, "package.json": text, "rollup.config.js": rollup }, pairs),
    ).toEqual([
      'package.json:1 now says "lib/node/errors/err.cjs", like the other conditions: check that the bundler writes that.',
    ]);
  });

  test("get a notice if nothing but the layout tells their source", async () => {
    const files = {
      "package.json": json({ main: "dist/index.js" }),
      "tsup.config.ts": `export default { entry: ["src/«index|main».ts"] };`,
      "src/index.ts": "",
    };
    expect(await expectMove(files, { "src/index.ts": "src/main.ts" })).toEqual([
      'package.json:1 says "dist/index.js", which may be built from src/index.ts: check that the build still writes it.',
    ]);
    const named = {
      ...files,
      "tsup.config.ts": `export default { entry: { index: "src/«index|main».ts" } };`,
    };
    expect(await expectMove(named, { "src/index.ts": "src/main.ts" })).toEqual([]);
  });
});

test("a wildcard export into dist follows its source, and a published one says what it loses", async () => {
  const files = {
    "p/package.json": json({ name: "p", exports: { "./*": "./dist/*.js" } }),
    "p/src/api.ts": "",
    "m.ts": `import "p/«api|http»";`,
  };
  expect(await expectMove(files, { "p/src/api.ts": "p/src/http.ts" })).toEqual([
    'p/package.json:1 no longer exports "p/api", which users of the package may import.',
  ]);
});

test.each([
  [{ "a.js": "", "a.d.ts": "" }, { "a.js": "b.js" }, "moves without a.d.ts"],
  [{ "a.mjs": "", "a.d.mts": "" }, { "a.d.mts": "b.d.mts" }, "moves without a.mjs"],
  [
    { "a.module.css": "", "a.module.css.d.ts": "" },
    { "a.module.css": "b.module.css" },
    "moves without a.module.css.d.ts",
  ],
  [
    { "a.ios.tsx": "", "a.android.tsx": "" },
    { "a.ios.tsx": "x/a.ios.tsx" },
    "moves without a.android.tsx",
  ],
  [
    { "tsconfig.json": json({ include: ["src"] }), "src/env.d.ts": "", "src/a.ts": "" },
    { "src/env.d.ts": "env.d.ts" },
    "which tsconfig.json does not include",
  ],
  [
    {
      "tsconfig.json": tsconfig({ rootDir: "src", outDir: "dist" }),
      "src/a.ts": "",
      "src/b.ts": "",
    },
    { "src/a.ts": "lib/a.ts" },
    "outside the rootDir of tsconfig.json",
  ],
  [
    { "package.json": json({ files: ["lib"] }), "lib/a.js": "", "lib/b.js": "" },
    { "lib/a.js": "util/a.js" },
    `which the "files" of package.json leave out`,
  ],
])("what a file loses by its new place is reported: %#", async (files, pairs, says) => {
  expect(await expectMove(files, pairs)).toEqual([expect.stringContaining(says)]);
});

test("files that one import stands for need no notice when they move together", async () => {
  const files = { "a.js": "", "a.d.ts": "", "a.ios.js": "", "m.ts": `import "./«a|x/b»";` };
  const pairs = { "a.js": "x/b.js", "a.d.ts": "x/b.d.ts", "a.ios.js": "x/b.ios.js" };
  expect(await expectMove(files, pairs)).toEqual([]);
});

describe("without a rootDir, the output mirrors the folder that holds all the sources", () => {
  const files = {
    "package.json": json({ main: "dist/index.js" }),
    "src/index.ts": "",
    "src/util.ts": "",
  };

  test("so it stays when that folder moves", async () => {
    const listed = {
      ...files,
      "tsconfig.json": tsconfig({ outDir: "dist" }, { include: ["«|lib/»src"] }),
    };
    expect(await expectMove(listed, { "src/": "lib/src" })).toEqual([]);
    expect(
      await expectMove(
        { ...files, "tsconfig.json": tsconfig({ outDir: "dist" }) },
        { "src/": "source" },
      ),
    ).toEqual([]);
  });

  test("and shifts when a file leaves it", async () => {
    const project = { ...files, "tsconfig.json": tsconfig({ outDir: "dist" }) };
    expect(await expectMove(project, { "src/util.ts": "shared/util.ts" })).toEqual([
      "tsconfig.json:1 has no rootDir, so its output will mirror . and no longer src.",
    ]);
  });
});

test("a bundle that its config names stays, while the declarations beside it follow", async () => {
  const files = {
    "p/package.json": json({
      name: "p",
      main: "dist/index.js",
      types: "dist/«index.d.ts|main.d.mts»",
    }),
    "p/tsconfig.json": tsconfig({ rootDir: "src", outDir: "dist" }),
    "p/vite.config.js": `export default { build: { lib: { entry: "src/«index.ts|main.mts»", fileName: "index" } } };`,
    "p/src/index.ts": "",
    "m.ts": `import "p";`,
  };
  expect(await expectMove(files, { "p/src/index.ts": "p/src/main.mts" })).toEqual([]);
});

test("a file that loses its own extension for `.js` may change its format", async () => {
  const files = { "package.json": json({ type: "module" }), "c.cjs": "", "m.mjs": "" };
  expect(await expectMove(files, { "c.cjs": "c.js", "m.mjs": "m.js" })).toEqual([
    "c.cjs:1 moves to c.js, where Node reads it as an ES module.",
  ]);
});
