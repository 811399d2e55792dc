import { ts } from "ts-morph";
import { followAlias } from "../meaning/declarations.js";
import { genericSignatureOf, signaturesOf, typeArgumentsOfCall } from "../meaning/types.js";
import {
  callWithArgument,
  methodCalledBy,
  subjectOfMatcher,
  unwrap,
} from "../syntax/expressions.js";
import { findEnumeratedObject } from "./enumerated-keys.js";
import { listKeyofOperands, listParts } from "./literal-types.js";

/** What the place of a string, or of something that carries it, says about that string. */
export interface KeyRole {
  /** The types of which it is a key. */
  readonly owners: readonly ts.Type[];
  /** The types of string that it must be one of, or is compared with. */
  readonly choices: readonly ts.Type[];
  /** The type that gets a member from it, as `Record<"id", T>` does. */
  readonly makes?: ts.Type;
}

const NO_ROLE: KeyRole = { owners: [], choices: [] };

/** Functions whose second argument is a key of their first, though their types may not say so. */
const TAKES_KEY =
  /(?:^|\.)(?:spyOn|replaceProperty|hasOwn|defineProperty|getOwnPropertyDescriptor)$|^(?:sinon|Reflect)\.|mock\.method$|hasOwnProperty\.call$/;
const SEARCHES_LIST = /^(?:includes|indexOf|has)$/;

const { SyntaxKind: Kind } = ts;
const EQUALITY_KINDS: ReadonlySet<ts.SyntaxKind> = new Set([
  Kind.EqualsEqualsToken,
  Kind.EqualsEqualsEqualsToken,
  Kind.ExclamationEqualsToken,
  Kind.ExclamationEqualsEqualsToken,
]);

export function findKeyRole(checker: ts.TypeChecker, node: ts.Node): KeyRole {
  const role = ts.isTypeNode(node) ? findTypeRole(checker, node) : findValueRole(checker, node);
  const implied = role.choices.flatMap((type) => listKeyofOperands(checker, type));
  return { ...role, owners: [...role.owners, ...implied] };
}

function findTypeRole(checker: ts.TypeChecker, node: ts.TypeNode): KeyRole {
  const { parent } = node;
  const typeOf = (other: ts.Node): ts.Type => checker.getTypeAtLocation(other);
  if (ts.isIndexedAccessTypeNode(parent) && parent.indexType === node)
    return { owners: [typeOf(parent.objectType)], choices: [] };
  if (ts.isConditionalTypeNode(parent) && [parent.checkType, parent.extendsType].includes(node)) {
    const other = parent.checkType === node ? parent.extendsType : parent.checkType;
    return { owners: [], choices: [typeOf(other)] };
  }
  if (ts.isTypeParameterDeclaration(parent)) {
    if (parent.default === node && parent.constraint)
      return { owners: [], choices: [typeOf(parent.constraint)] };
    return ts.isMappedTypeNode(parent.parent)
      ? { ...NO_ROLE, makes: typeOf(parent.parent) }
      : NO_ROLE;
  }
  const args = (parent as Partial<ts.NodeWithTypeArguments>).typeArguments ?? ([] as ts.TypeNode[]);
  const index = args.indexOf(node);
  const parameters = index === -1 ? [] : findTypeParameters(checker, parent);
  const parameter = parameters[index];
  if (!parameter) return NO_ROLE;

  const choices = parameter.constraint ? [typeOf(parameter.constraint)] : [];
  const named = choices
    .flatMap((type) => listKeyofOperands(checker, type))
    .flatMap((operand) => args[parameters.findIndex((one) => typeOf(one) === operand)] ?? []);
  // `Omit<T, K>` and `Exclude<T, K>` do not say in a constraint that K is about T.
  const [subject] = index > 0 && named.length === 0 && filtersKeys(parameter) ? args : [];
  return {
    owners: [...named, ...(subject ? [subject] : [])].map(typeOf),
    choices: subject ? [...choices, typeOf(subject)] : choices,
    makes: typeOf(parent),
  };
}

function findTypeParameters(
  checker: ts.TypeChecker,
  user: ts.Node,
): readonly ts.TypeParameterDeclaration[] {
  if (ts.isCallOrNewExpression(user)) {
    const declaration = checker.getResolvedSignature(user)?.declaration;
    return declaration ? ts.getEffectiveTypeParameterDeclarations(declaration) : [];
  }
  const { typeName, expression } = user as { typeName?: ts.Node; expression?: ts.Node };
  const name = typeName ?? expression;
  const symbol = name && checker.getSymbolAtLocation(name);
  const declarations = (symbol && followAlias(checker, symbol).declarations) ?? [];
  const lists = declarations.map((one) => (one as Partial<ts.TypeAliasDeclaration>).typeParameters);
  return lists.find(Boolean) ?? [];
}

