import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { plainFolder } from "../support/repo.js";
import { copies, expectMove, json, moves, relocate, tsconfig } from "./project.js";

const DATA = { "src/data/en.json": "", "src/data/fr.json": "", "src/x.js": "" };

describe("when the folder that it names moves", () => {
  test.each([
    `path.join(__dirname, "«data|i18n/all»/en.json")`,
    `path.join(__dirname, «'data'|'i18n', 'all'», 'en.json')`,
    `join(\n  __dirname,\n  ".",\n  «"data"|"i18n",\n  "all"»,\n  name,\n)`,
    `resolve(import.meta.dirname, "./«data|i18n/all»/")`,
    `path.join(__dirname, "/«data|i18n/all»/*.json")`,
    `__dirname + "/«data|i18n/all»/" + name`,
    "`${__dirname}/«data|i18n/all»/${name}.json`",
    "import(`./«data|i18n/all»/${name}.json`)",
    "import(`@/«data|i18n/all»/${name}.json`)",
    `require("./«data|i18n/all»/" + name)`,
    `require(path.join(__dirname, "«data|i18n/all»/en"))`,
    `Object.values(import.meta.glob(["./«data|i18n/all»/*.json", "!./«data|i18n/all»/fr.json"]))`,
    `Object.values(import.meta.glob("/src/«data|i18n/all»/**"))`,
    `require.context("./«data|i18n/all»", false, /\\.json$/)`,
    "new URL(`./«data|i18n/all»/${name}`, import.meta.url)",
    `join(dirname(fileURLToPath(import.meta.url)), "«data|i18n/all»")`,
    `import { join as j } from "path"; j(__dirname, "«data|i18n/all»")`,
    `const root = resolve(__dirname, ".."); join(root, "src/«data|i18n/all»")`,
    `const dir = join(__dirname, "«data|i18n/all»"); read(join(dir, "en.json"))`,
    `const here = new URL(".", import.meta.url); new URL("«data|i18n/all»/en.json", here)`,
    `function at(p) { return path.join(__dirname, "..", p); } at("src/«data|i18n/all»")`,
    `const at = (p) => fileURLToPath(new URL(p, import.meta.url)); at("./«data|i18n/all»")`,
    `const { resolve } = createResolver(import.meta.url); resolve("./«data|i18n/all»/en.json")`,
    "const file = `./«data|i18n/all»/${name}.json`; import(file)",
    `const load = createRequire(import.meta.url); load("./«data|i18n/all»/en.json")`,
    `import { createRequire as make } from "module"; const r = make(import.meta.url); r.resolve("./«data|i18n/all»/en.json")`,
    "const load = createRequire(import.meta.url); load(`./«data|i18n/all»/${name}`)",
  ])("%s follows", async (code) => {
    const files = {
      ...DATA,
      "src/m.js": code,
      "jsconfig.json": tsconfig({ paths: { "@/*": ["src/*"] } }),
    };
    expect(await expectMove(files, { "src/data/": "src/i18n/all" })).toEqual([]);
  });

  test("it follows in a component's script, and with CRLF", async () => {
    const vue =
      "<template>é</template>\r\n<script setup>\r\nimport(`./«data|all»/${a}.json`)\r\n</script>";
    expect(await expectMove({ ...DATA, "src/M.vue": vue }, { "src/data/": "src/all" })).toEqual([]);
  });
});

