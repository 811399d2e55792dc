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
  ...["unpkg", "jsdelivr", "style", "sass", "svelte"],
];
const LIST_FIELDS = ["bin", "man", "files", "sideEffects", "directories", "workspaces"];
const FOLDER_OPTIONS = ["baseUrl", "rootDir", "rootDirs", "typeRoots", "outDir", "declarationDir"];

/** Finds the paths in a package.json. */
export function findInManifest(text: string): Reference[] {
  const json = parseJsonTree(text);
  const stringsOf = (...names: string[]): JsonString[] =>
    names.flatMap((name) => findStringNodes(fieldOf(json, name)));
  const browser = fieldOf(json, "browser");
  const published = fieldOf(json, "publishConfig");
  const replacements = membersOf(browser).flatMap(({ key, value }) => [
    key,
    ...findStringNodes(value),
  ]);
  const entries = [
    ...stringsOf(...ENTRY_FIELDS),
    ...ENTRY_FIELDS.flatMap((name) => findStringNodes(fieldOf(published, name))),
    ...(browser?.kind === "string"
      ? [browser]
      : replacements.filter(({ value }) => isRelativeSpecifier(value))),
  ];
  const targets = [
    ...stringsOf("exports", "imports"),
    ...findStringNodes(fieldOf(published, "exports")),
  ];
  const lists = stringsOf(...LIST_FIELDS).flatMap((list) => findInValue(text, list, "pattern"));
  const aliasTargets = targets
    .filter(({ value }) => isRelativeSpecifier(value))
    .flatMap((target) => findInAliasTarget(text, target, "pattern"));
  const linked = stringsOf(...DEPENDENCY_FIELDS).flatMap((range) => {
    const whole = createStringReference(text, range, "pattern");
    const protocol = PATH_PROTOCOL.exec(whole.raw)?.[0];
    return protocol ? sliceReference(whole, protocol.length, whole.raw.length) : [];
  });
  return [
    ...linked,
    ...stringsOf("typesVersions").flatMap((target) => findInAliasTarget(text, target, "entry")),
    ...entries.flatMap((entry) => findInValue(text, entry, "entry")),
    ...[...lists, ...aliasTargets].map((reference) => ({ ...reference, mustStayInPackage: true })),
  ];
}

/** Finds the paths in a tsconfig or jsconfig. */
export function findInTsconfig(text: string): Reference[] {
  const json = parseJsonTree(text);
  const options = fieldOf(json, "compilerOptions");
  const findInFields = (
    parent: JsonNode | undefined,
    names: string[],
    lookup: LookupKind,
  ): Reference[] =>
    names
      .flatMap((name) => findStringNodes(fieldOf(parent, name)))
      .flatMap((value) => findInValue(text, value, lookup));
  return [
    ...findInFields(json, ["extends", "references"], "config"),
    ...findInFields(json, ["files", "include", "exclude"], "pattern"),
    ...findInFields(options, FOLDER_OPTIONS, "pattern"),
    ...findInFields(options, ["types"], "entry").filter(({ raw }) => isRelativeSpecifier(raw)),
    ...findStringNodes(fieldOf(options, "paths"))
      .flatMap((target) => findInAliasTarget(text, target, "entry"))
      .map((reference) => ({ ...reference, startsAtBaseUrl: true })),
  ];
}

function findInAliasTarget(text: string, target: JsonString, lookup: LookupKind): Reference[] {
  const isAliasFolder = target.value.includes("*");
  return findInValue(text, target, lookup).map((reference) => ({ ...reference, isAliasFolder }));
}

/** If the value has a wildcard, only the folder before it is a reference. */
function findInValue(text: string, value: JsonString, lookup: LookupKind): Reference[] {
  const whole = createStringReference(text, value, lookup);
  const from = /^!?\/?/.exec(whole.raw)?.[0].length ?? 0;
  const wildcard = whole.raw.search(/[*?{]/);
  const to = wildcard === -1 ? whole.raw.length : whole.raw.lastIndexOf("/", wildcard) + 1;
  if (to <= from || whole.raw.includes("${")) return [];
  return [{ ...sliceReference(whole, from, to), lookup: wildcard === -1 ? lookup : "pattern" }];
}
