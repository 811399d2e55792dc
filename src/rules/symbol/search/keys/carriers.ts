// keys/ decides whether a string is a member's key. The string is often written far from where it is
// used as one: `type Hidden = "id"` is a key only because of an `Omit<User, Hidden>` elsewhere.
import { ts } from "ts-morph";
import type { LoadedProgram } from "../../compiler/program.js";
import { findParameter, isInProject } from "../meaning/declarations.js";
import { findMentions } from "../meaning/mentions.js";
import {
  branchesOf,
  callWithArgument,
  isCallOf,
  isWrapper,
  methodCalledBy,
} from "../syntax/expressions.js";
import { hasLiteral } from "./literal-types.js";

/** Array methods that give each element to a callback, and those whose result has the same elements. */
export const VISITS_ELEMENTS =
  /^(?:forEach|map|flatMap|filter|some|every|find|findLast|findIndex|reduce)$/;
export const KEEPS_ELEMENTS = /^(?:filter|slice|concat|sort|toSorted|reverse|find|at|values)$/;

/** Lists the string and each expression or type that holds it, alone or in a union or a list. */
export function findCarriers(program: LoadedProgram, key: ts.StringLiteralLike): ts.Node[] {
  return collect(key, (node) => findNextCarriers(program, node, key.text));
}

/** Also lists the variables, members and parameters that are given the string, and may hold others. */
export function findPossibleCarriers(program: LoadedProgram, key: ts.StringLiteralLike): ts.Node[] {
  return collect(key, (node) => {
    const next = findNextCarriers(program, node, key.text);
    if (next.length > 0 || !ts.isExpression(node)) return next;
    const holder = findDeclarationOf(node) ?? findParameter(program.checker, node);
    return holder && isInProject(program, holder) ? findMentions(program, holder) : [];
  });
}

function collect(start: ts.Node, findNext: (node: ts.Node) => ts.Node[]): ts.Node[] {
  const carriers = new Set([start]);
  for (const node of carriers) for (const next of findNext(node)) carriers.add(next);
  return [...carriers];
}

/** True for a string in a type that values have, unlike one that only picks members out of a type. */
export function isUsedAsData(program: LoadedProgram, key: ts.Node): boolean {
  if (!ts.isStringLiteralLike(key)) return false;
  return findCarriers(program, key).some(
    (node) => node !== key && ts.isExpression(node) && !ts.isPartOfTypeNode(node),
  );
}

function findNextCarriers(program: LoadedProgram, node: ts.Node, text: string): ts.Node[] {
  const { checker } = program;
  const { parent } = node;
  if (holdsChild(parent, node)) return [parent];
  const carries = (other: ts.Node): boolean =>
    hasLiteral(checker, checker.getTypeAtLocation(other), text);
  if (ts.isIndexedAccessTypeNode(parent) || ts.isElementAccessExpression(parent)) {
    const object = ts.isIndexedAccessTypeNode(parent) ? parent.objectType : parent.expression;
    return object === node && carries(parent) ? [parent] : [];
  }
  if (ts.isTypeReferenceNode(parent)) return carries(parent) ? [parent] : [];
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
    return parent.initializer.declarations.flatMap((one) => findMentions(program, one));
  const method = ts.isPropertyAccessExpression(parent) && methodCalledBy(parent.parent);
  if (method && method.object === node && ts.isCallExpression(parent.parent)) {
    const element = elementParameterOf(parent.parent);
    return [
      ...(element ? findMentions(program, element) : []),
      ...(KEEPS_ELEMENTS.test(method.name) ? [parent.parent] : []),
    ];
  }
  const declaration = findDeclarationOf(node);
  if (!declaration?.name) return [];
  if (ts.isTypeAliasDeclaration(declaration)) return findMentions(program, declaration);
  // A variable or a member that may hold any string is no constant. A list of strings is one.
  const type = checker.getTypeAtLocation(declaration.name);
  const isList = ts.isVariableDeclaration(declaration) && !(type.flags & ts.TypeFlags.String);
  // The compiler narrows a variable, so that some mentions cannot be this string.
  if (carries(declaration.name)) return findMentions(program, declaration).filter(carries);
  return isList && !(type.flags & ts.TypeFlags.Any) ? findMentions(program, declaration) : [];
}

/** True if `parent` holds whatever its child `node` holds. */
function holdsChild(parent: ts.Node, node: ts.Node): boolean {
  if (isWrapper(parent)) return true;
  if (ts.isTypeReferenceNode(parent)) return parent.typeName === node;
  if (ts.isTypeOperatorNode(parent)) return parent.operator === ts.SyntaxKind.ReadonlyKeyword;
  const call = callWithArgument(node);
  if (call && ts.isNewExpression(call)) return call.expression.getText() === "Set";
  if (call) return isCallOf(call, "Object", /^freeze$/) || isCallOf(call, "Array", /^from$/);
  return (
    ts.isLiteralTypeNode(parent) ||
    ts.isUnionTypeNode(parent) ||
    ts.isParenthesizedTypeNode(parent) ||
    ts.isArrayTypeNode(parent) ||
    ts.isTupleTypeNode(parent) ||
    ts.isTypeQueryNode(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isSpreadElement(parent) ||
    branchesOf(parent).some((branch) => branch === node)
  );
}

/** The declaration that has `node` as its type, its constraint or its first value. */
function findDeclarationOf(node: ts.Node): ts.NamedDeclaration | undefined {
  const { parent } = node;
  if (ts.isTypeParameterDeclaration(parent)) return parent.constraint === node ? parent : undefined;
  const { type, initializer } = parent as { type?: ts.Node; initializer?: ts.Node };
  if (type !== node && initializer !== node) return undefined;
  const canHold =
    ts.isTypeAliasDeclaration(parent) ||
    ts.isVariableDeclaration(parent) ||
    ts.isParameter(parent) ||
    ts.isPropertySignature(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isEnumMember(parent);
  return canHold ? parent : undefined;
}

/** The `x` of `list.forEach((x) => …)` or of `list.reduce((sum, x) => …)`. */
export function elementParameterOf(call: ts.CallExpression): ts.ParameterDeclaration | undefined {
  const name = methodCalledBy(call)?.name ?? "";
  const [callback] = call.arguments;
  if (!VISITS_ELEMENTS.test(name) || !callback || !ts.isFunctionLike(callback)) return undefined;
  return callback.parameters[name === "reduce" ? 1 : 0];
}
