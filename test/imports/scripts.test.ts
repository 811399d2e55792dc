import { describe, expect, test } from "vitest";
import { expectMove, copies, folder, moves, relocate } from "./project.js";

describe.each([{ onDisk: true }, { onDisk: false }])("with onDisk $onDisk", (options) => {
  test("every form of specifier follows", async () => {
    const forms = (to: string) =>
      [
        `/// <reference path="${to}.ts" />`,
        `import a from "${to}"; import type { T } from '${to}'; import "${to}";`,
        `export * from "${to}"; export * as n from "${to}"; export {} from "${to}";`,
        `import b = require("${to}"); type U = typeof import("${to}");`,
        `await import(/* chunk */ "${to}"); await import(\`${to}\`);`,
        `require("${to}"); require.resolve("${to}"); import.meta.resolve("${to}");`,
        `createRequire(import.meta.url)("${to}");`,
        `vi.mock("${to}"); vi.mock(import("${to}")); await vi.importActual<T>("${to}");`,
        `jest.mock("${to}").unmock("${to}"); jest.requireActual("${to}");`,
        `new URL("${to}.ts", import.meta.url);`,
        `declare module "${to}" {}`,
        `/** @type {import("${to}").T} */ /** @import { T } from "${to}" */`,
        `// import "./old"`,
        `const text = 'require("./old")'; other.mock("./old"); new URL("./old.ts", base);`,
      ].join("\r\n");
    const files = { "old.ts": "", "main.ts": forms("./old") };
    const { changed } = await relocate(files, moves({ "old.ts": "lib/new.ts" }), options);
    expect(changed).toEqual({ "main.ts": forms("./lib/new") });
  });

  test("a swap and a chain leave each import with its own file", async () => {
    const files = {
      "a.ts": `import "./b";`,
      "b.ts": `import "./a";`,
      "v1.ts": "",
      "v2.ts": "",
      "main.ts": `import "./a"; import "./v1"; import "./v2";`,
    };
    const pairs = { "a.ts": "b.ts", "b.ts": "a.ts", "v1.ts": "v2.ts", "v2.ts": "v3.ts" };
    expect((await relocate(files, moves(pairs), options)).changed).toEqual({
      "b.ts": `import "./a";`,
      "a.ts": `import "./b";`,
      "main.ts": `import "./b"; import "./v2"; import "./v3";`,
    });
  });
});

test.each([
  `export {} from "@";`,
  `import a = require("@");`,
  `type T = import("@").T;`,
  `declare module "@" {}`,
  `new URL("@.ts", pathToFileURL(__filename));`,
  `import a from "@"; export { a };`,
  `jest\n  .mock("@");`,
])("%s is found when it is the only form in its file", async (form) => {
  const files = { "a.ts": "", "main.ts": form.replace("@", "./a") };
  const { changed } = await relocate(files, moves({ "a.ts": "b.ts" }));
  expect(changed).toEqual({ "main.ts": form.replace("@", "./b") });
});

