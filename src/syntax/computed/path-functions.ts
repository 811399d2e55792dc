// Recognises the functions that make, convert and use paths.
import type { Node } from "oxc-parser";
import type { AnalysedScript } from "../modules/scopes.js";
import { dottedNameOf, isString, isUrlOfThisFile, skipTypeCasts } from "../script/nodes.js";
import { SPECIFIER_CALL } from "../script/path-calls.js";
import type { PathUse } from "./computed-path.js";
import { declarationOf, followConstants, functionNameOf, keyOf } from "./values.js";

type Call = Extract<Node, { type: "CallExpression" }>;

const CONVERSION =
  /(?:^|\.)(?:fileURLToPath|pathToFileURL|fromFileUrl|normalize|normalizePath|realpathSync|slash)$/;

/** If `node` gives a place in another form, as `url.pathname` does, returns that place's expression. */
export function convertedBy(script: AnalysedScript, node: Node): Node | undefined {
  if (node.type === "MemberExpression")
    return /^(?:pathname|href)$/.test(keyOf(node) ?? "") ? node.object : undefined;
  if (node.type !== "CallExpression") return undefined;
  if (node.callee.type === "MemberExpression" && keyOf(node.callee) === "toString")
    return node.callee.object;
  return CONVERSION.test(functionNameOf(script, node.callee)) ? node.arguments[0] : undefined;
}

export function skipConversions(script: AnalysedScript, start: Node): Node {
  let node = skipTypeCasts(start);
  for (let inner = convertedBy(script, node); inner; inner = convertedBy(script, node))
    node = skipTypeCasts(inner);
  return node;
}

export function isNewUrl(node: Node): boolean {
  return node.type === "NewExpression" && /\bURL$/.test(dottedNameOf(node.callee));
}

export function isJoinCall(script: AnalysedScript, { callee }: Call): boolean {
  const name = functionNameOf(script, callee);
  return /(?:^|\.)(?:join|resolve)$/.test(name) && !/^(?:Promise|_*require|import)\./.test(name);
}

/** For the `resolve` of Nuxt's `createResolver(url)`, returns that URL's expression. */
export function resolverBaseOf(script: AnalysedScript, callee: Node): Node | undefined {
  const declaration = callee.type === "Identifier" ? declarationOf(script, callee) : callee;
  if (!declaration || keyOf(declaration) !== "resolve") return undefined;
  const pattern = script.parentOf(declaration);
  const variable = pattern && script.parentOf(pattern);
  const destructured = variable?.type === "VariableDeclarator" ? variable.init : undefined;
  const object = callee.type === "MemberExpression" ? callee.object : destructured;
  const call = object && followConstants(script, object);
  const isResolver =
    call?.type === "CallExpression" && functionNameOf(script, call.callee) === "createResolver";
  return isResolver ? call.arguments[0] : undefined;
}

/** For the `dirname` of `const { dirname } = import.meta`, returns `import.meta.dirname`. */
export function metaNameOf(script: AnalysedScript, name: Node): string | undefined {
  const property = declarationOf(script, name);
  const pattern = property?.type === "Property" ? script.parentOf(property) : undefined;
  const variable = pattern && script.parentOf(pattern);
  const isMeta = variable?.type === "VariableDeclarator" && variable.init?.type === "MetaProperty";
  return isMeta ? `import.meta.${keyOf(property)}` : undefined;
}

/** If `node` loads a module, returns the expression that says which. */
export function loadedBy(script: AnalysedScript, node: Node): Node | undefined {
  if (node.type === "ImportExpression") return node.source;
  const isLoad =
    node.type === "CallExpression" && SPECIFIER_CALL.test(functionNameOf(script, node.callee));
  return isLoad ? node.arguments[0] : undefined;
}

/** The keys of the properties that hold `node`, innermost first, through arrays and objects. */
export function keysAround(script: AnalysedScript, node: Node): string[] {
  const keys: string[] = [];
  const holds = /^(?:Property|ObjectExpression|ArrayExpression|TSAsExpression)$/;
  for (let at = script.parentOf(node); at && holds.test(at.type); at = script.parentOf(at)) {
    if (at.type === "Property" && keys.push(keyOf(at) ?? "") === 3) break;
  }
  return keys;
}

/** How the path that `node` builds is used. */
export function useOfPath(script: AnalysedScript, node: Node): PathUse | undefined {
  const [path, base] = node.type === "NewExpression" ? node.arguments : [];
  if (path && isString(skipTypeCasts(path)) && isUrlOfThisFile(base)) return "reference";
  let value = node;
  let user = script.parentOf(value);
  for (; user && convertedBy(script, user) === value; user = script.parentOf(value)) value = user;
  const keys = keysAround(script, value);
  if (keys.some((key) => /^(?:alias|replacement|moduleNameMapper)$/.test(key))) return "setting";
  const isEntry = keys.some((key) => /^(?:entry|input)$/.test(key));
  return isEntry || (user && loadedBy(script, user) === value) ? "module" : undefined;
}
