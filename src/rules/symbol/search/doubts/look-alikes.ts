// No typed value passes between these members and the symbol, but an untyped one may.
import { ts } from "ts-morph";
import { once } from "../../../../base/memoize.js";
import type { FlowLog, UntypedFlow } from "../flow/flow-log.js";
import { findOwnerType, findParameter, findProperty } from "../meaning/declarations.js";
import { findMentions } from "../meaning/mentions.js";
import { isMissingType, isUntyped, typeArgumentsOf } from "../meaning/types.js";
import { callWithArgument, isCallOf, methodCalledBy, unwrap } from "../syntax/expressions.js";
import { describeHolders } from "./holders.js";
import type { OriginContext } from "./origin-context.js";
import { mayStandForHolder } from "./type-parameters.js";
import { isProvenHolder, mayBeHolder } from "./value-origins.js";

export function isLogged({ site }: Pick<UntypedFlow, "site">): boolean {
  return !!ts.findAncestor(site, (node) =>
    ts.isStatement(node) ? "quit" : isCallOf(node, "console", /./),
  );
}

/** Of `members`, which are other types' namesakes, those that may stand for the symbol. */
export function findLookAlikes(
  context: OriginContext,
  flows: FlowLog,
  members: readonly ts.Declaration[],
): ts.Declaration[] {
  const { program, holders, isInReach } = context;
  const { checker, rule } = program;
  const membersOf = ({ type }: UntypedFlow): ts.Declaration[] =>
    [type, ...typeArgumentsOf(checker, type)].flatMap((one) =>
      findProperty(checker, one, rule.name),
    );
  const wanted = new Set(members.filter((member) => !ts.isEnumMember(member)));
  const likenessOf = (member: ts.Declaration): Likeness | undefined =>
    wanted.has(member) ? compareShapes(context, findOwnerType(checker, member)) : undefined;

  const found = new Set<ts.Declaration>();
  for (const flow of flows.toUntyped) {
    for (const member of membersOf(flow)) {
      const likeness = ts.isObjectLiteralExpression(member.parent) && likenessOf(member);
      if (!likeness || isLogged(flow) || ts.isThrowStatement(flow.site)) continue;
      const mayArrive =
        likeness === "close" ||
        isMissingType(flow.untyped) ||
        isPassedWithHolder(context, flow.site);
      const isNear = context.isImporter(flow.site) || isInReach(flow.site);
      if (mayArrive && isNear && !staysApart(context, flow)) found.add(member);
    }
  }
  // A type argument such as that of `Box<any>` is untyped too, but no value comes from it.
  const gainingType = flows.fromUntyped.filter(({ site, untyped }) => {
    const type = ts.isExpression(site) ? checker.getTypeAtLocation(unwrap(site)) : undefined;
    const held = type && checker.isArrayType(type) ? type.getNumberIndexType() : type;
    return held === untyped;
  });
  const isLostUntyped = once(() =>
    flows.toUntyped.some((flow) => holders.isWithin(flow.type) && !isLogged(flow)),
  );
  for (const flow of gainingType) {
    for (const member of membersOf(flow)) {
      const likeness = !ts.isObjectLiteralExpression(member.parent) && likenessOf(member);
      if (!likeness) continue;
      const isCast = ts.isAssertionExpression(member.parent.parent);
      const mayGuess = isCast || (likeness === "close" && isLostUntyped());
      if ((mayGuess ? mayBeHolder : isProvenHolder)(context, flow.site)) found.add(member);
    }
  }
  const becomingHolder = gainingType.filter(({ type }) => holders.is(type));
  for (const member of becomingHolder.length > 0 ? wanted : []) {
    if (!likenessOf(member)) continue;
    const own = { ...context, holders: describeHolders(program, new Set([member])) };
    if (becomingHolder.some(({ site }) => isProvenHolder(own, site))) found.add(member);
  }
  for (const member of wanted) {
    const isDoubtful = ts.isJsxAttribute(member)
      ? isPropOfUnknownComponent(context, member)
      : isTestedByConditionalType(member) &&
        likenessOf(member) &&
        mayTestHolder(context, member.parent.parent);
    if (isDoubtful) found.add(member);
  }
  return members.filter((member) => found.has(member));
}

