import { isRelative } from "../../base/relative-paths.js";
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
  const fields = (...names: string[]): JsonString[] =>
    names.flatMap((name) => stringsIn(fieldOf(json, name)));
  const browser = fieldOf(json, "browser");
  const published = fieldOf(json, "publishConfig");
  const swapped = membersOf(browser).flatMap(({ key, value }) => [key, ...stringsIn(value)]);
  const entries = [
    ...fields(...ENTRY_FIELDS),
    ...ENTRY_FIELDS.flatMap((name) => stringsIn(fieldOf(published, name))),
    ...(browser?.kind === "string" ? [browser] : swapped.filter(({ value }) => isRelative(value))),
  ];
  const targets = [...fields("exports", "imports"), ...stringsIn(fieldOf(published, "exports"))];
  const lists = fields(...LIST_FIELDS).flatMap((list) => inValue(text, list, "pattern"));
  const routes = targets
    .filter(({ value }) => isRelative(value))
    .flatMap((target) => inAliasTarget(text, target, "pattern"));
  return [
    ...fields("typesVersions").flatMap((target) => inAliasTarget(text, target, "entry")),
    ...entries.flatMap((entry) => inValue(text, entry, "entry")),
    ...[...lists, ...routes].map((reference) => ({ ...reference, confined: true })),
  ];
}

/** Finds the paths in a tsconfig or jsconfig. */
export function findInTsconfig(text: string): Reference[] {
  const json = parseJson(text);
  const options = fieldOf(json, "compilerOptions");
  const each = (parent: Json | undefined, names: string[], lookup: LookupKind): Reference[] =>
    names
      .flatMap((name) => stringsIn(fieldOf(parent, name)))
      .flatMap((value) => inValue(text, value, lookup));
  return [
    ...each(json, ["extends", "references"], "config"),
    ...each(json, ["files", "include", "exclude"], "pattern"),
    ...each(options, FOLDER_OPTIONS, "pattern"),
    ...each(options, ["types"], "entry").filter(({ raw }) => isRelative(raw)),
    ...stringsIn(fieldOf(options, "paths"))
      .flatMap((target) => inAliasTarget(text, target, "entry"))
      .map((reference) => ({ ...reference, fromBaseUrl: true })),
  ];
}

function inAliasTarget(text: string, target: JsonString, lookup: LookupKind): Reference[] {
  const aliased = target.value.includes("*");
  return inValue(text, target, lookup).map((reference) => ({ ...reference, aliased }));
}

/** Of a value with a wildcard, only the folder before it is a reference. */
function inValue(text: string, value: JsonString, lookup: LookupKind): Reference[] {
  const whole = stringReference(text, value, lookup);
  const from = /^!?\/?/.exec(whole.raw)?.[0].length ?? 0;
  const wildcard = whole.raw.search(/[*?{]/);
  const to = wildcard === -1 ? whole.raw.length : whole.raw.lastIndexOf("/", wildcard) + 1;
  if (to <= from || whole.raw.includes("${")) return [];
  return [{ ...sliceReference(whole, from, to), lookup: wildcard === -1 ? lookup : "pattern" }];
}
