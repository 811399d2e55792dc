// Traces a value of unknown type back to where it comes from, to tell whether it can be a holder.
import { ts } from "ts-morph";
import type { LoadedProgram } from "../../compiler/program.js";
import { isInProject } from "../meaning/declarations.js";
import { findMentions } from "../meaning/mentions.js";
import { isUntyped, typeArgumentsOf } from "../meaning/types.js";
import { loadedSpecifierOf } from "../syntax/commonjs.js";
import {
  branchesOf,
  callWithArgument,
  isWrapper,
  methodCalledBy,
  storesValue,
  unwrap,
} from "../syntax/expressions.js";
import type { Holders } from "./holders.js";
import { isForeignPackage, specifierAround } from "./packages.js";

/** Globals that have no type unless a package is installed, and that are no part of any project. */
const PLATFORM_GLOBAL =
  /^(?:process|Buffer|module|require|Deno|Bun|jest|vi|expect|React|JSX|NodeJS)$/;

/** Beyond this many steps, a value counts as one that could come from anywhere. */
const MAX_STEPS = 300;

export interface OriginContext {
  readonly program: LoadedProgram;
  readonly holders: Holders;
  /** True if a holder could arrive at this node by a way that cannot be traced. */
  readonly isInReach: (node: ts.Node) => boolean;
  /** True if the node's file can name a holder, so that code outside the project may pass it one. */
  readonly isImporter: (node: ts.Node) => boolean;
  readonly isThrown: () => boolean;
}

/** A node to trace, and whether the value is a part of that node's, and not the whole of it. */
type Source = readonly [node: ts.Node, isPart: boolean];
/** A holder that was found, whether one may come from where the trace ends, or more to trace. */
type Step = "holder" | boolean | Source;

export function mayBeHolder(context: OriginContext, start: ts.Node, isPart = false): boolean {
  return traceAll(context, [start, isPart], (step) => step === true || step === "holder");
}

/** True only if the value is traced back to one that has a holder's type. */
export function isProvenHolder(context: OriginContext, start: ts.Node): boolean {
  return traceAll(context, [start, false], (step) => step === "holder");
}

function traceAll(
  context: OriginContext,
  start: Source,
  isEnough: (step: Step) => boolean,
): boolean {
  const visited = { whole: new Set<ts.Node>(), part: new Set<ts.Node>() };
  const pending: Step[] = [start];
  for (const [count, step] of pending.entries()) {
    if (isEnough(step)) return true;
    if (count > MAX_STEPS) return isEnough(context.isInReach(start[0]));
    if (typeof step !== "object") continue;
    const seen = step[1] ? visited.part : visited.whole;
    if (!seen.has(step[0])) pending.push(...traceValue(context, step));
    seen.add(step[0]);
  }
  return false;
}

function traceValue(context: OriginContext, [wrapped, isPart]: Source): Step[] {
  const { program, holders, isInReach } = context;
  const { checker, files } = program;
  const node = ts.isAwaitExpression(wrapped) ? wrapped : unwrap(wrapped);
  const same = (other: ts.Node): Source => [other, isPart];
  const partOf = (other: ts.Node): Source => [other, true];
  const type = checker.getTypeAtLocation(node);
  if (isPart ? holders.isWithin(type) : holders.is(type)) return ["holder"];
  if (isPart && ts.isArrayLiteralExpression(node)) return node.elements.map(partOf);
  if (ts.isObjectLiteralExpression(node)) {
    return node.properties.flatMap((part) => {
      if (ts.isSpreadAssignment(part)) return [same(part.expression)];
      return isPart && ts.isPropertyAssignment(part) ? [partOf(part.initializer)] : [];
    });
  }
  const parts = isPart ? [type, ...typeArgumentsOf(checker, type)] : [type];
  if (!parts.some((part) => isUntyped(checker, part)) && !(isPart && hasLooseKeys(checker, type))) {
    const isSupertype = (holder: ts.Type): boolean => checker.isTypeAssignableTo(holder, type);
    return [!isPart && holders.types().some(isSupertype)];
  }

  if (branchesOf(node).length > 0) return branchesOf(node).map(same);
  if (ts.isAwaitExpression(node) || ts.isSpreadElement(node)) return [partOf(node.expression)];
  if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node))
    return traceDeclaration(context, node.parent, isPart);
  if (ts.isTypeReferenceNode(node))
    return [node.typeName, ...(node.typeArguments ?? [])].map(partOf);
  if (ts.isQualifiedName(node)) return [partOf(node.left)];
  if (ts.isCallOrNewExpression(node)) {
    const isImport = node.expression.kind === ts.SyntaxKind.ImportKeyword;
    if (isImport || loadedSpecifierOf(node)) return [!isForeignPackage(files, node.arguments?.[0])];
    const inputs = [node.expression, ...(node.arguments ?? []), ...(node.typeArguments ?? [])];
    const object = methodCalledBy(node)?.object;
    return [isInReach(node), ...[...inputs, ...(object ? [object] : [])].map(partOf)];
  }
  const declarations = checker.getSymbolAtLocation(node)?.declarations ?? [];
  const traced = declarations.flatMap((one) => traceDeclaration(context, one, isPart));
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node))
    return declarations.length > 0 ? traced : [partOf(node.expression)];
  if (!ts.isIdentifier(node)) return [isInReach(node)];
  // A name that nothing declares may be one that a framework imports by itself.
  return declarations.length > 0 ? traced : [!PLATFORM_GLOBAL.test(node.text)];
}

/** True for a type with members of type `any` that nothing declares, as Vue's `props: ["a"]` gives. */
function hasLooseKeys(checker: ts.TypeChecker, type: ts.Type): boolean {
  const undeclared = type.getProperties().filter(({ declarations }) => !declarations?.length);
  const types = [
    type.getStringIndexType(),
    ...undeclared.map((key) => checker.getTypeOfSymbol(key)),
  ];
  return types.some((each) => each && each.flags & ts.TypeFlags.Any);
}

function traceDeclaration(context: OriginContext, node: ts.Node, isPart: boolean): Step[] {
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
  if (named && named.flags & ts.TypeFlags.Any && named.aliasSymbol) return [[type, isPart]];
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
