import { ts } from "ts-morph";
import { memoize } from "../../../base/memoize.js";
import { extensionOf } from "../../../base/relative-paths.js";
import { createImporter, resolveImport } from "../../../project/importer.js";
import type { ProjectModel } from "../../../project/project-model.js";
import { BUNDLER_OPTIONS } from "./compiler-options.js";
import type { FileHost } from "./file-host.js";

/** Finds the file of a specifier. `importer` is the compiler's name for a file. */
export type Resolver = (specifier: string, importer: string) => ts.ResolvedModuleFull | undefined;

/** Asks project/ first. The compiler resolves only installed packages and outside files. */
export function createResolver(files: FileHost, model: ProjectModel): Resolver {
  const root = files.getCurrentDirectory();
  const cache = ts.createModuleResolutionCache(root, (name) => name, BUNDLER_OPTIONS);
  const isInProject = (fileName: string): boolean => files.pathOf(fileName) !== undefined;
  // It has no package id, by which the program could take two of the project's files for one.
  const projectModule = (fileName: string): ts.ResolvedModuleFull => ({
    resolvedFileName: fileName,
    extension: extensionOf(fileName),
  });
  const resolveInstalled: Resolver = (specifier, importer) => {
    const result = ts.resolveModuleName(specifier, importer, BUNDLER_OPTIONS, files, cache);
    const module = result.resolvedModule;
    if (!module || !isInProject(module.resolvedFileName)) return module;
    // A link in node_modules may lead back into the project.
    return module.isExternalLibraryImport ? projectModule(module.resolvedFileName) : undefined;
  };
  const resolverFor = memoize((importerName) => {
    const path = files.pathOf(importerName);
    const importer = path === undefined ? undefined : createImporter(model, path, "declarations");
    return memoize((specifier) => {
      const target = importer && resolveImport(importer, specifier);
      const fileName = target && files.fileNameOf(target);
      if (fileName && isInProject(fileName)) return projectModule(fileName);
      return resolveInstalled(specifier.replace(/\?.*/, ""), importerName);
    });
  });
  return (specifier, importer) => resolverFor(importer)(specifier);
}