test.each([
  ["./tax.js", "tax.ts", "lib/vat.ts", "./lib/vat.js"],
  ["./tax.ts", "tax.ts", "vat.tsx", "./vat.tsx"],
  ["./tax.js", "tax.ts", "tax.tsx", "./tax.js"],
  ["./tax.js", "tax.ts", "tax.mts", "./tax.mjs"],
  ["./tax.js", "tax.js", "tax.ts", "./tax.js"],
  ["./tax.js", "tax.js", "tax.jsx", "./tax.jsx"],
  ["./tax.js", "tax.js", "vat.cjs", "./vat.cjs"],
  ["./tax.js", "tax.d.ts", "vat.d.ts", "./vat.js"],
  ["./tax", "tax.js", "tax.mjs", "./tax.mjs"],
  ["./tax", "tax.js", "vat.ts", "./vat"],
  ["./tax", "tax.ts", "tax/index.ts", "./tax"],
  ["./tax", "tax.ts", "vat/index.ts", "./vat"],
  ["./tax.js", "tax.ts", "vat/index.ts", "./vat/index.js"],
  ["./card", "card.ts", "Card.ts", "./Card"],
  ["./user.service", "user.service.ts", "member.service.ts", "./member.service"],
  ["./auth", "auth/index.ts", "login/index.ts", "./login"],
  ["./auth/", "auth/index.ts", "login/index.ts", "./login/"],
  ["./auth/", "auth/index.ts", "login.ts", "./login"],
  ["./auth/index", "auth/index.ts", "login/index.ts", "./login/index"],
  ["./auth", "auth/index.ts", "auth/main.ts", "./auth/main"],
  [".", "index.ts", "lib/index.ts", "./lib"],
  ["./Button", "Button.ios.tsx", "ui/Key.ios.tsx", "./ui/Key"],
  ["./Card", "Card.vue", "Tile.vue", "./Tile"],
  ["./data.json", "data.json", "x/data.json", "./x/data.json"],
  ["./logo.svg?url", "logo.svg", "img/mark.png", "./img/mark.png?url"],
  ["./logo.svg#top", "logo.svg", "mark.svg", "./mark.svg#top"],
  ["./c#/a", "c#/a.ts", "c#/b.ts", "./c#/b"],
  ["!!raw-loader!./a.txt", "a.txt", "b.txt", "!!raw-loader!./b.txt"],
  ["./a", "a.ts", ".hidden/a.ts", "./.hidden/a"],
  ["./a", "a.ts", "it's $&.ts", "./it\\'s $&"],
  ["./\\x61", "a.ts", "b.ts", "./b"],
  ["./gr\\u00f6\\u00dfe", "größe.ts", "ü/größe.ts", "./\\u00fc/gr\\u00f6\\u00dfe"],
  ["./日本", "日本.ts", "中国.ts", "./中国"],
])("%s, for %s moved to %s, becomes %s", async (specifier, from, to, expected) => {
  const files = { [from]: "", "main.ts": `import '${specifier}';` };
  const { after, notices } = await relocate(files, moves({ [from]: to }));
  expect(after["main.ts"]).toBe(`import '${expected}';`);
  expect(notices).toEqual([]);
});

test("offsets count UTF-16 units, lone surrogates included", async () => {
  const text = (to: string) => `/* é日😀\udc80 */\r\nconst s = "\ud800";\r\nimport "${to}";`;
  const { changed } = await relocate(
    { "a.ts": "", "m.ts": text("./a") },
    moves({ "a.ts": "b.ts" }),
  );
  expect(changed).toEqual({ "m.ts": text("./b") });
});

test("dots that stand for an index file follow it", async () => {
  const files = { "lib/index.ts": "", "lib/x/y/deep.ts": `import "../..";` };
  const { changed } = await relocate(files, moves({ "lib/index.ts": "lib/main.ts" }));
  expect(changed).toEqual({ "lib/x/y/deep.ts": `import "../../main";` });
});

test.each([moves, copies])(
  "a file that arrives does not capture an import",
  async (relocations) => {
    const files = { "auth/index.ts": "", "x.ts": "", "main.ts": `import "./auth";` };
    const { changed, edits } = await relocate(files, relocations({ "x.ts": "auth.ts" }));
    expect(changed).toEqual({ "main.ts": `import "./auth/index";` });
    expect(edits[0]?.causes).toEqual(["x.ts"]);
  },
);

test("a new spelling is not one that another file would answer to", async () => {
  const files = { "a.js": "", "b.ts": "", "main.ts": `import "./a";`, "c/index.ts": "" };
  const { changed, notices } = await relocate(files, moves({ "a.js": "b.jsx" }));
  expect(changed).toEqual({ "main.ts": `import "./b.jsx";` });
  expect(notices).toEqual([]);
});

