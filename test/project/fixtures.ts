import { json, tsconfig, type Texts } from "../imports/project.js";

/** A project in which every module declares `f`, and every importer imports `f`. */
export interface Fixture {
  files: Texts;
  /** Files that are on disk but not tracked. */
  ignored?: Texts;
  /** What an install links. repomend runs both with and without these links. */
  links?: Texts;
  /** Only the links tell which package is meant, so repomend does not run without them. */
  needsLinks?: boolean;
  /** What an install or a framework would write. Only the oracle sees these files. */
  generated?: Texts;
  /** The source folder of each build folder that no tsconfig names. */
  builds?: Texts;
  /** The entry point of each file that a bundler writes under a fixed name. */
  bundles?: Texts;
  /** The tsconfig of the importers in a folder or with an ending, if it is not the nearest one. */
  owners?: Texts;
  /** The importers of each file that only another condition leads to. A deletion names them too. */
  otherwise?: Record<string, string[]>;
  /** The files that only a guess takes for sources. A move leaves their imports, with a notice. */
  guessed?: string[];
  /** The specifiers that lead to no file of the project. All others must lead to one. */
  foreign?: string[];
}

export const MODULE = "export function f() {}";
export const DECLARATION = "export function f(): void;";

const imports = (...specifiers: string[]) =>
  specifiers.map((specifier, n) => `import { f as f${n} } from "${specifier}";\n`).join("");
const modules = (...paths: string[]): Texts =>
  Object.fromEntries(paths.map((path) => [path, path.includes(".d.") ? DECLARATION : MODULE]));
const alias = (target: string, rest: object = {}) => tsconfig({ paths: { "@/*": [target] } }, rest);
const solution = (...paths: string[]) =>
  json({ files: [], references: paths.map((path) => ({ path })) });

/** The package @x/core, with the given manifest, and an app that imports from it. */
const workspace = (
  manifest: object,
  specifiers: string[],
  more: Partial<Fixture> = {},
): Fixture => ({
  links: { "node_modules/@x/core": "core" },
  ...more,
  files: {
    "core/package.json": json({ name: "@x/core", ...manifest }),
    ...modules("core/src/index.ts", "core/src/api.ts"),
    "app/package.json": json({ name: "app" }),
    "app/main.ts": imports(...specifiers),
    ...more.files,
  },
});
const dependingOn = (dependencies: object): Texts => ({
  "app/package.json": json({ name: "app", dependencies }),
});
const compiledTo = (outDir: string): Texts => ({
  "core/tsconfig.json": tsconfig(
    { outDir, rootDir: "src", declaration: true },
    { include: ["src"] },
  ),
});

