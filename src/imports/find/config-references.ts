import { isRelative } from "../../base/relative-paths.js";
import { DEPENDENCY_FIELDS, PATH_PROTOCOL } from "../../project/resolve/manifest.js";
import {
  fieldOf,
  membersOf,
  parseJson,
  stringsIn,
  type Json,
  type JsonString,
} from "../../syntax/json.js";
import {
  sliceReference,
  stringReference,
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
  const json = parseJson(text);
  const stringsOf = (...names: string[]): JsonString[] =>
    names.flatMap((name) => stringsIn(fieldOf(json, name)));
  const browser = fieldOf(json, "browser");
  const published = fieldOf(json, "publishConfig");
  const replacements = membersOf(browser).flatMap(({ key, value }) => [key, ...stringsIn(value)]);
  const entries = [
    ...stringsOf(...ENTRY_FIELDS),
    ...ENTRY_FIELDS.flatMap((name) => stringsIn(fieldOf(published, name))),
    ...(browser?.kind === "string"
      ? [browser]
      : replacements.filter(({ value }) => isRelative(value))),
  ];
  const targets = [...stringsOf("exports", "imports"), ...stringsIn(fieldOf(published, "exports"))];
  const lists = stringsOf(...LIST_FIELDS).flatMap((list) => findInValue(text, list, "pattern"));
  const aliasTargets = targets
    .filter(({ value }) => isRelative(value))
    .flatMap((target) => findInAliasTarget(text, target, "pattern"));
  const linked = stringsOf(...DEPENDENCY_FIELDS).flatMap((range) => {
    const whole = stringReference(text, range, "pattern");
    const protocol = PATH_PROTOCOL.exec(whole.raw)?.[0];
    return protocol ? sliceReference(whole, protocol.length, whole.raw.length) : [];
  });
  return [
    ...linked,
    ...stringsOf("typesVersions").flatMap((target) => findInAliasTarget(text, target, "entry")),
    ...entries.flatMap((entry) => findInValue(text, entry, "entry")),
    ...[...lists, ...aliasTargets].map((reference) => ({ ...reference, confined: true })),
  ];
}

/** Finds the paths in a tsconfig or jsconfig. */
export function findInTsconfig(text: string): Reference[] {
  const json = parseJson(text);
  const options = fieldOf(json, "compilerOptions");
  const findInFields = (
    parent: Json | undefined,
    names: string[],
    lookup: LookupKind,
  ): Reference[] =>
    names
      .flatMap((name) => stringsIn(fieldOf(parent, name)))
      .flatMap((value) => findInValue(text, value, lookup));
  return [
    ...findInFields(json, ["extends", "references"], "config"),
    ...findInFields(json, ["files", "include", "exclude"], "pattern"),
    ...findInFields(options, FOLDER_OPTIONS, "pattern"),
    ...findInFields(options, ["types"], "entry").filter(({ raw }) => isRelative(raw)),
    ...stringsIn(fieldOf(options, "paths"))
      .flatMap((target) => findInAliasTarget(text, target, "entry"))
      .map((reference) => ({ ...reference, fromBaseUrl: true })),
  ];
}

function findInAliasTarget(text: string, target: JsonString, lookup: LookupKind): Reference[] {
  const aliased = target.value.includes("*");
  return findInValue(text, target, lookup).map((reference) => ({ ...reference, aliased }));
}

/** If the value has a wildcard, only the folder before it is a reference. */
function findInValue(text: string, value: JsonString, lookup: LookupKind): Reference[] {
  const whole = stringReference(text, value, lookup);
  const from = /^!?\/?/.exec(whole.raw)?.[0].length ?? 0;
  const wildcard = whole.raw.search(/[*?{]/);
  const to = wildcard === -1 ? whole.raw.length : whole.raw.lastIndexOf("/", wildcard) + 1;
  if (to <= from || whole.raw.includes("${")) return [];
  return [{ ...sliceReference(whole, from, to), lookup: wildcard === -1 ? lookup : "pattern" }];
}
