import { describe, expect, test } from "vitest";
import { copies, folder, json, moves, relocate, tsconfig } from "./project.js";
import type { Texts } from "./project.js";

const imports = (...specifiers: string[]) => specifiers.map((one) => `import "${one}";`).join("");

describe.each([{ onDisk: true }, { onDisk: false }])("with onDisk $onDisk", (options) => {
  test("an alias stays where one fits, and else becomes relative", async () => {
    const files = {
      "configs/base.json": tsconfig({ paths: { "@/*": ["../src/*"], "ui/*": ["../ui/*"] } }),
      "tsconfig.json": json({ extends: ["@tsconfig/absent", "./configs/base"] }),
      "src/a.ts": "",
      "src/b.ts": "",
      "src/c.ts": "",
      "src/main.ts": imports("@/a.js", "@/b", "@/c"),
    };
    const pairs = { "src/a.ts": "src/x/a.ts", "src/b.ts": "ui/b.ts", "src/c.ts": "lib/c.ts" };
    const { changed, notices } = await relocate(files, moves(pairs), options);
    expect(changed).toEqual({ "src/main.ts": imports("@/x/a.js", "ui/b", "../lib/c") });
    expect(notices).toEqual([]);
  });
});

test("baseUrl is kept, but never turned into a built-in's name", async () => {
  const files = {
    "jsconfig.json": tsconfig({ baseUrl: "src" }),
    "src/lib/a.js": "",
    "src/lib/b.js": "",
    "src/m.js": imports("lib/a", "lib/b", "react"),
  };
  const pairs = { "src/lib/a.js": "src/x/a.js", "src/lib/b.js": "src/path.js" };
  const { changed } = await relocate(files, moves(pairs));
  expect(changed).toEqual({ "src/m.js": imports("x/a", "./path", "react") });
});

test("each importer has its own tsconfig, found through references too", async () => {
  const paths = { "@/*": ["./src/*"] };
  const files = {
    "one/tsconfig.json": json({ files: [], references: [{ path: "./tsconfig.app.json" }] }),
    "one/tsconfig.app.json": tsconfig({ paths }, { include: ["src/**/*.ts"] }),
    "one/src/a.ts": "",
    "one/src/m.ts": imports("@/a"),
    "two/tsconfig.json": tsconfig({ paths }),
    "two/src/a.ts": "",
    "two/src/m.ts": imports("@/a"),
    "two/src/n.ts": imports("@/a"),
  };
  const pairs = { "one/src/a.ts": "one/src/b.ts", "two/src/n.ts": "one/src/n.ts" };
  const { changed, notices } = await relocate(files, moves(pairs));
  expect(changed).toEqual({
    "one/src/m.ts": imports("@/b"),
    "one/src/n.ts": imports("../../two/src/a"),
  });
  expect(notices).toEqual([]);
});

test("an alias that hides the file's name still leads to it", async () => {
  const files = {
    "tsconfig.json": tsconfig({ paths: { "i:*": ["./src/long-prefix-*.svg"] } }),
    "src/long-prefix-up.svg": "",
    "src/m.ts": imports("i:up"),
  };
  const pairs = { "src/long-prefix-up.svg": "src/long-prefix-down.svg" };
  expect((await relocate(files, moves(pairs))).changed).toEqual({ "src/m.ts": imports("i:down") });
});

test("aliases come from installed and generated configs", async () => {
  const files = {
    "tsconfig.json": json({ extends: "shared/tsconfig.json" }),
    "src/a.ts": "",
    "src/m.ts": imports("~/a"),
  };
  const shared = tsconfig({ paths: { "~/*": ["${configDir}/src/*"] } });
  const ignored = { "node_modules/shared/tsconfig.json": shared };
  const { changed } = await relocate(files, moves({ "src/a.ts": "src/b.ts" }), {
    onDisk: true,
    ignored,
  });
  expect(changed).toEqual({ "src/m.ts": imports("~/b") });
});

test("SvelteKit's $lib is known before its config is generated", async () => {
  const files = {
    "tsconfig.json": json({ extends: "./.svelte-kit/tsconfig.json" }),
    "src/lib/a.ts": "",
    "src/m.ts": imports("$lib/a"),
  };
  const { changed } = await relocate(files, moves({ "src/lib/a.ts": "src/lib/b.ts" }));
  expect(changed).toEqual({ "src/m.ts": imports("$lib/b") });
});

test("rootDirs are one folder", async () => {
  const files = {
    "tsconfig.json": tsconfig({ rootDirs: ["src", "gen"] }),
    "gen/a.ts": "",
    "src/m.ts": imports("./a"),
  };
  const { changed } = await relocate(files, moves({ "gen/a.ts": "gen/b.ts" }));
  expect(changed).toEqual({ "src/m.ts": imports("./b") });
});

test("configs that are broken or extend each other are not fatal", async () => {
  const files = {
    "tsconfig.json": json({ extends: "./tsconfig.b.json", references: [{ path: "." }] }),
    "tsconfig.b.json": `{ "extends": "./tsconfig.json", "compilerOptions": { "paths": [1, `,
    "package.json": `{ "main": ".", "exports": 3 ]]`,
    "a.ts": "",
    "m.ts": imports("./a", "."),
  };
  const { changed } = await relocate(files, moves({ "a.ts": "b.ts" }), { onDisk: true });
  expect(changed).toEqual({ "m.ts": imports("./b", ".") });
});

