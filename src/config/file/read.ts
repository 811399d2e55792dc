import { readFileSync } from "node:fs";
import { relative } from "node:path";
import type { Loader } from "cosmiconfig";
import { messageOf, RepomendError } from "../../base/errors.js";
import { decodeConfigText } from "../../files/encodings/config-text.js";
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
  const explorer = await createExplorer(file, ({ cosmiconfig }) =>
    // A list in a config replaces the same list in a file that cosmiconfig's `$import` key names.
    cosmiconfig("repomend", { loaders: createLoaders(cwd, files), mergeImportArrays: false }),
  );
  try {
    const result = await explorer.load(file);
    files.paths.add(file);
    return (result?.config as unknown) ?? {};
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

function createLoaders(cwd: string, files: ConfigFiles): Record<string, Loader> {
  // cosmiconfig passes a loader the file decoded as UTF-8, but one saved on Windows may be UTF-16.
  const createTextLoader = (parse: typeof parseJson) => (path: string) => {
    files.paths.add(path);
    const name = relative(cwd, path);
    const { text } = decodeConfigText(readFileSync(path), name);
    return parse(text.replace(/\r\n?/g, "\n"), name, files.notices);
  };
  // The default for JSON refuses comments, and says nothing of a repeated key.
  const json = createTextLoader(parseJson);
  // The default for YAML lets aliases expand without limit, and reads 2031-01-31 as a Date.
  const yaml = createTextLoader(parseYaml);
  // The default for a name with no extension reads only YAML, and other extensions have none.
  const jsonOrYaml = createTextLoader(parseJsonOrYaml);
  // The defaults for scripts need the typescript package, write a file beside a TS config, keep an
  // ES module for the life of the process, and do not tell which files a script loads.
  const script: Loader = (path) => files.importDefault(path);
  return {
    ".json": json,
    ".jsonc": json,
    ".yaml": yaml,
    ".yml": yaml,
    noExt: jsonOrYaml,
    default: jsonOrYaml,
    ...Object.fromEntries(SCRIPT_EXTENSIONS.map((extension) => [extension, script])),
  };
}