describe("when its own file moves", () => {
  test.each([
    `join(__dirname, "«|../»data/en.json")`,
    `join(__dirname, «|"..", »"data", "en.json")`,
    `join(__dirname, «|"..", »"..", "package.json")`,
    `__dirname + "/«|../»x.js"`,
    `const { dirname: here } = import.meta; join(here, "«|../»x.js")`,
    `const here = import.meta.dirname ?? dirname(fileURLToPath(import.meta.url)); join(here, "«|../»x.js")`,
    `const here = typeof __dirname === "string" ? __dirname : import.meta.dirname; join(here, "«|../»x.js")`,
    `__dirname + path.sep + "«|../»x.js"; join(__dirname, "", "«|../»x.js")`,
    "import(`«.|..»/data/${name}.json`)",
    "import(`«.|..»/${name}.js`)",
    `require.context("«.|..»/data")`,
    `const root = resolve(__dirname, "«..|../..»"); join(root, "src/x.js"); join(root, name)`,
    `const at = (p) => resolve(__dirname, p); at("«|../»x.js")`,
    `const __dirname = dirname(fileURLToPath(import.meta.url)); join(__dirname, "«|../»x.js")`,
    `join(process.cwd(), "src/x.js"); function f(__dirname) { return join(__dirname, "x.js"); }`,
    `let dir = "a"; dir = "b"; ["a", dir].join("/"); new Promise((resolve) => resolve("src/x.js"))`,
  ])("%s stays right", async (code) => {
    const files = { ...DATA, "package.json": "{}", "src/m.js": code };
    expect(await expectMove(files, { "src/m.js": "src/lib/m.js" })).toEqual([]);
  });

  test.each([
    ["serve(__dirname)", "__dirname"],
    ["join(__dirname, name)", "join(__dirname, name)"],
    [`const NAME = "x.js"; join(__dirname, NAME)`, "join(__dirname, NAME)"],
    ["export const here = import.meta.dirname", "import.meta.dirname"],
    ["const at = (p) => join(__dirname, p); names.map(at)", "at"],
    [`join(__dirname, "data", /* why */ "en.json", "..", name)`, undefined],
  ])("%s has no part to rewrite, and gets a notice", async (code, shown) => {
    const files = { ...DATA, "src/m.js": `\n${code}` };
    expect(await expectMove(files, { "src/m.js": "m.js" })).toEqual([
      `src/m.js:2 computes the path ${shown ?? code}, which was left as it is although this file changes folder.`,
    ]);
    expect(await expectMove(files, { "src/m.js": "src/n.js" })).toEqual([]);
    expect(await expectMove(files, { "src/": "app/lib" })).toEqual([]);
  });

  test("a path to what is not tracked follows, with a notice where a bundle may be meant", async () => {
    const code = `join(__dirname, "«|../»../dist")`;
    const script = { "scripts/a.js": "", "scripts/m.js": code };
    expect(await expectMove(script, { "scripts/m.js": "scripts/ci/m.js" })).toEqual([]);
    const [source, pairs] = [{ ...DATA, "src/m.js": code }, { "src/m.js": "src/lib/m.js" }];
    expect(await expectMove(source, pairs)).toEqual([]);
    const manifest = json({ devDependencies: { tsup: "8" } });
    const bundled = `join(__dirname, "../dist");
join(__dirname, "«|../»../package.json")`;
    expect(
      await expectMove({ ...DATA, "package.json": manifest, "src/m.js": bundled }, pairs),
    ).toEqual([
      'src/m.js:1 computes the path join(__dirname, "../dist"), which was left as it is although this file changes folder: that is right only if it runs from a bundle.',
      'src/m.js:2 computes the path join(__dirname, "../package.json"), which was rewritten, but that is wrong if this file runs from a bundle.',
    ]);
  });

  test.each([
    [`join(__dirname, a ? "../x.js" : b)`, "computes the path"],
    [`const UP = "../src"; join(__dirname, UP, "x.js")`, "computes the path"],
    [
      `localFont({ src: "../src/x.js" })`,
      "says ../src/x.js, which does not lead to src/x.js from ci/tools/m.js",
    ],
  ])("%s is reported, though its file is the only one of its folder", async (code, says) => {
    const notices = await expectMove(
      { ...DATA, "tools/m.js": code },
      { "tools/m.js": "ci/tools/m.js" },
    );
    expect(notices).toEqual([expect.stringContaining(`tools/m.js:1 ${says}`)]);
  });

  test("a copy's paths lead to the originals, or to the files that are copied with it", async () => {
    const files = {
      "a/m.js": `join(__dirname, "x.txt"); join(__dirname, "y.txt")`,
      "a/x.txt": "",
      "a/y.txt": "",
    };
    const { changed } = await relocate(files, copies({ "a/m.js": "b/m.js", "a/x.txt": "b/z.txt" }));
    expect(changed).toEqual({
      "b/m.js": `join(__dirname, "z.txt"); join(__dirname, "../a/y.txt")`,
    });
  });
});

test.each([
  "import(`./data/${name}.json`)",
  "require('./data/' + name)",
  "import.meta.glob('./data/**/*.json')",
  "require.context('./data')",
  "new URL(`./data/${name}`, import.meta.url)",
  "join(__dirname, 'data', name)",
])("%s is reported only when one of its files leaves the others", async (code) => {
  const files = { ...DATA, "src/m.js": code };
  const [notice, ...others] = await expectMove(files, { "src/data/en.json": "src/en.json" });
  expect(notice).toMatch(
    /^src\/m.js:1 computes the path .*data.* although src\/data\/en.json moves.$/,
  );
  expect(others).toEqual([]);
  expect(await expectMove(files, { "src/x.js": "y.js", "src/m.js": "src/n.js" })).toEqual([]);
});

test("a pattern follows its files out of a folder, but not in among others like them", async () => {
  const pairs = { "src/data/en.json": "lang/en.json", "src/data/fr.json": "lang/fr.json" };
  const files = { ...DATA, "src/data/README.md": "" };
  const code = (folder: string) => `Object.values(import.meta.glob("${folder}/*.json"))`;
  expect(await expectMove({ ...files, "src/m.js": code("«./data|../lang»") }, pairs)).toEqual([]);
  const crowded = { ...files, "lang/other.json": "", "src/m.js": code("./data") };
  expect(await expectMove(crowded, pairs)).toEqual([expect.stringContaining("en.json moves")]);
});