test("a moved file's own references hold, to files outside the view too", async () => {
  const text = (up: string) =>
    `import "${up}/b"; import "${up}/s.css"; import "${up}/generated/api.js"; import "react";` +
    `import "./$types"; new URL("${up}/a%20b.png", import.meta.url);`;
  const files = { "src/a.ts": text("."), "src/b.ts": "", "src/s.css": "", "src/a b.png": "" };
  const { changed } = await relocate(files, moves({ "src/a.ts": "src/x/a.ts" }));
  expect(changed).toEqual({ "src/x/a.ts": text("..") });
});

test("files that move together need no edit", async () => {
  const files = { "a/x.ts": `import "./y"; import "./../a/y";`, "a/y.ts": `import "./x";` };
  const { changed } = await relocate(files, moves(folder(files, "a", "b")));
  expect(changed).toEqual({ "b/x.ts": `import "./y"; import "./y";` });
});

test("an edit names the relocations that make it necessary", async () => {
  const files = { "a.ts": `import "./b"; import "./c";`, "b.ts": `import "./c";`, "c.ts": "" };
  const pairs = { "a.ts": "x/a.ts", "b.ts": "bb.ts", "c.ts": "cc.ts" };
  const { edits } = await relocate(files, moves(pairs));
  expect(edits.map(({ path, causes }) => [path, causes])).toEqual([
    ["a.ts", ["b.ts", "a.ts"]],
    ["a.ts", ["c.ts", "a.ts"]],
    ["b.ts", ["c.ts"]],
  ]);
});

test("copies import their fellow copies, and nothing else follows a copy", async () => {
  const files = {
    "tpl/a.ts": `import "./b"; import "../common";`,
    "tpl/b.ts": "",
    "common.ts": "",
    "main.ts": `import "./tpl/a";`,
  };
  const { changed, notices } = await relocate(files, [
    ...copies({ "tpl/a.ts": "x/one/a.ts", "tpl/b.ts": "x/one/c.ts" }),
    ...copies({ "tpl/a.ts": "two/a.ts", "tpl/b.ts": "two/d.ts" }),
  ]);
  expect(changed).toEqual({
    "x/one/a.ts": `import "./c"; import "../../common";`,
    "two/a.ts": `import "./d"; import "../common";`,
  });
  expect(notices).toEqual([]);
});

test.each(["vue", "svelte"])("scripts, styles and assets follow in .%s", async (extension) => {
  const text = (to: string) =>
    [
      `<!-- <script>import "./a"</script> -->`,
      `<script lang="ts">import type { T } from "${to}/a"; const n = <T>1;</script>`,
      `<script src="${to}/a.ts"></script>`,
      `<img src="${to}/i.png" :src="x"><a href="./about">x</a>`,
      `<style lang="scss">@use "${to}/v" as *; a { b: url(${to}/i.png) }</style>`,
    ].join("\n");
  const files = { "a.ts": "", "i.png": "", "_v.scss": "", [`c.${extension}`]: text(".") };
  const { changed } = await relocate(files, moves({ [`c.${extension}`]: `x/c.${extension}` }));
  expect(changed).toEqual({ [`x/c.${extension}`]: text("..") });
});

test("Astro's front matter follows", async () => {
  const files = { "a.ts": "", "p.astro": `---\nimport "./a";\n---\n<p/>` };
  const { changed } = await relocate(files, moves({ "a.ts": "b.ts" }));
  expect(changed).toEqual({ "p.astro": `---\nimport "./b";\n---\n<p/>` });
});

