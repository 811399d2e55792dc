import { baseName } from "../../base/paths.js";
import { isRelativeSpecifier } from "../../base/relative-paths.js";
import { DEPENDENCY_FIELDS, PATH_PROTOCOL } from "../../project/resolve/manifest.js";
import type { FileContents } from "../../syntax/computed/find-computed.js";
import { readJestConfig } from "../../syntax/computed/json-settings.js";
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
const LIST_FIELDS = ["man", "files", "sideEffects", "directories", "workspaces"];
const FOLDER_OPTIONS = ["baseUrl", "rootDir", "rootDirs", "typeRoots", "outDir", "declarationDir"];

export function findInManifest(text: string): FileContents {
  const json = parseJsonTree(text);
  const { computed } = readJestConfig(text, fieldOf(json, "jest"));
  return { references: findPackagePaths(text, json), computed, keys: listNames(json) };
}

function findPackagePaths(text: string, json: JsonNode): Reference[] {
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
  const lists = findInValues(text, stringsIn(json, ...LIST_FIELDS), "pattern");
  const commands = stringsIn(json, "bin").flatMap((bin) =>
    findInValues(text, [bin], "pattern").map(asFormOf(`bin:${bin.value}`)),
  );
  const maps = [fieldOf(json, "exports"), fieldOf(json, "imports"), fieldOf(published, "exports")];
  const aliasTargets = maps.flatMap(listSubpaths).flatMap(([subpath, targets]) =>
    findStringNodes(targets)
      .filter(({ value }) => isRelativeSpecifier(value))
      .flatMap((target) => findInAliasTarget(text, target, "pattern").map(asFormOf(subpath))),
  );
  const linked = stringsIn(json, ...DEPENDENCY_FIELDS).flatMap((range) => {
    const whole = createStringReference(text, range, "pattern");
    const protocol = PATH_PROTOCOL.exec(whole.raw)?.[0];
    return protocol === undefined ? [] : sliceReference(whole, protocol.length, whole.raw.length);
  });
  return [
    ...linked,
    ...stringsIn(json, "typesVersions").flatMap((target) =>
      findInAliasTarget(text, target, "entry"),
    ),
    ...findInValues(text, entries, "entry").map(asFormOf(".")),
    ...[...lists, ...commands, ...aliasTargets].map((reference) => ({
      ...reference,
      mustStayInPackage: true,
    })),
  ];
}

function listNames(json: JsonNode): JsonString[] {
  return ["exports", "imports"].flatMap((field) =>
    membersOf(fieldOf(json, field)).map(({ key }) => key),
  );
}

function listSubpaths(map: JsonNode | undefined): [string, JsonNode | undefined][] {
  const subpaths = membersOf(map).filter(({ key }) => /^[.#]/.test(key.value));
  return subpaths.length > 0 ? subpaths.map(({ key, value }) => [key.value, value]) : [[".", map]];
}

function asFormOf(entryPoint: string): (reference: Reference) => Reference {
  return (reference) => ({ ...reference, entryPoint });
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

const ANGULAR_PATH =
  /^(?:root|sourceRoot|main|browser|server|entry|index|input|polyfills|styles|scripts|assets|replace|with|project|include|exclude|includePaths|lintFilePatterns|translation|serviceWorker|routesFile|ngswConfigPath|\w*(?:Config|File))$/;

/** Reads jsr.json, deno.json, an import map, angular.json or Jest's JSON. */
export function findInSettings(path: string, text: string): FileContents {
  const json = parseJsonTree(text);
  const name = baseName(path);
  if (name.startsWith("jest"))
    return { references: [], computed: readJestConfig(text, json).computed };
  const asOptional = (reference: Reference): Reference => ({ ...reference, isOptional: true });
  if (name === "angular.json")
    return {
      references: findInValues(text, stringsUnder(json, ANGULAR_PATH), "pattern").map(asOptional),
    };
  const isRelative = ({ value }: JsonString): boolean => isRelativeSpecifier(value);
  const exported = findInValues(text, stringsIn(json, "exports"), "pattern");
  const mapped = stringsIn(json, "imports", "scopes").filter(isRelative);
  const listed = stringsUnder(
    json,
    /^(?:include|exclude|workspace|members|importMap|types|links)$/,
  );
  return {
    references: [
      ...exported.map((reference) => ({ ...reference, mustStayInPackage: true })),
      ...findInValues(text, mapped, "pattern"),
      ...findInValues(text, listed, "pattern").map(asOptional),
    ],
    keys: listNames(json),
  };
}

/** The strings, at any depth, whose nearest key matches. */
function stringsUnder(json: JsonNode, keys: RegExp, key = ""): JsonString[] {
  if (json.kind === "string") return keys.test(key) ? [json] : [];
  if (json.kind === "array") return json.items.flatMap((item) => stringsUnder(item, keys, key));
  return membersOf(json).flatMap((member) => stringsUnder(member.value, keys, member.key.value));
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
