// Reads the literal forms of `alias` and `moduleNameMapper`, as bundlers and test runners take them.
import type { Node } from "oxc-parser";
import { isRelativeSpecifier } from "../../base/relative-paths.js";
import type { AnalysedScript } from "../modules/scopes.js";
import { calleeNameOf } from "../script/nodes.js";
import { textOfPiece, type ComputedPath, type PathStart } from "./computed-path.js";
import type { LocationReader } from "./locations.js";
import { keysAround, skipConversions } from "./path-functions.js";
import { followConstants, keyOf, MAX_DEPTH, stringAt } from "./values.js";

/** A specifier with at most one `*`, and its target: a place, and then a text that may hold the `*`. */
export interface DeclaredAlias {
  readonly key: string;
  readonly target: AliasTarget;
}

export interface AliasTarget {
  readonly from: PathStart;
  readonly suffix: string;
}

type Settings = ReadonlyMap<Node, ComputedPath>;
type AliasEntry = { readonly key: Node | string; readonly value: Node };

export function findAliases(reader: LocationReader, settings: Settings): DeclaredAlias[] {
  const { script } = reader;
  return script.nodes.flatMap((node) => {
    const isMapper = node.type === "Property" && keyOf(node) === "moduleNameMapper";
    const entries = isMapper ? listEntries(script, node.value) : listAliasEntries(script, node);
    return entries.flatMap(({ key, value }) => {
      const resolved = followConstants(script, value);
      const values = resolved.type === "ArrayExpression" ? resolved.elements : [resolved];
      const targets = values.flatMap((one) => (one && readTarget(reader, settings, one)) ?? []);
      const name = typeof key === "string" ? key : followConstants(script, key);
      return targets.flatMap((target) => {
        if (typeof name === "string")
          return (isMapper ? mapperAliases : prefixAliases)(name, target);
        if (name.type === "Literal" && "regex" in name)
          return regexAliases(name.regex.pattern, target);
        const string = stringAt(script, name);
        return string ? prefixAliases(textOfPiece(string), target) : [];
      });
    });
  });
}

/** Reads `alias: …`, `x.alias = …`, `x.alias["@"] = …`, `x.alias.set("@", …)` and `alias({ entries })`. */
function listAliasEntries(script: AnalysedScript, node: Node): AliasEntry[] {
  if (node.type === "Property") {
    if (isSearchPath(keyOf(node), keysAround(script, node)[0]))
      return [{ key: "*", value: node.value }];
    const object = script.parentOf(node);
    const call = object && script.parentOf(object);
    const isPlugin = keyOf(node) === "entries" && !!call && /alias/i.test(calleeNameOf(call));
    return isPlugin || keyOf(node) === "alias" ? listEntries(script, node.value) : [];
  }
  if (node.type === "AssignmentExpression" && node.left.type === "MemberExpression") {
    const key = keyOf(node.left);
    if (key === "alias") return listEntries(script, node.right);
    return key && keyOf(node.left.object) === "alias" ? [{ key, value: node.right }] : [];
  }
  if (node.type !== "CallExpression" || keyOf(node.callee) !== "set") return [];
  let owner: Node = node;
  while (owner.type === "CallExpression" && owner.callee.type === "MemberExpression")
    owner = owner.callee.object;
  const [key, value] = node.arguments;
  return keyOf(owner) === "alias" && key && value ? [{ key, value }] : [];
}

/** Jest's `modulePaths` and webpack's `resolve.modules` list folders in which any name is looked up. */
function isSearchPath(key: string | undefined, outerKey: string | undefined): boolean {
  return key === "modulePaths" || (key === "modules" && outerKey === "resolve");
}

function listEntries(script: AnalysedScript, list: Node, seen = new Set<Node>()): AliasEntry[] {
  const node = followConstants(script, list);
  if (seen.has(node) || seen.size > MAX_DEPTH) return [];
  seen.add(node);
  const items =
    node.type === "ObjectExpression"
      ? node.properties
      : node.type === "ArrayExpression"
        ? node.elements
        : [];
  return items.flatMap((item): AliasEntry[] => {
    if (item?.type === "SpreadElement") return listEntries(script, item.argument, seen);
    if (item?.type === "Property") return [{ key: keyOf(item) ?? item.key, value: item.value }];
    const fields = item ? listEntries(script, item) : [];
    const [key, value] = [/^(?:find|name)$/, /^(?:replacement|alias)$/].map(
      (name) =>
        fields.find((field) => typeof field.key === "string" && name.test(field.key))?.value,
    );
    return key && value ? [{ key, value }] : [];
  });
}

function readTarget(
  reader: LocationReader,
  settings: Settings,
  value: Node,
): AliasTarget | undefined {
  const { script } = reader;
  const node = skipConversions(script, followConstants(script, value));
  const from = reader.locate(node);
  if (from) return { from, suffix: "" };
  const path = settings.get(node) ?? reader.paths.get(node);
  if (path) return targetOfPath(path);
  const [argument] = node.type === "CallExpression" ? node.arguments : [];
  const string = argument && calleeNameOf(node) === "require.resolve" && stringAt(script, argument);
  const specifier = string ? textOfPiece(string) : "";
  if (isRelativeSpecifier(specifier)) return { from: { origin: "file", up: 1 }, suffix: specifier };
  return undefined;
}

export function targetOfPath(path: ComputedPath): AliasTarget {
  return { from: { origin: path, up: 0 }, suffix: path.rest?.join("*") ?? "" };
}

/** A name stands for itself and for all that is below it. In webpack, a final `$` makes it exact. */
export function prefixAliases(name: string, target: AliasTarget): DeclaredAlias[] {
  if (name === "*" && target.suffix === "")
    return [{ key: name, target: { ...target, suffix: "*" } }];
  if (target.suffix.includes("*") !== name.includes("*") || isRelativeSpecifier(name)) return [];
  if (name.includes("*") || name.endsWith("$")) return [{ key: name.replace(/\$$/, ""), target }];
  const below = { ...target, suffix: target.suffix ? `${target.suffix}/*` : "*" };
  if (name.endsWith("/")) return [{ key: `${name}*`, target: below }];
  return [
    { key: name, target },
    { key: `${name}/*`, target: below },
  ];
}

/** A regex of literal text, with at most one group that takes any text. */
const PLAIN_REGEX = /^(\^?)((?:[\w@~#/-]|\\[^\w])+)(\(\.[*+]\??\))?((?:[\w/-]|\\[^\w])*)(\$?)$/;

/** Vite replaces only what a regex matches, so one that ends at no `$` is a prefix. */
function regexAliases(source: string, target: AliasTarget): DeclaredAlias[] {
  const [, , prefix = "", group, , end] = PLAIN_REGEX.exec(source) ?? [];
  if (prefix === "" || group || end) return mapperAliases(source, target);
  const name = prefix.replace(/\\(.)/g, "$1");
  return prefixAliases(/^[~@]$/.test(name) && target.suffix === "" ? `${name}/` : name, target);
}

/** Jest replaces the whole specifier. A pattern that sends many of them to one stub is no alias. */
export function mapperAliases(source: string, target: AliasTarget): DeclaredAlias[] {
  const [, start, prefix, group, suffix, end] = PLAIN_REGEX.exec(source) ?? [];
  const isWhole = group ? !prefix?.startsWith("\\.") : start && end;
  if (!prefix || !isWhole || !!group !== target.suffix.includes("*")) return [];
  return [{ key: `${prefix}${group ? "*" : ""}${suffix}`.replace(/\\(.)/g, "$1"), target }];
}