test.each([
  ["a syntax error", "let x = = 1;"],
  ["Flow", "function f(a: ?string, b: {| c: 1 |}) {}"],
])("a file with %s is followed as far as it can be, and named", async (_, code) => {
  const text = (to: string) =>
    `import a from "${to}";\n${code}\n// import "./a"\nconst b = require('${to}');\nexport * from "${to}";`;
  const { changed, notices } = await relocate(
    { "a.js": "", "m.js": text("./a"), "unrelated.js": `import "./m"; let a = = 1;` },
    moves({ "a.js": "b.js" }),
  );
  expect(changed).toEqual({ "m.js": text("./b") });
  expect(notices.filter((notice) => notice.includes("parsed"))).toEqual([
    expect.stringMatching(/^m\.js:2 could not be parsed \(.+\), so check/),
  ]);
});

test("only files that can refer to the moved one are read", async () => {
  const files = { "alpha.ts": "", "uses.ts": `import "./alpha";`, "other.ts": `import "./uses";` };
  const { read } = await relocate(files, moves({ "alpha.ts": "beta.ts" }));
  expect([...read].sort()).toEqual(["alpha.ts", "uses.ts"]);
});

test("an Angular component's template and styles follow", async () => {
  const text = (name: string) =>
    `@Component({ templateUrl: "./${name}.html", styleUrls: ["${name}.css"] }) class A {}`;
  const files = { "a.html": `<img src="assets/x.png">`, "a.css": "", "c.ts": text("a") };
  const { changed } = await relocate(files, moves({ "a.html": "x/b.html", "a.css": "x/b.css" }));
  expect(changed).toEqual({ "c.ts": text("x/b") });
});

test("an import that was already written for the new state is left alone", async () => {
  const files = { "a/m.ts": `import "./member";`, "a/user.ts": "" };
  const pairs = { "a/m.ts": "b/m.ts", "a/user.ts": "b/member.ts" };
  expect((await relocate(files, moves(pairs))).changed).toEqual({});
});

test("a command without an extension is a script if its first line says so", async () => {
  const files = (name: string) => ({
    "bin/run": `#!/usr/bin/env node\nrequire("../${name}");`,
    "bin/typed": `#!/usr/bin/env -S npx tsx\nimport type { A } from "../${name}.js";`,
  });
  const shell = { "bin/other": `#!/bin/sh\nrequire("../a");` };
  const all = { ...files("a"), ...shell, "a.js": "" };
  expect((await relocate(all, moves({ "a.js": "b.js" }))).changed).toEqual(files("b"));
  expect((await relocate(all, moves({ "bin/run": "run" }))).changed).toEqual({
    run: `#!/usr/bin/env node\nrequire("./a");`,
  });
});

test("an import in a component's markup follows, and words on the page stay", async () => {
  const files = (name: string) => ({
    "A.vue": `<template><img :src="require('./${name}.png')">require("./a.png")</template>`,
    "B.svelte": `{#await import("./${name}.png") then m}<b>{m}</b>{/await}`,
  });
  const { changed } = await relocate({ ...files("a"), "a.png": "" }, moves({ "a.png": "b.png" }));
  expect(changed).toEqual(files("b"));
});

test("an ES module's import is a URL, and a require is not", async () => {
  const files = {
    "a b.mjs": "",
    "m.mjs": `import "./«a%20b|c%23/50%25%20%3F».mjs"; import("./«a b|c%23/50%25 %3F».mjs?v=1");`,
    "m.cjs": `require("./«a b|c#/50% ?».mjs");`,
  };
  expect(await expectMove(files, { "a b.mjs": "c#/50% ?.mjs" })).toEqual([]);
});

test("an import that TypeScript and Node would spell differently gets a notice", async () => {
  const files = { "a.ts": "", "m.ts": `import "./«|c#/»a.js";` };
  expect(await expectMove(files, { "a.ts": "c#/a.ts" })).toEqual([
    'm.ts:1 now says "./c#/a.js", which the tools that take an import for a URL cannot load.',
  ]);
});

test("an import follows a file whose extension only a loader knows", async () => {
  const files = { "a.coffee": "", "m.js": `require("./«a|lib/b»");` };
  expect(await expectMove(files, { "a.coffee": "lib/b.coffee" })).toEqual([]);
});
