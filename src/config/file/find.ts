import { closeSync, openSync, statSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import type { LoaderSync } from "cosmiconfig";
import { createExplorer } from "./explorer.js";

const EXTENSIONS = ["ts", "mts", "cts", "js", "mjs", "cjs", "json", "yaml", "yml", "jsonc"];

/** In one folder, the first of these wins. package.json comes after them. */
export const CONFIG_NAMES = [
  ...EXTENSIONS.map((extension) => `repomend.config.${extension}`),
  ".repomendrc",
  ...EXTENSIONS.map((extension) => `.repomendrc.${extension}`),
];

/**
 * Finds the nearest config from `folder` up to `stopAt`, without running it. cosmiconfig is given one
 * folder at a time: after its own `stopDir` it goes on to ~/.config, and throws if that is unusable.
 */
export async function findConfigFile(folder: string, stopAt: string): Promise<string | undefined> {
  const file = await searchFolder(folder);
  if (file || folder === stopAt || dirname(folder) === folder) return file;
  return findConfigFile(dirname(folder), stopAt);
}

async function searchFolder(folder: string): Promise<string | undefined> {
  // cosmiconfig reads whatever has the name, and would never finish reading a pipe or a device.
  const name = [...CONFIG_NAMES, "package.json"].find((each) => isFile(join(folder, each)));
  if (name === undefined) return undefined;
  const file = join(folder, name);
  const isManifest = name === "package.json";
  try {
    closeSync(openSync(file, "r"));
  } catch (error) {
    // cosmiconfig would skip an unreadable config in silence. Loading it reports the error.
    if (isManifest) throw error;
    return file;
  }
  const explorer = await createExplorer(file, ({ cosmiconfigSync }) =>
    cosmiconfigSync("repomend", {
      searchPlaces: [name],
      // An empty config is still the config, but an empty package.json holds none.
      ignoreEmptySearchPlaces: isManifest,
      loaders: { [extname(name) || "noExt"]: detectConfig },
    }),
  );
  return explorer.search(folder)?.filepath;
}

/** Replaces the default loaders, which would run a script and throw on a broken package.json. */
const detectConfig: LoaderSync = (path, text) =>
  basename(path) !== "package.json" || hasConfigKey(text) ? { repomend: true } : {};

function hasConfigKey(manifest: string): boolean {
  try {
    return Object.hasOwn(JSON.parse(manifest.trimStart()) as object, "repomend");
  } catch {
    // If the key seems to be there, loading the file reports the syntax error.
    return /"repomend"\s*:\s*\{/.test(manifest);
  }
}

export function listConfigsBeside(file: string): string[] {
  const paths = CONFIG_NAMES.map((name) => join(dirname(file), name));
  return paths.filter((path) => path !== file && isFile(path));
}

export function findMisnamedConfig(folder: string): [name: string, rightName: string] | undefined {
  for (const extension of EXTENSIONS) {
    for (const stem of ["repomend", ".repomend", ".repomend.config", "repomendrc"]) {
      const name = `${stem}.${extension}`;
      if (isFile(join(folder, name))) return [name, `repomend.config.${extension}`];
    }
  }
  return undefined;
}

export function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}
