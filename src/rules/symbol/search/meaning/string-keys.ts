import { ts } from "ts-morph";
import { keyedBy, parameterFor, resolved } from "./properties.js";

/** Functions whose second argument is a key of their first, though their types may not say so. */
const TAKES_KEY =
  /(?:^|\.)(?:spyOn|replaceProperty|hasOwn|defineProperty|getOwnPropertyDescriptor)$|^(?:sinon|Reflect)\.|mock\.method$|hasOwnProperty\.call$/;

/** The type of which a string is a key, as in `"id" in user`, `User["id"]` or `Pick<User, "id">`. */
export function keyOwner(checker: ts.TypeChecker, key: ts.StringLiteralLike): ts.Type | undefined {
  const { parent } = key;
  if (ts.isLiteralTypeNode(parent)) return typeKeyOwner(checker, parent);
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword) {
    return parent.left === key ? checker.getTypeAtLocation(parent.right) : undefined;
  }
  const object = ts.isCallExpression(parent) ? keyedArgument(checker, parent, key) : undefined;
  if (object) return checker.getTypeAtLocation(object);
  const expected = checker.getContextualType(key);
  return expected && keyedBy(expected);
}

function typeKeyOwner(checker: ts.TypeChecker, literal: ts.TypeNode): ts.Type | undefined {
  const key = ts.isUnionTypeNode(literal.parent) ? literal.parent : literal;
  const { parent } = key;
  if (ts.isIndexedAccessTypeNode(parent)) return checker.getTypeFromTypeNode(parent.objectType);
  if (!ts.isTypeReferenceNode(parent) && !ts.isExpressionWithTypeArguments(parent))
    return undefined;
  const name = ts.isTypeReferenceNode(parent) ? parent.typeName : parent.expression;
  const args = parent.typeArguments ?? ([] as readonly ts.TypeNode[]);
  const symbol = checker.getSymbolAtLocation(name);
  const generic = symbol && resolved(checker, symbol).declarations?.[0];
  const parameters = (generic as Partial<ts.TypeAliasDeclaration> | undefined)?.typeParameters;
  const keyed = keyedName(parameters?.[args.indexOf(key)]?.constraint);
  const index = name.getText() === "Omit" ? 0 : parameters?.findIndex((p) => p.name.text === keyed);
  const owner = args[index ?? -1];
  return owner && owner !== key ? checker.getTypeFromTypeNode(owner) : undefined;
}

function keyedArgument(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  key: ts.Expression,
): ts.Expression | undefined {
  const { expression: callee, arguments: args } = call;
  if (args[1] === key && TAKES_KEY.test(callee.getText())) return args[0];
  if (ts.isPropertyAccessExpression(callee) && callee.name.text === "hasOwnProperty") {
    return callee.expression;
  }
  const parameter = parameterFor(checker, key);
  const written = parameter?.type?.getText();
  const generic = parameter?.parent.typeParameters?.find(({ name }) => name.text === written);
  const keyed = keyedName(generic?.constraint ?? parameter?.type);
  return keyed === undefined
    ? undefined
    : args.find((argument) => parameterFor(checker, argument)?.type?.getText() === keyed);
}

/** The `T` of `keyof T`. */
function keyedName(type: ts.TypeNode | undefined): string | undefined {
  const isKeyof =
    type && ts.isTypeOperatorNode(type) && type.operator === ts.SyntaxKind.KeyOfKeyword;
  return isKeyof ? type.type.getText() : undefined;
}

/** True for a string whose type says that it is one of a fixed set, which may be of keys. */
export function mayBeKey(checker: ts.TypeChecker, key: ts.StringLiteralLike): boolean {
  const expected = checker.getContextualType(key);
  const parameter = parameterFor(checker, key);
  if (!expected || !parameter?.parent.getText().includes("keyof")) return false;
  const choices = expected.isUnion() ? expected.types : [expected];
  return choices.some((type) => type.isStringLiteral() && type.value === key.text);
}
