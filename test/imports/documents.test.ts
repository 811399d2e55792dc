import { expect, test } from "vitest";
import { expectMove, folder, json, moves, relocate, tsconfig } from "./project.js";

test("Markdown links follow, outside code", async () => {
  const text = (to: string) =>
    [
      `[a](${to}.md) ![b](./${to}.md#top "title") [c](</${to}.md>) [d](${to}) [e](${to}.html)`,
      `[![f](${to}.md)](${to}.md) <a href="${to}.md">g</a> [h](https://example.com/old.md)`,
      "",
      `[ref]: ${to}.md 'title'`,
      "",
      "`[i](old.md)` ``a ` [j](old.md)`` <!-- [k](old.md) -->",
      "````md",
      "```",
      "[l](old.md)",
      "````",
      "",
      "    [m](old.md)",
      "",
      "- item",
      "",
      `    [n](${to}.md)`,
    ].join("\r\n");
  const files = { "old.md": "", "README.md": text("old") };
  const { changed } = await relocate(files, moves({ "old.md": "docs/new.md" }));
  expect(changed).toEqual({ "README.md": text("docs/new") });
});

test("a link is encoded as its place needs", async () => {
  const files = { "a b.md": "", "m.md": "[x](a%20b.md) [y](<a b.md>)" };
  const { changed } = await relocate(files, moves({ "a b.md": "c (ü) #1.md" }));
  expect(changed).toEqual({ "m.md": "[x](c%20%28ü%29%20%231.md) [y](<c (ü) %231.md>)" });
});

test("a moved document's links hold, and a link to a folder follows it", async () => {
  const files = {
    "README.md": "[a](docs/) [b](./docs) [c](#top) [d](mailto:a@b.c) [e](LICENSE)",
    "docs/guide.md": "[a](../README.md) [b](../gone.png) [c](..)",
    LICENSE: "",
  };
  const { changed, notices } = await relocate(files, moves(folder(files, "docs", "site/manual")));
  expect(changed).toEqual({
    "README.md": "[a](site/manual/) [b](./site/manual) [c](#top) [d](mailto:a@b.c) [e](LICENSE)",
    "site/manual/guide.md": "[a](../../README.md) [b](../../gone.png) [c](../..)",
  });
  expect(notices).toEqual([]);
});

test("MDX imports follow", async () => {
  const text = (to: string) => `import A from "${to}";\n\n\`\`\`js\nimport A from "./a";\n\`\`\`\n`;
  const { changed } = await relocate(
    { "a.tsx": "", "p.mdx": text("./a") },
    moves({ "a.tsx": "b.tsx" }),
  );
  expect(changed).toEqual({ "p.mdx": text("./b") });
});

test("CSS imports and urls follow", async () => {
  const text = (to: string) =>
    `@import "${to}a.css" print; @import url(${to}a.css); /* url(i.png) */ @import "pkg/x.css";` +
    `a { b: URL( '${to}i.png?v=1#x' ), image-set("${to}i.png" 1x), url(data:a/b;c), url(#id);` +
    `content: "url(i.png)"; composes: x from "${to}a.css"; c: url(//cdn/i.png) }`;
  const files = { "a.css": "", "i.png": "", "m.css": text("") };
  const { changed } = await relocate(files, moves({ "m.css": "x/m.css" }));
  expect(changed).toEqual({ "x/m.css": text("../") });
});

test("Sass partials, folders and aliases keep their style", async () => {
  const text = (name: string, theme: string) =>
    `@use "sass:math"; @import "${name}", "./_${name}.scss"; // @import "v";\n` +
    `@forward "${theme}"; @import "~@/${name}"; a { b: url(#{$x}/v.scss) }`;
  const files = {
    "tsconfig.json": tsconfig({ paths: { "@/*": ["./*"] } }),
    "_v.scss": "",
    "theme/_index.scss": "",
    "m.scss": text("v", "theme"),
  };
  const pairs = { "_v.scss": "_w.scss", "theme/_index.scss": "skin/_index.scss" };
  expect((await relocate(files, moves(pairs))).changed).toEqual({ "m.scss": text("w", "skin") });
});

test("a Sass module keeps the namespace that its members are written with", async () => {
  const files = { "_colors.scss": "", "m.scss": `@use "colors";\na { b: colors.$red }` };
  const { changed } = await relocate(files, moves({ "_colors.scss": "_palette.scss" }));
  expect(changed).toEqual({ "m.scss": `@use "palette" as colors;\na { b: colors.$red }` });
});

test("Less imports follow", async () => {
  const files = { "a.less": "", "m.less": `@import (reference) "a";` };
  const { changed } = await relocate(files, moves({ "a.less": "x/b.less" }));
  expect(changed).toEqual({ "m.less": `@import (reference) "x/b";` });
});