const TSCONFIGS: Record<string, Fixture> = {
  "an alias from an extends array": {
    files: {
      "configs/first.json": alias("../lib/*"),
      "configs/base.json": tsconfig({ paths: { "@/*": ["../src/*"], "ui/*": ["../ui/*"] } }),
      "tsconfig.json": json({ extends: ["@tsconfig/absent", "./configs/first", "./configs/base"] }),
      ...modules("src/a.ts", "lib/a.ts", "ui/b.ts"),
      "src/main.ts": imports("@/a.js", "@/a", "ui/b"),
    },
  },
  "an alias from an installed config, with ${configDir}": {
    files: {
      "tsconfig.json": json({ extends: "shared/tsconfig.json" }),
      ...modules("src/a.ts"),
      "src/main.ts": imports("@/a"),
    },
    ignored: {
      "node_modules/shared/tsconfig.json": json({ extends: "./inner.json" }),
      "node_modules/shared/inner.json": alias("${configDir}/src/*"),
    },
  },
  "an alias from the config of a workspace package": {
    files: {
      "config/package.json": json({ name: "config", exports: { "./base": "./base.json" } }),
      "config/base.json": alias("${configDir}/src/*"),
      "app/tsconfig.json": json({ extends: "config/base" }),
      ...modules("app/src/a.ts", "config/src/a.ts"),
      "app/src/main.ts": imports("@/a"),
    },
    links: { "node_modules/config": "config" },
  },
  "a tracked config that is extended before an installed one": {
    files: {
      "base.json": alias("./src/*"),
      "tsconfig.json": json({ extends: ["./base.json", "strict"] }),
      ...modules("src/a.ts"),
      "src/main.ts": imports("@/a"),
    },
    ignored: { "node_modules/strict/tsconfig.json": tsconfig({ strict: true }) },
  },
  "an alias with several targets, or one that hides the file's name": {
    files: {
      "tsconfig.json": tsconfig({
        paths: { "@/*": ["./one/*", "./two/*"], "i:*": ["./one/icon-*.ts"], shop: ["./two/c.ts"] },
      }),
      ...modules("one/a.ts", "two/a.ts", "two/b.ts", "two/c.ts", "one/icon-up.ts"),
      "src/main.ts": imports("@/a", "@/b", "i:up", "shop"),
    },
  },
  "baseUrl in a jsconfig": {
    files: {
      "base.json": `// shared\n${tsconfig({ baseUrl: "src" })}`,
      "tools/jsconfig.json": json({ extends: "../base.json" }),
      ...modules("src/lib/a.js", "tools/lib/a.js"),
      "tools/main.js": imports("lib/a", "react"),
    },
    foreign: ["react"],
  },
  "a config that a package names in its tsconfig field": {
    files: {
      "config/package.json": json({ name: "config", tsconfig: "base.json" }),
      "config/base.json": alias("${configDir}/src/*"),
      "app/tsconfig.json": json({ extends: "config" }),
      ...modules("app/src/a.ts"),
      "app/src/main.ts": imports("@/a"),
    },
    links: { "node_modules/config": "config" },
  },
  "backslashes in a config": {
    files: {
      "tsconfig.json": json({ extends: ".\\configs\\base.json", include: ["src\\**\\*"] }),
      "configs/base.json": tsconfig({ baseUrl: "..\\", paths: { "@/*": ["src\\*"] } }),
      ...modules("src/a.ts"),
      "src/main.ts": imports("@/a"),
    },
  },
  rootDirs: {
    files: {
      "tsconfig.json": tsconfig({ rootDirs: ["src", "gen"] }),
      ...modules("gen/a.ts", "gen/b.ts", "src/b.ts"),
      "src/main.ts": imports("./a", "./b"),
    },
  },
  moduleSuffixes: {
    files: {
      "tsconfig.json": tsconfig({ moduleSuffixes: [".tv", ""] }),
      ...modules("src/a.tv.ts", "src/a.ts", "src/b.ts", "src/c/index.tv.ts"),
      "src/main.ts": imports("./a", "./b", "./c"),
    },
  },
  "configs that extend each other": {
    files: {
      "tsconfig.json": json({ extends: "./tsconfig.b.json" }),
      "tsconfig.b.json": json({ extends: "./tsconfig.json" }),
      ...modules("a.ts"),
      "main.ts": imports("./a"),
    },
  },
};

