import { statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";

const EXTENSIONS = ["ts", "mts", "cts", "js", "mjs", "cjs", "json", "yaml", "yml", "jsonc"];

/** In one folder, the first of these wins. package.json comes after them. */
export const CONFIG_NAMES = [
  ...EXTENSIONS.map((extension) => `repomend.config.${extension}`),
  ".repomendrc",
  ...EXTENSIONS.map((extension) => `.repomendrc.${extension}`),
];

/** The nearest config from `cwd` up to `stopAt`, found without running any of it. */
export async function findConfigFile(cwd: string, stopAt: string): Promise<string | undefined> {
  const named = CONFIG_NAMES.map((name) => join(cwd, name)).find(isFile);
  if (named) return named;
  const manifest = join(cwd, "package.json");
  if (isFile(manifest) && holdsConfig(await readFile(manifest, "utf8"))) return manifest;
  return cwd === stopAt || dirname(cwd) === cwd ? undefined : findConfigFile(dirname(cwd), stopAt);
}

/** The other files in a config's folder that the search would have taken. */
export function configsBeside(file: string): string[] {
  return CONFIG_NAMES.map((name) => join(dirname(file), name)).filter(
    (other) => other !== file && isFile(other),
  );
}

/** A file in this folder that was probably meant as the config, and the name that it needs. */
export function misnamedConfig(folder: string): [name: string, right: string] | undefined {
  for (const extension of EXTENSIONS) {
    const name = ["repomend", ".repomend", ".repomend.config", "repomendrc"]
      .map((stem) => `${stem}.${extension}`)
      .find((one) => isFile(join(folder, one)));
    if (name) return [name, `repomend.config.${extension}`];
  }
  return undefined;
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}

function holdsConfig(manifest: string): boolean {
  if (!manifest.includes('"repomend"')) return false;
  try {
    return Object.hasOwn(JSON.parse(manifest.trimStart()) as object, "repomend");
  } catch {
    // Loading it reports the syntax error.
    return /"repomend"\s*:\s*\{/.test(manifest);
  }
}
