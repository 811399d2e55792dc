import { ts } from "ts-morph";
import { findCarriers, findPossibleCarriers } from "../keys/carriers.js";
import { findEnumeratedObject } from "../keys/enumerated-keys.js";
import { findComparedValue, findKeyedObject, findKeyRole } from "../keys/key-roles.js";
import { listParts } from "../keys/literal-types.js";
import { isMissingType, typeArgumentsOf } from "../meaning/types.js";
import { callWithArgument, isCallOf, methodCalledBy, unwrap } from "../syntax/expressions.js";
import { isGivenToDecorator, isJsonKeyList, mayReceiveKey } from "./key-receivers.js";
import type { OriginContext } from "./origin-context.js";
import { mayStandForHolder } from "./type-parameters.js";
import { mayBeHolder } from "./value-origins.js";

/** True for a string that is not known to be the member's key, but is used as if it could be. */
export function mayBeMemberKey(context: OriginContext, key: ts.StringLiteralLike): boolean {
  const { program, holders } = context;
  const { checker } = program;
  const isHoldersKey = (node: ts.Node): boolean =>
    findKeyRole(checker, node).owners.some(holders.is);
  if (findPossibleCarriers(program, key).some(isHoldersKey)) return true;
  return findCarriers(program, key).some((node) => {
    const compared = findComparedValue(node);
    const object = findKeyedObject(node) ?? (compared && findEnumeratedObject(checker, compared));
    if (object) return mayBeHolder(context, object);
    if (isJsonKeyList(context, node) || isGivenToDecorator(context, node)) return true;
    if (compared && (mayReceiveKey(context, compared) || isEnumName(context, compared)))
      return true;
    const { owners, choices } = findKeyRole(checker, node);
    if (ts.isTypeNode(node) || compared) {
      // As in `Omit<T, "id">`, where any type may be given for T.
      const isOpen = (type: ts.Type): boolean => mayStandForHolder(context, type, node);
      return owners.some(isOpen) || followsHolderType(context, node);
    }
    const hasOwnMeaning = choices.some((type) =>
      listParts(checker, type).some((part) => part.isStringLiteral() && part.value === key.text),
    );
    return (!hasOwnMeaning || isInferred(checker, node)) && followsHolder(context, node);
  });
}

/** True for `Color[value]`, which gives the name of an enum's member. */
function isEnumName({ program, holders }: OriginContext, wrapped: ts.Node): boolean {
  const node = unwrap(wrapped);
  if (!ts.isElementAccessExpression(node)) return false;
  const type = program.checker.getTypeAtLocation(node.expression);
  return (
    holders.is(type) &&
    !!type.getSymbol()?.declarations?.some(ts.isEnumDeclaration) &&
    !!type.getNumberIndexType()
  );
}

/** True for an argument whose parameter takes any string, and so has the argument's own type. */
function isInferred(checker: ts.TypeChecker, node: ts.Node): boolean {
  const call = callWithArgument(node);
  return !!call && !!checker.getResolvedSignature(call)?.declaration?.typeParameters;
}

/** True for the string in `get(user, "id")`, `sortBy(users, "id")` or `user.get("id")`. */
function followsHolder({ program, holders }: OriginContext, node: ts.Node): boolean {
  const { checker } = program;
  const call = callWithArgument(node);
  if (!call || isCallOf(call, "console", /./)) return false;
  const args = [...(call.arguments ?? [])];
  const earlier = args.filter(({ end }) => end <= node.pos);
  const object = methodCalledBy(call)?.object;
  const typeOf = (other: ts.Node): ts.Type => checker.getTypeAtLocation(other);
  const isAccessor = /^(?:get|set|has|unset|delete)$/.test(methodCalledBy(call)?.name ?? "");
  const types = [...earlier, ...(call.typeArguments ?? [])].map(typeOf);
  const elements = types.flatMap((type) => typeArgumentsOf(checker, type));
  const own =
    object && isAccessor && earlier.length === 0
      ? [object, ...listSources(checker, object)].map(typeOf)
      : [];
  return [...types, ...elements, ...own].some(holders.is);
}

/** The `user` of `new Map(Object.entries(user))` or `new URLSearchParams(user)`, or of a variable for one. */
function listSources(checker: ts.TypeChecker, collection: ts.Node): ts.Node[] {
  const variable = checker.getSymbolAtLocation(collection)?.valueDeclaration;
  const value = variable && ts.isVariableDeclaration(variable) ? variable.initializer : collection;
  const [source] = (value && ts.isNewExpression(value) ? value.arguments : undefined) ?? [];
  if (!source) return [];
  return isCallOf(source, "Object", /^entries$/) ? [...source.arguments] : [unwrap(source)];
}

/** True for the string in `Without<User, "id">`, where `Without` was not found. */
function followsHolderType({ program, holders }: OriginContext, node: ts.Node): boolean {
  const { checker } = program;
  const { parent } = node;
  if (!ts.isTypeReferenceNode(parent) || !isMissingType(checker.getTypeAtLocation(parent)))
    return false;
  return !!parent.typeArguments?.some((other) => holders.is(checker.getTypeAtLocation(other)));
}
