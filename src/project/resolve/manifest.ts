import { inFolder } from "../../base/paths.js";
import { isRelativeSpecifier, joinPath } from "../../base/relative-paths.js";
import {
  fieldOf,
  membersOf,
  stringFieldOf,
  findStringValues,
  type JsonNode,
} from "../../syntax/json.js";
import {
  createAliasTable,
  fillTarget,
  findAlias,
  type Alias,
  type AliasTable,
} from "./alias-table.js";

/** What a package.json says about resolution. Paths are from the root. */
export interface Package {
  readonly folder: string;
  readonly json: JsonNode;
  readonly name: string | undefined;
  readonly isModule: boolean;
  readonly isPrivate: boolean;
  /** The version range of each dependency. */
  readonly dependencies: ReadonlyMap<string, string | undefined>;
  readonly hasExports: boolean;
  /** The specifiers that start with its name. Without an `exports` field, every file has one. */
  readonly exports: AliasTable;
  readonly typesVersions: AliasTable;
  readonly imports: AliasTable;
}

const ENTRY_FIELDS = ["module", "main", "types", "typings", "style"];
export const DEPENDENCY_FIELDS = [
  "peerDependencies",
  "optionalDependencies",
  "devDependencies",
  "dependencies",
];

/** Matches the protocol of a dependency's range that is a relative path, as in `file:../core` or `../core`. */
export const PATH_PROTOCOL = /^(?:(?:file|link|portal):(?![/~]|\w:)|workspace:(?=\.)|(?=\.\.?\/))/;

/** Pass `name` if the package is installed under a name other than its own. */
export function readPackage(
  folder: string,
  json: JsonNode,
  name: string | undefined = stringFieldOf(json, "name"),
): Package {
  const privateField = fieldOf(json, "private");
  const exported = fieldOf(json, "exports");
  const hasExports = exported !== undefined && exported.kind !== "other";
  const toAlias = (key: string, value: JsonNode): Alias => {
    const targets = flattenConditions(value).filter(({ path }) => isRelativeSpecifier(path));
    return {
      key,
      targets: targets.map(({ path }) => joinPath(folder, path)),
      conditions: targets.map(({ conditions }) => conditions),
    };
  };
  const readExports = (): Alias[] => {
    if (name === undefined) return [];
    if (!hasExports) {
      return [
        { key: name, targets: [`${folder || "."}/`] },
        { key: `${name}/*`, targets: [inFolder(folder, "*")] },
      ];
    }
    const subpaths = membersOf(exported).filter(({ key }) => key.value.startsWith("."));
    if (subpaths.length === 0) return [toAlias(name, exported)];
    return subpaths.map(({ key, value }) => toAlias(name + key.value.slice(1), value));
  };
  // A range with an upper bound is meant for an old compiler.
  const types = membersOf(fieldOf(json, "typesVersions")).find(
    ({ key }) => !key.value.includes("<"),
  );
  const dependencies = DEPENDENCY_FIELDS.flatMap((field) => membersOf(fieldOf(json, field)));
  return {
    folder,
    json,
    name,
    isModule: stringFieldOf(json, "type") === "module",
    isPrivate: privateField?.kind === "other" && privateField.text === "true",
    dependencies: new Map(
      dependencies.map(({ key, value }) => [key.value, findStringValues(value)[0]]),
    ),
    hasExports,
    exports: createAliasTable(readExports()),
    typesVersions: createAliasTable(
      membersOf(types?.value).map(({ key, value }) => ({
        key: `${name}/${key.value}`,
        targets: findStringValues(value).map((target) => joinPath(folder, target)),
      })),
    ),
    imports: createAliasTable(
      membersOf(fieldOf(json, "imports")).map(({ key, value }) => toAlias(key.value, value)),
    ),
  };
}

function flattenConditions(
  json: JsonNode,
  conditions: readonly string[] = [],
): { path: string; conditions: readonly string[] }[] {
  if (json.kind === "string") return [{ path: json.value, conditions }];
  if (json.kind === "array")
    return json.items.flatMap((item) => flattenConditions(item, conditions));
  return membersOf(json).flatMap(({ key, value }) =>
    flattenConditions(value, [...conditions, key.value]),
  );
}

/** Returns the files that the package's folder may stand for, in the order they are tried. */
export function entryPointsOf(manifest: Package, typesFirst: boolean): string[] {
  const { folder, json, name, typesVersions } = manifest;
  const read = (...fields: string[]): string[] =>
    fields.flatMap((field) => stringFieldOf(json, field) ?? []);
  const inPackage = (entries: string[]): string[] => entries.map((path) => joinPath(folder, path));
  if (!typesFirst) return inPackage(read("source", ...ENTRY_FIELDS));
  // `typesVersions` redirects the entry point as it does any other path.
  const entry = `${name}/${joinPath("", read("types", "typings", "main")[0] ?? "index")}`;
  const alias = findAlias(typesVersions, entry);
  const versioned = alias?.targets.map((target) => fillTarget(alias, target, entry)) ?? [];
  return [
    ...inPackage(read("source")),
    ...versioned,
    ...inPackage(read("types", "typings", ...ENTRY_FIELDS)),
  ];
}