/** Of `members`, those whose object is traced to an untyped value that is merged into a holder. */
export function findMergedNamesakes(
  context: OriginContext,
  merged: readonly ts.Node[],
  members: readonly ts.Declaration[],
): ts.Declaration[] {
  const findFrom = (sources: readonly ts.Declaration[], values: readonly ts.Node[]): ts.Node[] => {
    const own = { ...context, holders: describeHolders(context.program, new Set(sources)) };
    return values.filter((value) => isProvenHolder(own, value));
  };
  // One trace for all members rules out most values, which then need none for each member.
  const likely = findFrom(members, merged);
  return members.filter((member) => findFrom([member], likely).length > 0);
}

/** True for an argument that keeps its type, or that a function only reads or gives another type. */
function staysApart({ program, holders }: OriginContext, { site, untyped }: UntypedFlow): boolean {
  const { checker } = program;
  if (untyped.isTypeParameter()) return true;
  const parameter = ts.isExpression(site) && findParameter(checker, site);
  if (!parameter || !(parameter.parent as { body?: ts.Node }).body) return false;
  if (!ts.isIdentifier(parameter.name) || parameter.dotDotDotToken) return false;
  return findMentions(program, parameter).every((mention) => {
    if (ts.isPropertyAccessExpression(mention.parent)) return true;
    const expected = ts.isExpression(mention) && checker.getContextualType(mention);
    return expected && !isUntyped(checker, expected) && !holders.is(expected);
  });
}

function mayTestHolder(context: OriginContext, test: ts.Node): boolean {
  if (!ts.isConditionalTypeNode(test)) return false;
  return mayStandForHolder(
    context,
    context.program.checker.getTypeAtLocation(test.checkType),
    test,
  );
}

/** "loose" is a type whose only member is the name. */
type Likeness = "close" | "loose";

/** Undefined unless the type could be a holder, or a part of one. */
function compareShapes({ holders }: OriginContext, type?: ts.Type): Likeness | undefined {
  const hasAll = (one: ts.Type, members: readonly ts.Symbol[]): boolean =>
    members.every(({ name, flags }) => flags & ts.SymbolFlags.Optional || one.getProperty(name));
  const members = type?.getProperties() ?? [];
  const likenesses = holders.types().map((holder): Likeness | undefined => {
    if (!type) return undefined;
    const shared = members.filter(({ name }) => holder.getProperty(name)).length;
    const isWhole = hasAll(type, holder.getProperties());
    if (!isWhole && !hasAll(holder, members)) return undefined;
    if (shared > 1 || (members.length === 1 && holder.getProperties().length === 1)) return "close";
    return members.length === 1 ? "loose" : undefined;
  });
  return likenesses.includes("close") ? "close" : likenesses.find(Boolean);
}

/** True for an argument of a call whose object, or another argument, has a holder in it. */
export function isPassedWithHolder({ program, holders }: OriginContext, node: ts.Node): boolean {
  const call = callWithArgument(node);
  const others = call ? [methodCalledBy(call)?.object, ...(call.arguments ?? [])] : [];
  return others.some(
    (other) =>
      other && other !== node && holders.isWithin(program.checker.getTypeAtLocation(other)),
  );
}

function isPropOfUnknownComponent(context: OriginContext, { parent }: ts.JsxAttribute): boolean {
  const { checker } = context.program;
  const { tagName } = parent.parent;
  if (ts.isIdentifier(tagName) && /^[a-z]/.test(tagName.text)) return false;
  const props = checker.getContextualType(parent);
  return (!props || isUntyped(checker, props)) && mayBeHolder(context, tagName, true);
}

/** True for the `id` of `T extends { id: infer Id } ? …`, which any type may be tested for. */
function isTestedByConditionalType({ parent }: ts.Declaration): boolean {
  return ts.isConditionalTypeNode(parent.parent) && parent.parent.extendsType === parent;
}
