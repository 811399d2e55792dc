import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it, vi } from "vitest";
import {
  type Files,
  type Folder,
  gitRepo,
  plainFolder,
  PROJECT,
  withRules,
} from "../support/repo.js";
import { npm, OUTSIDE_THE_CHECKOUT, packCopy, sharedFolder, succeed } from "./support.js";

// The first install downloads every dependency.
vi.setConfig({ testTimeout: 900_000 });

const shared = sharedFolder();
let tarball: string;
let withYarn: Record<string, string>;
let withoutYarn: Record<string, string>;

beforeAll(() => {
  ({ tarball } = packCopy(shared));
  writeFileSync(join(shared, "package.json"), "{}");
  npm(shared, "install", "--prefer-offline", "@yarnpkg/cli-dist@4.18.1");
  const certificates = npm(shared, "config", "get", "cafile");
  withYarn = {
    PATH: `${join(shared, "node_modules/.bin")}:${OUTSIDE_THE_CHECKOUT.PATH}`,
    YARN_NPM_REGISTRY_SERVER: npm(shared, "config", "get", "registry").replace(/\/$/, ""),
    ...(certificates !== "null" && { YARN_HTTPS_CA_FILE_PATH: certificates }),
    YARN_GLOBAL_FOLDER: join(shared, "yarn"),
    YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
    YARN_ENABLE_HARDENED_MODE: "false",
    YARN_ENABLE_TELEMETRY: "false",
  };
  // A git client that was not started from a terminal.
  const programs = join(shared, "programs");
  const link = 'mkdir "$0"; for name; do ln -s "$(command -v "$name")" "$0"; done';
  execFileSync("sh", ["-c", link, programs, "git", "node", "sh", "basename", "dirname"]);
  withoutYarn = { PATH: programs };
}, 300_000);

const yarn = (repo: Folder, args: string, cwd = ".") =>
  succeed(repo, ["yarn", ...args.split(" ")], { env: withYarn, cwd });

const versionOf = (name: string) =>
  JSON.parse(readFileSync(join(PROJECT, "node_modules", name, "package.json"), "utf8")).version;

/** A package.json that depends on repomend, and on these packages of the registry. */
const manifest = (fields: object, names: string[] = [], others: object = {}) =>
  JSON.stringify({
    ...fields,
    devDependencies: {
      repomend: `file:${tarball}`,
      ...Object.fromEntries(names.map((name) => [name, versionOf(name)])),
      ...others,
    },
  });

function yarnProject(files: Files) {
  const repo = gitRepo({ ".gitignore": ".yarn\n.pnp.*\n", "yarn.lock": "", ...files });
  yarn(repo, "install");
  expect([repo.exists(".pnp.cjs"), repo.exists("node_modules")]).toEqual([true, false]);
  return repo.commitAll();
}

/** Commits one file through the hook, and gives what the commit holds for it. */
function committed(repo: Folder, path: string, text: string, env = withoutYarn) {
  repo.write({ [path]: text }).git("add", path);
  expect(succeed(repo, ["git", "commit", "-qm", "change"], { env })).not.toMatch(/warning/i);
  return repo.git("show", `HEAD:${path}`);
}

const SIZE_RULE = { id: "size", code: "size($A)", replace: "$A.length" };

const EVERY_KIND = `import { defineConfig } from "repomend";
import { id } from "shared-rules/names";

export default defineConfig({
  extends: "shared-rules",
  exclude: ["package.json", "yarn.lock", "*.tgz"],
  rules: [
    { id, regex: /(\\d+)px/, replace: (_, px: string) => Number(px) / 16 + "rem" },
    { id: "map", map: "names.csv" },
    { id: "code", code: "size($A)", replace: "$A.length" },
    { id: "python", code: "old($A)", replace: "new($A)", language: "python" },
    { id: "go", code: "Old()", replace: "New()", language: "go" },
    { id: "symbol", symbol: "before", in: "lib.ts", replace: "after" },
    { id: "transform", transform: (file) => file.getClass("Old")?.remove(), containing: "class" },
    { id: "pipe", pipe: ["prettier", "--parser", "css"], include: "*.css" },
    { id: "rename", rename: "_", replace: "-" },
    { id: "move", move: "a-b.ts", to: "src/" },
    { id: "copy", copy: "a.py", to: "copy.py", once: true },
    { id: "delete", delete: "*.orig" },
  ],
});
`;