/** True if a generic type or signature uses this parameter to choose among keys or strings. */
function filtersKeys({ name, parent }: ts.TypeParameterDeclaration): boolean {
  const { type } = parent as { type?: ts.TypeNode };
  const filter = String.raw`(?:(?:Omit|Pick|Exclude|Extract|Except)\w*<[^;]*,|\bextends)\s*`;
  const pattern = String.raw`${filter}${name.text.replaceAll("$", "\\$")}\b`;
  return !!type && new RegExp(pattern).test(type.getText());
}

function findValueRole(checker: ts.TypeChecker, node: ts.Node): KeyRole {
  const { parent } = node;
  const typeOf = (other: ts.Node): ts.Type => checker.getTypeAtLocation(other);
  const object = findKeyedObject(node);
  if (object) return { owners: [...new Set([object, unwrap(object)])].map(typeOf), choices: [] };
  const compared = findComparedValue(node);
  if (compared) {
    const enumerated = findEnumeratedObject(checker, compared);
    // An earlier comparison may have narrowed the key out of the type that a variable has here.
    const symbol = checker.getSymbolAtLocation(compared);
    const choices = [typeOf(compared), ...(symbol ? [checker.getTypeOfSymbol(symbol)] : [])];
    return { owners: enumerated ? [typeOf(enumerated)] : [], choices };
  }
  if (ts.isComputedPropertyName(parent)) {
    const owner = parent.parent.parent;
    if (ts.isObjectBindingPattern(owner)) return { owners: [typeOf(owner)], choices: [] };
    const expected = ts.isObjectLiteralExpression(owner) && checker.getContextualType(owner);
    return { owners: expected ? [expected] : [], choices: [] };
  }
  if (!ts.isExpression(node)) return NO_ROLE;
  const expected = checker.getContextualType(node);
  const call = callWithArgument(node);
  const role = call ? findArgumentRole(checker, call, node) : NO_ROLE;
  return { ...role, choices: [...role.choices, ...(expected ? [expected] : [])] };
}

/** The `object` of `object[key]`, `key in object`, `Object.hasOwn(object, key)` and the like. */
export function findKeyedObject(key: ts.Node): ts.Expression | undefined {
  const { parent } = key;
  if (ts.isElementAccessExpression(parent) && parent.argumentExpression === key)
    return parent.expression;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === Kind.InKeyword)
    return parent.left === key ? parent.right : undefined;
  if (!ts.isCallExpression(parent)) return undefined;
  const [first, second] = parent.arguments;
  if (second === key && TAKES_KEY.test(parent.expression.getText())) return first;
  const method = first === key ? methodCalledBy(parent) : undefined;
  if (method?.name === "toHaveProperty") return subjectOfMatcher(parent);
  return method?.name === "hasOwnProperty" ? method.object : undefined;
}

/** The other side of `===`, of a `case`, or of `list.includes(value)`. */
export function findComparedValue(node: ts.Node): ts.Expression | undefined {
  const { parent } = node;
  if (ts.isCaseClause(parent)) return parent.parent.parent.expression;
  if (ts.isBinaryExpression(parent) && EQUALITY_KINDS.has(parent.operatorToken.kind))
    return parent.left === node ? parent.right : parent.left;
  const call = ts.isPropertyAccessExpression(parent) ? parent.parent : parent;
  const method = methodCalledBy(call);
  if (!method || !SEARCHES_LIST.test(method.name) || !ts.isCallExpression(call)) return undefined;
  if (method.object === node) return call.arguments[0];
  return call.arguments[0] === node && method.name !== "has" ? method.object : undefined;
}

function findArgumentRole(
  checker: ts.TypeChecker,
  call: ts.CallExpression | ts.NewExpression,
  argument: ts.Expression,
): KeyRole {
  const index = call.arguments?.indexOf(argument) ?? 0;
  const declaredIn = ({ parameters }: ts.Signature): ts.Type[] => {
    const last = parameters.at(-1)?.valueDeclaration;
    const hasRest = last && ts.isParameter(last) && last.dotDotDotToken;
    const parameter = parameters[index] ?? (hasRest && parameters.at(-1));
    return parameter ? [checker.getTypeOfSymbol(parameter)] : [];
  };
  // A key that no longer fits one overload may fit another that takes any string.
  const choices = signaturesOf(checker.getTypeAtLocation(call.expression)).flatMap(declaredIn);
  const signature = checker.getResolvedSignature(call);
  if (!signature) return { owners: [], choices };

  const typeArguments = typeArgumentsOfCall(checker, signature);
  const declared = declaredIn(genericSignatureOf(signature));
  const named = declared
    .flatMap((type) => listKeyofOperands(checker, type))
    .flatMap((operand) => typeArguments.get(operand) ?? []);
  const isFilter = declared
    .flatMap((type) => listParts(checker, type))
    .flatMap((part) => part.getSymbol()?.declarations?.filter(ts.isTypeParameterDeclaration) ?? [])
    .some((parameter) => parameter.parent === signature.declaration && filtersKeys(parameter));
  const [subject] = isFilter && index > 0 && named.length === 0 ? (call.arguments ?? []) : [];
  const owners = subject ? [checker.getTypeAtLocation(subject)] : named;
  return { owners, choices, makes: signature.getReturnType() };
}
