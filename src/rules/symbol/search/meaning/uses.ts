import { ts } from "ts-morph";
import type { LoadedProgram } from "../../compiler/program.js";
import { exportedValueOf, loadedSpecifierOf, mockedSpecifierOf } from "../syntax/commonjs.js";
import { unwrap } from "../syntax/expressions.js";
import {
  isAssignment,
  isBindingKey,
  isInJsDoc,
  isIntrinsicTag,
  isLabel,
  isLoneString,
  isScopedName,
  memberNamedBy,
  type NameNode,
  receiverOf,
} from "../syntax/name-nodes.js";
import { isTopLevelDeclaration } from "../syntax/scopes.js";
import {
  declarationsOf,
  findExpectedTypes,
  findExport,
  findBaseMembers,
  isDictionary,
  isInProject,
  findProperty,
  type Declarations,
} from "./declarations.js";
import { keepsLocalName } from "./local-names.js";

/** What a node refers to. A shorthand, such as `{ a }` or `import { a }`, is two uses in one node. */
export interface NameUse {
  readonly node: NameNode;
  /** For a shorthand, the side of its long form (`a: a`, `a as a`) that this use is. */
  readonly side?: "left" | "right";
  /** The declarations that must all have the same name for this use to keep its meaning. */
  readonly declarations: Declarations;
  /** It is a key of an unknown type, or an import that was not found, so it may refer to anything. */
  readonly isUnresolved?: boolean;
}

type NameMeaning = Pick<NameUse, "declarations" | "isUnresolved">;

/** False for a variable that is no member of anything. A top-level one may be its module's member. */
export function mayBeKey({ node, side }: NameUse): boolean {
  if (side) return side === "left";
  const isProperty = ts.isParameterPropertyDeclaration(node.parent, node.parent.parent ?? node);
  return (
    !isScopedName(node) || isProperty || ts.isEnumMember(node.parent) || isTopLevelDeclaration(node)
  );
}

export function resolveUses(program: LoadedProgram, node: NameNode): NameUse[] {
  const { checker } = program;
  const { parent } = node;
  if (isLabel(node) || isIntrinsicTag(node)) return [];
  if (ts.isImportOrExportSpecifier(parent)) return resolveSpecifier(program, node, parent);
  if (ts.isBindingElement(parent) && isBindingKey(node))
    return resolveBinding(program, node, parent);
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === node) {
    const value = declarationsOf(checker.getShorthandAssignmentValueSymbol(parent), node.text);
    const key = resolveMember(program, node, parent);
    return [
      { node, side: "left", ...(exportedValueOf(node) ? withDeclarations(key, value) : key) },
      { node, side: "right", declarations: value },
    ];
  }
  const exported = findExportedVariable(checker, node);
  return [{ node, ...withDeclarations(resolveName(program, node), exported) }];
}

/** `exports.a = a` links the export to the variable, just as `export { a }` does. */
function findExportedVariable(checker: ts.TypeChecker, node: NameNode): Declarations {
  const value = exportedValueOf(node);
  if (!value) return [];
  const name = ts.isFunctionExpression(value) || ts.isClassExpression(value) ? value.name : value;
  return name && ts.isIdentifier(name) ? declarationsAt(checker, name, node.text) : [];
}

function withDeclarations(meaning: NameMeaning, more: Declarations): NameMeaning {
  return { ...meaning, declarations: [...meaning.declarations, ...more] };
}

function declarationsAt(checker: ts.TypeChecker, node: ts.Node, name: string): Declarations {
  return declarationsOf(checker.getSymbolAtLocation(node), name);
}

function isDeclaredInProject(program: LoadedProgram, declarations: Declarations): boolean {
  return declarations.length > 0 && declarations.every((node) => isInProject(program, node));
}

function resolveSpecifier(
  program: LoadedProgram,
  node: NameNode,
  specifier: ts.ImportOrExportSpecifier,
): NameUse[] {
  const { checker } = program;
  const name = node.text;
  const local = [specifier, ...declarationsAt(checker, specifier.name, name)];
  if (specifier.propertyName && specifier.name === node) return [{ node, declarations: local }];

  const from = ts.isImportSpecifier(specifier)
    ? specifier.parent.parent.parent.moduleSpecifier
    : specifier.parent.parent.moduleSpecifier;
  const source = from
    ? findExport(program, checker.getSymbolAtLocation(from) ?? findModule(program, from), name)
    : declarationsOf(checker.resolveName(name, specifier, ts.SymbolFlags.All, false), name);
  const isUnresolved = !!from && source.length === 0 && !/^.node:/.test(from.getText());
  if (specifier.propertyName) return [{ node, declarations: source, isUnresolved }];
  const isLinked =
    isDeclaredInProject(program, source) &&
    !(ts.isImportSpecifier(specifier) && keepsLocalName(program, node));
  return [
    { node, side: "left", declarations: isLinked ? [...source, ...local] : source, isUnresolved },
    { node, side: "right", declarations: local },
  ];
}

