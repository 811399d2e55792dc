// Reads what a nuxt.config says about auto-imports. It is read as syntax, and never run.
import type { Node } from "oxc-parser";
import { folderOf, isWithin } from "../base/paths.js";
import { isRelativeSpecifier, joinPath } from "../base/relative-paths.js";
import { parseWithinLimits } from "../syntax/script/parse.js";
import { createGlobMatcher, MAX_GLOB_LENGTH } from "../text/glob.js";
import { type ComponentFolder, findDefaultSrcDir, type NuxtSettings } from "./nuxt.js";

/** Stands for whatever is not a literal. */
const COMPUTED = Symbol("computed");
type Literal = string | boolean | undefined | typeof COMPUTED | Literal[] | Map<string, Literal>;

/** The literal parts of a config. */
export type NuxtConfig = ReadonlyMap<string, Literal>;

/** Stands for a key that is computed, or a spread. */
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
    // `./app/components` is seen from the root by the modules that take it.
    if (srcDir !== root && isWithin(srcDir, joinPath(root, written)))
      return joinPath(root, written);
    const [, alias = "", rest = written] = /^(~~|@@|~|@)(?:\/|$)(.*)/.exec(written) ?? [];
    return joinPath(alias.length === 2 ? root : srcDir, rest);
  };
  const components = readComponentFolders(config.get("components"), resolve);
  const modules = stringsOf(config.get("modules"));
  const [uiFolder = "components/ui"] = stringsOf(fieldOf(config.get("shadcn"), "componentDir"));
  const hooks = config.get("hooks");
  const content = joinPath(root, "content");
  return {
    srcDir,
    ...(components && { components }),
    importDirs: stringsOf(fieldOf(config.get("imports"), "dirs")).map(resolve),
    extended: stringsOf(config.get("extends")).flatMap((name) =>
      isRelativeSpecifier(name)
        ? joinPath(root, name)
        : (findPackage(name) ?? joinPath(root, name)),
    ),
    namedByIndex: modules.includes("shadcn-nuxt") ? resolve(uiFolder) : undefined,
    hasContent:
      modules.includes("@nuxt/content") ||
      paths.some((each) => each.startsWith(`${content}/`) && each.endsWith(".md")),
    isComputed:
      declared === COMPUTED ||
      holdsComputed(config.get("components")) ||
      (hooks instanceof Map && [...hooks.keys()].some((key) => key.startsWith("components:"))),
  };
}

/** Where an entry is computed, its literal parts are taken, or else the default folder. */
function readComponentFolders(
  value: Literal,
  resolve: (written: string) => string,
): ComponentFolder[] | undefined {
  const listed = value instanceof Map && !value.has("path") ? value.get("dirs") : value;
  if (listed === undefined || listed === true || listed === COMPUTED) return undefined;
  return (listed === false ? [] : listOf(listed)).map((entry) => {
    const [path = "components"] = stringsOf(fieldOf(entry, "path") ?? entry);
    const [prefix = ""] = stringsOf(fieldOf(entry, "prefix"));
    const extensions = stringsOf(fieldOf(entry, "extensions")).map(
      (one) => `**/*.${one.replace(".", "")}`,
    );
    const [wanted = extensions] = [stringsOf(fieldOf(entry, "pattern"))].filter(
      ({ length }) => length > 0,
    );
    const ignored = stringsOf(fieldOf(entry, "ignore")).map((glob) => `!${glob}`);
    const globs = [...(wanted.length > 0 ? wanted : ["**"]), ...ignored];
    return {
      path: resolve(path),
      prefix,
      pathPrefix: fieldOf(entry, "pathPrefix") !== false,
      global: !!(fieldOf(entry, "global") ?? fieldOf(entry, "island") ?? fieldOf(value, "global")),
      scans: createGlobMatcher(globs.filter(({ length }) => length <= MAX_GLOB_LENGTH)),
    };
  });
}

function holdsComputed(value: Literal): boolean {
  if (value instanceof Map)
    return [...value].some(([key, inner]) => key !== "priority" && holdsComputed(inner));
  return Array.isArray(value) ? value.some(holdsComputed) : value === COMPUTED;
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
