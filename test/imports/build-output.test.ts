import { expect, test } from "vitest";
import { folder, json, moves, relocate, tsconfig } from "./project.js";

test("an import does not start to go through a build folder", async () => {
  const files = {
    "tsconfig.json": tsconfig({ paths: { "@core/*": ["./core/src/*"], "@ui/*": ["./ui/*"] } }),
    "ui/tsconfig.json": tsconfig({ rootDir: "..", outDir: "dist" }),
    "ui/clip.ts": "",
    "ui/other.ts": "",
    "core/src/a.ts": "",
    "main.ts": `import "@ui/clip";`,
  };
  const { changed } = await relocate(files, moves({ "ui/clip.ts": "core/src/clip.ts" }));
  expect(changed).toEqual({ "main.ts": `import "@core/clip";` });
});

test("a guess about the build neither keeps an import right nor rewrites one", async () => {
  const files = {
    "p/package.json": json({ name: "p" }),
    "p/lib/a.js": "",
    "p/src/lib/b.js": "",
    "main.js": `import "p/lib/a"; import "p/dist/lib/b";`,
  };
  const pairs = { "p/lib/a.js": "p/src/a.js", "p/src/lib/b.js": "p/src/b.js" };
  const { changed, notices } = await relocate(files, moves(pairs));
  expect(changed).toEqual({ "main.js": `import "p/src/a"; import "p/dist/lib/b";` });
  expect(notices).toContain(
    `main.js:1 imports "p/dist/lib/b", which may be built from p/src/lib/b.js, so check it by hand.`,
  );
});

test("a dependency on a folder follows when either package moves", async () => {
  const manifest = (path: string) =>
    json({ dependencies: { q: `file:${path}`, bare: path, r: "file:/opt/r", s: "workspace:*" } });
  const files = { "a/package.json": manifest("../q"), "q/package.json": json({ name: "q" }) };
  expect((await relocate(files, moves(folder(files, "a", "apps/a")))).changed).toEqual({
    "apps/a/package.json": manifest("../../q"),
  });
  expect((await relocate(files, moves(folder(files, "q", "libs/q")))).changed).toEqual({
    "a/package.json": manifest("../libs/q"),
  });
});

test("an app that moves keeps the aliases of its generated config, and its installed links", async () => {
  const files = {
    "app/package.json": "{}",
    "app/tsconfig.json": json({ extends: "./.gen/tsconfig.json" }),
    "app/src/a.ts": "",
    "app/src/main.ts": `import "~/a"; import "ui/b";`,
    "ui/package.json": json({ name: "ui" }),
    "ui/b.ts": "",
  };
  const ignored = {
    "app/.gen/tsconfig.json": json({ extends: "./paths.json" }),
    "app/.gen/paths.json": tsconfig({ paths: { "~/*": ["../src/*"] } }),
    "node_modules/ui/b.js": "",
  };
  const pairs = { ...folder(files, "app", "apps/web"), "ui/b.ts": "ui/c.ts" };
  const links = { "app/node_modules/ui": "ui" };
  const { changed } = await relocate(files, moves(pairs), { ignored, links });
  expect(changed).toEqual({ "apps/web/src/main.ts": `import "~/a"; import "ui/c";` });
});

test("a wildcard that names the sources is followed, though another condition comes first", async () => {
  const exports = { "./*": { import: "./dist/*.js", development: "./src/*/index.ts" } };
  const files = {
    "p/package.json": json({ name: "p", private: true, exports }),
    "p/src/card/index.ts": "",
    "p/src/other.ts": "",
    "main.ts": `import "p/card";`,
  };
  const pairs = { "p/src/card/index.ts": "p/src/tile/index.ts" };
  expect((await relocate(files, moves(pairs))).changed).toEqual({ "main.ts": `import "p/tile";` });
});
