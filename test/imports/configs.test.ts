import { expect, test } from "vitest";
import { copies, folder, json, moves, relocate, tsconfig } from "./project.js";

test("package.json follows in every field that names a file", async () => {
  const manifest = (name: string) =>
    json({
      description: "a",
      main: `lib/${name}`,
      module: `./lib/${name}.js`,
      types: `lib/${name}.d.ts`,
      bin: { a: `lib/${name}.js` },
      browser: { [`./lib/${name}.js`]: false, fs: `./lib/${name}.js` },
      exports: { ".": { import: [`./lib/${name}.js`] } },
      files: [`lib/${name}.js`, `!lib/${name}.d.ts`, "lib/*.css"],
    });
  const files = { "package.json": manifest("a"), "lib/a.js": "", "lib/a.d.ts": "" };
  const pairs = { "lib/a.js": "lib/b.js", "lib/a.d.ts": "lib/b.d.ts" };
  const { changed, notices } = await relocate(files, moves(pairs));
  expect(changed).toEqual({ "package.json": manifest("b") });
  expect(notices).toEqual([]);
});

test("an entry takes its file's new extension", async () => {
  const files = { "package.json": json({ main: "a.js", bin: "./a.js" }), "a.js": "" };
  const { changed } = await relocate(files, moves({ "a.js": "a.ts" }));
  expect(changed).toEqual({ "package.json": json({ main: "a.ts", bin: "./a.ts" }) });
});

test("an export that would leave its package is reported, and stays", async () => {
  const files = { "p/package.json": json({ exports: "./a.js" }), "p/a.js": "" };
  const { changed, notices } = await relocate(files, moves({ "p/a.js": "a.js" }));
  expect(changed).toEqual({});
  expect(notices).toEqual([
    'p/package.json:1 still says "./a.js", but that is now a.js, which is outside the package.',
  ]);
});

test("a tsconfig follows a folder, with its comments kept, and its aliases spare the importers", async () => {
  const config = (to: string) =>
    [
      `{ // "files": ["x"]`,
      `  "extends": "./${to}/base", "references": [{ "path": "./${to}/sub" }],`,
      `  "compilerOptions": { /* a */ "baseUrl": ".", "rootDir": "./${to}/",`,
      `    "paths": { "@c/*": ["${to}/*"], "@a": ["${to}/a"], }, },`,
      `  "files": ["${to}/a.ts"], "include": ["${to}", "${to}/**/*.ts", "*.ts"],`,
      `}`,
    ].join("\r\n");
  const files = {
    "tsconfig.json": config("core"),
    "core/base.json": "{}",
    "core/sub/tsconfig.json": json({ include: ["."], compilerOptions: { outDir: "out" } }),
    "core/a.ts": "",
    "m.ts": `import "@c/a"; import "@a";`,
  };
  const { changed, notices } = await relocate(files, moves(folder(files, "core", "lib/kernel")));
  expect(changed).toEqual({ "tsconfig.json": config("lib/kernel") });
  expect(notices).toEqual([]);
});

test("paths are read from where baseUrl has moved to", async () => {
  const config = (baseUrl: string) => tsconfig({ baseUrl, paths: { "@/*": ["*"], a: ["x/a.ts"] } });
  const files = { "tsconfig.json": config("src"), "src/x/a.ts": "", "src/m.ts": `import "@/x/a";` };
  const { changed } = await relocate(files, moves(folder(files, "src", "app")));
  expect(changed).toEqual({ "tsconfig.json": config("app") });
});

test("a wildcard alias does not follow one file, or a folder that merges with another", async () => {
  const files = {
    "tsconfig.json": tsconfig({ paths: { "@one/*": ["one/*"], "@two/*": ["two/*"] } }),
    "one/a.ts": "",
    "two/b.ts": "",
    "two/c.ts": "",
    "src/m.ts": `import "@one/a"; import "@two/b";`,
  };
  const pairs = { "one/a.ts": "lib/a.ts", ...folder(files, "two", "src") };
  const { changed, notices } = await relocate(files, moves(pairs));
  expect(changed).toEqual({ "src/m.ts": `import "../lib/a"; import "./b";` });
  expect(notices).toEqual([
    "tsconfig.json:1 still mentions one, which moves to lib (the first of 2 old paths in this file).",
  ]);
});

test("a tsconfig that moves alone keeps its meaning, and a copy stays a template", async () => {
  const config = (up: string, here: string) =>
    tsconfig({ outDir: `${here}dist` }, { extends: `${up}base.json`, include: [`${here}src`] });
  const files = { "base.json": "{}", "p/tsconfig.json": config("../", "./"), "p/src/a.ts": "" };
  const pair = { "p/tsconfig.json": "p/c/tsconfig.json" };
  expect((await relocate(files, moves(pair))).changed).toEqual({
    "p/c/tsconfig.json": config("../../", "../"),
  });
  expect((await relocate(files, copies(pair))).changed).toEqual({
    "p/c/tsconfig.json": config("../../", "./"),
  });
});

test("a wildcard export of a build folder follows the folder of its sources", async () => {
  const manifest = (to: string) =>
    json({ name: "p", exports: { "./money/*": `./dist/${to}/*.js` }, files: [`dist/${to}`] });
  const files = {
    "p/package.json": manifest("money"),
    "p/tsconfig.json": tsconfig({ outDir: "dist", rootDir: "src" }),
    "p/src/index.ts": "",
    "p/src/money/net.ts": "",
    "p/src/money/tax.ts": "",
    "app.ts": `import "p/money/tax";`,
  };
  const pairs = folder(files, "p/src/money", "p/src/fin/cash");
  const { changed, notices } = await relocate(files, moves(pairs));
  expect(changed).toEqual({ "p/package.json": manifest("fin/cash") });
  expect(notices).toEqual([]);
});

test("svelte and typesVersions in a package.json follow", async () => {
  const manifest = (name: string) =>
    json({ svelte: `./${name}.svelte`, typesVersions: { "*": { card: [`src/${name}.ts`] } } });
  const files = { "package.json": manifest("a"), "a.svelte": "", "src/a.ts": "" };
  const pairs = { "a.svelte": "b.svelte", "src/a.ts": "src/b.ts" };
  expect((await relocate(files, moves(pairs))).changed).toEqual({ "package.json": manifest("b") });
});

test.each([
  ["package.json", json({ workspaces: ["./packages/*"] })],
  ["package.json", json({ workspaces: { packages: ["packages/*", "libs/*", "!libs/a"] } })],
  ["pnpm-workspace.yaml", "packages:\n  - 'packages/**'\n"],
])("a package that leaves the workspaces of %s is reported", async (list, text) => {
  const files = { [list]: text, "packages/a/package.json": "{}", "packages/b/package.json": "{}" };
  const noticesFor = async (to: string) =>
    (await relocate(files, moves(folder(files, "packages/a", to)))).notices;
  expect(await noticesFor("libs/a")).toEqual([
    `${list}:1 lists packages/a as a workspace, but not libs/a, where it moves.`,
  ]);
  expect(await noticesFor("packages/c")).toEqual([]);
});
