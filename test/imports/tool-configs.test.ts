import { describe, expect, test } from "vitest";
import { run } from "../rules/symbol/world.js";
import { expectMove, json, tsconfig } from "./project.js";

const ALIASES: [config: string, text: string][] = [
  [
    "vite.config.ts",
    `export default { resolve: { alias: { "@": path.resolve(__dirname, "«src|app»") } } };`,
  ],
  ["vite.config.js", `export default { resolve: { alias: { "@": "/«src|app»" } } };`],
  [
    "vite.config.js",
    `export default { resolve: { alias: { "@/": \`\${resolve(__dirname, "«src|app»")}/\` } } };`,
  ],
  [
    "vitest.config.mts",
    `const alias = [{ find: "@", replacement: fileURLToPath(new URL("./«src|app»", import.meta.url)) }]; export default { test: { alias } };`,
  ],
  [
    "vite.config.js",
    `export default { resolve: { alias: [{ find: /^@\\/(.*)/, replacement: resolve(__dirname, "«src|app»/$1") }] } };`,
  ],
  [
    "vite.config.js",
    `export default { resolve: { alias: [{ find: /^@\\//, replacement: __dirname + "/«src|app»/" }] } };`,
  ],
  [
    "webpack.config.js",
    `const own = { "@": __dirname + "/«src|app»" }; module.exports = { resolve: { alias: { ...own, vue$: "vue/dist/vue.js" } } };`,
  ],
  [
    "build/webpack.base.conf.js",
    `function resolve(dir) { return path.join(__dirname, "..", dir); } module.exports = { resolve: { alias: { "@": resolve("«src|app»") } } };`,
  ],
  [
    "next.config.js",
    `module.exports = { webpack(config) { config.resolve.alias["@"] = path.join(process.cwd(), "«src|app»"); } };`,
  ],
  [
    "vue.config.js",
    `module.exports = { chainWebpack: (config) => config.resolve.alias.set("x", "y").set("@", path.resolve("«src|app»")) };`,
  ],
  [
    "rollup.config.js",
    `export default { plugins: [alias({ entries: [{ find: "@", replacement: "./«src|app»" }] })] };`,
  ],
  [
    "jest.config.js",
    `module.exports = { moduleNameMapper: { "\\\\.css$": "stub", "^@/(.*)$": "<rootDir>/«src|app»/$1" } };`,
  ],
  [
    "jest.config.json",
    json({ rootDir: "«src|app»", moduleNameMapper: { "^@/(.*)$": "<rootDir>/$1" } }),
  ],
  [
    "package.json",
    json({ jest: { moduleNameMapper: { "^@/(.+)$": ["<rootDir>/«src|app»/$1"] } } }),
  ],
  ["svelte.config.js", `export default { kit: { alias: { "@/*": "«src|app»/*" } } };`],
  ["svelte.config.js", `export default { kit: { alias: { "@": "«src|app»" } } };`],
  ["nuxt.config.ts", `export default defineNuxtConfig({ srcDir: "«src|app»/" });`],
  ["deno.json", json({ imports: { "@/": "./«src|app»/" } })],
];

describe.each(ALIASES)("the alias in %s: %s", (config, marked) => {
  const text = marked.replace(/«(.*?)\|.*?»/g, "$1");
  const sources = { "src/keys/index.js": "export const KEY = 1;", "src/other.js": "" };

  test("leads a move to its importers", async () => {
    const files = { ...sources, [config]: text, "src/m.js": `import "@/keys«|/all»";` };
    expect(await expectMove(files, { "src/keys/index.js": "src/keys/all.js" })).toEqual([]);
  });

  test("follows its folder", async () => {
    const files = { ...sources, [config]: marked, "src/m.js": `import "@/keys";` };
    expect(await expectMove(files, { "src/": "app" })).toEqual([]);
  });
});

test("a symbol is followed through a bundler's alias, but not into a package's stub", async () => {
  const { after } = await run("src/a.js get fetchIt", {
    "package.json": json({ dependencies: { axios: "1" } }),
    "vitest.config.js": `export default { alias: { "@": "/src", axios: "/src/a.js" } };`,
    "src/a.js": "export const get = 1;",
    "src/b.js": `import { get } from "@/a";`,
    "src/c.js": `import { get } from "axios";`,
  });
  expect([after["src/b.js"], after["src/c.js"]]).toEqual([
    `import { fetchIt } from "@/a";`,
    `import { get } from "axios";`,
  ]);
});

