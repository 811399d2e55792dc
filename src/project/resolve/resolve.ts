import { isBuiltin } from "node:module";
import { folderOf, inFolder } from "../../base/paths.js";
import { isRelativeSpecifier, joinPath, relativePath } from "../../base/relative-paths.js";
import type { LookupKind } from "../../syntax/reference/reference.js";
import { fileKindOf, prefersTypeScript } from "../file-kind/file-kind.js";
import {
  createAliasTable,
  fillWildcard,
  findAlias,
  matchWildcard,
  type Alias,
  type AliasTable,
} from "./alias-table.js";
import type { Package } from "./manifest.js";
import { findPackageSource, guessEntryPoint } from "./package-sources.js";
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

/** Everything about a file that decides where its references lead. */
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
  /** The conditions of `exports` and `imports` that apply to it. */
  readonly conditions: readonly string[];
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
}

const URL_START = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;

/** Creates an importer to which no tsconfig applies. */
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
    if (!alias || (alias.key === "*" && isNodeBuiltin(specifier))) continue;
    const aliasOwner = importer.aliasTables.includes(table) ? undefined : builtPackage;
    const resolved = resolveAlias(importer, specifier, alias, aliasOwner, options);
    if (resolved) return resolved;
  }
  if (!builtPackage || specifier.startsWith("#")) return undefined;
  const subpath = specifier.slice(packageNameIn(specifier).length);
  const entry = guessEntryPoint(builtPackage, subpath, options);
  return entry && { ...entry, kind: "file", writtenPath: entry.path };
}

/** `owner` is the package that defines the alias, if its targets may be that package's build output. */
function resolveAlias(
  importer: Importer,
  specifier: string,
  alias: Alias,
  owner: Package | undefined,
  options: ResolveOptions,
): ResolvedPath | undefined {
  // Targets under other conditions are still tried, last: a bundler may set any condition.
  const applicable = alias.targets.filter((_, at) =>
    alias.conditions?.[at]?.every((condition) => importer.conditions.includes(condition)),
  );
  const preferred = options.lookup === "module" ? applicable : [];
  let bundle: ResolvedPath | undefined;
  for (const aliasTarget of new Set([...preferred, ...alias.targets])) {
    const filled = fillWildcard(aliasTarget, matchWildcard(alias.key, specifier) ?? "");
    const writtenPath = joinPath("", filled);
    const viaAlias = { writtenPath, alias, aliasTarget };
    let file = findFile(writtenPath, { ...options, isFolderOnly: filled.endsWith("/") });
    // Declarations are renamed in the sources, even if the build's output is committed.
    if (owner && (!file || options.preference === "declarations")) {
      const hasWildcard = aliasTarget.includes("*");
      const source = findPackageSource(owner, writtenPath, hasWildcard, options);
      if (source && !(source.isBundleEntry && hasWildcard))
        return { ...source, ...viaAlias, kind: "file" };
      // Another condition's wildcard may lead to the source itself, and then a move can follow it.
      bundle ??= source && { ...source, ...viaAlias, kind: "file" };
    }
    // In stripe.ts, "stripe" is the package, even if `baseUrl` could make it the file itself.
    if (file && (file.path !== importer.path || alias.key !== "*")) {
      const isRefusedByNode =
        alias.conditions && !findFile(writtenPath, { ...options, lookup: "url" });
      if (isRefusedByNode) file = { ...file, isToolSpecific: true };
      return { ...file, ...viaAlias, kind: "file" };
    }
    if (
      options.lookup === "page" &&
      writtenPath !== "" &&
      importer.index.folders.has(writtenPath)
    ) {
      return { ...viaAlias, kind: "folder", path: writtenPath, isToolSpecific: false };
    }
  }
  return bundle;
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
  if (specifier.startsWith("/")) return { tables: [createWebRootTable(importer, lookup)] };
  if (specifier.startsWith("#")) {
    const [owner] = packagesAround(index.packages, path);
    return { tables: owner ? [...aliasTables, owner.imports] : aliasTables, owner };
  }
  const owner = findPackage(index.packages, path, specifier);
  if (!owner) return { tables: aliasTables };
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

/** Returns true if `next` rests on a guess about the build that `previous` did not already rest on. */
export function restsOnNewGuess(previous: ResolvedPath, next: ResolvedPath): boolean {
  const guessOf = ({ mapping }: ResolvedPath): string | undefined =>
    mapping?.isGuess ? relativePath(mapping.outputFolder, mapping.sourceFolder) : undefined;
  return !!next.isBundleEntry || (!!next.mapping?.isGuess && guessOf(next) !== guessOf(previous));
}
