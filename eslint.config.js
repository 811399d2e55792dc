import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import { noFolderCycles } from "./scripts/lint-folder-cycles.js";

/** Data flows one way: each folder of src/ may import only those listed for it. */
const FILES = ["base", "text", "git", "files"];
const PROJECT = [...FILES, "syntax", "project"];
const MAY_IMPORT = {
  base: [],
  text: ["base"],
  git: ["base", "text"],
  files: FILES,
  syntax: ["base", "text"],
  project: PROJECT,
  imports: PROJECT,
  journal: FILES,
  exec: FILES,
  rules: [...PROJECT, "exec"],
  config: [...PROJECT, "rules"],
  plan: [...PROJECT, "imports", "rules", "config", "journal"],
  report: [...FILES, "plan"],
  apply: [...PROJECT, "imports", "plan", "journal"],
  hook: [...PROJECT, "config", "exec"],
};

const LAYERS = Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
  target: `src/${folder}`,
  from: [...Object.keys(MAY_IMPORT), "cli"]
    .filter((other) => other !== folder && !allowed.includes(other))
    .map((other) => `src/${other}`),
}));
const PLANNER = "src/plan/**/!(make-plan).ts";
const PLANNER_USES_SOURCES = {
  target: PLANNER,
  from: ["src/git", "src/journal", "src/files/disk", "src/base/system"],
  message: "The planner reaches the disk and git only through a source.",
};

const WRITES =
  /^(write|append|rename|unlink|rm|mkdir|mkdtemp|copyFile|cp|link|symlink|f?chmod|f?chown|f?truncate)/;
const noWrites = ["node:fs", "node:fs/promises"].map((name) => ({
  group: [name],
  importNamePattern: WRITES.source,
  message: "Only apply/ changes users' files.",
}));
const noProcesses = {
  group: ["node:child_process", "simple-git"],
  allowTypeImports: true,
  message: "Only git/ runs git, and only exec/ other commands.",
};
const restrict = (files, ...patterns) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

export default defineConfig(
  { ignores: ["dist", "fixtures", "bench/.work"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: {
      globals: Object.fromEntries(
        ["process", "console", "Buffer", "URL", "performance"].map((name) => [name, "readonly"]),
      ),
    },
  },
  {
    files: ["bin/*.js"],
    languageOptions: { sourceType: "commonjs", globals: { __dirname: "readonly" } },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: {
      "import-x": importX,
      local: { rules: { "no-folder-cycles": noFolderCycles(`${import.meta.dirname}/src`) } },
    },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
    },
    rules: {
      "local/no-folder-cycles": "error",
      "import-x/no-duplicates": ["error", { "prefer-inline": true }],
      "import-x/order": ["error", { alphabetize: { order: "asc" } }],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": [
        "error",
        {
          zones: [...LAYERS, PLANNER_USES_SOURCES],
        },
      ],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
      "no-console": "error",
    },
  },
  restrict(["src/**"], ...noWrites, noProcesses),
  restrict(
    [PLANNER],
    { group: ["node:fs", "node:fs/*"], message: PLANNER_USES_SOURCES.message },
    noProcesses,
  ),
  // The journal, and the hook's own files, are not users' source.
  restrict(
    [
      "src/apply/**",
      "src/journal/**",
      "src/hook/disk/file-system.ts",
      "src/files/disk/file-bytes.ts",
    ],
    noProcesses,
  ),
  restrict(
    ["src/git/run.ts", "src/exec/**", "src/hook/husky/setup.ts", "src/base/system/processes.ts"],
    ...noWrites,
  ),
);
