import { isRelativeSpecifier } from "../../base/relative-paths.js";
import { DEPENDENCY_FIELDS, PATH_PROTOCOL } from "../../project/resolve/manifest.js";
import {
  fieldOf,
  membersOf,
  parseJsonTree,
  findStringNodes,
  type JsonNode,
  type JsonString,
} from "../../syntax/json.js";
import {
  sliceReference,
  createStringReference,
  type LookupKind,
  type Reference,
} from "../../syntax/reference/reference.js";

const ENTRY_FIELDS = [
  ...["main", "module", "jsnext:main", "esnext", "types", "typings", "source"],
  ...["unpkg", "jsdelivr", "style", "sass", "svelte", "tsconfig"],
];
const LIST_FIELDS = ["bin", "man", "files", "sideEffects", "directories", "workspaces"];
const FOLDER_OPTIONS = ["baseUrl", "rootDir", "rootDirs", "typeRoots", "outDir", "declarationDir"];

export function findInManifest(text: string): Reference[] {
  const json = parseJsonTree(text);
  const browser = fieldOf(json, "browser");
  const published = fieldOf(json, "publishConfig");
  const replacements = membersOf(browser).flatMap(({ key, value }) => [
    key,
    ...findStringNodes(value),
  ]);
  const entries = [
    ...stringsIn(json, ...ENTRY_FIELDS),
    ...stringsIn(published, ...ENTRY_FIELDS),
    ...(browser?.kind === "string"
      ? [browser]
      : replacements.filter(({ value }) => isRelativeSpecifier(value))),
  ];
  const targets = [...stringsIn(json, "exports", "imports"), ...stringsIn(published, "exports")];
  const lists = findInValues(text, stringsIn(json, ...LIST_FIELDS), "pattern");
  const aliasTargets = targets
    .filter(({ value }) => isRelativeSpecifier(value))
    .flatMap((target) => findInAliasTarget(text, target, "pattern"));
  const linked = stringsIn(json, ...DEPENDENCY_FIELDS).flatMap((range) => {
    const whole = createStringReference(text, range, "pattern");
    const protocol = PATH_PROTOCOL.exec(whole.raw)?.[0];
    return protocol ? sliceReference(whole, protocol.length, whole.raw.length) : [];
  });
  return [
    ...linked,
    ...stringsIn(json, "typesVersions").flatMap((target) =>
      findInAliasTarget(text, target, "entry"),
    ),
    ...findInValues(text, entries, "entry"),
    ...[...lists, ...aliasTargets].map((reference) => ({ ...reference, mustStayInPackage: true })),
  ];
}

export function findInTsconfig(text: string): Reference[] {
  const json = parseJsonTree(text);
  const options = fieldOf(json, "compilerOptions");
  const types = findInValues(text, stringsIn(options, "types"), "entry");
  return [
    ...findInValues(text, stringsIn(json, "extends", "references"), "config"),
    ...findInValues(text, stringsIn(json, "files", "include", "exclude"), "pattern"),
    ...findInValues(text, stringsIn(options, ...FOLDER_OPTIONS), "pattern"),
    ...types.filter(({ raw }) => isRelativeSpecifier(raw)),
    ...stringsIn(options, "paths")
      .flatMap((target) => findInAliasTarget(text, target, "entry"))
      .map((reference) => ({ ...reference, startsAtBaseUrl: true })),
  ];
}

function stringsIn(json: JsonNode | undefined, ...fields: string[]): JsonString[] {
  return fields.flatMap((field) => findStringNodes(fieldOf(json, field)));
}

function findInAliasTarget(text: string, target: JsonString, lookup: LookupKind): Reference[] {
  const isAliasFolder = target.value.includes("*");
  return findInValues(text, [target], lookup).map((reference) => ({ ...reference, isAliasFolder }));
}

/** If a value has a wildcard, only the folder before it is a reference. */
function findInValues(text: string, values: JsonString[], lookup: LookupKind): Reference[] {
  return values.flatMap((value) => {
    const whole = createStringReference(text, value, lookup);
    const from = /^!?\/?/.exec(whole.raw)?.[0].length ?? 0;
    const wildcard = whole.raw.search(/[*?{]/);
    const to = wildcard === -1 ? whole.raw.length : whole.raw.lastIndexOf("/", wildcard) + 1;
    if (to <= from || whole.raw.includes("${")) return [];
    return [{ ...sliceReference(whole, from, to), lookup: wildcard === -1 ? lookup : "pattern" }];
  });
}
