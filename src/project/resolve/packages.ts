import { foldersAbove, inFolder, isInNodeModules } from "../../base/paths.js";
import { joinPath, findNearestByPath } from "../../base/relative-paths.js";
import { fieldOf, stringFieldOf } from "../../syntax/json.js";
import { PATH_PROTOCOL, readPackage, type Package } from "./manifest.js";

export interface Packages {
  readonly byFolder: ReadonlyMap<string, Package>;
  readonly byName: ReadonlyMap<string | undefined, readonly Package[]>;
  /** The files that are new copies. Only they can import a copied package by its name. */
  readonly copies: ReadonlySet<string>;
  /** Returns the real path, from the root, of `folder/node_modules/name`, if that exists. */
  readonly findInstalled: (folder: string, name: string) => string | undefined;
}

/** Returns the packages that hold a path, innermost first. */
export function packagesAround(packages: Packages, path: string): Package[] {
  return [...foldersAbove(path), ""].flatMap((folder) => packages.byFolder.get(folder) ?? []);
}

/** True if the file's package, or one around it, lists this dependency. */
export function dependsOn(packages: Packages, path: string, name: string): boolean {
  return packagesAround(packages, path).some(({ dependencies }) => dependencies.has(name));
}

export function packageNameIn(specifier: string): string {
  return /^(?:@[^/]*\/)?[^/]*/.exec(specifier)?.[0] ?? "";
}

/** Finds the package of the repository that a bare specifier names, whether it is installed or not. */
export function findPackage(
  packages: Packages,
  importer: string,
  specifier: string,
): Package | undefined {
  const name = packageNameIn(specifier);
  const enclosing = packagesAround(packages, importer);
  // As in Node, a package with `exports` imports itself, whatever is installed.
  if (enclosing[0]?.name === name && enclosing[0].hasExports) return enclosing[0];

  const dependent = enclosing.find(({ dependencies }) => dependencies.has(name));
  const range = dependent?.dependencies.get(name) ?? "";
  if (dependent && PATH_PROTOCOL.test(range)) {
    const folder = joinPath(dependent.folder, range.replace(PATH_PROTOCOL, ""));
    const local = packages.byFolder.get(folder);
    if (local) return local.name === name ? local : readPackage(folder, local.json, name);
  }

  const isCopy = packages.copies.has(importer);
  const namesakes = (packages.byName.get(name) ?? []).filter(
    ({ folder }) => isCopy || !packages.copies.has(inFolder(folder, "package.json")),
  );
  if (namesakes.length === 0) return undefined;
  const installed = (isCopy ? [] : [...foldersAbove(importer), ""])
    .map((folder) => packages.findInstalled(folder, name))
    .find((path) => path !== undefined);
  const linked = namesakes.find(({ folder }) => folder === installed);
  if (linked) return linked;
  // An installed copy is another version, unless the package manager made it from the workspace.
  if (installed && isInNodeModules(installed) && !range.startsWith("workspace:")) return undefined;
  // Fixtures and examples may share a name, and then the nearest package is the one meant.
  const root = enclosing.at(-1)?.json;
  const overrides = fieldOf(root, "resolutions") ?? fieldOf(fieldOf(root, "pnpm"), "overrides");
  const matching = namesakes.filter(({ json }) =>
    maySatisfy(stringFieldOf(json, "version"), stringFieldOf(overrides, name) ?? range),
  );
  return findNearestByPath(matching, importer, ({ folder }) => folder);
}

/** Returns false if the range clearly asks the registry for another package or major version. */
function maySatisfy(version: string | undefined, range: string): boolean {
  if (range.startsWith("npm:")) return false;
  const major = /^[~^]?(\d+\.)[\w.-]*$/.exec(range)?.[1];
  return major === undefined || version === undefined || version.startsWith(major);
}
