import { ts } from "ts-morph";
import { memoize } from "../../../base/memoize.js";
import { extensionOf } from "../../../base/relative-paths.js";
import { createImporter, resolveImport } from "../../../project/importer.js";
import type { ProjectModel } from "../../../project/project-model.js";
import type { ProbeResult } from "../../../project/resolve/probe.js";
import type { Loader } from "../../../syntax/reference/reference.js";
import { loaderOfCall } from "../../../syntax/script/path-calls.js";
import { FILE_MODULE } from "../../../syntax/templates/code/translation.js";
import { findFallbackModule } from "../templates/modules.js";
import { BUNDLER_OPTIONS } from "./compiler-options.js";
import { isComponent, type FileHost } from "./file-host.js";
import { walkTree } from "./walk.js";

/**
 * Finds the file of a specifier. `importer` is the compiler's name for a file. A specifier that is
 * given as text leads nowhere if the file both imports and requires it, with different results.
 */
export type Resolver = (
  specifier: string | ts.StringLiteralLike,
  importer: string,
) => ts.ResolvedModuleFull | undefined;

const SPECIFIER = /\b(?:from|import|require)[\s(]*["']([^"'\n]+)/g;

/** Asks project/ first, and then the compiler, which knows installed packages and rare spellings. */
export function createResolver(
  files: FileHost,
  model: ProjectModel,
  declaringPath: string,
  parse: (fileName: string) => ts.SourceFile | undefined,
): Resolver {
  const root = files.getCurrentDirectory();
  const cache = ts.createModuleResolutionCache(root, (name) => name, BUNDLER_OPTIONS);
  // It has no package id, by which the program could take two of the project's files for one.
  const projectModule = (path: string): ts.ResolvedModuleFull => {
    const resolvedFileName = files.fileNameOf(path);
    return { resolvedFileName, extension: extensionOf(resolvedFileName) };
  };
  const importerOf = memoize((path) => createImporter(model, path, "declarations"));
  /** Without a loader, this lists the files for both. A component's declarations come before it. */
  const listFiles = (path: string, specifier: string, loader?: Loader): ProbeResult[] =>
    resolveImport({ ...importerOf(path), loader }, specifier)
      .flatMap((file) => {
        const { path } = file;
        const paths = isComponent(path) ? [path.replace(/\.\w+$/, ".d$&.ts"), `${path}.d.ts`] : [];
        return [...paths, path].map((path) => ({ ...file, path }));
      })
      .filter((file) => files.pathOf(files.fileNameOf(file.path)) === file.path);

  const importsOf = memoize((path) =>
    [...(files.textOf(path) ?? "").matchAll(SPECIFIER)].flatMap(([, specifier = ""]) =>
      listFiles(path, specifier),
    ),
  );
  const declaring = [declaringPath, declaringPath.replace(/\.([cm]?)jsx?$/, ".d.$1ts")];
  const leadsToSymbol = memoize((start) => {
    const reached = new Set([start]);
    for (const path of reached) {
      if (declaring.includes(path)) return true;
      for (const file of importsOf(path)) reached.add(file.path);
    }
    return false;
  });
  /** Returns undefined, so that the import gets a notice, if a rename would break an earlier file. */
  const choose = (candidates: readonly ProbeResult[]): string | undefined => {
    const usual = candidates.find(({ isGuess }) => !isGuess) ?? candidates[0];
    const meant = candidates.find(({ path }) => leadsToSymbol(path)) ?? usual;
    const earlier = candidates.slice(0, meant && candidates.indexOf(meant));
    return earlier.every(({ isGuess }) => isGuess) ? meant?.path : undefined;
  };

  /** Gives null for a specifier that several files fit. */
  const resolverFor = memoize((importer) => {
    const path = files.pathOf(importer);
    return memoize((text) => {
      if (text.startsWith(FILE_MODULE)) return projectModule(text.slice(FILE_MODULE.length));
      const generated = files.templates.resolveModule(text, path);
      if (generated) return declarationFile(generated);
      const [first, ...others] = path === undefined ? [] : listFiles(path, text);
      if (others.some((other) => other.path !== first?.path)) return null;
      if (first) return projectModule(first.path);
      const bare = text.replace(/\?.*/, "");
      const module = ts.resolveModuleName(
        bare,
        importer,
        BUNDLER_OPTIONS,
        files,
        cache,
      ).resolvedModule;
      const fallback = module ? undefined : findFallbackModule(bare);
      if (fallback) return declarationFile(fallback);
      const own = module && files.pathOf(module.resolvedFileName);
      return own === undefined ? module : projectModule(own);
    });
  });
  return (specifier, importer) => {
    const text = typeof specifier === "string" ? specifier : specifier.text;
    const module = resolverFor(importer)(text);
    if (module !== null) return module;
    const path = files.pathOf(importer) ?? "";
    const literals =
      typeof specifier === "string" ? findLiterals(parse(importer), text) : [specifier];
    const loaders = literals.map((node) => loaderOf(node) ?? importerOf(path).loader);
    const [target, ...others] = new Set(loaders.map((by) => choose(listFiles(path, text, by))));
    return target === undefined || others.length > 0 ? undefined : projectModule(target);
  };
}

function declarationFile(resolvedFileName: string): ts.ResolvedModuleFull {
  return { resolvedFileName, extension: ts.Extension.Dts };
}

function findLiterals(file: ts.SourceFile | undefined, text: string): ts.Node[] {
  const literals: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isStringLiteralLike(node) && node.text === text) literals.push(node);
  };
  if (file) walkTree(file, visit);
  return literals;
}

function loaderOf({ parent }: ts.Node): Loader | undefined {
  if (ts.isExternalModuleReference(parent)) return "require";
  return ts.isCallExpression(parent) ? loaderOfCall(parent.expression.getText()) : undefined;
}