test("a pattern that cannot match the moved file is not reported", async () => {
  const code = `import.meta.glob("./*.json"); require.context(".", true, /\\.(vue|css)$/); join(__dirname, "..", name)`;
  const files = { ...DATA, "src/m.js": code };
  expect(await expectMove(files, { "src/data/en.json": "en.json" })).toEqual([]);
});

test("the keys of import.meta.glob follow it, and any other use of them is reported", async () => {
  const glob = `const all = import.meta.glob("./«data|lang»/*.json");`;
  const pairs = { "src/data/": "src/lang" };
  const indexed = `${glob} all[\`./«data|lang»/\${a}.json\`]; "./«data|lang»/en.json" in all;`;
  expect(await expectMove({ ...DATA, "src/m.js": indexed }, pairs)).toEqual([]);
  for (const code of [`${glob} Object.keys(all).map((key) => key.slice(7));`, `export ${glob}`]) {
    expect(await expectMove({ ...DATA, "src/m.js": code }, pairs)).toEqual([
      'src/m.js:1 computes the path "./data/*.json", which was rewritten, but that changes the keys of its result: check what reads them.',
    ]);
  }
});

test("a path from the working folder follows only in a tool's config", async () => {
  const files = {
    ...DATA,
    "package.json": json({}),
    "src/m.js": `join(process.cwd(), "src", "data")`,
    "vite.config.js": `path.resolve("src", "«data|lang»")`,
  };
  expect(await expectMove(files, { "src/data/": "src/lang" })).toEqual([
    'src/m.js:1 computes the path join(process.cwd(), "src", "data"), which was left as it is although src/data moves.',
  ]);
});

test("an edit that does not read back as it was meant is reported", async () => {
  const files = { "a.png": "", "m.md": "---\nimage: './«a|it's».png'\n---\n" };
  expect(await expectMove(files, { "a.png": "it's.png" })).toEqual([
    'm.md:2 says "./a.png", which led to a.png, and will lead nowhere.',
  ]);
});

test("after any moves, Node reads the same files through each form of path", async () => {
  const place = (name: string) =>
    fc.constantFrom("", "a/", "a/b/", "c/", "c/d e/").map((folder) => folder + name);
  const FORMS = (relative: string) => [
    `path.join(__dirname, "${relative}")`,
    `path.resolve(__dirname, ${relative.split("/").map((name) => `'${name}'`)})`,
    `__dirname + "/${relative}"`,
    `\`\${__dirname}/${relative}\``,
    `at("${relative}")`,
    `path.join(up, "${relative}")`,
  ];
  const sample = fc.sample(
    fc.tuple(place("m.cjs"), place("x.txt"), place("n.cjs"), place("y.txt")),
    { seed: 1, numRuns: 25 },
  );
  const disk: Record<string, string> = {};
  for (const [index, [script, data, newScript, newData]] of sample.entries()) {
    const depth = script.split("/").length - 1;
    const paths = [...FORMS("../".repeat(depth) + data).slice(0, -1), FORMS(data).at(-1)];
    const code = `const path = require("path"), at = (p) => path.join(__dirname, p);
      const up = path.join(__dirname, "${"../".repeat(depth) || "."}");
      module.exports = [${paths}].map((file) => require("fs").readFileSync(file, "utf8")).join("");`;
    const files = { [script]: code, [data]: "x", "a/b/k": "", "c/d e/k": "" };
    const { after, notices } = await relocate(
      files,
      moves({ [script]: newScript, [data]: newData }),
    );
    expect(notices).toEqual([]);
    for (const [path, text] of Object.entries(after)) disk[`${index}/${path}`] = text;
  }
  const main = sample.map(([, , script], index) => `console.log(require("./${index}/${script}"));`);
  const { root } = plainFolder(disk);
  const output = execFileSync(process.execPath, ["-e", main.join("")], { cwd: root });
  expect(String(output)).toBe("xxxxxx\n".repeat(sample.length));
});

test("a bundle's paths follow when it moves itself, and are otherwise only mentions", async () => {
  const bundle = (path: string) => `join(__dirname, "${path}"); // ${"x".repeat(1_000_000)}`;
  const files = { ...DATA, "src/m.js": bundle("data/en.json") };
  const moved = await relocate(files, moves({ "src/m.js": "m.js" }));
  expect(moved.after["m.js"] === bundle("src/data/en.json")).toBe(true);
  const { edits, notices } = await relocate(files, moves({ "src/data/en.json": "en.json" }));
  expect([edits, notices]).toEqual([[], [expect.stringContaining("still mentions data/en.json")]]);
});

test("a pattern that gains the syntax of a URL is reported", async () => {
  const files = { ...DATA, "src/m.mjs": "import(`./«data|c#»/${name}.json`)" };
  expect(await expectMove(files, { "src/data/": "src/c#" })).toEqual([
    expect.stringContaining("take an import for a URL cannot load that"),
  ]);
});
