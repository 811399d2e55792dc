// Parses scripts and expressions with the compiler that will read the generated code.
import { ts } from "ts-morph";
import { memoizeWeakly } from "../../../base/memoize.js";
import type { Span } from "../../../text/edits.js";
import { parseUnlessTooDeep } from "../../script/ts-morph.js";
import { UnreadableTemplate } from "./translation.js";

/** Shorter code cannot nest deeply enough to take long, and a time limit costs more than its parse. */
const SHORT_CODE = 120;

export function parseCode(text: string, extension = ".ts"): ts.SourceFile {
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  const parse = (): ts.SourceFile => ts.createSourceFile(`/a${extension}`, text, options, true);
  const file = text.length < SHORT_CODE ? parse() : parseUnlessTooDeep(ts, text, parse);
  if (!file) throw new UnreadableTemplate("it nests too deeply");
  return file;
}

export function hasSyntaxErrors(file: ts.SourceFile): boolean {
  return !!(file as { parseDiagnostics?: readonly unknown[] }).parseDiagnostics?.length;
}

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: node.end };
}

/** The span of a string without its quotes, or of an identifier. */
export function innerSpanOf(node: ts.Node): Span {
  const quote = ts.isStringLiteralLike(node) || ts.isTemplateExpression(node) ? 1 : 0;
  return { start: node.getStart() + quote, end: node.end - quote };
}

export function findNodes<T extends ts.Node>(
  root: ts.Node,
  isWanted: (node: ts.Node) => node is T,
): T[] {
  const found: T[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isWanted(node)) found.push(node);
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  return found.sort((a, b) => a.pos - b.pos);
}

export function findCalls(root: ts.Node, name: string): ts.CallExpression[] {
  if (!root.getSourceFile().text.includes(name)) return [];
  return findNodes(root, ts.isCallExpression).filter(
    ({ expression }) => ts.isIdentifier(expression) && expression.text === name,
  );
}

export function keyOf({ name }: { readonly name?: ts.Node }): string | undefined {
  return name && (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

export function valueOf(property: ts.ObjectLiteralElementLike): ts.Expression | undefined {
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  return ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

/** The properties of an object literal. Anything else has none. */
export function propertiesOf(node: ts.Node | undefined): readonly ts.ObjectLiteralElementLike[] {
  return node && ts.isObjectLiteralExpression(node) ? node.properties : [];
}

export function findOption(object: ts.Node | undefined, key: string): ts.Expression | undefined {
  const property = propertiesOf(object).find((each) => keyOf(each) === key);
  return property && valueOf(property);
}

export function listBoundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((each) =>
    ts.isBindingElement(each) ? listBoundNames(each.name) : [],
  );
}

/** The names that a statement declares. Types count only `withTypes`. */
export function listDeclaredNames(node: ts.Node, withTypes = false): string[] {
  if (ts.isVariableStatement(node)) return listDeclaredNames(node.declarationList);
  if (ts.isVariableDeclarationList(node))
    return node.declarations.flatMap(({ name }) => listBoundNames(name));
  if (ts.isImportDeclaration(node)) {
    const { name, namedBindings: bindings, phaseModifier } = node.importClause ?? {};
    if (phaseModifier === ts.SyntaxKind.TypeKeyword && !withTypes) return [];
    const named = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
    const namespace = bindings && ts.isNamespaceImport(bindings) ? bindings.name : undefined;
    const values = named.filter((each) => withTypes || !each.isTypeOnly).map((each) => each.name);
    return [name, namespace, ...values].flatMap((each) => each?.text ?? []);
  }
  const isType = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  if (!ts.isDeclarationStatement(node) || (isType && !withTypes)) return [];
  return node.name ? [node.name.text] : [];
}

const namesScopedTo = memoizeWeakly((node: ts.Node) => listNamesScopedTo(node));

function listNamesScopedTo(node: ts.Node): string[] {
  if (ts.isFunctionLike(node)) {
    const own = ts.isFunctionExpression(node) && node.name ? [node.name.text] : [];
    return [...own, ...node.parameters.flatMap(({ name }) => listBoundNames(name))];
  }
  if (ts.isBlock(node)) return node.statements.flatMap((each) => listDeclaredNames(each));
  if (ts.isCatchClause(node) && node.variableDeclaration)
    return listBoundNames(node.variableDeclaration.name);
  const isLoop = ts.isForStatement(node) || ts.isForInStatement(node) || ts.isForOfStatement(node);
  return isLoop && node.initializer ? listDeclaredNames(node.initializer) : [];
}

function isVariableUse(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  const { name, propertyName, label } = parent as Partial<Record<string, unknown>> & ts.Node;
  if (node === name || node === propertyName || node === label) return false;
  return !ts.findAncestor(parent, ts.isTypeNode);
}

/** The uses of variables, as values, that no function or block inside `root` declares. */
export function findFreeVariables(root: ts.Node): ts.Identifier[] {
  return findNodes(root, ts.isIdentifier).filter(
    (node) =>
      node.text !== "" &&
      isVariableUse(node) &&
      !ts.findAncestor(node, (scope) => namesScopedTo(scope).includes(node.text)),
  );
}

export function isShorthand(node: ts.Identifier): boolean {
  return ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
}
