// Where a variable, a parameter or a member of unknown type gets its values from.
import { ts } from "ts-morph";
import { isInProject } from "../meaning/declarations.js";
import { findMentions } from "../meaning/mentions.js";
import { callWithArgument, isWrapper, methodCalledBy, storesValue } from "../syntax/expressions.js";
import type { OriginContext, Source, Step } from "./origin-context.js";
import { isForeignPackage, specifierAround } from "./packages.js";

export function traceDeclaration(context: OriginContext, node: ts.Node, isPart: boolean): Step[] {
  const { program, isInReach } = context;
  const { checker, files } = program;
  if (!isInProject(program, node)) return [];
  const specifier = specifierAround(node);
  if (specifier) {
    const name = (node as ts.NamedDeclaration).name;
    const symbol = name && checker.getSymbolAtLocation(name);
    const target =
      symbol && symbol.flags & ts.SymbolFlags.Alias && checker.getAliasedSymbol(symbol);
    const declarations = (target ? target.declarations : undefined) ?? [];
    if (declarations.length === 0) return [!isForeignPackage(files, specifier)];
    return declarations
      .filter((other) => !specifierAround(other))
      .flatMap((other) => traceDeclaration(context, other, isPart));
  }
  if (ts.isBindingElement(node)) return [[node.parent, true]];
  if (ts.isCatchClause(node.parent ?? node)) return [context.isThrown()];

  const { type, initializer } = node as { type?: ts.TypeNode; initializer?: ts.Node };
  // The name of a type that is not installed still tells what the value is.
  const named = type && ts.isTypeReferenceNode(type) && checker.getTypeAtLocation(type);
  if (named && named.flags & ts.TypeFlags.Any && named.aliasSymbol)
    return [[type, isPart], isPart && isInReach(node)];
  const mentions = findMentions(program, node as ts.NamedDeclaration);
  if (!isPart && mentions.some((mention) => becomesHolder(context, mention))) return ["holder"];
  const stored = mentions.flatMap((mention) =>
    storesValue(mention.parent) && mention.parent.left === mention ? mention.parent.right : [],
  );
  const values = [...(initializer ? [initializer] : []), ...stored].map((value): Source => [
    value,
    isPart,
  ]);
  if (ts.isParameter(node)) return [...values, ...traceParameter(context, node, isPart)];
  if (!ts.isVariableDeclaration(node)) return [...values, isInReach(node)];
  const loop = node.parent.parent;
  if (ts.isForOfStatement(loop)) return [[loop.expression, true]];
  // A container may be filled after it is made.
  const isOpen = values.length === 0 || (isPart && !!initializer && isContainer(initializer));
  return [...values, isOpen && isInReach(node)];
}

/** True where a value is used as a holder, as in `return raw as User`. */
function becomesHolder({ program, holders }: OriginContext, node: ts.Node): boolean {
  while (isWrapper(node.parent) && isWrapper(node.parent.parent)) node = node.parent;
  const expected = ts.isExpression(node) && program.checker.getContextualType(node);
  return !!expected && holders.is(expected);
}

function isContainer(node: ts.Node): boolean {
  return ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node);
}

function traceParameter(
  context: OriginContext,
  parameter: ts.ParameterDeclaration,
  isPart: boolean,
): Step[] {
  const { program, isInReach } = context;
  const owner = parameter.parent;
  const guarded = owner.type && ts.isTypePredicateNode(owner.type) && owner.type.type;
  if (guarded && context.holders.is(program.checker.getTypeAtLocation(guarded))) return ["holder"];
  const receiving = callWithArgument(owner);
  if (receiving) {
    const method = methodCalledBy(receiving);
    if (method?.name === "catch") return [context.isThrown()];
    const isOfList =
      method && program.checker.isArrayType(program.checker.getTypeAtLocation(method.object));
    return isOfList ? [[method.object, true]] : [isInReach(owner), [receiving, true]];
  }
  const named = ts.isConstructorDeclaration(owner) || !owner.name ? owner.parent : owner;
  const mentions = findMentions(program, named as ts.NamedDeclaration);
  const index = owner.parameters.filter(({ name }) => name.getText() !== "this").indexOf(parameter);
  // A method may also be called through an interface, and an unused function from anywhere.
  const hasUnseenCallers =
    mentions.length === 0 || ts.isClassElement(owner) || ts.isObjectLiteralElement(named);
  return [
    mentions.length === 0 && context.isImporter(owner),
    hasUnseenCallers && isInReach(owner),
    ...mentions.flatMap((mention): Step[] => {
      const call = mention.parent;
      if (!ts.isCallOrNewExpression(call) || call.expression !== mention)
        return [isInReach(mention)];
      const isRest = !!parameter.dotDotDotToken;
      const args = call.arguments?.slice(index, isRest ? undefined : index + 1) ?? [];
      const spreads = call.arguments?.filter(ts.isSpreadElement) ?? [];
      return [...args, ...spreads].map((argument) => [argument, isPart || isRest]);
    }),
  ];
}
