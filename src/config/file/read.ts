import { readFileSync } from "node:fs";
import { basename, extname, relative } from "node:path";
import type { Loader } from "cosmiconfig";
import { messageOf, RepomendError } from "../../base/errors.js";
import { decodeConfigText } from "../../files/encodings/config-text.js";
import { isObject } from "../../rules/contract/keys.js";
import type { ConfigFiles } from "./config-files.js";
import { createExplorer } from "./explorer.js";
import { parseJson, parseJsonOrYaml, parseYaml } from "./parse.js";

const SCRIPT_EXTENSIONS = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"];

/** Loads the value that a config file holds. Messages name files relative to `cwd`. */
export async function readConfigFile(
  file: string,
  cwd: string,
  files: ConfigFiles,
): Promise<unknown> {
  // The value of this file, and of each one that cosmiconfig's `$import` key brings in, by name.
  const values = new Map<string, unknown>();
  const load: Loader = async (path) => {
    const name = relative(cwd, path);
    const value = await loadFile(path, name, files);
    values.set(name, value);
    return value;
  };
  const explorer = await createExplorer(file, ({ cosmiconfig, defaultLoaders }) => {
    const extensions = [...Object.keys(defaultLoaders), "default"];
    const loaders = Object.fromEntries(extensions.map((extension) => [extension, load]));
    return cosmiconfig("repomend", { loaders, mergeImportArrays: false });
  });
  try {
    const config: unknown = (await explorer.load(file))?.config ?? {};
    files.paths.add(file);
    if (values.size > 1 && isObject(config))
      files.notices.push(...findDroppedRules(values, config));
    return config;
  } catch (cause) {
    if (cause instanceof RepomendError) throw cause;
    const message = messageOf(cause).replace(/\nRequire stack:[^]*/, "");
    const lines = message.split("\n").map((line) => line.trim());
    throw new RepomendError("config", `${relative(cwd, file)} did not load`, {
      details: lines.filter(Boolean).slice(0, 5),
      hint: /defineConfig is not defined|_repomend\.default/.test(messageOf(cause))
        ? 'Start it with: import { defineConfig } from "repomend";'
        : "Fix the file, then run this again.",
      cause,
    });
  }
}

/** Takes the place of each of cosmiconfig's default loaders. */
async function loadFile(path: string, name: string, files: ConfigFiles): Promise<unknown> {
  const extension = extname(path);
  // The defaults for scripts need the typescript package, write a file beside a TS config, keep an
  // ES module for the life of the process, and do not tell which files a script loads.
  if (SCRIPT_EXTENSIONS.includes(extension)) return files.importDefault(path);
  files.paths.add(path);
  // cosmiconfig passes a loader the file decoded as UTF-8, but one saved on Windows may be UTF-16.
  const text = decodeConfigText(readFileSync(path), name).text.replace(/\r\n?/g, "\n");
  // The default for JSON refuses comments, and says nothing of a repeated key.
  if (extension === ".json" || extension === ".jsonc") return parseJson(text, name, files.notices);
  // The default for YAML lets aliases expand without limit, and reads 2031-01-31 as a Date.
  if (extension === ".yaml" || extension === ".yml") return parseYaml(text, name);
  // The default for a name with no extension reads only YAML, and other extensions have none.
  return parseJsonOrYaml(text, name, files.notices);
}

/** `$import` keeps only the last file's value for a key, where `extends` would add the rules up. */
function findDroppedRules(values: Map<string, unknown>, merged: Record<string, unknown>): string[] {
  const { isDeepStrictEqual } = process.getBuiltinModule("node:util");
  const advice = "To add them up, use extends in place of $import";
  const notices = [...values].flatMap(([name, value]) => {
    const isManifest = basename(name, extname(name)) === "package" && isObject(value);
    return Object.entries((isManifest ? value.repomend : value) ?? {})
      .filter(([key, list]) => ["rules", "extends"].includes(key) && [list ?? []].flat().length > 0)
      .filter(([key, list]) => !isDeepStrictEqual(list, merged[key]))
      .map(([key]) => `${name}: "${key}" is ignored, as $import keeps only the last. ${advice}`);
  });
  // Imported files load in no fixed order.
  return notices.sort();
}