/** A packed package, which Yarn keeps in an archive as it does one from the registry. */
function sharedRules() {
  const folder = plainFolder({
    "package.json": JSON.stringify({
      name: "shared-rules",
      version: "1.0.0",
      exports: {
        ".": "./rules.yaml",
        "./names": { import: "./names.mjs" },
        "./tsconfig.json": "./tsconfig.json",
      },
    }),
    "names.mjs": 'export { id } from "./id.mjs";',
    "id.mjs": 'export const id = "rem";',
    "rules.yaml": "rules: [{ id: text, text: oldFn, replace: newFn }]",
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["${configDir}/*"] } } }',
  });
  return `file:${folder.path(npm(folder.root, "pack", "--silent"))}`;
}

it("runs every kind of rule, from the command and from the hook", () => {
  const packages = ["@ast-grep/lang-go", "@ast-grep/lang-python", "prettier"];
  const repo = yarnProject({
    "package.json": manifest({ type: "module" }, packages, { "shared-rules": sharedRules() }),
    "repomend.config.ts": EVERY_KIND,
    "tsconfig.json": '{ "extends": "shared-rules/tsconfig.json" }',
    "names.csv": "cat,dog\n",
    "lib.ts": "export const before = 1;\nclass Old {}\n",
    "a_b.ts": 'import { before } from "./lib.js";\noldFn("32px cat", size(before ?? []));\n',
    "main.ts": 'import "@/a_b.js";\n',
    "a.py": "old(1)\n",
    "a.go": "package a\n\nvar x = Old()\n",
    "a.css": "a{color:red}",
    "x.orig": "",
    "a.md": '[a](a_b.ts) <img src="a_b.ts">',
  });
  const env = { ...withYarn, REPOMEND_THREADS: "2" };
  succeed(repo, ["yarn", "repomend", "apply", "--once"], { env });
  expect(["src/a-b.ts", "lib.ts", "main.ts", "a.py", "a.go", "a.css"].map(repo.read)).toEqual([
    'import { after } from "../lib.js";\nnewFn("2rem dog", (after ?? []).length);\n',
    "export const after = 1;\n",
    'import "@/src/a-b.js";\n',
    "new(1)\n",
    "package a\n\nvar x = New()\n",
    "a {\n  color: red;\n}\n",
  ]);
  expect(repo.read("a.md")).toBe('[a](src/a-b.ts) <img src="src/a-b.ts">');
  expect([repo.exists("copy.py"), repo.exists("x.orig")]).toEqual([true, false]);
  expect(yarn(repo, "repomend exec a.css -- prettier")).toBe("a {\n  color: red;\n}\n");

  repo.write({ "undo.js": 'import { undo } from "repomend"; console.log((await undo()).kind);' });
  expect(yarn(repo, "node undo.js")).toBe("undone\n");
  expect(repo.git("status", "--short")).toBe("?? undo.js\n");
  yarn(repo, "repomend apply");
  repo.commitAll();

  expect(yarn(repo, "repomend hook install")).not.toContain("warning");
  expect(committed(repo, "b.js", "oldFn(size(a || b));\n")).toBe("newFn((a || b).length);\n");
  expect(committed(repo, "b.css", "b{top:0}")).toBe("b {\n  top: 0;\n}\n");
});

