import { addTo } from "../../base/multimap.js";
import { folderOf, foldersAbove, inFolder } from "../../base/paths.js";
import { isRelative, joinPath, nearestByPath } from "../../base/relative-paths.js";
import {
  fieldOf,
  membersOf,
  parseJson,
  stringField,
  valuesIn,
  type Json,
} from "../../syntax/json.js";
import { routeTable, type Route, type RouteTable } from "./routes.js";

/** What a package.json says about resolution. */
export interface Package {
  readonly folder: string;
  readonly name: string | undefined;
  readonly version: string | undefined;
  readonly isModule: boolean;
  readonly isPrivate: boolean;
  /** The paths that its folder stands for, by field, in the order that bundlers try them. */
  readonly entries: ReadonlyMap<string, string>;
  /** The range that it asks for, by name. */
  readonly dependencies: ReadonlyMap<string, string | undefined>;
  /** The routes that start with its name. */
  readonly exports: RouteTable;
  readonly imports: RouteTable;
}

export interface Packages {
  readonly byFolder: ReadonlyMap<string, Package>;
  readonly byName: ReadonlyMap<string, readonly Package[]>;
  /** The files that are copies: only they may see a copied package by its name. */
  readonly copies: ReadonlySet<string>;
}

const ENTRY_FIELDS = ["source", "module", "main", "types", "typings", "style"];
const DEPENDENCY_FIELDS = [
  "peerDependencies",
  "optionalDependencies",
  "devDependencies",
  "dependencies",
];

export function readPackages(
  manifests: Iterable<readonly [path: string, text: string]>,
  copies: ReadonlySet<string>,
): Packages {
  const byFolder = new Map<string, Package>();
  const byName = new Map<string, Package[]>();
  for (const [path, text] of manifests) {
    const found = readPackage(folderOf(path), parseJson(text));
    byFolder.set(found.folder, found);
    if (found.name !== undefined) addTo(byName, found.name, found);
  }
  return { byFolder, byName, copies };
}

function readPackage(folder: string, json: Json): Package {
  const name = stringField(json, "name");
  const secrecy = fieldOf(json, "private");
  const route = (key: string, value: Json): Route => {
    const targets = valuesIn(value).filter(isRelative);
    return { key, targets: targets.map((target) => joinPath(folder, target)), strict: true };
  };
  const exportsOf = (exported: Json | undefined): Route[] => {
    if (name === undefined) return [];
    if (!exported || exported.kind === "other") {
      return [
        { key: name, targets: [`${folder || "."}/`] },
        { key: `${name}/*`, targets: [inFolder(folder, "*")] },
      ];
    }
    const subpaths = membersOf(exported).filter(({ key }) => key.value.startsWith("."));
    if (subpaths.length === 0) return [route(name, exported)];
    return subpaths.map(({ key, value }) => route(name + key.value.slice(1), value));
  };
  return {
    folder,
    name,
    version: stringField(json, "version"),
    isModule: stringField(json, "type") === "module",
    isPrivate: secrecy?.kind === "other" && secrecy.text === "true",
    entries: new Map(
      ENTRY_FIELDS.flatMap((field) => {
        const entry = stringField(json, field);
        return entry === undefined ? [] : [[field, joinPath(folder, entry)] as const];
      }),
    ),
    dependencies: new Map(
      DEPENDENCY_FIELDS.flatMap((field) => membersOf(fieldOf(json, field))).map(
        ({ key, value }) => [key.value, valuesIn(value)[0]],
      ),
    ),
    exports: routeTable(exportsOf(fieldOf(json, "exports"))),
    imports: routeTable(
      membersOf(fieldOf(json, "imports")).map(({ key, value }) => route(key.value, value)),
    ),
  };
}

/** The packages that hold a path, innermost first. */
export function packagesAround(packages: Packages, path: string): Package[] {
  return [...foldersAbove(path), ""].flatMap((folder) => packages.byFolder.get(folder) ?? []);
}

/** A bare specifier, less its subpath. */
export function packageNameIn(specifier: string): string {
  return /^(?:@[^/]*\/)?[^/]*/.exec(specifier)?.[0] ?? "";
}

/** The package of the repository that a bare specifier in `importer` starts with. */
export function packageNamedBy(
  packages: Packages,
  importer: string,
  specifier: string,
): Package | undefined {
  const name = packageNameIn(specifier);
  const named = packages.byName.get(name);
  if (!named) return undefined;
  const range = packagesAround(packages, importer)[0]?.dependencies.get(name);
  const visible = named.filter(
    ({ folder, version }) =>
      mayBeLinked(range, version) &&
      (packages.copies.has(importer) || !packages.copies.has(inFolder(folder, "package.json"))),
  );
  return nearestByPath(visible, importer, ({ folder }) => folder);
}

/** False where the importer plainly asks the registry for another package of that name. */
function mayBeLinked(range: string | undefined, version: string | undefined): boolean {
  if (range?.startsWith("npm:")) return false;
  const major = /^[~^]?(\d+\.)[\w.-]*$/.exec(range ?? "")?.[1];
  return major === undefined || version === undefined || version.startsWith(major);
}
