import { RepomendError } from "../../base/errors.js";
import { folderOf, inFolder } from "../../base/paths.js";
import { joinPath } from "../../base/relative-paths.js";
import {
  fieldOf,
  membersOf,
  parseJson,
  stringField,
  valuesIn,
  type Json,
} from "../../syntax/json.js";
import type { FileIndex } from "../resolve/probe.js";
import { plainOrigin, resolve } from "../resolve/resolve.js";
import { routeTable, type RouteTable } from "../resolve/routes.js";

/** A tsconfig or jsconfig with all that it inherits. Paths are from the root. */
export interface Tsconfig {
  readonly path: string;
  readonly baseUrl: string | undefined;
  readonly aliases: readonly RouteTable[];
  readonly rootDirs: readonly string[];
  readonly rootDir: string | undefined;
  readonly outDirs: readonly string[];
  readonly followsNode: boolean;
  readonly references: readonly string[];
  /** What it extends or references among the view's files, directly or not. */
  readonly needs: readonly string[];
  /** What it extends outside the view. */
  readonly outside: readonly string[];
  includes(path: string): boolean;
}

export interface ConfigTexts {
  /** The package.json and tsconfig files, by path. */
  readonly texts: ReadonlyMap<string, string>;
  /** For a tsconfig, the JSON of what it inherits from outside the view, as if written in it. */
  readonly inherited: ReadonlyMap<string, string>;
}

interface Layer {
  readonly folder: string;
  readonly json: Json | undefined;
}

/** What SvelteKit generates, for a checkout in which it has not run yet. */
const SVELTEKIT = '{"compilerOptions":{"paths":{"$lib":["src/lib"],"$lib/*":["src/lib/*"]}}}';

/** Every config of a chain is read with all that it extends, which takes time in the square of this. */
export const MOST_EXTENDED = 100;

export function tooManyExtended(path: string): RepomendError {
  return new RepomendError("config", `${path} extends more than ${MOST_EXTENDED} other configs`, {
    hint: "Shorten its chain of extends.",
  });
}

const parsedConfigs = new WeakMap<ConfigTexts, Map<string, Json>>();

/** Many configs extend the same few. */
function parseConfig(configs: ConfigTexts, text: string): Json {
  const known = parsedConfigs.get(configs) ?? new Map<string, Json>();
  parsedConfigs.set(configs, known);
  const json = known.get(text) ?? parseJson(text);
  known.set(text, json);
  return json;
}

export function readTsconfig(ground: FileIndex, configs: ConfigTexts, path: string): Tsconfig {
  const needs: string[] = [];
  const outside: string[] = [];
  const named = (from: string, specifier: string): string | undefined => {
    const found = resolve(plainOrigin(ground, from), specifier, "config");
    if (found?.kind !== "file") return undefined;
    needs.push(found.path);
    return found.path;
  };
  const layerOutside = (specifier: string): Layer => {
    outside.push(specifier);
    const fallback = specifier.includes(".svelte-kit/") ? SVELTEKIT : "";
    return { folder: folderOf(path), json: parseJson(configs.inherited.get(path) ?? fallback) };
  };

  // Later layers win, so they are met first, and a config that is extended twice counts once.
  const layers: Layer[] = [];
  const seen = new Set<string>();
  const pending: (string | Layer)[] = [path];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next !== "string") {
      layers.unshift(next);
      continue;
    }
    const text = configs.texts.get(next);
    if (text === undefined || seen.has(next)) continue;
    if (seen.size > MOST_EXTENDED) throw tooManyExtended(path);
    seen.add(next);
    const json = parseConfig(configs, text);
    layers.unshift({ folder: folderOf(next), json });
    for (const specifier of valuesIn(fieldOf(json, "extends"))) {
      pending.push(named(next, specifier) ?? layerOutside(specifier));
    }
  }
  const options = layers.map(({ folder, json }) => ({
    folder,
    json: fieldOf(json, "compilerOptions"),
  }));
  const holder = (from: readonly Layer[], name: string): Layer | undefined =>
    from.findLast(({ json }) => fieldOf(json, name));
  const place = (folder: string, value: string): string =>
    value.startsWith("${configDir}")
      ? joinPath(folderOf(path), `./${value.slice("${configDir}".length)}`)
      : joinPath(folder, value);
  const places = (from: readonly Layer[], name: string): string[] | undefined => {
    const layer = holder(from, name);
    return layer && valuesIn(fieldOf(layer.json, name)).map((value) => place(layer.folder, value));
  };

  const baseUrl = places(options, "baseUrl")?.[0];
  const paths = holder(options, "paths");
  const routes = membersOf(fieldOf(paths?.json, "paths")).map(({ key, value }) => ({
    key: key.value,
    targets: valuesIn(value).map((target) => place(baseUrl ?? paths?.folder ?? "", target)),
  }));
  const fallback = baseUrl === undefined ? [] : [{ key: "*", targets: [inFolder(baseUrl, "*")] }];
  const option = (name: string): string | undefined =>
    stringField(holder(options, name)?.json, name);
  const files = new Set(places(layers, "files"));
  const everything = holder(layers, "files") ? [] : [folderOf(path)];
  const included = (places(layers, "include") ?? everything).map(globPattern);
  const excluded = (places(layers, "exclude") ?? []).map(globPattern);
  return {
    path,
    baseUrl,
    aliases: [routes, fallback].filter((table) => table.length > 0).map(routeTable),
    rootDirs: places(options, "rootDirs") ?? [],
    rootDir: places(options, "rootDir")?.[0],
    outDirs: ["outDir", "declarationDir"].flatMap((name) => places(options, name) ?? []),
    followsNode: /^node(?:1[6-9]|[2-9]\d|next)/i.test(
      option("moduleResolution") ?? option("module") ?? "",
    ),
    references: valuesIn(fieldOf(layers.at(-1)?.json, "references")).flatMap(
      (reference) => named(path, reference) ?? [],
    ),
    needs,
    outside,
    includes: (file) =>
      files.has(file) ||
      (included.some((glob) => glob.test(file)) && !excluded.some((glob) => glob.test(file))),
  };
}

const WILDCARDS: Readonly<Record<string, string>> = {
  "**/": "(?:[^/]*/)*",
  "*": "[^/]*",
  "?": "[^/]",
};

/** V8 cannot compile a regex of any length. */
const LONGEST_PATH = 4096;
const MATCHES_NOTHING = /(?!)/;

/** TypeScript's globs know only these wildcards, and a folder stands for all that it holds. */
function globPattern(glob: string): RegExp {
  if (glob.length > LONGEST_PATH) return MATCHES_NOTHING;
  const source = glob
    .replace(/(?:\*\*\/)+/g, "**/")
    .replace(/\*\*\/|[*?.+^$()[\]{}|\\]/g, (mark) => WILDCARDS[mark] ?? `\\${mark}`);
  return new RegExp(glob === "" ? "" : `^${source}(?:/|$)`);
}