test("HTML paths follow, from the page and from the site's root", async () => {
  const text = (script: string, image: string) =>
    `<script type="module" src="/src/${script}.ts"></script><link rel=icon href=/${image}.png>` +
    `<img srcset="public/${image}.png 1x, public/${image}.png 2x" alt="i.png" src="{{ a }}">` +
    `<p style="b: url(public/${image}.png)"><script type="module">import "./src/${script}.ts"</script>`;
  const files = {
    "web/package.json": json({}),
    "web/index.html": text("main", "i"),
    "web/src/main.ts": "",
    "web/public/i.png": "",
  };
  const pairs = { "web/src/main.ts": "web/src/app.ts", "web/public/i.png": "web/public/j.png" };
  const { changed } = await relocate(files, moves(pairs));
  expect(changed).toEqual({ "web/index.html": text("app", "j") });
});

test("a script in upper case follows, and the text of a textarea stays", async () => {
  const text = (to: string) =>
    `<SCRIPT>import "./${to}"</SCRIPT><textarea><img src="a.js"></textarea>`;
  const { changed } = await relocate(
    { "a.js": "", "m.html": text("a.js") },
    moves({ "a.js": "b.js" }),
  );
  expect(changed).toEqual({ "m.html": text("b.js") });
});

test("a character reference in a path is decoded, and none is written by accident", async () => {
  const files = {
    "café.png": "",
    "m.html": '<img src="caf&eacute;.png">',
    "m.md": "![a](caf&eacute;.png)",
  };
  const { changed } = await relocate(files, moves({ "café.png": "a&copy.png" }));
  expect(changed).toEqual({
    "m.html": '<img src="a&amp;copy.png">',
    "m.md": "![a](a&amp;copy.png)",
  });
});

test("a link to the home page stays when the public folder moves", async () => {
  const files = { "public/i.png": "", "m.md": "[home](/) [a](public/i.png)" };
  const { changed } = await relocate(files, moves({ "public/i.png": "assets/i.png" }));
  expect(changed).toEqual({ "m.md": "[home](/) [a](assets/i.png)" });
});

test("a link from the repository's root stays one inside a package", async () => {
  const files = { "p/package.json": "{}", "p/a.md": "", "p/m.md": "[a](/p/a.md)" };
  const { changed } = await relocate(files, moves({ "p/a.md": "p/b.md" }));
  expect(changed).toEqual({ "p/m.md": "[a](/p/b.md)" });
});

test.each([
  ["m.css", `a { b: url("data:@"), url(data:@), url(old.png) }`],
  ["m.md", "![a](data:@) `` ![b](old.png)"],
  ["m.html", `<img src="data:@"><img src="old.png">`],
  ["m.js", `const a = "@"; import "./old.png"; let = = 1`],
])("%s may hold megabytes of embedded data", async (path, template) => {
  const text = template.replaceAll("@", "AAA/".repeat(2_500_000));
  const { edits } = await relocate(
    { [path]: text, "old.png": "" },
    moves({ "old.png": "new.png" }),
  );
  expect(edits.map((edit) => [edit.start, edit.text])).toEqual([
    [text.indexOf("old.png"), "new.png"],
  ]);
});

test("a numeric character reference starts no fragment, and a script in raw text stays", async () => {
  const text = (to: string) => `<img src="${to}"><xmp><script>import "./a b.js"</script></xmp>`;
  const files = { "a b.js": "", "m.html": text("a&#32;b.js") };
  const { changed } = await relocate(files, moves({ "a b.js": "c.js" }));
  expect(changed).toEqual({ "m.html": text("c.js") });
});

test.each([
  "---\nimage: «.|..»/i.png\nlayout: '«|../»../L.astro' # é\n---\n",
  '---\r\nhero:\r\n  images: ["«|../»i.png", /p/i.png]\r\nnext: «.|..»/b\r\n---\r\n',
  '+++\n# "./i.png"\nimage = "«.|..»/i.png"\n+++\n',
  "---\ntitle: b.md\nslug: ./b\nsection: b\nsite: example.com\n---\nimage: b\n",
])("the paths in front matter follow: %j", async (text) => {
  const files = { "L.astro": "", "p/i.png": "", "p/b.md": "", "p/a.md": text };
  expect(await expectMove(files, { "p/a.md": "p/q/a.md" })).toEqual([]);
});

test("front matter follows a file that it names", async () => {
  const files = { "public/i.png": "", "a.md": "---\nimage: /«i|img/j».png\n---\n" };
  expect(await expectMove(files, { "public/i.png": "public/img/j.png" })).toEqual([]);
});

test("a path in front matter gains the quotes that YAML needs", async () => {
  const files = { "a.png": "", "m.md": '---\nimages: [«./a.png|"./a #1.png"»]\n---\n' };
  expect(await expectMove(files, { "a.png": "a #1.png" })).toEqual([]);
});