function findModule(program: LoadedProgram, specifier?: ts.Expression): ts.Symbol | undefined {
  if (!specifier || !ts.isStringLiteralLike(specifier)) return undefined;
  return program.moduleOf(specifier.getSourceFile(), specifier.text);
}

function resolveBinding(
  program: LoadedProgram,
  node: NameNode,
  element: ts.BindingElement,
): NameUse[] {
  const { checker } = program;
  const variable = element.parent.parent;
  const source = ts.isVariableDeclaration(variable) ? variable.initializer : undefined;
  const imported = findExport(program, findModule(program, loadedSpecifierOf(source)), node.text);
  const key = imported.length
    ? { declarations: imported }
    : resolvePatternKey(checker, element.parent, source, node.text);
  if (element.propertyName) return [{ node, ...key }];
  const local = [element, ...declarationsAt(checker, node, node.text)];
  const isLinked = isDeclaredInProject(program, imported) && !keepsLocalName(program, node);
  return [
    { node, side: "left", ...(isLinked ? withDeclarations(key, local) : key) },
    { node, side: "right", declarations: local },
  ];
}

function resolvePatternKey(
  checker: ts.TypeChecker,
  pattern: ts.Node,
  source: ts.Node | undefined,
  name: string,
): NameMeaning {
  const key = resolveKey(checker, checker.getTypeAtLocation(pattern), name);
  if (key.declarations.length > 0 || !source || unwrap(source) === source) return key;
  return resolveKey(checker, checker.getTypeAtLocation(unwrap(source)), name);
}

function resolveKey(checker: ts.TypeChecker, owner: ts.Type, name: string): NameMeaning {
  const declarations = findProperty(checker, owner, name);
  return { declarations, isUnresolved: declarations.length === 0 && !isDictionary(checker, owner) };
}

function resolveName(program: LoadedProgram, node: NameNode): NameMeaning {
  const { checker } = program;
  const { parent, text: name } = node;
  const member = memberNamedBy(node);
  if (member) return resolveMember(program, node, member);

  const receiver = receiverOf(node);
  // Whether such a string is a key is decided later, and only if members are involved.
  if (isLoneString(node)) return { declarations: [] };
  const declarations = declarationsAt(checker, node, name);
  if (ts.isParameterPropertyDeclaration(parent, parent.parent) && parent.name === node)
    return { declarations: [parent, ...findBaseMembers(checker, parent, name)] };
  if (!receiver) {
    const isImported = ts.isImportTypeNode(parent) && !isInJsDoc(node);
    return { declarations, isUnresolved: isImported && declarations.length === 0 };
  }
  // In JavaScript, assigning to `this.a` declares it, even if a base class has it too.
  const declared = declarations.find((other) => other === parent || other === parent.parent);
  if (declared)
    return { declarations: [...declarations, ...findBaseMembers(checker, declared, name)] };
  if (declarations.length > 0 || isInJsDoc(node)) return { declarations };
  const variable = checker.getSymbolAtLocation(receiver)?.valueDeclaration;
  const value = variable && ts.isVariableDeclaration(variable) ? variable.initializer : receiver;
  const imported = findExport(program, findModule(program, loadedSpecifierOf(value)), name);
  if (imported.length > 0) return { declarations: imported };
  // In `(user as any).id`, the cast does not change whose member it is.
  return resolveKey(checker, checker.getTypeAtLocation(unwrap(receiver)), name);
}

/** A member is linked to those that it overrides, or that its object literal's type declares. */
function resolveMember(
  program: LoadedProgram,
  node: NameNode,
  member: ts.NamedDeclaration,
): NameMeaning {
  const { checker } = program;
  const name = node.text;
  const owner = member.parent;
  if (ts.isObjectLiteralExpression(owner) && isPattern(owner))
    return resolveKey(checker, checker.getTypeOfAssignmentPattern(owner), name);
  const local = [member, ...declarationsAt(checker, member.name ?? node, name)];
  if (!ts.isObjectLiteralExpression(owner) && !ts.isJsxAttributes(owner))
    return { declarations: [...local, ...findBaseMembers(checker, member, name)] };
  const spread = [...owner.properties]
    .filter((part) => ts.isSpreadAssignment(part) || ts.isJsxSpreadAttribute(part))
    .map(({ expression }) => checker.getTypeAtLocation(expression));
  const types = [...findExpectedTypes(checker, owner), ...spread];
  const mocked = findModule(program, mockedSpecifierOf(owner));
  const properties = types.flatMap((type) => findProperty(checker, type, name));
  return { declarations: [...local, ...properties, ...findExport(program, mocked, name)] };
}

/** True for an object literal that is a destructuring pattern, as in `({ a } = b)`. */
function isPattern(node: ts.Node): boolean {
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node;
  if (ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isPropertyAssignment(parent)) return isPattern(parent.parent);
  return ts.isArrayLiteralExpression(parent) && isPattern(parent);
}
