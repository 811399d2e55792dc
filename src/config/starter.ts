import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { ownPackageFolder } from "../base/install/own-package.js";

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

/** The comment lines that open a new YAML config in `dir`. */
export function starterHeader(dir: string): string {
  return `# yaml-language-server: $schema=${schemaAddress(dir)}\n# Rules for repomend. They run in order, and paths in them start at this folder.\n`;
}

/** A config to commit as it is: its one live rule edits nothing. */
export function starterConfig(dir: string): string {
  return starterHeader(dir) + RULES;
}

function schemaAddress(dir: string): string {
  const schema = join(installedAbove(dir) ?? ownPackageFolder(), "schema.json");
  const path = relative(dir, schema);
  if (isAbsolute(path)) return pathToFileURL(schema).href;
  // Editors read the address up to the first space.
  const address = path.replaceAll(sep, "/").replace(/[\s%#?]/g, encodeURIComponent);
  return address.startsWith("../") ? address : `./${address}`;
}

/** By its link and not its real path, which under pnpm holds the version. */
function installedAbove(folder: string): string | undefined {
  const installed = join(folder, "node_modules", "repomend");
  if (existsSync(installed)) return installed;
  return dirname(folder) === folder ? undefined : installedAbove(dirname(folder));
}