test("each app has the aliases of its own config", async () => {
  const app = (name: string, specifier: string) => ({
    [`${name}/vite.config.js`]: `export default { resolve: { alias: { "@": "/src" } } };`,
    [`${name}/src/a.js`]: "",
    [`${name}/src/m.js`]: `import "${specifier}";`,
  });
  const files = { ...app("one", "@/«a|b»"), ...app("two", "@/a") };
  expect(await expectMove(files, { "one/src/a.js": "one/src/b.js" })).toEqual([]);
  expect(await expectMove({ ...files, ...app("one", "@/a") }, { "one/": "apps/one" })).toEqual([]);
});

test("an import does not switch to an alias that its bundler lacks", async () => {
  const files = {
    "tsconfig.json": tsconfig({ paths: { "@/*": ["src/*"], "@lib/*": ["lib/*"] } }),
    "webpack.config.js": `module.exports = { resolve: { alias: { "@": __dirname + "/src" } } };`,
    "src/a.ts": "",
    "src/m.ts": `import "«@|../lib»/a";`,
  };
  expect(await expectMove(files, { "src/a.ts": "lib/a.ts" })).toEqual([]);
});

test("Nuxt's own aliases are known in a fresh checkout", async () => {
  const files = {
    "nuxt.config.ts": `export default defineNuxtConfig({ css: ["~/assets/«a|b».css"] });`,
    "app/assets/a.css": "",
    "app/app.vue": `<script setup>import "@/assets/«a|b».css"; import "#shared/«x|y»"; import "~~/shared/«x|y»";</script>`,
    "shared/x.ts": "",
  };
  const pairs = { "app/assets/a.css": "app/assets/b.css", "shared/x.ts": "shared/y.ts" };
  expect(await expectMove(files, pairs)).toEqual([]);
});

test("a config's plain paths follow, and its names of outputs and packages stay", async () => {
  const files = {
    "vitest.config.ts": `export default { name: "test", test: { setupFiles: ["./«test|spec»/setup.ts"], include: ["«test|spec»/**/*.test.ts"], coverage: { exclude: ["«test|spec»"] }, deps: { include: ["test"] } }, mode: "test" };`,
    "test/setup.ts": "",
    "test/a.test.ts": "",
  };
  expect(await expectMove(files, { "test/": "spec" })).toEqual([]);
});

test("a file that leaves a tool's inputs is reported", async () => {
  const files = {
    "tailwind.config.js": `export default { content: ["./src/**/*.vue", "./pages/*.vue"], ignores: ["src/**"] };`,
    "src/A.vue": "",
    "src/B.vue": "",
  };
  expect(await expectMove(files, { "src/A.vue": "pages/C.vue" })).toEqual([]);
  expect(await expectMove(files, { "src/A.vue": "lib/A.vue" })).toEqual([
    'tailwind.config.js:1 has the path "./src/**/*.vue", which was left as it is although src/A.vue moves out of it.',
  ]);
});

test("a config that moves alone keeps its aliases", async () => {
  const files = {
    "vite.config.js": `export default { resolve: { alias: { "@": resolve(__dirname, "«|../»src") } }, entry: "src/m.js" };`,
    "src/a.js": "",
    "src/m.js": `import "@/a";`,
  };
  expect(await expectMove(files, { "vite.config.js": "etc/vite.config.js" })).toEqual([
    "vite.config.js:1 moves to etc/vite.config.js, where its tool does not look for it by default.",
  ]);
});

test("jsr.json, deno.json and angular.json follow", async () => {
  const build = {
    browser: "«src|app»/main.ts",
    polyfills: ["zone.js"],
    assets: ["«src|app»/a.ico", { glob: "**/*", input: "«src|app»", output: "src" }],
  };
  const files = {
    "jsr.json": json({
      exports: { ".": "./«src|app»/main.ts" },
      publish: { include: ["«src|app»/**/*.ts"] },
    }),
    "deno.jsonc": `// é\n${json({ exports: "./«src|app»/main.ts", imports: { m: "./«src|app»/main.ts", s: "jsr:@std/src" } })}`,
    "angular.json": json({
      projects: { src: { root: "", sourceRoot: "«src|app»", architect: { build } } },
    }),
    "src/main.ts": "",
    "src/a.ico": "",
  };
  expect(await expectMove(files, { "src/": "app" })).toEqual([]);
});

