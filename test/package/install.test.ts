import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { gitRepo, plainFolder, PROJECT } from "../support/repo.js";

// npm puts the checkout's own binaries on the PATH, and its settings in the environment.
const env = {
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.startsWith(PROJECT))
    .join(":"),
  npm_config_local_prefix: "",
};

const CONFIG = `import { defineConfig } from "repomend";

export default defineConfig({
  exclude: ["package*.json"],
  rules: [
    { id: "text", text: "oldFn", replace: "newFn" },
    { id: "regex", regex: /(\\d+)px/, replace: (_, px: string) => Number(px) / 16 + "rem" },
    { id: "map", map: "names.csv" },
    { id: "code", code: "size($A)", replace: "$A.length" },
    { id: "symbol", symbol: "before", in: "lib.ts", replace: "after" },
    { id: "transform", transform: (file) => file.getClass("Old")?.remove(), containing: "class" },
    { id: "pipe", pipe: ["tr", "a-z", "A-Z"], include: "*.txt" },
    { id: "rename", rename: "_", replace: "-" },
    { id: "move", move: "a-b.ts", to: "src/" },
    { id: "copy", copy: "note.txt", to: "copy.txt" },
    { id: "delete", delete: "*.orig" },
  ],
});
`;

function tarball() {
  const folder = plainFolder();
  execFileSync("npm", ["pack", "--pack-destination", folder.root], {
    cwd: PROJECT,
    env: { ...process.env, HUSKY: "0" },
    stdio: "pipe",
  });
  return [folder.path(readdirSync(folder.root)[0]), "--ignore-scripts"];
}

/** A git dependency builds itself on `prepare`. */
const gitUrl = () => [`git+${pathToFileURL(PROJECT)}`];

it.each([
  ["the tarball", tarball],
  ["a git URL", gitUrl],
])("works when installed from %s", { timeout: 900_000 }, (_, source) => {
  const repo = gitRepo({
    "package.json": '{ "private": true, "type": "module" }',
    ".gitignore": "node_modules",
  });
  const run = (command, ...args) => {
    const result = repo.spawn(command, args, { env });
    expect(result.status, result.stdout + result.stderr).toBe(0);
    return result.stdout;
  };
  run("npm", "install", "--save-dev", "--prefer-offline", ...source());
  expect(repo.exists("node_modules/typescript")).toBe(false);

  run("npx", "--no", "repomend", "init");
  expect(repo.exists(/\$schema=(.*)/.exec(repo.read("repomend.config.yaml"))[1])).toBe(true);
  run("npx", "--no", "repomend", "replace", "oldFn", "newFn", "--save", "fn");
  repo.write({ "hooked.js": "oldFn();\n" }).git("add", "-A");
  run("git", "commit", "-m", "fixed by the hook");
  expect(repo.git("show", "HEAD:hooked.js")).toBe("newFn();\n");

  repo.git("rm", "-q", "repomend.config.yaml");
  repo.write({
    "repomend.config.ts": CONFIG,
    "names.csv": "cat,dog\n",
    "lib.ts": "export const before = 1;\nclass Old {}\n",
    "a_b.ts": 'import { before } from "./lib.js";\noldFn("32px cat", size(before ?? []));\n',
    "note.txt": "quiet\n",
    "x.orig": "",
  });
  repo.commitAll();
  run("npx", "--no", "repomend", "apply", "--once");
  expect(repo.read("src/a-b.ts")).toBe(
    'import { after } from "../lib.js";\nnewFn("2rem dog", (after ?? []).length);\n',
  );
  expect(repo.read("lib.ts")).toBe("export const after = 1;\n");
  expect([repo.read("copy.txt"), repo.exists("x.orig")]).toEqual(["QUIET\n", false]);

  const program = 'import { undo } from "repomend"; console.log((await undo()).kind);';
  expect(run("node", "--input-type=module", "-e", program)).toBe("undone\n");
  expect(repo.git("status", "--short")).toBe("");

  const component = (name: string) => `<script>import { ${name} } from "./lib";</script>{before}`;
  repo.write({ "A.svelte": component("before") }).commitAll();
  const renamed = repo.spawn(
    "npx",
    ["--no", "repomend", "symbol", "lib.ts", "before", "after", "--write"],
    { env },
  );
  expect(renamed.stdout + renamed.stderr).toContain("(svelte is not installed)");
  expect(repo.read("A.svelte")).toBe(component("after as before"));

  repo.write({
    "typed.ts": `import { defineConfig, loadConfig, plan, type Plan } from "repomend";
export const made: Plan = await plan(await loadConfig(), { staged: true });
// @ts-expect-error A move needs its destination.
defineConfig({ rules: [{ id: "a", move: "b" }] });`,
  });
  const types = ["--types", "node", "--typeRoots", join(PROJECT, "node_modules/@types")];
  run(
    "node",
    join(PROJECT, "node_modules/typescript/bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    ...types,
    "typed.ts",
    "repomend.config.ts",
  );
});