const OWNERSHIP: Record<string, Fixture> = {
  "sibling configs under a solution": {
    files: {
      "tsconfig.json": solution("./tsconfig.app.json", "./tsconfig.node.json"),
      "tsconfig.app.json": alias("./src/*", { include: ["src"] }),
      "tsconfig.node.json": alias("./tools/*", { include: ["tools"] }),
      ...modules("src/a.ts", "tools/a.ts"),
      "src/main.ts": imports("@/a"),
      "tools/main.ts": imports("@/a"),
    },
    owners: { src: "tsconfig.app.json", tools: "tsconfig.node.json" },
  },
  "sibling configs that own files of one folder": {
    files: {
      "tsconfig.json": solution("./tsconfig.app.json", "./tsconfig.spec.json"),
      "tsconfig.app.json": alias("./real/*", { exclude: ["**/*.spec.ts"] }),
      "tsconfig.spec.json": alias("./fakes/*", { include: ["**/*.spec.ts"] }),
      ...modules("real/a.ts", "fakes/a.ts"),
      "src/main.ts": imports("@/a"),
      "src/main.spec.ts": imports("@/a"),
    },
    owners: { ".spec.ts": "tsconfig.spec.json", src: "tsconfig.app.json" },
  },
  "a sibling config that nothing references, beside a base config": {
    files: {
      "tsconfig.base.json": alias("./base/*"),
      "tsconfig.json": alias("./src/*", { extends: "./tsconfig.base.json", include: ["src"] }),
      "tsconfig.test.json": alias("./fakes/*", { include: ["test"] }),
      ...modules("base/a.ts", "src/a.ts", "fakes/a.ts"),
      "test/main.ts": imports("@/a"),
      "scripts/main.ts": imports("@/a"),
    },
    owners: { test: "tsconfig.test.json" },
  },
  "siblings with aliases, beside a tsconfig.json that includes everything": {
    files: {
      "tsconfig.json": "{}",
      "tsconfig.app.json": alias("./src/*", { include: ["src"] }),
      "tsconfig.spec.json": tsconfig({ baseUrl: "src" }, { include: ["test"] }),
      ...modules("src/a.ts"),
      "src/main.ts": imports("@/a"),
      "test/main.ts": imports("a"),
    },
    owners: { src: "tsconfig.app.json", test: "tsconfig.spec.json" },
  },
  "two referenced configs that include one file": {
    files: {
      "tsconfig.json": solution("./tsconfig.app.json", "./tsconfig.test.json"),
      "tsconfig.app.json": json({ include: ["src"] }),
      "tsconfig.test.json": alias("./src/*", { include: ["src/**/*.test.ts"] }),
      ...modules("src/a.ts"),
      "src/main.test.ts": imports("@/a"),
    },
    owners: { src: "tsconfig.test.json" },
  },
  "a jsconfig beside a tsconfig": {
    files: {
      "one/tsconfig.json": alias("./*"),
      "one/jsconfig.json": "{}",
      "two/tsconfig.json": "{}",
      "two/jsconfig.json": alias("./*"),
      ...modules("one/a.js", "two/a.js"),
      "one/main.js": imports("@/a"),
      "two/main.ts": imports("@/a"),
    },
    owners: { two: "two/jsconfig.json" },
  },
  "two projects with one alias": {
    files: {
      "tsconfig.json": solution("./one", "./two"),
      "one/tsconfig.json": alias("./src/*"),
      "two/tsconfig.json": alias("./src/*"),
      ...modules("one/src/a.ts", "two/src/a.ts"),
      "one/src/main.ts": imports("@/a"),
      "two/src/main.ts": imports("@/a"),
      "scripts/main.ts": imports("@/a.js"),
    },
    foreign: ["@/a.js"],
  },
  "a file outside every include of a solution": {
    files: {
      "tsconfig.json": solution("./tsconfig.app.json"),
      "tsconfig.app.json": alias("./src/*", { include: ["src"] }),
      ...modules("src/a.ts"),
      "test/main.ts": imports("@/a"),
    },
    owners: { test: "tsconfig.app.json" },
  },
  "a parent's alias in a child with its own": {
    files: {
      "tsconfig.json": alias("./src/*"),
      "child/tsconfig.json": alias("./src/*"),
      ...modules("src/a.ts", "src/b.ts", "child/src/a.ts"),
      "child/main.ts": imports("@/a", "@/b"),
    },
    foreign: ["@/b"],
  },
  "a parent's baseUrl in a child that imports an installed namesake": {
    files: {
      "tsconfig.json": tsconfig({ baseUrl: "src" }),
      "child/tsconfig.json": "{}",
      ...modules("src/store.ts"),
      "child/main.ts": imports("store"),
      "src/main.ts": imports("store.js"),
    },
    ignored: modules("node_modules/store/index.d.ts"),
    foreign: ["store"],
  },
  "a parent that includes what the child leaves out": {
    files: {
      "tsconfig.json": alias("./shared/*", { include: ["*/test"] }),
      "child/tsconfig.json": alias("./src/*", { include: ["src"] }),
      ...modules("shared/a.ts", "child/src/a.ts"),
      "child/test/main.ts": imports("@/a"),
    },
    owners: { "child/test": "tsconfig.json" },
  },
  "a config that lists the file, below the tsconfig.json with the alias": {
    files: {
      "tsconfig.json": alias("./src/*"),
      "src/tsconfig.lint.json": json({ include: ["."] }),
      ...modules("src/a.ts"),
      "src/main.ts": imports("@/a"),
    },
  },
  "a generated config that a solution references": {
    files: {
      "tsconfig.json": solution("./.nuxt/tsconfig.app.json"),
      ...modules("app/keys/index.ts"),
      "app/main.ts": imports("@/keys"),
    },
    ignored: { ".nuxt/tsconfig.app.json": alias("../app/*", { include: ["../app/**/*"] }) },
    owners: { app: ".nuxt/tsconfig.app.json" },
  },
};

