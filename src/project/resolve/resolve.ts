import { isBuiltin } from "node:module";
import { memoizeWeakly } from "../../base/memoize.js";
import { folderOf, inFolder } from "../../base/paths.js";
import { isRelativeSpecifier, joinPath, relativePath } from "../../base/relative-paths.js";
import { stringFieldOf } from "../../syntax/json.js";
import type { Loader, LookupKind } from "../../syntax/reference/reference.js";
import { fileKindOf, prefersTypeScript } from "../file-kind/file-kind.js";
import {
  createAliasTable,
  fillTarget,
  findAlias,
  type Alias,
  type AliasTable,
} from "./alias-table.js";
import type { Package } from "./manifest.js";
import { findPackageSource, guessEntryPoint, mayBeHandWritten } from "./package-sources.js";
import { findPackage, packageNameIn, packagesAround } from "./packages.js";
import {
  findFile,
  probe,
  toSourcePath,
  type FileIndex,
  type FilePreference,
  type ProbeResult,
  type ResolveOptions,
} from "./probe.js";

export interface Importer {
  readonly index: FileIndex;
  readonly path: string;
  /** Where its relative references start. */
  readonly folder: string;
  readonly preference: FilePreference;
  /** The aliases that come before any package's, in the order they are tried. */
  readonly aliasTables: readonly AliasTable[];
  readonly rootDirs: readonly string[];
  readonly moduleSuffixes: readonly string[];
  readonly conditions: readonly string[];
  /** The other condition that applies. Without it, the targets of both loaders count. */
  readonly loader?: Loader;
  /** True if Node requires an extension on its relative imports. */
  readonly needsExtensions: boolean;
}

export interface ResolvedPath extends ProbeResult {
  /** `missing` is a relative path to a file that is ignored, generated or gone. */
  readonly kind: "file" | "folder" | "missing";
  /** The path that the reference names, before any extension or index file was added. */
  readonly writtenPath: string;
  /** The alias that was used, and which of its targets. A relative reference has neither. */
  readonly alias?: Alias;
  readonly aliasTarget?: string;
  /** The files that a package offers under any condition, with those that apply coming first. */
  readonly variants?: readonly ResolvedPath[];
}

/** Lists every file that a reference may stand for. */
export function filesOf(target: ResolvedPath | undefined): readonly ResolvedPath[] {
  return target?.variants ?? (target?.kind === "file" ? [target] : []);
}

const URL_START = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;

export function createPlainImporter(index: FileIndex, path: string): Importer {
  return {
    index,
    path,
    folder: folderOf(path),
    preference: prefersTypeScript(path) ? "typescript" : "javascript",
    aliasTables: [],
    rootDirs: [],
    moduleSuffixes: [],
    conditions: [],
    needsExtensions: false,
  };
}

