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
import { isScriptOrComponent } from "../file-kind/file-kind.js";
import { entryPointsOf } from "./manifest.js";
import type { Packages } from "./packages.js";

/** A folder whose paths stand for those of another, as an `outDir` does for the sources. */
export interface OutputMapping {
  readonly outputFolder: string;
  readonly sourceFolder: string;
  /** True for a folder such as `cjs` in an `outDir`, which no config names itself. */
  readonly isImplied?: boolean;
}

/** What exists, in one state of the repository. */
export interface FileIndex {
  readonly files: ReadonlySet<string>;
  /** How many files each folder holds, at any depth. The root is "". */
  readonly folders: ReadonlyMap<string, number>;
  readonly packages: Packages;
  readonly mappingsByOutput: ReadonlyMap<string, readonly OutputMapping[]>;
  readonly mappingsBySource: ReadonlyMap<string, readonly OutputMapping[]>;
  /** True for a path that a bundler's config names, which no mapping explains. */
  readonly isBundle: (path: string) => boolean;
}

export interface ProbeResult {
  readonly path: string;
  /** True if only some tools would find the file this way. */
  readonly isToolSpecific: boolean;
  /** Set if the file was found in another folder than the one that the path names. */
  readonly mapping?: OutputMapping;
  /** True if only a package's layout suggests that this is the source. */
  readonly isGuess?: boolean;
}

/**
 * Which file is meant if a specifier fits several. `javascript` and `typescript` choose the code
 * that runs. `declarations` chooses what the compiler reads, such as a.d.ts beside a.js.
 */
export type FilePreference = "javascript" | "typescript" | "declarations";

export interface ResolveOptions {
  readonly index: FileIndex;
  readonly lookup: LookupKind;
  readonly preference: FilePreference;
  readonly moduleSuffixes: readonly string[];
  /** True if the reference ends in `/`, `.` or `..`, so that it cannot name a file. */
  readonly isFolderOnly?: boolean;
  /** True for a package's entry point. It is not looked up in a package.json, which could loop. */
  readonly isEntryPoint?: boolean;
}

const TYPESCRIPT = [".ts", ".tsx"];
const JAVASCRIPT = [".js", ".jsx"];
const TYPESCRIPT_FIRST = [...TYPESCRIPT, ...JAVASCRIPT, ".d.ts"];
const JAVASCRIPT_FIRST = [...JAVASCRIPT, ...TYPESCRIPT, ".json", ".d.ts"];
const BUNDLER_ENDINGS = [".mjs", ".mts", ".cjs", ".cts", ".json", ".vue", ".svelte", ".node"];
const WITH_PLATFORMS = BUNDLER_ENDINGS.concat(
  [".native", ".ios", ".android", ".web"].flatMap((platform) =>
    [...TYPESCRIPT, ...JAVASCRIPT].map((extension) => platform + extension),
  ),
);
const STYLE_ENDINGS = [".scss", ".sass", ".less", ".css", ".pcss"];
export const PAGE_ENDINGS = [".md", ".mdx", ".html"];

/** The sources that an emitted file's extension may stand for. */
const SOURCE_EXTENSIONS: Readonly<Record<string, readonly string[]>> = {
  ".js": [".ts", ".tsx", ".js", ".jsx", ".d.ts"],
  ".jsx": [".tsx", ".jsx"],
  ".mjs": [".mts", ".mjs", ".d.mts"],
  ".cjs": [".cts", ".cjs", ".d.cts"],
};

/** Finds the file that a path stands for, or else the source that a build would make it from. */
export function findFile(path: string, options: ResolveOptions): ProbeResult | undefined {
  return probe(path, options) ?? probeSources(path, options);
}

/** Finds the file that a path stands for, by trying extensions and index files. */
export function probe(path: string, options: ResolveOptions): ProbeResult | undefined {
  const { folders } = options.index;
  if (!folders.has(folderOf(path))) return undefined;
  const asFile = (paths: readonly string[], isToolSpecific = false): ProbeResult | undefined =>
    options.isFolderOnly ? undefined : findFirst(paths, options, isToolSpecific);
  const asFolder = (
    name: string,
    endings: string[],
    isToolSpecific = false,
  ): ProbeResult | undefined =>
    folders.has(path)
      ? findFirst(withEndings(inFolder(path, name), endings), options, isToolSpecific)
      : undefined;
  const extension = extensionOf(path);
  const sources = withEndings(withoutExtension(path), SOURCE_EXTENSIONS[extension] ?? []);

  switch (options.lookup) {
    case "url":
    case "pattern":
      return asFile([path]) ?? asFile(sources, true);
    case "page": {
      const pages = withEndings(path.replace(/\.html$/, ""), PAGE_ENDINGS);
      return asFile([path]) ?? (folders.has(path) ? undefined : findFirst(pages, options));
    }
    case "config":
      return asFile([path, `${path}.json`]) ?? asFolder("tsconfig", [".json"]);
    case "style": {
      const names = [path, inFolder(folderOf(path), `_${baseName(path)}`)];
      const files = names.flatMap((name) => withEndings(name, ["", ...STYLE_ENDINGS]));
      return asFile(files) ?? asFolder("_index", STYLE_ENDINGS) ?? asFolder("index", STYLE_ENDINGS);
    }
    case "module":
    case "entry": {
      const isJavaScript = options.preference === "javascript";
      const named = asFile(isJavaScript ? [path, ...sources] : [...sources, path]);
      if (named) {
        // Only TypeScript takes `./a.js` for a.jsx, and a config value means exactly what it says.
        const isUnusual =
          options.lookup === "entry" || (named.path.endsWith(".jsx") && extension === ".js");
        return { path: named.path, isToolSpecific: named.path !== path && isUnusual };
      }
      const endings = isJavaScript ? JAVASCRIPT_FIRST : TYPESCRIPT_FIRST;
      // No one platform's file declares what an import means on all the platforms.
      const unusual = options.preference === "declarations" ? BUNDLER_ENDINGS : WITH_PLATFORMS;
      return (
        asFile([...withEndings(path, endings), `${withoutExtension(path)}.d${extension}.ts`]) ??
        probeEntryPoints(path, options) ??
        asFolder("index", endings) ??
        asFile(withEndings(path, unusual), true) ??
        asFolder("index", unusual, true)
      );
    }
  }
}