it("says that a hook of repomend 0.1.0 cannot find it, and rewrites that hook", () => {
  const repo = yarnProject({ "package.json": manifest({}), ...withRules(SIZE_RULE) });
  yarn(repo, "repomend hook install");
  const old = readFileSync(join(PROJECT, "test/hook/pre-commit-0.1.0.txt"));
  repo.write({ ".git/hooks/pre-commit": old, ".git/repomend-bin": yarn(repo, "bin repomend") });
  expect(repo.spawn("yarn", ["repomend", "hook", "status"], { env: withYarn })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("cannot find it under Yarn Plug'n'Play"),
  });
  yarn(repo, "repomend hook install");
  expect(yarn(repo, "repomend hook status")).toContain("A commit runs");

  // A commit made by a script of the project, and one in a working tree with no install.
  repo.write({ "a.js": "size(a);\n" }).git("add", "a.js");
  yarn(repo, "exec git commit -qm change");
  expect(repo.git("show", "HEAD:a.js")).toBe("a.length;\n");
  const linked = plainFolder();
  repo.git("worktree", "add", "-q", linked.root);
  expect(committed(linked, "b.js", "size(b);\n")).toBe("b.length;\n");
});

it("gives each clone of a workspace a husky hook", () => {
  const repo = yarnProject({
    "package.json": manifest({ private: true, workspaces: ["packages/*"] }, ["husky"]),
    "packages/my web/package.json": '{ "name": "web" }',
  });
  const web = "packages/my web";
  expect(yarn(repo, "run -T repomend init --husky", web)).toContain(
    "Added husky to the postinstall script of ../../package.json.",
  );
  repo.write({ [`${web}/repomend.config.yaml`]: JSON.stringify({ rules: [SIZE_RULE] }) });
  expect(committed(repo.commitAll(), `${web}/a.js`, "size(a);\n")).toBe("a.length;\n");

  const clone = plainFolder();
  clone.git("clone", "-q", repo.root, ".");
  yarn(clone, "install");
  expect(committed(clone, `${web}/b.js`, "size(b);\n")).toBe("b.length;\n");
  expect(yarn(clone, "run -T repomend hook status", web)).toContain("A commit runs");

  rmSync(clone.path(".pnp.cjs"));
  expect(
    clone.spawn("git", ["commit", "--allow-empty", "-m", "x"], { env: withoutYarn }),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Install this project's dependencies"),
  });
});

it("gives a published package no postinstall script, and says what a clone must run", () => {
  const repo = yarnProject({
    "package.json": '{ "private": true, "workspaces": ["web"] }',
    "web/package.json": manifest({ name: "web" }, ["husky"]),
    "web/repomend.config.json": JSON.stringify({ rules: [SIZE_RULE] }),
  });
  const [, command] = /Each clone must run `(.*?)`/.exec(
    yarn(repo, "repomend hook install --husky", "web"),
  );
  expect(repo.git("status", "--short")).toBe("?? web/.husky/\n");
  repo.commitAll().git("config", "--unset", "core.hooksPath");
  succeed(repo, ["sh", "-c", command], { env: withYarn });
  expect(committed(repo, "web/a.js", "size(a);\n")).toBe("a.length;\n");
});

it("follows templates with the project's own compilers", () => {
  const files = (name: string) => ({
    "user.ts": `export interface User { ${name}: string }`,
    "A.vue": `<script setup lang="ts">import type { User } from "./user"; let u: User;</script><template>{{ u.${name} }}</template>`,
    "B.svelte": `<script lang="ts">import type { User } from "./user"; let u: User;</script>{u.${name}}`,
    "c.ts": `import { Component } from "@angular/core"; import type { User } from "./user";
      @Component({ template: "{{ u.${name} }}" }) export class C { u!: User; }`,
  });
  const compilers = ["@angular/compiler", "@vue/compiler-dom", "svelte"];
  const repo = yarnProject({ "package.json": manifest({}, compilers), ...files("name") });
  expect(yarn(repo, "repomend symbol user.ts User.name title --write")).not.toContain("notice");
  for (const [path, text] of Object.entries(files("title"))) expect(repo.read(path)).toBe(text);
});
