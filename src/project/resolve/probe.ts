import {
  baseName,
  stripFolder,
  folderOf,
  foldersAbove,
  inFolder,
  isWithin,
} from "../../base/paths.js";
import { extensionOf, withoutExtension } from "../../base/relative-paths.js";
import type { LookupKind } from "../../syntax/reference/reference.js";
import type { Packages } from "./packages.js";

/** A folder whose paths stand for those of another, as an `outDir` does for the sources. */
export interface OutputMapping {
  readonly shown: string;
  readonly actual: string;
}

/** What exists, in one state of the repository. */
export interface FileIndex {
  readonly files: ReadonlySet<string>;
  /** How many files each folder holds, at any depth. The root is "". */
  readonly folders: ReadonlyMap<string, number>;
  readonly packages: Packages;
  /** The build folders, by their path. */
  readonly outputs: ReadonlyMap<string, readonly OutputMapping[]>;
  /** The same, by the folder of their sources. */
  readonly sources: ReadonlyMap<string, readonly OutputMapping[]>;
}

export interface Hit {
  readonly path: string;
  /** True when only some tools would find the file this way. */
  readonly loose: boolean;
}

export interface ResolveOptions {
  readonly lookup: LookupKind;
  readonly typescript: boolean;
  /** The reference ends in `/`, `.` or `..`. */
  readonly folderOnly: boolean;
}

const TYPESCRIPT = [".ts", ".tsx"];
const JAVASCRIPT = [".js", ".jsx"];
const TYPESCRIPT_FIRST = [...TYPESCRIPT, ...JAVASCRIPT, ".d.ts"];
const JAVASCRIPT_FIRST = [...JAVASCRIPT, ...TYPESCRIPT, ".json", ".d.ts"];
const BUNDLER_ENDINGS = [
  ...[".mjs", ".mts", ".cjs", ".cts", ".json", ".vue", ".svelte", ".node"],
  ...[".native", ".ios", ".android", ".web"].flatMap((platform) =>
    [...TYPESCRIPT, ...JAVASCRIPT].map((extension) => platform + extension),
  ),
];
const STYLE_ENDINGS = [".scss", ".sass", ".less", ".css", ".pcss"];
const PAGE_ENDINGS = [".md", ".mdx", ".html"];

/** The sources that an emitted file's extension may stand for. */
const SOURCES: Readonly<Record<string, readonly string[]>> = {
  ".js": [".ts", ".tsx", ".js", ".jsx", ".d.ts"],
  ".jsx": [".tsx", ".jsx"],
  ".mjs": [".mts", ".mjs", ".d.mts"],
  ".cjs": [".cts", ".cjs", ".d.cts"],
};

/** The file that a path stands for, once extensions and index files are supplied. */
export function probe(ground: FileIndex, path: string, question: ResolveOptions): Hit | undefined {
  const { files, folders } = ground;
  if (!folders.has(folderOf(path))) return undefined;
  const first = (paths: readonly string[], loose = false): Hit | undefined => {
    const found = paths.find((candidate) => files.has(candidate));
    return found === undefined ? undefined : { path: found, loose };
  };
  const asFile = (paths: readonly string[], loose = false): Hit | undefined =>
    question.folderOnly ? undefined : first(paths, loose);
  const ending = (stem: string, endings: readonly string[]): string[] =>
    endings.map((extension) => stem + extension);
  const inside = (name: string, endings: readonly string[]): string[] =>
    folders.has(path) ? ending(inFolder(path, name), endings) : [];
  const sources = ending(withoutExtension(path), SOURCES[extensionOf(path)] ?? []);

  switch (question.lookup) {
    case "url":
    case "pattern":
      return asFile([path]) ?? asFile(sources, true);
    case "page": {
      const rendered = ending(path.replace(/\.html$/, ""), PAGE_ENDINGS);
      return asFile([path]) ?? (folders.has(path) ? undefined : first(rendered));
    }
    case "config":
      return asFile([path, `${path}.json`]) ?? first(inside("tsconfig", [".json"]));
    case "style": {
      const names = [path, inFolder(folderOf(path), `_${baseName(path)}`)];
      return (
        asFile(names.flatMap((name) => ending(name, ["", ...STYLE_ENDINGS]))) ??
        first([...inside("_index", STYLE_ENDINGS), ...inside("index", STYLE_ENDINGS)])
      );
    }
    case "module":
    case "entry": {
      const endings = question.typescript ? TYPESCRIPT_FIRST : JAVASCRIPT_FIRST;
      // Only TypeScript takes `./a.js` for a.jsx; in a config value it is never meant.
      const isLoose = (hit: Hit): boolean =>
        question.lookup === "entry" || (hit.path.endsWith(".jsx") && path.endsWith(".js"));
      const named = asFile(question.typescript ? [...sources, path] : [path, ...sources]);
      if (named) return { path: named.path, loose: named.path !== path && isLoose(named) };
      return (
        asFile(ending(path, endings)) ??
        entryOf(ground, path) ??
        first(inside("index", endings)) ??
        asFile(ending(path, BUNDLER_ENDINGS), true) ??
        first(inside("index", BUNDLER_ENDINGS), true)
      );
    }
  }
}

/** The file that the package.json in a folder names. */
function entryOf(ground: FileIndex, folder: string): Hit | undefined {
  const question: ResolveOptions = { lookup: "module", typescript: false, folderOnly: false };
  // An entry is not looked up in a package.json again, so two of them cannot form a loop.
  const plain = { ...ground, packages: { ...ground.packages, byFolder: new Map() } };
  for (const entry of ground.packages.byFolder.get(folder)?.entries.values() ?? []) {
    const hit = probe(plain, entry, question) ?? probeSources(plain, entry, question);
    if (hit) return { path: hit.path, loose: false };
  }
  return undefined;
}

/** The source of a file that a build would write. */
export function probeSources(
  ground: FileIndex,
  path: string,
  question: ResolveOptions,
): (Hit & { readonly mirror: OutputMapping }) | undefined {
  if (question.lookup === "config" || question.lookup === "page") return undefined;
  for (let folder = folderOf(path); folder; folder = folderOf(folder)) {
    for (const mirror of ground.outputs.get(folder) ?? []) {
      const emitted = across(path, mirror.shown, mirror.actual)?.replace(
        /\.d\.([cm]?)ts$/,
        ".$1js",
      );
      if (emitted === undefined) continue;
      const hit =
        probe(ground, emitted, question) ??
        probe(ground, emitted.replace(/\.[cm]js$/, ".js"), question);
      if (hit) return { path: hit.path, loose: false, mirror };
    }
  }
  return undefined;
}

/** The build folders that a file is compiled into. */
export function buildsOf(ground: FileIndex, file: string): OutputMapping[] {
  return [...foldersAbove(file), ""].flatMap((folder) => ground.sources.get(folder) ?? []);
}

/** The path that lies in `to` as this one lies in `from`. */
export function across(path: string, from: string, to: string): string | undefined {
  if (!isWithin(from, path)) return undefined;
  return path === from ? to : inFolder(to, stripFolder(from, path));
}