/** Returns undefined for a URL, an installed package or an unknown alias. */
export function resolveToPath(
  importer: Importer,
  specifier: string,
  lookup: LookupKind,
): ResolvedPath | undefined {
  if (specifier === "") return undefined;
  const { index } = importer;
  const options: ResolveOptions = {
    index,
    lookup,
    preference: importer.preference,
    moduleSuffixes: lookup === "module" ? importer.moduleSuffixes : [],
    isFolderOnly: /(?:^|\/)\.{0,2}$/.test(specifier),
  };
  const startsAtFolder =
    isRelativeSpecifier(specifier) ||
    (lookup !== "module" && !specifier.startsWith("/") && !URL_START.test(specifier));
  if (!startsAtFolder) return resolveBare(importer, specifier, options);

  const writtenPath = joinPath(importer.folder, specifier);
  const file = findFile(writtenPath, options) ?? findInRootDirs(importer, writtenPath, options);
  if (file) {
    // Node and TypeScript take a bare `..` for the folder. Some bundlers try a file beside it first.
    const isDisputed =
      /(?:^|\/)\.\.?$/.test(specifier) &&
      probe(writtenPath, { ...options, isFolderOnly: false })?.path !== file.path;
    const isToolSpecific = file.isToolSpecific || (isDisputed && !file.mapping);
    return { kind: "file", path: file.path, writtenPath, isToolSpecific, mapping: file.mapping };
  }
  if (!isRelativeSpecifier(specifier) && lookup !== "entry" && lookup !== "pattern") {
    const aliased = lookup === "page" ? undefined : resolveBare(importer, specifier, options);
    const mayBeInstalled = lookup === "style" || lookup === "config" || /^[@~$#]/.test(specifier);
    if (aliased || mayBeInstalled) return aliased;
  }
  const kind = index.folders.has(writtenPath) ? "folder" : "missing";
  return { kind, path: writtenPath, writtenPath, isToolSpecific: false };
}

function findInRootDirs(
  { rootDirs }: Importer,
  writtenPath: string,
  options: ResolveOptions,
): ProbeResult | undefined {
  if (options.lookup !== "module") return undefined;
  for (const outputFolder of rootDirs) {
    for (const sourceFolder of rootDirs) {
      const mapping = { outputFolder, sourceFolder };
      const path = toSourcePath(writtenPath, mapping);
      const file = path === undefined ? undefined : probe(path, options);
      if (file) return { ...file, mapping };
    }
  }
  return undefined;
}

function resolveBare(
  importer: Importer,
  specifier: string,
  options: ResolveOptions,
): ResolvedPath | undefined {
  const { tables, owner } = findAliasTables(importer, specifier, options.lookup);
  const builtPackage = options.lookup === "module" ? owner : undefined;
  for (const table of tables) {
    const alias = findAlias(table, specifier);
    // The compiler lets `baseUrl` hide a built-in module, but Node does not.
    const yieldsToNode = alias?.key === "*" && options.preference !== "declarations";
    if (!alias || (yieldsToNode && isNodeBuiltin(specifier))) continue;
    const resolved =
      builtPackage && !importer.aliasTables.includes(table)
        ? resolveInPackage(importer, specifier, alias, builtPackage, options)
        : resolveAlias(importer, specifier, alias, options);
    if (resolved) return resolved;
  }
  if (!builtPackage || specifier.startsWith("#")) return undefined;
  const subpath = specifier.slice(packageNameIn(specifier).length);
  const entry = guessEntryPoint(builtPackage, subpath, options);
  return entry && { ...entry, kind: "file", writtenPath: entry.path };
}

/** Returns the first of the alias's targets that exists. */
function resolveAlias(
  importer: Importer,
  specifier: string,
  alias: Alias,
  options: ResolveOptions,
  targets = alias.targets,
): ResolvedPath | undefined {
  for (const aliasTarget of targets) {
    const filled = fillTarget(alias, aliasTarget, specifier);
    const writtenPath = joinPath("", filled);
    const viaAlias = { writtenPath, alias, aliasTarget };
    let file = findFile(writtenPath, { ...options, isFolderOnly: filled.endsWith("/") });
    // In stripe.ts, "stripe" is the package, even if `baseUrl` could make it the file itself.
    if (file && (file.path !== importer.path || alias.key !== "*")) {
      const isRefusedByNode =
        alias.conditions && !findFile(writtenPath, { ...options, lookup: "url" });
      if (isRefusedByNode) file = { ...file, isToolSpecific: true };
      return { ...file, ...viaAlias, kind: "file" };
    }
    if (options.lookup === "page" && writtenPath !== "" && importer.index.folders.has(writtenPath))
      return { ...viaAlias, kind: "folder", path: writtenPath, isToolSpecific: false };
  }
  return undefined;
}

/** Many files import the same thing from a package, and each of its targets must be tried. */
const resultsOf = memoizeWeakly(() => new Map<string, ResolvedPath | undefined>());

/** Resolves an alias of the package `owner`, whose targets may have conditions, or be build output. */
function resolveInPackage(
  importer: Importer,
  specifier: string,
  alias: Alias,
  owner: Package,
  options: ResolveOptions,
): ResolvedPath | undefined {
  const { conditions, loader, preference, moduleSuffixes } = importer;
  const key = [specifier, conditions, loader, preference, moduleSuffixes].join("\0");
  const known = resultsOf(alias);
  if (known.has(key)) return known.get(key);
  const variants: ResolvedPath[] = [];
  const sourceOf = (path: string): ProbeResult | undefined =>
    findPackageSource(owner, path, options);
  for (const { aliasTarget, isLastResort } of rankTargets(importer, alias)) {
    if (isLastResort && variants.some(({ isGuess }) => !isGuess)) break;
    const file = resolveAlias(importer, specifier, alias, options, [aliasTarget]);
    const writtenPath = joinPath("", fillTarget(alias, aliasTarget, specifier));
    // Declarations are renamed in the sources, even if the build's output is committed.
    const source = (!file || preference === "declarations") && sourceOf(writtenPath);
    const isFirst = source && !(source.isGuess && file && mayBeHandWritten(file, source, options));
    if (file && !isFirst) variants.push(file);
    if (source) variants.push({ ...source, writtenPath, alias, aliasTarget, kind: "file" });
    if (file && isFirst) variants.push(file);
  }
  // A file that the package names comes before what is built from it, and before a guess.
  const named = variants.filter(({ isGuess }) => !isGuess);
  const built = named.filter((file) =>
    named.some(({ path }) => path !== file.path && path === sourceOf(file.path)?.path),
  );
  variants.sort((a, b) => Number(built.includes(a)) - Number(built.includes(b)));
  const best = variants.find(({ isGuess }) => !isGuess) ?? variants[0];
  known.set(key, best && { ...best, variants });
  return known.get(key);
}

/** Targets whose conditions apply come first. The others follow, as a bundler may set any condition. */
function rankTargets(
  { conditions, loader }: Importer,
  alias: Alias,
): { aliasTarget: string; isLastResort: boolean }[] {
  const otherLoader = loader && (loader === "import" ? "require" : "import");
  const ranked = alias.targets.map((aliasTarget, at) => {
    const needed = alias.conditions?.[at];
    const applies = needed?.every((name) => name === loader || conditions.includes(name));
    const isLastResort = !needed || needed.some((name) => name === otherLoader);
    return { aliasTarget, isLastResort, rank: applies ? 0 : isLastResort ? 2 : 1 };
  });
  return ranked.sort((a, b) => a.rank - b.rank);
}

/** Leaves out the deprecated modules, whose names projects mostly use for folders of their own. */
function isNodeBuiltin(specifier: string): boolean {
  return isBuiltin(specifier) && !/^(?:constants|domain|sys)$/.test(specifier);
}

/** Returns the tables to try for a specifier, in order, and the package that it names, if any. */
export function findAliasTables(
  importer: Importer,
  specifier: string,
  lookup: LookupKind,
): { tables: readonly AliasTable[]; owner?: Package } {
  const { index, path, aliasTables } = importer;
  // A link to `/` means the home page, whichever folder that is served from.
  if (specifier.startsWith("//") || (specifier === "/" && lookup === "page")) return { tables: [] };
  if (specifier.startsWith("/")) {
    const own = aliasTables.filter((table) => findAlias(table, specifier)?.key.startsWith("/"));
    return { tables: [...own, createWebRootTable(importer, lookup)] };
  }
  if (specifier.startsWith("#")) {
    const [owner] = packagesAround(index.packages, path);
    return { tables: owner ? [...aliasTables, owner.imports] : aliasTables, owner };
  }
  const owner = findPackage(index.packages, path, specifier);
  if (!owner) return { tables: aliasTables };
  const config = lookup === "config" && stringFieldOf(owner.json, "tsconfig");
  if (config && specifier === owner.name && !owner.hasExports) {
    const alias = { key: specifier, targets: [joinPath(owner.folder, config)] };
    return { tables: [createAliasTable([alias]), owner.exports], owner };
  }
  const typesFirst = importer.preference === "declarations" && !owner.hasExports;
  const first = typesFirst ? [owner.typesVersions] : [];
  return { tables: [...aliasTables, ...first, owner.exports, owner.typesVersions], owner };
}

/** A leading `/` means the repository in a document, and the app or its public folder elsewhere. */
function createWebRootTable({ index, path, folder }: Importer, lookup: LookupKind): AliasTable {
  const app = packagesAround(index.packages, path)[0]?.folder ?? "";
  const kind = fileKindOf(path);
  const apps = kind === "html" ? [folder, app] : [app];
  const served = apps.flatMap((root) => [root, inFolder(root, "public"), inFolder(root, "static")]);
  const isDocument = lookup === "page" || (kind === "markdown" && !/\.mdx$/i.test(path));
  const roots = new Set(isDocument ? ["", ...served] : served);
  return createAliasTable([{ key: "/*", targets: [...roots].map((root) => inFolder(root, "*")) }]);
}

/** A wildcard in `exports`, such as `./dist/*.js`, shows that the build keeps the sources' layout. */
export function isMirrored({ isGuess, mapping, alias, aliasTarget }: ResolvedPath): boolean {
  return !!isGuess && !!mapping && !!alias?.conditions && !!aliasTarget?.includes("*");
}

/** Returns true if `next` rests on a guess about the build that `previous` did not already rest on. */
export function restsOnNewGuess(previous: ResolvedPath, next: ResolvedPath): boolean {
  const guessOf = ({ mapping }: ResolvedPath): string | undefined =>
    mapping?.isImplied ? relativePath(mapping.outputFolder, mapping.sourceFolder) : undefined;
  if (isMirrored(previous) && isMirrored(next)) return false;
  return !!next.isGuess || (!!next.mapping?.isImplied && guessOf(next) !== guessOf(previous));
}
