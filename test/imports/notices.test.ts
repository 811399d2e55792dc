import { expect, test } from "vitest";
import { gitRepo } from "../support/repo.js";
import { folder, json, moves, relocate } from "./project.js";

test("other mentions of an old path are listed, once a file", async () => {
  const files = {
    "tools/release.sh": "",
    "tools/keep.sh": "",
    ".github/ci.yml": "run:\n  - ./tools/release.sh\n  - $ROOT/tools/release.sh",
    "package.json": json({ scripts: { r: "sh tools/release.sh" } }),
    "notes.txt": "See release.sh.",
    "CHANGELOG.md": "Added tools/release.sh",
    "near.txt": "tools/release.shx my-release.sh release",
  };
  const { notices } = await relocate(files, moves({ "tools/release.sh": "bin/ship.sh" }));
  const moved = "tools/release.sh moves to bin/ship.sh";
  expect(notices).toEqual([
    `.github/ci.yml:2 still mentions ./tools/release.sh, but ${moved} (the first of 2 old paths in this file).`,
    `notes.txt:1 still mentions release.sh, but ${moved}.`,
    "package.json:1 still mentions tools/release.sh, which moves to bin/ship.sh.",
  ]);
});

test("a moved folder is a mention, and an unknown alias is an import that may break", async () => {
  const files = {
    "src/old/card.ts": "",
    "src/m.ts": `import "@/old/card";`,
    Makefile: "lint src/old/**/*.ts",
  };
  const { notices } = await relocate(files, moves(folder(files, "src/old", "src/new")));
  expect(notices).toEqual([
    'src/m.ts:1 imports "@/old/card", which does not resolve, but may be src/old/card.ts. That moves to src/new/card.ts.',
    "Makefile:1 still mentions src/old, which moves to src/new.",
  ]);
});

test("a common name, a namesake's path and a name that stays true are no mentions", async () => {
  const files = {
    "a/index.ts": "",
    "a/lib/x.ts": "",
    "a/unique.ts": "",
    "b/lib/x.ts": "",
    "b/notes.txt": "index.ts, x.ts, lib/x.ts and unique.ts",
  };
  const pairs = { "a/index.ts": "a/main.ts", "a/lib/x.ts": "a/y.ts", "a/unique.ts": "c/unique.ts" };
  expect((await relocate(files, moves(pairs))).notices).toEqual([]);
});

test("many notices of one topic are counted, not printed", async () => {
  const notes = Array.from({ length: 40 }, (_, index) => [`n${index}.txt`, "old.sh"]);
  const files = { "old.sh": "", ...Object.fromEntries(notes) };
  const { notices } = await relocate(files, moves({ "old.sh": "new.sh" }));
  expect(notices).toHaveLength(11);
  expect(notices.at(-1)).toBe("There are 30 more files that mention an old path.");
});

test("a path that is wholly unknown is reported when its file changes folder in its package", async () => {
  const files = { "p/package.json": "{}", "p/m.js": "require(name)" };
  expect((await relocate(files, moves({ "p/m.js": "p/x/m.js" }))).notices).toEqual([
    "p/m.js:1 computes a path, which was left as it is although this file changes folder.",
  ]);
  expect((await relocate(files, moves(folder(files, "p", "q")))).notices).toEqual([]);
  const inFolder = {
    "lib/m.js": "require(name)",
    "lib/url.js": "import(pathToFileURL(name).href)",
  };
  expect((await relocate(inFolder, moves(folder(inFolder, "lib", "src")))).notices).toEqual([]);
  expect((await relocate(inFolder, moves({ "lib/url.js": "url.js" }))).notices).toEqual([]);
});

test.each([
  ["a package's file", "src/m.js", `import "some-lib/src/utils/resize";`],
  ["a dependency's namesake", "src/m.js", `import "lodash/utils/a";`],
  ["an installed file", "run.sh", "node node_modules/x/src/utils/a.js"],
  ["another project's page", "notes.txt", "https://example.com/lib/utils/a.js"],
  ["a folder of that name elsewhere", "notes.txt", "vendor/src/utils/other.js"],
  ["a longer path that only ends alike", "notes.txt", "/home/x/lib/utils/a.js"],
  ["a file that the folder does not hold", "notes.txt", "src/utils/gone.js"],
  ["a source map", "out.js.map", `{ "sources": ["src/utils/a.js"] }`],
  ["a closing tag", "src/M.vue", "<utils></utils>"],
  ["a framework's own module", "src/m.js", `import "#app/utils/a";`],
  ["a lockfile's entry", "package-lock.json", `{ "bin": "src/utils/a.js" }`],
])("%s is no mention", async (_, path, text) => {
  const files = {
    "package.json": json({ dependencies: { lodash: "4" } }),
    "src/utils/a.js": "",
    "src/utils/b.js": "",
    [path]: text,
  };
  expect((await relocate(files, moves(folder(files, "src/utils", "src/lib")))).notices).toEqual([]);
});

