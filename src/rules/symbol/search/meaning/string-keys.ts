import { ts } from "ts-morph";
import { keyofOperandOf, findParameter, followAlias } from "./declarations.js";

/** Functions whose second argument is a key of their first, though their types may not say so. */
const TAKES_KEY =
  /(?:^|\.)(?:spyOn|replaceProperty|hasOwn|defineProperty|getOwnPropertyDescriptor)$|^(?:sinon|Reflect)\.|mock\.method$|hasOwnProperty\.call$/;

export function findKeyOwner(
  checker: ts.TypeChecker,
  key: ts.StringLiteralLike,
): ts.Type | undefined {
  const { parent } = key;
  if (ts.isLiteralTypeNode(parent)) return findTypeKeyOwner(checker, parent);
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword) {
    return parent.left === key ? checker.getTypeAtLocation(parent.right) : undefined;
  }
  const object = ts.isCallExpression(parent) ? findOwnerArgument(checker, parent, key) : undefined;
  if (object) return checker.getTypeAtLocation(object);
  const expected = checker.getContextualType(key);
  return expected && keyofOperandOf(expected);
}

/** The same for `User["id"]` or `Pick<User, "id">`. `Omit` lacks the `keyof T` that would tell. */
function findTypeKeyOwner(checker: ts.TypeChecker, literal: ts.TypeNode): ts.Type | undefined {
  const key = ts.isUnionTypeNode(literal.parent) ? literal.parent : literal;
  const { parent } = key;
  if (ts.isIndexedAccessTypeNode(parent)) return checker.getTypeFromTypeNode(parent.objectType);
  if (!ts.isTypeReferenceNode(parent) && !ts.isExpressionWithTypeArguments(parent))
    return undefined;
  const name = ts.isTypeReferenceNode(parent) ? parent.typeName : parent.expression;
  const args = parent.typeArguments ?? ([] as readonly ts.TypeNode[]);
  const symbol = checker.getSymbolAtLocation(name);
  const generic = symbol && followAlias(checker, symbol).declarations?.[0];
  const parameters = (generic as Partial<ts.TypeAliasDeclaration> | undefined)?.typeParameters;
  const ownerName = keyofOperandText(parameters?.[args.indexOf(key)]?.constraint);
  const index = parameters?.findIndex((parameter) => parameter.name.text === ownerName) ?? -1;
  const owner = args[name.getText() === "Omit" ? 0 : index];
  return owner && owner !== key ? checker.getTypeFromTypeNode(owner) : undefined;
}

function findOwnerArgument(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  key: ts.Expression,
): ts.Expression | undefined {
  const { expression: callee, arguments: args } = call;
  if (args[1] === key && TAKES_KEY.test(callee.getText())) return args[0];
  if (ts.isPropertyAccessExpression(callee) && callee.name.text === "hasOwnProperty")
    return callee.expression;
  const parameter = findParameter(checker, key);
  const typeName = parameter?.type?.getText();
  const generic = parameter?.parent.typeParameters?.find(({ name }) => name.text === typeName);
  const ownerName = keyofOperandText(generic?.constraint ?? parameter?.type);
  return ownerName === undefined
    ? undefined
    : args.find((argument) => findParameter(checker, argument)?.type?.getText() === ownerName);
}

function keyofOperandText(type: ts.TypeNode | undefined): string | undefined {
  const isKeyof =
    type && ts.isTypeOperatorNode(type) && type.operator === ts.SyntaxKind.KeyOfKeyword;
  return isKeyof ? type.type.getText() : undefined;
}

/** True for an argument that must be one of a set of strings, if the function mentions `keyof`. */
export function mayBeKey(checker: ts.TypeChecker, key: ts.StringLiteralLike): boolean {
  const expected = checker.getContextualType(key);
  const parameter = findParameter(checker, key);
  if (!expected || !parameter?.parent.getText().includes("keyof")) return false;
  const choices = expected.isUnion() ? expected.types : [expected];
  return choices.some((type) => type.isStringLiteral() && type.value === key.text);
}
