// A function may be handed a holder's keys as plain strings, as a JSON replacer is.
import { ts } from "ts-morph";
import { findMentions } from "../meaning/mentions.js";
import { callWithArgument, isCallOf, unwrap } from "../syntax/expressions.js";
import type { OriginContext } from "./origin-context.js";
import { listLaterTypes } from "./untyped-data.js";
import { mayBeHolder } from "./value-origins.js";

/** True for the `key` of a replacer, a reviver, a proxy's trap or `omitBy(user, (value, key) => …)`. */
export function mayReceiveKey(context: OriginContext, variable: ts.Node): boolean {
  const { program } = context;
  const { checker } = program;
  const parameter = checker.getSymbolAtLocation(unwrap(variable))?.valueDeclaration;
  if (!parameter || !ts.isParameter(parameter)) return false;
  const type = checker.getTypeAtLocation(parameter);
  const isOpen = ({ flags }: ts.Type): boolean =>
    !!(flags & (ts.TypeFlags.String | ts.TypeFlags.Any));
  if (!(type.isUnion() ? type.types : [type]).some(isOpen)) return false;
  const owner = parameter.parent;
  const member = ts.isPropertyAssignment(owner.parent) ? owner.parent : owner;
  const isInObject = ts.isObjectLiteralExpression(member.parent);
  const value = isInObject ? member.parent : owner;
  const named = ts.isVariableDeclaration(value.parent) ? value.parent : value;
  const index = owner.parameters.filter(({ name }) => name.getText() !== "this").indexOf(parameter);
  return [value, ...findMentions(program, named)].some((node) => {
    const call = callWithArgument(node);
    const [subject] = call?.arguments ?? [];
    if (!call || !subject || subject === node) return false;
    if (isCallOf(call, "JSON", /./)) return index === 0 && isJsonOfHolder(context, call);
    if (index !== 1) return false;
    if (isInObject) return call.expression.getText() === "Proxy" && mayBeHolder(context, subject);
    return context.holders.is(checker.getTypeAtLocation(subject));
  });
}

/** True for the list in `JSON.stringify(user, ["id"])`. */
export function isJsonKeyList(context: OriginContext, node: ts.Node): boolean {
  const call = node.parent;
  return (
    isCallOf(call, "JSON", /^stringify$/) &&
    call.arguments[1] === node &&
    isJsonOfHolder(context, call)
  );
}

function isJsonOfHolder(context: OriginContext, call: ts.CallExpression): boolean {
  const [value] = call.arguments;
  return isCallOf(call, "JSON", /^stringify$/)
    ? !!value && mayBeHolder(context, value, true)
    : listLaterTypes(context, call).some(context.holders.isWithin);
}

/** True for an argument of a decorator on a holder or on another of its members, as in `@Index(["id"])`. */
export function isGivenToDecorator({ program, holders }: OriginContext, node: ts.Node): boolean {
  const decorator = callWithArgument(node)?.parent;
  if (!decorator || !ts.isDecorator(decorator)) return false;
  const target = decorator.parent;
  const isOtherMember = ts.isClassElement(target) && target.name?.getText() !== program.rule.name;
  const owner = isOtherMember ? target.parent : target;
  return ts.isClassLike(owner) && holders.is(program.checker.getTypeAtLocation(owner));
}
