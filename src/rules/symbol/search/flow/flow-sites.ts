// flow/ follows values from one type into another. Types are structural: `save(a)` ties the members
// of `a` to those of the parameter, though neither names the other.
import { ts } from "ts-morph";
import { findBaseTypes, followAlias } from "../meaning/declarations.js";
import { parameterTypeAt, typeArgumentsOf, typeArgumentsOfCall } from "../meaning/types.js";
import {
  branchesOf,
  isCallOf,
  isWrapper,
  methodCalledBy,
  storesValue,
  subjectOfMatcher,
  unwrap,
} from "../syntax/expressions.js";

/** A value of the first type is used as one of the second. */
export type Flow = readonly [actual: ts.Type | undefined, expected: ts.Type | undefined];

const GLOBAL_MEMBER = /^(?:window|globalThis|self|global)\./;
const EQUALITY_MATCHER = /^(?:to(?:Strict)?Equal|toMatchObject|eql|equals?)$/;
const EQUALITY_ASSERTION = /^(?:deep(?:Strict)?Equal|partialDeepStrictEqual)$/;

/** The flows that happen at this node itself, and not in its children. */
export function listFlowsAt(checker: ts.TypeChecker, node: ts.Node): Flow[] {
  const flows = listOwnFlows(checker, node);
  if (!ts.isExpression(node) || !hasExpectedType(node) || isPrimitive(node)) return flows;
  const expected = findExpectedType(checker, node);
  if (!expected) return flows;
  // A cast to `any` hides a value from the compiler, but the value arrives all the same.
  const values = new Set([node, unwrap(node)]);
  return [...flows, ...[...values].map((one): Flow => [checker.getTypeAtLocation(one), expected])];
}

function isPrimitive(node: ts.Node): boolean {
  const { TrueKeyword, FalseKeyword, NullKeyword } = ts.SyntaxKind;
  return (
    ts.isLiteralExpression(node) ||
    ts.isTemplateExpression(node) ||
    [TrueKeyword, FalseKeyword, NullKeyword].includes(node.kind)
  );
}

/** True for an expression whose value must fit a type that is declared elsewhere. */
function hasExpectedType(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent))
    return parent.expression !== node && !ts.isSpreadElement(node);
  if (storesValue(parent)) return parent.right === node;
  if (ts.isArrowFunction(parent)) return parent.body === node;
  if (ts.isVariableDeclaration(parent))
    return parent.initializer === node && (ts.isIdentifier(parent.name) || !!parent.type);
  if (isWrapper(parent)) return !ts.isNonNullExpression(parent) && !isPlainParentheses(parent);
  return (
    (parent as { initializer?: ts.Node }).initializer === node ||
    ts.isReturnStatement(parent) ||
    ts.isYieldExpression(parent) ||
    ts.isJsxExpression(parent) ||
    ts.isJsxSpreadAttribute(parent) ||
    ts.isExportAssignment(parent) ||
    (ts.isTemplateSpan(parent) && ts.isTaggedTemplateExpression(parent.parent.parent)) ||
    ts.isArrayLiteralExpression(parent)
  );
}

/** In JavaScript, parentheses after a JSDoc type are a cast. */
function isPlainParentheses(node: ts.Node): boolean {
  return ts.isParenthesizedExpression(node) && !(node as { jsDoc?: unknown }).jsDoc;
}

/** Where nothing is declared, the compiler picks the most general of the values that meet. */
function findExpectedType(checker: ts.TypeChecker, node: ts.Expression): ts.Type | undefined {
  const { parent } = node;
  const declared = checker.getContextualType(node);
  if (declared) return declared;
  // In JavaScript, this adds a global that other files may see without its type.
  if (storesValue(parent) && GLOBAL_MEMBER.test(parent.left.getText())) return checker.getAnyType();
  const owner = ts.isReturnStatement(parent) && ts.findAncestor(parent, ts.isFunctionLike);
  const result = owner && checker.getSignatureFromDeclaration(owner)?.getReturnType();
  return result ? checker.getAwaitedType(result) : undefined;
}

function listOwnFlows(checker: ts.TypeChecker, node: ts.Node): Flow[] {
  const typeOf = (other: ts.Node): ts.Type => checker.getTypeAtLocation(other);
  if (ts.isCallOrNewExpression(node) || ts.isJsxOpeningLikeElement(node))
    return listCallFlows(checker, node);
  if (ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node)) {
    const spreads = [...node.properties].flatMap((part) =>
      ts.isSpreadAssignment(part) || ts.isJsxSpreadAttribute(part) ? part.expression : [],
    );
    return spreads.length > 1 ? pairUp(spreads.map(typeOf)) : [];
  }
  if (ts.isForOfStatement(node) && ts.isIdentifier(node.initializer))
    return [[typeArgumentsOf(checker, typeOf(node.expression))[0], typeOf(node.initializer)]];
  if (ts.isArrayLiteralExpression(node) && node.elements.length > 1) {
    const general = typeOf(node).getNumberIndexType();
    return node.elements.filter((one) => !isPrimitive(one)).map((one) => [typeOf(one), general]);
  }
  if (ts.isIntersectionTypeNode(node)) return pairUp(node.types.map(typeOf));
  if (ts.isConditionalTypeNode(node)) return [[typeOf(node.checkType), typeOf(node.extendsType)]];
  if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node))
    return listTypeArgumentFlows(checker, node);
  if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) {
    const bases = findBaseTypes(checker, node, "instance");
    const symbol = bases.length > 0 ? typeOf(node).getSymbol() : undefined;
    return bases.map((base) => [symbol && checker.getDeclaredTypeOfSymbol(symbol), base]);
  }
  if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node))
    return listOverloadFlows(checker, node);
  // If one branch is a subtype of the other, the whole expression has the other's type.
  return branchesOf(node).map((branch) => [typeOf(branch), typeOf(node)]);
}

