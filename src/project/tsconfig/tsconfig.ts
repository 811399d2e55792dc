import { isAbsolute } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { folderOf, inFolder, pathUnder } from "../../base/paths.js";
import { joinPath } from "../../base/relative-paths.js";
import { fieldOf, membersOf, findStringValues, type JsonNode } from "../../syntax/json.js";
import { createAliasTable, type AliasTable } from "../resolve/alias-table.js";

/** A tsconfig or jsconfig, with all that it inherits. Paths are from the root. */
export interface Tsconfig {
  readonly path: string;
  readonly baseUrl: string | undefined;
  /** Its `paths`, and then its `baseUrl` as the alias `*`. */
  readonly aliasTables: readonly AliasTable[];
  readonly rootDirs: readonly string[];
  readonly rootDir: string | undefined;
  readonly outDirs: readonly string[];
  readonly moduleSuffixes: readonly string[];
  readonly customConditions: readonly string[];
  /** True under `node16`, `nodenext` and the like. */
  readonly followsNode: boolean;
  readonly references: readonly ConfigFile[];
  /** `default` if it has neither `files` nor `include`, and `none` if they are empty. */
  readonly inputs: "listed" | "default" | "none";
  includes(path: string): boolean;
}

export interface ConfigFile {
  readonly path: string;
  readonly json: JsonNode;
}

/** A config of the `extends` chain, or its `compilerOptions`. */
type Layer = Pick<ConfigFile, "path"> & Partial<ConfigFile>;

export type ConfigFinder = (from: string, specifier: string) => ConfigFile | undefined;

/** Each config is read with all that it extends, so a chain takes quadratic time. */
const MAX_EXTENDED = 100;

/** Returns the strings in a value. TypeScript takes a backslash for a slash on every system. */
function stringsIn(json: JsonNode | undefined): string[] {
  return findStringValues(json).map((value) => value.replaceAll("\\", "/"));
}

/** Returns a config and all that it extends. Where two set an option, the earlier one wins. */
function followExtends(config: ConfigFile, findConfig: ConfigFinder): ConfigFile[] {
  const chain = new Map<string, ConfigFile>();
  const pending = [config];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { path, json } = next;
    if (chain.has(path)) continue;
    if (chain.size > MAX_EXTENDED) {
      const message = `${config.path} extends more than ${MAX_EXTENDED} other configs`;
      throw new RepomendError("config", message, { hint: "Shorten its chain of extends." });
    }
    chain.set(path, next);
    for (const specifier of stringsIn(fieldOf(json, "extends"))) {
      const base = findConfig(path, specifier);
      if (base) pending.push(base);
    }
  }
  return [...chain.values()];
}

export function readTsconfig(config: ConfigFile, findConfig: ConfigFinder, root: string): Tsconfig {
  const folder = folderOf(config.path);
  const chain = followExtends(config, findConfig);
  const options = chain.map(({ path, json }) => ({ path, json: fieldOf(json, "compilerOptions") }));
  const findDefining = (layers: readonly Layer[], name: string): Layer | undefined =>
    layers.find(({ json }) => fieldOf(json, name));
  const toPath = (base: string, value: string): string =>
    value.startsWith("${configDir}")
      ? joinPath(folder, `./${value.slice("${configDir}".length)}`)
      : ((isAbsolute(value) ? pathUnder(root, value) : undefined) ?? joinPath(base, value));
  const readPaths = (layers: readonly Layer[], name: string): string[] | undefined => {
    const layer = findDefining(layers, name);
    const values = stringsIn(fieldOf(layer?.json, name));
    return layer && values.map((value) => toPath(folderOf(layer.path), value));
  };
  const readOption = (name: string): string[] =>
    stringsIn(fieldOf(findDefining(options, name)?.json, name));

  const baseUrl = readPaths(options, "baseUrl")?.[0];
  const withPaths = findDefining(options, "paths");
  const pathsBase = baseUrl ?? folderOf(withPaths?.path ?? "");
  const aliases = membersOf(fieldOf(withPaths?.json, "paths")).map(({ key, value }) => ({
    key: key.value,
    targets: stringsIn(value).map((target) => toPath(pathsBase, target)),
  }));
  const anyFile = baseUrl === undefined ? [] : [{ key: "*", targets: [inFolder(baseUrl, "*")] }];
  const [moduleMode = ""] = [...readOption("moduleResolution"), ...readOption("module")];

  const [files, include] = [readPaths(chain, "files"), readPaths(chain, "include")];
  const listedFiles = new Set(files);
  const included = (include ?? (files ? [] : [folder])).map(globToRegex);
  const excluded = (readPaths(chain, "exclude") ?? []).map(globToRegex);
  const isEmpty = listedFiles.size + included.length === 0;
  return {
    path: config.path,
    baseUrl,
    aliasTables: [createAliasTable(aliases), { ...createAliasTable(anyFile), isImplicit: true }],
    rootDirs: readPaths(options, "rootDirs") ?? [],
    rootDir: readPaths(options, "rootDir")?.[0],
    outDirs: ["outDir", "declarationDir"].flatMap((name) => readPaths(options, name) ?? []),
    moduleSuffixes: readOption("moduleSuffixes"),
    customConditions: readOption("customConditions"),
    followsNode: /^node(?:1[6-9]|[2-9]\d|next)/i.test(moduleMode),
    references: stringsIn(fieldOf(config.json, "references")).flatMap(
      (reference) => findConfig(config.path, reference) ?? [],
    ),
    inputs: isEmpty ? "none" : (files ?? include) ? "listed" : "default",
    includes: (file) =>
      listedFiles.has(file) ||
      (included.some((glob) => glob.test(file)) && !excluded.some((glob) => glob.test(file))),
  };
}

const WILDCARDS: Readonly<Record<string, string>> = {
  "**/": "(?:[^/]*/)*",
  "*": "[^/]*",
  "?": "[^/]",
};

/** V8 limits the size of a regex, and no path is longer than this. */
const MAX_GLOB_LENGTH = 4096;
const MATCHES_NOTHING = /(?!)/;

/** TypeScript's globs have only these wildcards, and a folder stands for all that it holds. */
function globToRegex(glob: string): RegExp {
  if (glob.length > MAX_GLOB_LENGTH) return MATCHES_NOTHING;
  const source = glob
    .replace(/(?:\*\*\/)+/g, "**/")
    .replace(/\*\*\/|[*?.+^$()[\]{}|\\]/g, (mark) => WILDCARDS[mark] ?? `\\${mark}`);
  return new RegExp(glob === "" ? "" : `^${source}(?:/|$)`);
}
