import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import { memoizeWeakly } from "../../../../base/memoize.js";
import { DEPENDENCY_FIELDS } from "../../../../project/resolve/manifest.js";
import { packageNameIn } from "../../../../project/resolve/packages.js";
import type { FileHost } from "../../compiler/file-host.js";

const foreignPackagesOf = memoizeWeakly((files: FileHost): ReadonlySet<string> => {
  const manifests = files.project.paths
    .filter((path) => /(?:^|\/)package\.json$/.test(path))
    .map((path) => ts.parseConfigFileTextToJson(path, files.textOf(path) ?? "").config as unknown)
    .map((manifest) => (manifest ?? {}) as Record<string, unknown>);
  const own = new Set(manifests.map(({ name }) => name));
  return new Set(
    manifests
      .flatMap((manifest) =>
        DEPENDENCY_FIELDS.flatMap((key) => Object.entries(manifest[key] ?? {})),
      )
      .filter(([name, range]) => !own.has(name) && !/^(?:file|link|workspace):/.test(String(range)))
      .map(([name]) => name),
  );
});

/** True if a specifier names Node's own module, or a dependency that is not part of the project. */
export function isForeignPackage(files: FileHost, specifier: ts.Node | undefined): boolean {
  if (!specifier || !ts.isStringLiteralLike(specifier)) return false;
  const { text } = specifier;
  const name = packageNameIn(text);
  return (
    isBuiltin(text) || /^(?:node|npm|jsr|bun):/.test(text) || foreignPackagesOf(files).has(name)
  );
}

/** The module that an import or a re-export names, given any node within it. */
export function specifierAround(node: ts.Node): ts.Node | undefined {
  for (let outer: ts.Node | undefined = node; outer; outer = outer.parent) {
    if (ts.isImportDeclaration(outer) || ts.isExportDeclaration(outer))
      return outer.moduleSpecifier;
    if (ts.isImportEqualsDeclaration(outer) && ts.isExternalModuleReference(outer.moduleReference))
      return outer.moduleReference.expression;
  }
  return undefined;
}