/** Types that are merged into one object override each other's members. */
function pairUp(types: readonly ts.Type[]): Flow[] {
  return types.flatMap((type, index) => types.slice(0, index).map((other): Flow => [type, other]));
}

function listCallFlows(
  checker: ts.TypeChecker,
  call: ts.CallExpression | ts.NewExpression | ts.JsxOpeningLikeElement,
): Flow[] {
  const signature = checker.getResolvedSignature(call);
  // Within a generic function, a value of a type that has no constraint is as good as untyped.
  const hasBody = !!(signature?.declaration as { body?: ts.Node } | undefined)?.body;
  const flows: Flow[] = signature
    ? [...typeArgumentsOfCall(checker, signature)].map(([parameter, type]) => [
        type,
        checker.getBaseConstraintOfType(parameter) ?? (hasBody ? parameter : undefined),
      ])
    : [];
  if (signature && ts.isCallOrNewExpression(call))
    flows.push(...listSpreadFlows(checker, call, signature));
  if (!ts.isCallExpression(call)) return flows;
  const typeOf = (node?: ts.Node): ts.Type | undefined => node && checker.getTypeAtLocation(node);
  const args = call.arguments;
  const receiver = signature?.thisParameter && checker.getTypeOfSymbol(signature.thisParameter);
  if (receiver) flows.push([typeOf(methodCalledBy(call)?.object), receiver]);
  const guard = signature && checker.getTypePredicateOfSignature(signature);
  if (guard?.parameterIndex !== undefined)
    flows.push([guard.type, typeOf(args[guard.parameterIndex])]);
  if (isCallOf(call, "Object", /^(?:assign|defineProperties)$/))
    flows.push(...pairUp(args.map((argument) => checker.getTypeAtLocation(argument))));
  // These take any two values, and compare them member by member.
  if (EQUALITY_MATCHER.test(methodCalledBy(call)?.name ?? "")) {
    const subject = typeOf(subjectOfMatcher(call));
    flows.push([typeOf(args[0]), subject && checker.getAwaitedType(subject)]);
  }
  if (isCallOf(call, "assert", EQUALITY_ASSERTION)) flows.push([typeOf(args[1]), typeOf(args[0])]);
  return flows;
}

function listSpreadFlows(
  checker: ts.TypeChecker,
  call: ts.CallExpression | ts.NewExpression,
  signature: ts.Signature,
): Flow[] {
  return (call.arguments ?? []).flatMap((argument, index) => {
    if (!ts.isSpreadElement(argument)) return [];
    const elements = typeArgumentsOf(checker, checker.getTypeAtLocation(argument.expression));
    return elements.map((type, at): Flow => [type, parameterTypeAt(signature, index + at)]);
  });
}

function listTypeArgumentFlows(
  checker: ts.TypeChecker,
  node: ts.TypeReferenceNode | ts.ExpressionWithTypeArguments,
): Flow[] {
  if (!node.typeArguments) return [];
  const types = node.typeArguments.map((argument) => checker.getTypeFromTypeNode(argument));
  const symbol = checker.getSymbolAtLocation("typeName" in node ? node.typeName : node.expression);
  if (symbol?.name === "Extract" || symbol?.name === "Exclude") return [[types[0], types[1]]];
  const declarations = (symbol && followAlias(checker, symbol).declarations) ?? [];
  return declarations.flatMap((generic) =>
    ((generic as Partial<ts.TypeAliasDeclaration>).typeParameters ?? []).flatMap<Flow>(
      ({ constraint }, index) =>
        constraint ? [[types[index], checker.getTypeFromTypeNode(constraint)]] : [],
    ),
  );
}

/** Callers see the overloads, and their arguments arrive in the implementation. */
function listOverloadFlows(
  checker: ts.TypeChecker,
  node: ts.FunctionDeclaration | ts.MethodDeclaration,
): Flow[] {
  const own = checker.isImplementationOfOverload(node) && checker.getSignatureFromDeclaration(node);
  if (!own) return [];
  const typeOf = (symbol?: ts.Symbol): ts.Type | undefined =>
    symbol && checker.getTypeOfSymbol(symbol);
  const overloads = checker.getTypeAtLocation(node).getCallSignatures();
  return overloads.flatMap((overload): Flow[] => [
    [own.getReturnType(), overload.getReturnType()],
    ...own.parameters.map((one, index): Flow => [typeOf(overload.parameters[index]), typeOf(one)]),
  ]);
}
