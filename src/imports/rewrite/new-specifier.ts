import { isBuiltin } from "node:module";
import { isWithin } from "../../base/paths.js";
import { isRelativeSpecifier, relativePath } from "../../base/relative-paths.js";
import {
  fillWildcard,
  findAlias,
  matchWildcard,
  type Alias,
} from "../../project/resolve/alias-table.js";
import { findPackage, packagesAround } from "../../project/resolve/packages.js";
import type { ResolvedReference } from "../../project/resolve/reference.js";
import {
  findAliasTables,
  resolveToPath,
  restsOnNewGuess,
  type Importer,
  type ResolvedPath,
} from "../../project/resolve/resolve.js";
import { listPackageAliases, packageOf } from "../moves/boundaries.js";
import { listPathForms, withRelativeStyle } from "./path-forms.js";

export interface SpellingOptions {
  /** The references of the same file, whose style a new relative one takes. */
  readonly neighbours?: readonly ResolvedReference[];
  /** Has the last word on a specifier that leads to the file. */
  readonly accepts?: (specifier: string) => boolean;
  /** True if the name of the file's package is better than a relative path. */
  readonly prefersPackage?: boolean;
}

/**
 * Returns the specifier that leads from `importer` to `path`: the old one if it still does, or else the
 * one closest to it in style. Returns undefined if none does.
 */
export function findNewSpecifier(
  importer: Importer,
  old: ResolvedReference,
  path: string,
  options: SpellingOptions = {},
): string | undefined {
  const { reference, target } = old;
  const leadsThere = (specifier: string): boolean => {
    const result = resolveToPath(importer, specifier, reference.lookup);
    if (!result || restsOnNewGuess(target, result)) return false;
    if (target.kind !== "file") return result.writtenPath === path;
    // A reference may start to go through a build folder only by an alias that points into it.
    const { mapping, aliasTarget } = result;
    if (mapping && !target.mapping && !(aliasTarget && isWithin(mapping.outputFolder, aliasTarget)))
      return false;
    if (isInForeignOutput(importer, result) && !isInForeignOutput(importer, target)) return false;
    const isAsPortable = target.isToolSpecific || !result.isToolSpecific;
    return (
      result.kind === "file" &&
      result.path === path &&
      isAsPortable &&
      (options.accepts?.(specifier) ?? true)
    );
  };
  if (leadsThere(old.specifier)) return old.specifier;
  for (const specifier of proposeSpecifiers(importer, old, path, options)) {
    if (old.specifier.endsWith("/") && leadsThere(`${specifier}/`)) return `${specifier}/`;
    if (leadsThere(specifier)) return specifier;
  }
  return undefined;
}

/** With a `rootDir` above a package, its output holds copies of other packages' files too. */
function isInForeignOutput({ index }: Importer, { path, mapping }: ResolvedPath): boolean {
  return !!mapping && packageOf(index, `${mapping.outputFolder}/`) !== packageOf(index, path);
}

/** A reference tries its own alias, other aliases, a package's name, and last a relative path. */
function* proposeSpecifiers(
  importer: Importer,
  old: ResolvedReference,
  path: string,
  { neighbours = [], prefersPackage }: SpellingOptions,
): Generator<string> {
  const { alias, aliasTarget } = old.target;
  let forms = listPathForms(importer, old, path);
  if (alias) {
    const { tables } = findAliasTables(importer, old.specifier, old.reference.lookup);
    const withSameKey = tables
      .flatMap((table) => findAlias(table, old.specifier) ?? [])
      .filter(({ key }) => key === alias.key);
    if (aliasTarget !== undefined)
      yield* applyAliases([{ ...alias, targets: [aliasTarget] }], forms);
    yield* applyAliases(withSameKey, forms);
    forms = listPathForms(importer, withRelativeStyle(importer, neighbours, old), path);
    yield* applyAliases(listUsableAliases(importer, old, path), forms);
  }
  if (prefersPackage) {
    const aliases = listPackageAliases(importer, path);
    yield* aliases.flatMap(({ key }) => (key.includes("*") ? [] : key));
    yield* applyAliases(aliases, forms);
  }
  for (const form of forms) yield toRelativeSpecifier(importer, old, form);
}

/** Yields the specifiers that lead to one of the paths, the most specific alias first. */
function* applyAliases(aliases: readonly Alias[], paths: readonly string[]): Generator<string> {
  for (const path of paths) {
    const matches = aliases.flatMap(({ key, targets }) =>
      targets.flatMap((target) => {
        const rest = matchWildcard(target.replace(/^\.\/$|\/$/, ""), path);
        return rest === undefined || (rest === "") === key.includes("*") ? [] : [{ key, rest }];
      }),
    );
    for (const { key, rest } of matches.sort((a, b) => a.rest.length - b.rest.length)) {
      const specifier = fillWildcard(key, rest);
      if (isBuiltin(specifier)) return;
      yield specifier;
    }
  }
}

/** Lists the aliases that a reference which used an alias may switch to. */
function listUsableAliases(importer: Importer, old: ResolvedReference, path: string): Alias[] {
  const { specifier, reference, target } = old;
  if (specifier.startsWith("/")) {
    const { tables } = findAliasTables(importer, specifier, reference.lookup);
    return tables.flatMap(({ aliases }) => aliases);
  }
  const { packages } = importer.index;
  const [home] = packagesAround(packages, importer.path);
  const imported = findPackage(packages, importer.path, specifier);
  const isDeclared = (name = ""): boolean => home?.dependencies.has(name) === true;
  // Another package's name works only if it is a dependency, or if the importer already relies on an
  // undeclared one. An import never starts to use the name of the package that it is in.
  const usablePackages = packagesAround(packages, path).flatMap((holder) => {
    if (holder.folder === imported?.folder) return imported;
    const isInstalled = isDeclared(holder.name) || (imported && !isDeclared(imported.name));
    return isInstalled && !isWithin(holder.folder, importer.path) ? holder : [];
  });
  return [
    ...importer.aliasTables.filter(
      ({ isImplicit, aliases }) =>
        !isImplicit || aliases.some(({ key }) => key === target.alias?.key),
    ),
    ...(home ? [home.imports] : []),
    ...usablePackages.map(({ exports }) => exports),
  ].flatMap(({ aliases }) => aliases);
}

function toRelativeSpecifier(importer: Importer, old: ResolvedReference, path: string): string {
  const { specifier, reference, target } = old;
  const relative = relativePath(importer.folder, path);
  if (relative === "" || isRelativeSpecifier(relative)) return relative || ".";
  const needsDot = reference.lookup === "module" || /^(?:[~#]|[^/]*:)/.test(relative);
  // `../a.md` does not show whether its author writes `./`. In documents, most do not.
  const prefersDot = specifier.startsWith("..")
    ? reference.lookup !== "page"
    : isRelativeSpecifier(specifier) || target.alias !== undefined;
  return needsDot || prefersDot ? `./${relative}` : relative;
}
