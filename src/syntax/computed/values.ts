// What an expression is known to be: a constant's value, a function's name, or a string's pieces.
import type { Node } from "oxc-parser";
import { memoizeWeakly } from "../../base/memoize.js";
import type { AnalysedScript, Variable } from "../modules/scopes.js";
import { createReference, createStringReference, type Reference } from "../reference/reference.js";
import { dottedNameOf, isString, skipTypeCasts } from "../script/nodes.js";
import { textOfPiece, type PathPiece } from "./computed-path.js";

/** No real path is built from more constants in a chain. This also ends a cycle. */
export const MAX_DEPTH = 20;
/** Constants that each repeat the one before would otherwise grow without bound. */
const MAX_KNOWN_LENGTH = 4096;

const countWrites = memoizeWeakly(
  ({ references }: Variable) =>
    new Set(references.filter((use) => use.isWrite()).map((use) => use.identifier)).size,
);

/** The node that declares the variable that a name refers to, unless that is ever assigned again. */
export function declarationOf(script: AnalysedScript, name: Node): Node | undefined {
  const variable = script.variableOf(name);
  const [declared, ...others] = variable?.identifiers ?? [];
  if (!variable || !declared || others.length > 0 || countWrites(variable) > 1) return undefined;
  return script.parentOf(declared);
}

/** The value of a constant, or the declaration of a function. */
export function definitionOf(script: AnalysedScript, name: Node): Node | undefined {
  const declaration = name.type === "Identifier" ? declarationOf(script, name) : undefined;
  if (declaration?.type === "VariableDeclarator" && declaration.init)
    return skipTypeCasts(declaration.init);
  const isFunction = declaration?.type === "FunctionDeclaration";
  return isFunction && script.variableOf(declaration.id ?? name) === script.variableOf(name)
    ? declaration
    : undefined;
}

/** Follows constants to the expression behind them. */
export function followConstants(script: AnalysedScript, start: Node): Node {
  let node = skipTypeCasts(start);
  for (let depth = 0; depth < MAX_DEPTH; depth++) node = definitionOf(script, node) ?? node;
  return node;
}

/** A function's dotted name, seen through `import { join as j }` and `const r = createRequire()`. */
export function functionNameOf(script: AnalysedScript, callee: Node): string {
  const [first = "", ...members] = dottedNameOf(callee).split(".");
  let root = callee;
  while (root.type === "MemberExpression") root = root.object;
  const declaration = root.type === "Identifier" ? declarationOf(script, root) : undefined;
  const value = definitionOf(script, root);
  let name = first;
  if (declaration?.type === "ImportSpecifier") name = dottedNameOf(declaration.imported) || first;
  else if (declaration?.type === "Property") name = dottedNameOf(declaration.key) || first;
  else if (value && dottedNameOf(value) === "require") name = "require";
  return [name, ...members].join(".");
}

/** The key of a property, if it is written out. */
export function keyOf(node: Node | undefined): string | undefined {
  if (node?.type !== "Property" && node?.type !== "MemberExpression") return undefined;
  const key = node.type === "Property" ? node.key : node.property;
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" && !node.computed ? key.name : undefined;
}

export function stringAt({ text }: AnalysedScript, node: Node): Reference | undefined {
  return isString(node) ? createStringReference(text, node, "pattern") : undefined;
}

/** Splits a concatenation or a template into its strings, and the expressions between them. */
export function termsOf(script: AnalysedScript, expression: Node): (Reference | Node)[] {
  const terms: (Reference | Node)[] = [];
  const pending = [expression];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = skipTypeCasts(next);
    if (node.type === "BinaryExpression" && node.operator === "+")
      pending.push(node.right, node.left);
    else if (node.type === "TemplateLiteral") {
      const parts = node.quasis.flatMap((quasi, at) => [quasi, node.expressions[at] ?? []].flat());
      for (const part of parts.reverse()) pending.push(part);
    } else if (node.type === "TemplateElement") {
      // The element's span holds the marks around its text.
      const span = { start: node.start + 1, end: node.end - (node.tail ? 1 : 2) };
      const syntax = { escapes: "script", quote: "`", isUrl: false } as const;
      if (span.start < span.end) terms.push(createReference(script.text, span, "pattern", syntax));
    } else terms.push(stringAt(script, node) ?? node);
  }
  return terms;
}

export function isNode(term: Reference | Node): term is Node {
  return "type" in term;
}

const knownTexts = memoizeWeakly(() => new Map<Node, string | undefined>());

/** A term's piece. A constant's text is known, but other code may share it, so it is never edited. */
export function pieceOf(script: AnalysedScript, term: Reference | Node, depth = 0): PathPiece {
  if (!isNode(term)) return term;
  if (/^(?:path\w*\.)?sep$/.test(dottedNameOf(term))) return "/";
  const value = depth < MAX_DEPTH ? definitionOf(script, term) : undefined;
  if (!value) return undefined;
  const known = knownTexts(script);
  if (!known.has(value)) {
    known.set(value, undefined);
    const pieces = termsOf(script, value).map((inner) => pieceOf(script, inner, depth + 1));
    const text = pieces.every((piece) => piece !== undefined) && pieces.map(textOfPiece).join("");
    if (text !== false && text.length <= MAX_KNOWN_LENGTH) known.set(value, text);
  }
  return known.get(value);
}

/** The one expression that a function returns, if that is all that it does. */
export function returnedBy(node: Node | undefined): { result: Node; parameter: Node } | undefined {
  if (!node || !("params" in node) || !("body" in node) || !Array.isArray(node.params))
    return undefined;
  const [first] = node.params as Node[];
  const parameter = first?.type === "RestElement" ? first.argument : first;
  const body = node.body as Node | null;
  const [statement, more] = body?.type === "BlockStatement" ? body.body : [];
  const returned = statement?.type === "ReturnStatement" && !more ? statement.argument : undefined;
  const result = body?.type === "BlockStatement" ? returned : body;
  const name = parameter?.type === "AssignmentPattern" ? parameter.left : parameter;
  return result && name ? { result: skipTypeCasts(result), parameter: name } : undefined;
}