test("#imports stay, or become relative with the extension that Node needs", async () => {
  const manifest = (db: string) =>
    json({ type: "module", imports: { "#lib/*": "./lib/*.js", "#db": { node: db }, "#x": "x" } });
  const files = {
    "package.json": manifest("./db.js"),
    "db.js": "",
    "lib/a.js": "",
    "lib/b.js": "",
    "m.js": imports("#lib/a", "#lib/b", "#db"),
  };
  const pairs = { "lib/a.js": "lib/x/a.js", "lib/b.js": "b.js", "db.js": "store.js" };
  expect((await relocate(files, moves(pairs))).changed).toEqual({
    "package.json": manifest("./store.js"),
    "m.js": imports("#lib/x/a", "./b.js", "#db"),
  });
});

describe("in a workspace with nothing installed", () => {
  const workspace = (manifest: object, ...specifiers: string[]): Texts => ({
    "packages/ui/package.json": json({ name: "@acme/ui", ...manifest }),
    "packages/ui/src/index.ts": "",
    "packages/ui/src/button.ts": "",
    "packages/app/package.json": json({ name: "app", dependencies: { "@acme/ui": "workspace:*" } }),
    "packages/app/m.ts": imports(...specifiers),
  });
  const button = (to: string) => moves({ "packages/ui/src/button.ts": `packages/${to}` });

  test("a subpath follows", async () => {
    const { changed } = await relocate(workspace({}, "@acme/ui/src/button"), button("ui/key.ts"));
    expect(changed).toEqual({ "packages/app/m.ts": imports("@acme/ui/key") });
  });

  test("an exact export follows, and its importers stay", async () => {
    const files = workspace({ exports: { "./button": "./src/button.ts" } }, "@acme/ui/button");
    const { changed, notices } = await relocate(files, button("ui/src/key.ts"));
    expect(changed).toEqual({
      "packages/ui/package.json": json({
        name: "@acme/ui",
        exports: { "./button": "./src/key.ts" },
      }),
    });
    expect(notices).toEqual([]);
  });

  test("importers keep working inside and outside a wildcard export", async () => {
    const exports = { "./*": "./src/*.ts", "./internal/*": null };
    const files = workspace({ exports }, "@acme/ui/button");
    expect(await relocate(files, button("ui/src/x/key.ts"))).toMatchObject({
      changed: { "packages/app/m.ts": imports("@acme/ui/x/key") },
      notices: [
        'packages/ui/package.json:1 no longer exports "@acme/ui/button", which users of the package may import.',
      ],
    });
    const { changed, notices } = await relocate(files, button("ui/src/internal/key.ts"));
    expect(changed).toEqual({ "packages/app/m.ts": imports("../ui/src/internal/key") });
    expect(notices).toContain(
      'packages/app/m.ts:1 now says "../ui/src/internal/key", because @acme/ui no longer offers that file as "@acme/ui/button".',
    );
  });

  test("a file that moves into the importer's package is imported relatively", async () => {
    const { changed, notices } = await relocate(
      workspace({}, "@acme/ui/src/button"),
      button("app/b.ts"),
    );
    expect(changed).toEqual({ "packages/app/m.ts": imports("./b") });
    expect(notices).toEqual([]);
  });

  test("paths into a build folder follow their sources", async () => {
    const manifest = (entry: string) => ({
      main: `dist/${entry}.js`,
      types: `dist/${entry}.d.ts`,
      exports: { ".": `./dist/${entry}.js`, "./*": "./dist/*.js" },
    });
    const files = {
      ...workspace(manifest("index"), "@acme/ui", "@acme/ui/button"),
      "packages/ui/tsconfig.json": tsconfig({ outDir: "dist" }),
    };
    const { changed } = await relocate(files, [
      ...button("ui/src/key.ts"),
      ...moves({ "packages/ui/src/index.ts": "packages/ui/src/main.ts" }),
    ]);
    expect(changed).toEqual({
      "packages/ui/package.json": json({ name: "@acme/ui", ...manifest("main") }),
      "packages/app/m.ts": imports("@acme/ui", "@acme/ui/key"),
    });
  });

  test.each([moves, copies])(
    "a whole package keeps its name and build paths",
    async (relocations) => {
      const files = {
        ...workspace({ main: "dist/a.js", files: ["dist", "src"] }, "@acme/ui/src/button"),
        "base.json": "{}",
        "packages/ui/tsconfig.json": tsconfig({ outDir: "dist" }, { extends: "../../base.json" }),
        "packages/ui/bin.js": imports("./dist/cli.js", "@acme/ui/src/button"),
      };
      const { changed } = await relocate(
        files,
        relocations(folder(files, "packages/ui", "packages/app/ui")),
      );
      expect(changed).toEqual({
        "packages/app/ui/tsconfig.json": tsconfig(
          { outDir: "dist" },
          { extends: "../../../base.json" },
        ),
      });
    },
  );

  test("a package from the registry is not taken for its namesake", async () => {
    const files = {
      ...workspace({ version: "2.0.0" }, "@acme/ui/src/button"),
      "packages/app/package.json": json({ dependencies: { "@acme/ui": "^1.0.0" } }),
    };
    expect((await relocate(files, button("ui/key.ts"))).changed).toEqual({});
  });
});

test("under baseUrl, a package's name is not a file's", async () => {
  const files = {
    "tsconfig.json": tsconfig({ baseUrl: "." }),
    "fs.ts": "",
    "stripe.ts": imports("stripe"),
    "Redux.ts": "",
    "m.ts": imports("fs", "redux"),
  };
  const pairs = { "fs.ts": "x/fs.ts", "stripe.ts": "x/pay.ts", "Redux.ts": "redux.ts" };
  const { changed, notices } = await relocate(files, moves(pairs));
  expect(changed).toEqual({});
  expect(notices).toEqual([
    'm.ts:1 imports "redux", which the tsconfig will now take for redux.ts.',
  ]);
});