test.each([
  ["m.js", `import "@/keys";`, "src/keys/index.js"],
  ["m.js", `import "$keys";`, "src/keys/index.js"],
  ["m.js", `require("@ui/card.js");`, "src/widgets/card.ts"],
  ["m.js", `import "widgets/card?raw";`, "src/widgets/card.vue"],
  ["m.scss", `@use "colors";`, "styles/_colors.scss"],
  ["M.vue", `<img src="~/logo.png">`, "assets/logo.png"],
])("in %s, %s does not resolve but may be %s", async (path, text, from) => {
  const files = { "package.json": "{}", [from]: "", [path]: text };
  const { notices } = await relocate(files, moves({ [from]: "moved/it.js" }));
  const specifier = /".*"/.exec(text)?.[0];
  expect(notices).toEqual([
    `${path}:1 imports ${specifier}, which does not resolve, but may be ${from}. That moves to moved/it.js.`,
  ]);
});

test("an unknown alias is still right when its whole package moves", async () => {
  const files = { "p/package.json": "{}", "p/src/a.js": "", "p/src/m.js": `import "@/a";` };
  expect((await relocate(files, moves(folder(files, "p", "apps/p")))).notices).toEqual([]);
});

test("the JSON report lists every notice with its place, however many are printed", async () => {
  const notes = Array.from({ length: 15 }, (_, index) => [`n${index}.txt`, "old.sh\n\nold.sh\n"]);
  const repo = gitRepo({ "old.sh": "", ...Object.fromEntries(notes) });
  const { notices } = repo.json("move", "old.sh", "new.sh");
  expect(notices).toHaveLength(30);
  expect(notices).toContainEqual({
    message: "n9.txt:3 still mentions old.sh, which moves to new.sh.",
    path: "n9.txt",
    line: 3,
  });
  expect(repo.json("move", "old.sh", "tools").notices).toContainEqual({
    message: "tools is the file's new name. For a folder to put it in, write tools/.",
  });
});

test("an include in another language is named once", async () => {
  const files = { "uv/errno.h": "", "uv/os.h": "", "main.c": '#include "uv/errno.h"\n' };
  const { notices } = await relocate(files, moves({ "uv/errno.h": "uv/codes.h" }));
  expect(notices).toEqual([expect.stringMatching(/^main.c:1 (?!still mentions)/)]);
});

test.each([
  [
    "src/shop/price_list.clj",
    "src/shop/core.clj",
    "(ns shop.core\n  (:require [shop.price-list :as p]))",
  ],
  ["lib/prices.ml", "lib/main.ml", "(* prices *)\nopen Prices"],
  ["prices.nim", "main.nim", "let prices = 1\nimport os, prices"],
])("a line that seems to import %s is named", async (from, importer, text) => {
  const to = from.replace(/\w+(?=\.)/, "rates");
  const { notices } = await relocate({ [from]: "", [importer]: text }, moves({ [from]: to }));
  expect(notices).toEqual([`${importer}:2 seems to import ${from}, which moves to ${to}.`]);
});

test("an unresolved import that the rule's own text replacement fixes gets no notice", () => {
  const repo = gitRepo({ "src/user.js": "", "src/m.js": `import "@/user";` });
  const { stderr } = repo.run("replace", "user", "account", "--paths", "--write");
  expect([repo.read("src/m.js"), stderr]).toEqual([`import "@/account";`, ""]);
});

test.each([
  [
    "Dockerfile",
    "CMD node dist/main.js",
    { "src/main.ts": "src/server.ts" },
    "dist/main.js, but src/main.ts moves to src/server.ts",
  ],
  [
    "src/App.jsx",
    `<img src="/logo.svg" />`,
    { "public/logo.svg": "public/img/logo.svg" },
    "/logo.svg, but public/logo.svg moves to public/img/logo.svg",
  ],
  [
    "src/a.js",
    `join(here, "../../data/seed.json")`,
    { "data/seed.json": "data/init.json" },
    "../../data/seed.json, but data/seed.json moves to data/init.json",
  ],
  [
    "src/seed.js",
    `join(ROOT, "data", "seed.json")`,
    { "data/seed.json": "fixtures/seed.json" },
    "data/seed.json, which moves to fixtures/seed.json",
  ],
])("%s mentions a moved file in another form: %s", async (path, text, pairs, says) => {
  const files = {
    "tsconfig.json": json({ compilerOptions: { rootDir: "src", outDir: "dist" } }),
    ...{ "src/main.ts": "", "public/logo.svg": "", "data/seed.json": "" },
    [path]: text,
  };
  expect((await relocate(files, moves(pairs))).notices).toEqual([
    `${path}:1 still mentions ${says}.`,
  ]);
});

test("an address, and the key of an alias that followed, are no mentions", async () => {
  const files = {
    "package.json": json({ imports: { "#docs/*": "./docs/*" } }),
    "vite.config.js": `export default { base: "/docs/" };`,
    "docs/a.js": "",
    "docs/b.js": "",
  };
  expect((await relocate(files, moves(folder(files, "docs", "manual")))).notices).toEqual([]);
});
