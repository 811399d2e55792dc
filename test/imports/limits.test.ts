import { expect, test } from "vitest";
import { findImporters } from "../../src/imports/index.js";
import { json, moves, relocate, type Texts, viewOf } from "./project.js";

const nest = (open: string, inner: string, close = "", times = 10_000) =>
  open.repeat(times) + inner + close.repeat(times);
const move = (files: Texts, options?) =>
  relocate({ "b.js": "", ...files }, moves({ "b.js": "c.js" }), options);
const chain = (folder: string, length: number, link: (next: string) => unknown): Texts =>
  Object.fromEntries(
    Array.from({ length }, (_, n) => [
      `${folder}c${n}.json`,
      json({ extends: link(`./c${n + 1}.json`) }),
    ]),
  );

test.each([
  ["a.js", (code: string) => code],
  ["a.vue", (code: string) => `<script>${code}</script>`],
])("the imports of %s follow though it is too deep to parse", async (path, wrap) => {
  const text = (to: string) => wrap(`import "${to}";\n${nest("[", `require("${to}")`, "]")}`);
  const { changed, notices } = await move({ [path]: text("./b.js") });
  expect(changed).toEqual({ [path]: text("./c.js") });
  expect(notices).toEqual([
    `${path}:2 could not be parsed (it nests over 1000 levels deep), so check that all its imports followed.`,
  ]);
});

test("chains within the limit are parsed", async () => {
  const chains = `require(${nest("a + ", "a", "", 9000)}); ${nest("", "a", ".b", 9000)}();`;
  const { changed, notices } = await move({ "a.js": `import "./b.js"; ${chains}` });
  expect([changed, notices]).toEqual([{ "a.js": `import "./c.js"; ${chains}` }, []]);
});

test("a deep file is named when it may only compute the path", async () => {
  const { notices } = await move({ "a.js": `import(\`./\${x}.js\`); ${nest("[", "", "]")}` });
  expect(notices).toEqual([expect.stringContaining("a.js:1 could not be parsed")]);
});

test("a deep file counts as an importer of what its strings lead to", async () => {
  const text = `${nest("[", "", "]")}; \`\${require("./b.js")}\``;
  const { view } = viewOf({ "a.js": text, "b.js": "" });
  expect(await findImporters(view, ["b.js"])).toEqual(new Map([["b.js", ["a.js"]]]));
});

test("a deep value in package.json hides no field after it", async () => {
  const manifest = (main: string) => `{"x":${nest("[", "1", "]")},"main":"${main}"}`;
  const { changed } = await move({ "package.json": manifest("b.js") });
  expect(changed).toEqual({ "package.json": manifest("c.js") });
});

test("a config that is reached by many ways is read once", async () => {
  const { changed } = await move({
    "tsconfig.json": json({ extends: "./c0.json" }),
    ...chain("", 40, (next) => [next, next]),
    "c40.json": json({ compilerOptions: { paths: { "@/*": ["./*"] } } }),
    "a.ts": 'import "@/b.js";',
  });
  expect(changed).toEqual({ "a.ts": 'import "@/c.js";' });
});

test("a chain of extends past the limit is refused, in an installed package too", async () => {
  const message = "tsconfig.json extends more than 100 other configs";
  const own = { "tsconfig.json": json({ extends: "./c0.json" }), ...chain("", 101, String) };
  await expect(move(own)).rejects.toThrow(message);
  const ignored = chain("node_modules/p/", 101, String);
  const installed = { "tsconfig.json": json({ extends: "p/c0.json" }) };
  await expect(move(installed, { onDisk: true, ignored })).rejects.toThrow(message);
});

test("a glob too large for a regex matches nothing", async () => {
  const files = {
    "package.json": json({ workspaces: [nest("{a,", "b", "}", 9000)] }),
    "tsconfig.json": json({ include: [nest("*/", "x", "", 30_000)] }),
    "p/package.json": "{}",
    "p/a.ts": 'import "../b.js";',
  };
  const pairs = { "p/package.json": "q/r/package.json", "p/a.ts": "q/r/a.ts" };
  const { changed } = await relocate({ ...files, "b.js": "" }, moves(pairs));
  expect(changed).toEqual({ "q/r/a.ts": 'import "../../b.js";' });
});

// Each of these takes many minutes if every opener is followed to the end of the file.
test.each([
  ["a.md", "<!--", (to: string) => `[a](${to})`],
  ["a.html", "<style><template>", (to: string) => `<img src="${to}">`],
  ["a.css", '/* \\"', (to: string) => `a { b: url(${to}) }`],
])("%s is read past any number of unclosed %s", async (path, opener, link) => {
  const rest = `\n${opener.repeat(200_000)}`;
  const { changed } = await move({ [path]: link("b.js") + rest });
  expect(changed[path] === link("c.js") + rest).toBe(true);
});

test("a Markdown file that is too large to parse is named", async () => {
  const { changed, notices } = await move({ "a.md": "[a](b.js) ".repeat(400_000) });
  expect(changed).toEqual({});
  expect(notices[0]).toMatch(/^a\.md:1 could not be parsed \(it would take about \d+ MiB/);
});