test("paths start at the root that a config sets", async () => {
  const vite = (root, up, name) =>
    `export default { root: "${root}", publicDir: "${up}${name}", build: { outDir: "${up}dist" }, test: { setupFiles: ["./setup.js"] } };`;
  const files = {
    "web/index.html": `<img src="/logo.svg">`,
    "web/setup.js": "",
    "static/logo.svg": "",
  };
  const check = async (config, pairs) =>
    expect(await expectMove({ ...files, "vite.config.js": config }, pairs)).toEqual([]);
  await check(vite("web", "../", "«static|assets»"), { "static/": "assets" });
  await check(vite("«|apps/»web", "«|../»../", "static"), { "web/": "apps/web" });
  await check(vite("web", "../", "static").replace("setup.js", "«setup|init».js"), {
    "web/setup.js": "web/init.js",
  });
  const webpack = `module.exports = { context: resolve(__dirname, "src"), entry: "./«app|main»" };`;
  expect(
    await expectMove(
      { "webpack.config.js": webpack, "src/app.js": "" },
      { "src/app.js": "src/main.js" },
    ),
  ).toEqual([]);
});

test.each([
  ["vite.config.js", `export default { resolve: { alias: { "/@": resolve(__dirname, "src") } } };`],
  [
    "vite.config.js",
    `export default { resolve: { alias: [{ find: /\\/@\\//, replacement: resolve("src") + "/" }] } }; import { resolve } from "path";`,
  ],
  ["tsconfig.json", tsconfig({ paths: { "/@/*": ["src/*"] } })],
])("an alias may start with a slash, in %s: %s", async (config, text) => {
  const files = { [config]: text, "src/a.js": "", "src/m.js": `import "/@/«a|b»";` };
  expect(await expectMove(files, { "src/a.js": "src/b.js" })).toEqual([]);
});

test("a dependency's name in a config stays, and the Sass that a config injects follows", async () => {
  const files = {
    "package.json": json({ dependencies: { firebase: "9" } }),
    "vite.config.js": `export default { chunks: ["firebase/app"], scss: { additionalData: '@use "@/«vars|theme»" as *;' }, resolve: { alias: { "@": "/src" } } };`,
    "firebase/app.js": "",
    "src/_vars.scss": "",
  };
  const notices = await expectMove(files, {
    "firebase/": "fb",
    "src/_vars.scss": "src/_theme.scss",
  });
  expect(notices).toEqual([expect.stringContaining("still mentions firebase/app")]);
});

test.each([
  ["vite", "public/logo.svg", "static/logo.svg", "public/img/logo.svg"],
  ["@sveltejs/kit", "src/app.html", "src/shell.html", undefined],
  ["next", "middleware.ts", "lib/middleware.ts", "src/middleware.ts"],
  ["nuxt", "plugins/a.client.ts", "plugins/x/a.client.ts", "plugins/b.client.ts"],
  ["jest", "src/__tests__/a.js", "test/a.js", "test/a.test.js"],
])("%s finds %s by its place, so leaving that is reported", async (tool, from, lost, kept) => {
  const files = { "package.json": json({ devDependencies: { [tool]: "1" } }), [from]: "" };
  expect(await expectMove(files, { [from]: lost })).toEqual([
    `${from}:1 moves to ${lost}, where ${tool} does not look for it by default.`,
  ]);
  expect(await expectMove({ ...files, "package.json": "{}" }, { [from]: lost })).toEqual([]);
  if (kept) expect(await expectMove(files, { [from]: kept })).toEqual([]);
});

test("a test that leaves its runner's roots is reported", async () => {
  const files = {
    "jest.config.js": `module.exports = { roots: ["<rootDir>/src"] };`,
    "src/a.test.js": "",
    "src/a.js": "",
  };
  expect(await expectMove(files, { "src/a.js": "lib/a.js" })).toEqual([]);
  expect(await expectMove(files, { "src/a.test.js": "test/a.test.js" })).toEqual([
    'jest.config.js:1 has the path "<rootDir>/src", which was left as it is although src/a.test.js moves out of it.',
  ]);
});

test.each([
  [
    "webpack.config.js",
    `module.exports = { entry: "x", resolve: { modules: [resolve(__dirname, "src"), "node_modules"] } };`,
  ],
  ["package.json", json({ jest: { modulePaths: ["<rootDir>/src"] } })],
])("the search path in %s leads a move to its importers", async (config, text) => {
  const files = { [config]: text, "src/lib/a.js": "", "src/m.js": `import "lib/«a|b»";` };
  expect(await expectMove(files, { "src/lib/a.js": "src/lib/b.js" })).toEqual([]);
});

test("only a tool's own config changes where it looks", async () => {
  const files = {
    "vite.config.js": "",
    "vitest.config.js": `export default { root: "." };`,
    "index.html": "",
  };
  const pairs = { "index.html": "src/index.html" };
  expect(await expectMove(files, pairs)).toEqual([
    expect.stringContaining("where vite does not look"),
  ]);
  expect(
    await expectMove({ ...files, "vite.config.js": `export default { root: "src" };` }, pairs),
  ).toEqual([]);
});
