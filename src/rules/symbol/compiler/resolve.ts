import { posix } from "node:path";
import { ts } from "ts-morph";
import { memoize } from "../../../base/memoize.js";
import { type FileHost } from "./file-host.js";
import type { OptionsFor } from "./tsconfigs.js";
import { readWorkspaces } from "./workspaces.js";

/** Finds the file of a specifier. `importer` is the compiler's name for a file. */
export type Resolver = (specifier: string, importer: string) => ts.ResolvedModuleFull | undefined;

// A bundler accepts every spelling that the stricter modes do, and means the same file by it.
const LENIENT: ts.CompilerOptions = {
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowJs: true,
  jsx: ts.JsxEmit.Preserve,
  resolveJsonModule: false,
  preserveSymlinks: false,
};

/** Resolves each import by its own file's tsconfig, so that one program can span a monorepo. */
export function createResolver(files: FileHost, optionsFor: OptionsFor): Resolver {
  const entriesOf = readWorkspaces(files, optionsFor);
  const cache = ts.createModuleResolutionCache(files.root, (name) => name, LENIENT);
  const plain: Resolver = (specifier, importer) =>
    ts.resolveModuleName(specifier, importer, LENIENT, files, cache).resolvedModule;
  const isOwn = (found: ts.ResolvedModuleFull | undefined): found is ts.ResolvedModuleFull =>
    found !== undefined && files.pathOf(found.resolvedFileName) !== undefined;

  const resolve: Resolver = (specifier, importer) => {
    const path = files.pathOf(importer);
    if (path === undefined) return plain(specifier, importer);
    const isRelative = ts.isExternalModuleNameRelative(specifier);
    for (const options of optionsFor(path)) {
      const { paths, rootDirs, moduleSuffixes } = options;
      if (!(moduleSuffixes ?? (isRelative ? rootDirs : (paths ?? options.baseUrl)))) continue;
      const aliasesOnly = { ...options, ...LENIENT, resolvePackageJsonImports: false };
      const found = ts.resolveModuleName(specifier, importer, aliasesOnly, files).resolvedModule;
      if (isOwn(found) && !found.isExternalLibraryImport) return found;
    }
    const installed = plain(specifier, importer);
    // An installed copy of a package is another version, even if the repository has its source.
    if (isRelative || (installed && !isOwn(installed))) return installed;
    for (const entry of entriesOf(specifier, path)) {
      const found = plain(`${files.root}/${entry}`, importer);
      if (isOwn(found)) return found;
    }
    return installed;
  };

  const inFolder = memoize(() => new Map<string, ts.ResolvedModuleFull | undefined>());
  return (specifier, importer) => {
    const known = inFolder(posix.dirname(importer));
    if (!known.has(specifier)) {
      const found = resolve(specifier.replace(/\?.*/, ""), importer);
      // Without a package id, the program cannot take two of the project's files for one.
      const own = isOwn(found) && {
        resolvedFileName: found.resolvedFileName,
        extension: found.extension,
      };
      known.set(specifier, own || found);
    }
    return known.get(specifier);
  };
}
