// Reads what a nuxt.config says about auto-imports. It is read as syntax, and never run.
import type { Node } from "oxc-parser";
import { folderOf } from "../base/paths.js";
import { isRelativeSpecifier, joinPath } from "../base/relative-paths.js";
import { parseWithinLimits } from "../syntax/script/parse.js";
import { type ComponentFolder, findDefaultSrcDir, type NuxtSettings } from "./nuxt.js";

/** Stands for whatever is not a literal. */
const COMPUTED = Symbol("computed");
type Literal = string | boolean | undefined | typeof COMPUTED | Literal[] | Map<string, Literal>;

/** The literal parts of a config. */
export type NuxtConfig = ReadonlyMap<string, Literal>;

/** The key of an object that holds a spread. */
const SPREAD = "...";

export async function parseNuxtConfig(text: string): Promise<NuxtConfig> {
  const parsed = await parseWithinLimits(text, { lang: "ts", preserveParens: false });
  const body = "program" in parsed ? parsed.program.body : [];
  const constants = new Map<string, Node | null>();
  let exported: Node | undefined;
  for (const statement of body) {
    if (statement.type === "ExportDefaultDeclaration") exported = statement.declaration;
    if (statement.type !== "VariableDeclaration" || statement.kind !== "const") continue;
    for (const { id, init } of statement.declarations)
      if (id.type === "Identifier") constants.set(id.name, init);
  }
  if (exported?.type === "Identifier") exported = constants.get(exported.name) ?? undefined;
  const config = readLiteral(
    exported?.type === "CallExpression" ? exported.arguments[0] : exported,
  );
  return config instanceof Map ? config : new Map([["components", COMPUTED]]);
}

function readLiteral(node: Node | null | undefined): Literal {
  switch (node?.type) {
    case "Literal":
      return typeof node.value === "string" || typeof node.value === "boolean"
        ? node.value
        : COMPUTED;
    case "TemplateLiteral":
      return (node.expressions.length === 0 && node.quasis[0]?.value.cooked) || COMPUTED;
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      return readLiteral(node.expression);
    case "ArrayExpression":
      return node.elements.map(readLiteral);
    case "ObjectExpression":
      return new Map(
        node.properties.map((property): [string, Literal] => {
          if (property.type !== "Property") return [SPREAD, COMPUTED];
          const { key, value } = property;
          const name = key.type === "Identifier" ? key.name : readLiteral(key);
          return [typeof name === "string" ? name : SPREAD, readLiteral(value)];
        }),
      );
    default:
      return COMPUTED;
  }
}

/** Resolves the config at `path` against `paths`. `findPackage` gives the folder of a package of the repository. */
export function resolveNuxtSettings(
  config: NuxtConfig,
  path: string,
  paths: readonly string[],
  findPackage: (name: string) => string | undefined,
): NuxtSettings {
  const root = folderOf(path);
  const declared = config.get("srcDir");
  const srcDir =
    typeof declared === "string" ? joinPath(root, declared) : findDefaultSrcDir(paths, root);
  const resolve = (written: string): string => {
    const [, alias = "", rest = written] = /^(~~|@@|~|@)(?:\/|$)(.*)/.exec(written) ?? [];
    return joinPath(alias.length === 2 ? root : srcDir, rest);
  };
  const components = readComponentFolders(config.get("components"), resolve);
  const hooks = config.get("hooks");
  const content = joinPath(root, "content");
  return {
    srcDir,
    ...(components && components !== COMPUTED && { components }),
    importDirs: stringsOf(fieldOf(config.get("imports"), "dirs")).map(resolve),
    extended: stringsOf(config.get("extends")).flatMap((name) =>
      isRelativeSpecifier(name)
        ? joinPath(root, name)
        : (findPackage(name) ?? joinPath(root, name)),
    ),
    hasContent:
      stringsOf(config.get("modules")).includes("@nuxt/content") ||
      paths.some((each) => each.startsWith(`${content}/`) && each.endsWith(".md")),
    isComputed:
      declared === COMPUTED ||
      components === COMPUTED ||
      (hooks instanceof Map && [...hooks.keys()].some((key) => key.startsWith("components:"))),
  };
}

/** The options with which a folder's files, or their names, cannot be told from the path alone. */
const OPAQUE_OPTIONS = [SPREAD, "extendComponent", "pattern", "ignore"];

function readComponentFolders(
  value: Literal,
  resolve: (written: string) => string,
): ComponentFolder[] | typeof COMPUTED | undefined {
  const hasPath = fieldOf(value, "path") !== undefined;
  const listed = value instanceof Map && !hasPath ? value.get("dirs") : value;
  if (listed === undefined || listed === true) return undefined;
  const folders: ComponentFolder[] = [];
  for (const entry of listed === false ? [] : listOf(listed)) {
    const path = typeof entry === "string" ? entry : fieldOf(entry, "path");
    const [prefix = "", pathPrefix = true] = [
      fieldOf(entry, "prefix"),
      fieldOf(entry, "pathPrefix"),
    ];
    const isOpaque = OPAQUE_OPTIONS.some((key) => fieldOf(entry, key) !== undefined);
    if (
      typeof path !== "string" ||
      typeof prefix !== "string" ||
      typeof pathPrefix !== "boolean" ||
      isOpaque
    )
      return COMPUTED;
    const global = !!(
      fieldOf(entry, "global") ??
      fieldOf(entry, "island") ??
      fieldOf(value, "global")
    );
    folders.push({ path: resolve(path), prefix, pathPrefix, global });
  }
  return folders;
}

function listOf(value: Literal): Literal[] {
  return Array.isArray(value) ? value : [value];
}

function fieldOf(value: Literal, key: string): Literal {
  return value instanceof Map ? value.get(key) : undefined;
}

/** A string, or those in a list. An entry that comes with options is a list that starts with its name. */
function stringsOf(value: Literal): string[] {
  return listOf(value)
    .map((entry) => (Array.isArray(entry) ? entry[0] : entry))
    .filter((entry) => typeof entry === "string");
}
