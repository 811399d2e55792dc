import { existsSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { ownPackageFolder } from "../../base/install/own-package.js";
import { foldersUpwards } from "../../base/paths.js";

export const STARTER_NAME = "repomend.config.yaml";

const RULES = String.raw`# Try them with "repomend check", preview their fixes with "repomend diff".

# exclude: ["vendor/**", "package-lock.json"]
rules:
  # With no "replace", a rule is a ban: it changes nothing, and a person must fix it.
  - id: no-conflict-markers
    regex: "^(<{7}|>{7}) .*"
    message: Finish resolving this merge conflict
    examples: # "repomend test" runs these
      - { before: "<<<<<<< HEAD" }
      - { before: "a << b", after: "a << b" }

  # Text, in every casing, and in file names too:
  # - id: allowlist
  #   text: whitelist
  #   replace: allowlist
  #   preserveCase: true
  #   paths: true

  # Code, by its syntax:
  # - id: use-includes
  #   code: $A.indexOf($B) !== -1
  #   replace: $A.includes($B)

  # A declaration and its real references:
  # - id: get-user
  #   symbol: fetchUser
  #   in: src/api.ts
  #   replace: getUser

  # Files, with every import following:
  # - id: kebab-components
  #   move: "src/components/**/*.tsx"
  #   to: "{dir}/{stem|kebab}{ext}"
`;

export function createStarterHeader(dir: string): string {
  return `# yaml-language-server: $schema=${findSchemaUrl(dir)}\n# Rules for repomend. They run in order, and paths in them start at this folder.\n`;
}

/** A config that is safe to commit as it is: its only active rule edits nothing. */
export function createStarterConfig(dir: string): string {
  return createStarterHeader(dir) + RULES;
}

function findSchemaUrl(dir: string): string {
  // Prefer the link in node_modules, because under pnpm the real path changes with each version.
  const links = foldersUpwards(dir).map((folder) => join(folder, "node_modules", "repomend"));
  const schema = join(links.find(existsSync) ?? ownPackageFolder(), "schema.json");
  const path = relative(dir, schema);
  if (isAbsolute(path)) return pathToFileURL(schema).href;
  // Editors read the URL up to the first space.
  const url = path.replaceAll(sep, "/").replace(/[\s%#?]/g, encodeURIComponent);
  return url.startsWith("../") ? url : `./${url}`;
}