const FILE_NAMES: Record<string, Fixture> = {
  ".js for .ts": {
    files: {
      ...modules("a.ts", "b.tsx", "c.mts", "d.cts", "e.d.ts"),
      "main.ts": imports("./a.js", "./b.js", "./c.mjs", "./d.cjs", "./e.js"),
    },
  },
  "a.js beside a.d.ts": {
    files: { ...modules("a.js", "a.d.ts"), "main.ts": imports("./a", "./a.js") },
  },
  "a.ts beside a/index.ts": {
    files: { ...modules("a.ts", "a/index.ts"), "main.ts": imports("./a", "./a/", "./a/index") },
  },
  "a stylesheet beside its declarations": {
    files: {
      "a.css": "",
      "b.css": "",
      ...modules("a.css.d.ts", "b.d.css.ts"),
      "main.ts": imports("./a.css", "./b.css"),
    },
  },
  "query suffixes": {
    files: {
      "tsconfig.json": alias("./src/*"),
      ...modules("src/a.ts"),
      "src/main.ts": imports("./a?v=1", "@/a.js?v=2"),
    },
  },
  "Vue and Svelte components": {
    files: {
      "tsconfig.json": solution("./tsconfig.app.json"),
      "tsconfig.app.json": alias("./src/*", { include: ["src/**/*.ts", "src/**/*.vue"] }),
      ...modules("src/a.ts", "src/state.svelte.ts"),
      "src/Card.vue": `<script lang="ts">\n${imports("@/a")}</script>`,
      "src/Tile.svelte": `<script>\n${imports("./a", "./state.svelte")}</script>`,
    },
    owners: { src: "tsconfig.app.json" },
  },
  "$lib before SvelteKit has generated its config": {
    files: {
      "app/package.json": "{}",
      "app/tsconfig.json": json({ extends: "./.svelte-kit/tsconfig.json" }),
      ...modules("app/src/lib/a.ts", "app/src/lib/index.ts", "src/lib/a.ts"),
      "app/src/routes/+page.ts": imports("$lib/a", "$lib"),
    },
    generated: {
      "app/.svelte-kit/tsconfig.json": tsconfig({
        paths: { $lib: ["../src/lib"], "$lib/*": ["../src/lib/*"] },
      }),
    },
  },
};

