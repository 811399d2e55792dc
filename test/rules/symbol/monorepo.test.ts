import { mkdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { plainFolder } from "../../support/repo.js";
import { expectRename } from "./world.js";

const RULE = "packages/core/src/api.ts fetchUser getUser";
const json = JSON.stringify;
const workspace = (manifest: object, specifier = "@x/core") => ({
  "packages/core/package.json": json({ name: "@x/core", ...manifest }),
  "packages/core/src/api.ts": "export function §() {}",
  "packages/core/src/index.ts": `export * from "./api.js";`,
  "packages/app/main.ts": `import { § } from "${specifier}"; §();`,
});

test("each file resolves aliases by its own tsconfig, whatever that includes", async () => {
  const aliased = { compilerOptions: { paths: { "@/*": ["./src/*"] } }, include: ["src"] };
  const notices = await expectRename(RULE, {
    "packages/core/src/api.ts": "export function §() {}",
    "packages/core/tsconfig.json": json({
      files: [],
      references: [{ path: "./tsconfig.app.json" }],
    }),
    "packages/core/tsconfig.app.json": json(aliased),
    "packages/core/test/a.ts": `import { § } from "@/api";`,
    "packages/web/tsconfig.json": json(aliased),
    "packages/web/src/api.ts": "export function fetchUser() {}",
    "packages/web/src/a.ts": `import { fetchUser } from "@/api";`,
    "base.json": `// shared\n{ "compilerOptions": { "baseUrl": "packages" } }`,
    "tools/jsconfig.json": json({ extends: "../base.json" }),
    "tools/a.js": `import { § } from "core/src/api";`,
  });
  expect(notices).toEqual([]);
});

test.each<[object, string?]>([
  [{}],
  [{ main: "src/index.ts" }],
  [{ main: "dist/cjs/index.js", types: "dist/types/index.d.ts" }],
  [{ exports: { import: { types: "./dist/index.d.mts", default: "./dist/index.mjs" } } }],
  [{ exports: { "./users": "./lib/api.js" } }, "@x/core/users"],
  [{ exports: { "./*": { types: "./dist/*.d.ts" } } }, "@x/core/api"],
  [{}, "@x/core/dist/api"],
])("with nothing installed or built, a package is found by %j", async (manifest, specifier) => {
  expect(await expectRename(RULE, workspace(manifest, specifier))).toEqual([]);
});

test("outDir and #imports lead back to the source", async () => {
  const notices = await expectRename(RULE, {
    ...workspace({ exports: "./gen/api.js", imports: { "#api": "./gen/api.js" } }),
    "packages/core/tsconfig.json": json({ compilerOptions: { outDir: "gen", rootDir: "src" } }),
    "packages/core/src/b.ts": `import { § } from "#api";`,
  });
  expect(notices).toEqual([]);
});

test("a linked package is read through the view, and a library from disk", async () => {
  const disk = plainFolder({
    "packages/core/package.json": json({ name: "@x/core", types: "dist/index.d.ts" }),
    "packages/core/dist/index.d.ts": "export function fetchUser(): void;",
    "packages/core/src/api.ts": "export const stale = 1;",
    "node_modules/box/index.d.ts": "export function box<T>(value: T): { value: T };",
  });
  mkdirSync(disk.path("node_modules/@x"));
  symlinkSync(disk.path("packages/core"), disk.path("node_modules/@x/core"), "junction");
  const files = {
    ...workspace({ types: "dist/index.d.ts" }),
    "packages/app/b.ts": `import { box } from "box"; import * as core from "@x/core"; box(core).value.§();`,
  };
  expect(await expectRename(RULE, files, { root: disk.root })).toEqual([]);
});

test("an installed copy of a package is not its source", async () => {
  const disk = plainFolder({
    "packages/old/node_modules/@x/core/index.d.ts": "export function fetchUser(): void;",
  });
  const files = { ...workspace({}), "packages/old/a.ts": `import { fetchUser } from "@x/core";` };
  expect(await expectRename(RULE, files, { root: disk.root })).toEqual([]);
});

test("SvelteKit's $lib is known before its tsconfig is generated", async () => {
  const notices = await expectRename("app/src/lib/api.ts fetchUser getUser", {
    "app/package.json": "{}",
    "app/tsconfig.json": json({ extends: "./.svelte-kit/tsconfig.json" }),
    "app/src/lib/api.ts": "export function §() {}",
    "app/src/routes/+page.ts": `import { § } from "$lib/api"; §();`,
  });
  expect(notices).toEqual([]);
});

test("a command without an extension is code, and can declare the symbol", async () => {
  await expectRename("lib.js helper assist", {
    "lib.js": "exports.§ = () => {};",
    "bin/run": `#!/usr/bin/env node\nrequire("../lib").§();`,
    "bin/run.ts": "export const helper = 1;",
    "bin/other": `#!/bin/sh\nrequire("../lib").helper();`,
  });
  await expectRename("run helper assist", {
    run: "#!/usr/bin/env bun\nfunction §(): void {} §();",
  });
});