function withEndings(stem: string, endings: readonly string[]): string[] {
  return endings.map((ending) => stem + ending);
}

function findFirst(
  paths: readonly string[],
  { index: { files }, moduleSuffixes, preference }: ResolveOptions,
  isToolSpecific = false,
): ProbeResult | undefined {
  const withSuffixes = (path: string): string[] =>
    [...moduleSuffixes, ""].map((suffix) => withoutExtension(path) + suffix + extensionOf(path));
  const isForCompiler = preference === "declarations";
  const path = (moduleSuffixes.length > 0 ? paths.flatMap(withSuffixes) : paths).find(
    (candidate) => files.has(candidate) && (!isForCompiler || isScriptOrComponent(candidate)),
  );
  if (path === undefined) return undefined;
  const declarations = isForCompiler ? path.replace(/\.([cm]?)jsx?$/, ".d.$1ts") : path;
  return { path: files.has(declarations) ? declarations : path, isToolSpecific };
}

function probeEntryPoints(folder: string, options: ResolveOptions): ProbeResult | undefined {
  const manifest = options.index.packages.byFolder.get(folder);
  if (!manifest || options.isEntryPoint) return undefined;
  const typesFirst = options.preference === "declarations";
  const forEntry: ResolveOptions = {
    ...options,
    lookup: "module",
    preference: typesFirst ? "declarations" : "javascript",
    isFolderOnly: false,
    isEntryPoint: true,
  };
  for (const entry of entryPointsOf(manifest, typesFirst)) {
    const result = findFile(entry, forEntry);
    if (result) return { path: result.path, isToolSpecific: false };
  }
  return undefined;
}

/** A folder in an `outDir` that holds a second build of the same sources, as `dist/cjs` does. */
const FORMAT_FOLDER = /^(?:esm?|cjs|mjs|commonjs|types|dts)(?:[-_.]?\d+)?(?=\/)/;

/** Finds the source of a file that a build would write into a tsconfig's `outDir`. */
export function probeSources(path: string, options: ResolveOptions): ProbeResult | undefined {
  if (options.lookup === "config" || options.lookup === "page") return undefined;
  const declared = buildsInto(options.index, path);
  if (declared.length === 0 || options.index.isBundle(path)) return undefined;
  const implied = declared.flatMap(({ outputFolder, sourceFolder }) => {
    const format = FORMAT_FOLDER.exec(stripFolder(outputFolder, path))?.[0];
    return format
      ? { outputFolder: `${outputFolder}/${format}`, sourceFolder, isImplied: true }
      : [];
  });
  return probeMappings(path, [...declared, ...implied], options);
}

/** Finds the source of an emitted file through the first of the mappings that has one. */
export function probeMappings(
  path: string,
  mappings: readonly OutputMapping[],
  options: ResolveOptions,
): ProbeResult | undefined {
  for (const mapping of mappings) {
    const source = toSourcePath(path, mapping)?.replace(/\.d\.([cm]?)ts$/, ".$1js");
    if (source === undefined) continue;
    const result = probe(source, options) ?? probe(source.replace(/\.[cm]js$/, ".js"), options);
    if (result) return { path: result.path, isToolSpecific: false, mapping };
  }
  return undefined;
}

export function buildsOf(index: FileIndex, file: string): OutputMapping[] {
  return [...foldersAbove(file), ""].flatMap((folder) => index.mappingsBySource.get(folder) ?? []);
}

export function buildsInto(index: FileIndex, path: string): OutputMapping[] {
  return foldersAbove(path).flatMap((folder) => index.mappingsByOutput.get(folder) ?? []);
}

export function toSourcePath(path: string, mapping: OutputMapping): string | undefined {
  return rebasePath(path, mapping.outputFolder, mapping.sourceFolder);
}

export function toOutputPath(path: string, mapping: OutputMapping): string | undefined {
  return rebasePath(path, mapping.sourceFolder, mapping.outputFolder);
}

/** Replaces the folder `from` at the start of a path. Returns undefined if the path is not in it. */
export function rebasePath(path: string, from: string, to: string): string | undefined {
  if (!isWithin(from, path)) return undefined;
  return path === from ? to : inFolder(to, stripFolder(from, path));
}