const PACKAGES: Record<string, Fixture> = {
  "main, and a subpath": workspace({ main: "src/index.ts" }, ["@x/core", "@x/core/src/api"]),
  "exact and wildcard exports": workspace(
    { exports: { ".": "./src/index.ts", "./users": "./src/api.ts", "./*": "./src/*.ts" } },
    ["@x/core", "@x/core/users", "@x/core/api"],
  ),
  "conditions that do not apply": workspace(
    { exports: { "./*": { browser: "./web/*.ts", require: "./cjs/*.ts", import: "./src/*.ts" } } },
    ["@x/core/api"],
    {
      files: {
        ...modules("core/web/api.ts", "core/cjs/api.ts"),
        "app/old.cts": imports("@x/core/api"),
      },
      otherwise: { "core/web/api.ts": ["app/main.ts", "app/old.cts"] },
    },
  ),
  "types before import, and after it": workspace(
    {
      exports: {
        "./a/*": { types: "./one/*.d.ts", import: "./src/*.ts" },
        "./b/*": { import: "./src/*.ts", types: "./one/*.d.ts" },
      },
    },
    ["@x/core/a/api", "@x/core/b/api"],
    { files: modules("core/one/api.d.ts") },
  ),
  "custom conditions, and node": workspace(
    {
      exports: {
        "./*": { worker: "./web/*.ts", node: { dev: "./dev/*.ts" }, default: "./src/*.ts" },
      },
    },
    ["@x/core/api"],
    {
      files: {
        "app/tsconfig.json": tsconfig({ module: "nodenext", customConditions: ["dev"] }),
        ...modules("core/web/api.ts", "core/dev/api.ts"),
      },
      otherwise: { "core/web/api.ts": ["app/main.ts"], "core/src/api.ts": ["app/main.ts"] },
    },
  ),
  "#imports": {
    files: {
      "package.json": json({
        type: "module",
        imports: { "#lib/*": "./lib/*.js", "#db": { browser: "./web.js", default: "./db.js" } },
      }),
      ...modules("db.js", "web.js", "lib/a.js"),
      "main.js": imports("#lib/a", "#db"),
    },
    otherwise: { "web.js": ["main.js"] },
  },
  typesVersions: workspace(
    {
      typesVersions: {
        "<4.0": { "*": ["old/*"] },
        "*": { users: ["src/index.ts"], "*": ["next/*"] },
      },
    },
    ["@x/core/users", "@x/core/api"],
    { files: modules("core/old/api.ts", "core/next/api.ts") },
  ),
  "a hand-written lib beside an unrelated src": {
    files: {
      "core/package.json": json({ name: "core", main: "lib/index.js" }),
      ...modules("core/lib/index.js", "core/lib/index.d.ts", "core/src/index.js"),
      "app/main.ts": imports("core", "core/lib/index.js"),
    },
    links: { "node_modules/core": "core" },
  },
  "a version that the root overrides": workspace({ version: "0.0.0" }, ["@x/core/src/api"], {
    files: {
      "package.json": json({ resolutions: { "@x/core": "workspace:*" } }),
      ...dependingOn({ "@x/core": "^1.0.0" }),
    },
  }),
  "an unbuilt outDir": workspace(
    { main: "gen/index.js", types: "gen/index.d.ts", imports: { "#api": "./gen/api.js" } },
    ["@x/core", "@x/core/gen/api", "../core/gen/api.js"],
    { files: { ...compiledTo("gen"), "core/src/inner.ts": imports("#api") } },
  ),
  "exports into an unbuilt outDir, and into a folder of it": workspace(
    {
      exports: {
        ".": { require: "./dist/cjs/index.js", import: "./dist/index.js" },
        "./*": "./dist/*.js",
      },
    },
    ["@x/core", "@x/core/api"],
    {
      files: { ...compiledTo("dist"), "app/old.cts": imports("@x/core") },
      builds: { "core/dist/cjs": "core/src" },
    },
  ),
  "a wildcard export into dist, with no outDir": workspace(
    { exports: { "./*": { types: "./dist/*.d.ts" } } },
    ["@x/core/api"],
    { builds: { "core/dist": "core/src" } },
  ),
  "a subpath into dist, with no outDir": workspace({}, ["@x/core/dist/api"], {
    builds: { "core/dist": "core/src" },
    guessed: ["core/src/api.ts"],
  }),
  "bundled entry points": workspace(
    { exports: { ".": { import: { types: "./dist/core.d.mts" } }, "./users": "./lib/api.js" } },
    ["@x/core", "@x/core/users"],
    {
      bundles: {
        "core/dist/core.d.mts": "core/src/index.ts",
        "core/lib/api.js": "core/src/api.ts",
      },
    },
  ),
  "a bundled main": workspace(
    { main: "dist/cjs/index.js", types: "dist/types/index.d.ts" },
    ["@x/core"],
    { bundles: { "core/dist/types/index.d.ts": "core/src/index.ts" } },
  ),
  "two packages of one name": workspace({}, ["@x/core/src/api"], {
    files: {
      "demo/core/package.json": json({ name: "@x/core" }),
      ...modules("demo/core/src/api.ts"),
      "demo/app/main.ts": imports("@x/core/src/api"),
    },
    links: { "node_modules/@x/core": "core", "demo/node_modules/@x/core": "demo/core" },
  }),
  "two packages of one name, of which the farther is linked": workspace({}, ["@x/core/src/api"], {
    files: {
      "app/fake/package.json": json({ name: "@x/core" }),
      ...modules("app/fake/src/api.ts"),
    },
    needsLinks: true,
  }),
  "a dependency on a folder, under another name": workspace({}, ["kernel/src/api"], {
    files: dependingOn({ kernel: "file:../core" }),
    links: { "app/node_modules/kernel": "core" },
  }),
  "a registry version that is not installed": workspace({ version: "2.0.0" }, ["@x/core/src/api"], {
    files: dependingOn({ "@x/core": "^1.0.0" }),
    generated: modules("app/node_modules/@x/core/src/api.d.ts"),
    links: {},
    foreign: ["@x/core/src/api"],
  }),
  "a registry version that is installed": workspace({ version: "1.2.0" }, ["@x/core/src/api"], {
    files: dependingOn({ "@x/core": "1.1.0" }),
    ignored: modules("app/node_modules/@x/core/src/api.d.ts"),
    foreign: ["@x/core/src/api"],
  }),
  "a package that imports itself while a copy is installed": {
    files: {
      "package.json": json({ name: "ms", exports: { "./*": "./src/*.ts" } }),
      ...modules("src/a.ts"),
      "test/main.ts": imports("ms/a"),
    },
    ignored: modules("node_modules/ms/a.d.ts"),
  },
};

export const FIXTURES = { ...TSCONFIGS, ...OWNERSHIP, ...FILE_NAMES, ...PACKAGES };
