// Traces a value of unknown type back to where it comes from, to tell whether it can be a holder.
import { ts } from "ts-morph";
import { findProperty } from "../meaning/declarations.js";
import { isUntyped, typeArgumentsOf } from "../meaning/types.js";
import { loadedSpecifierOf } from "../syntax/commonjs.js";
import { branchesOf, methodCalledBy, unwrap } from "../syntax/expressions.js";
import type { OriginContext, Source, Step } from "./origin-context.js";
import { isForeignPackage } from "./packages.js";
import { traceDeclaration } from "./variable-origins.js";

/** Globals that have no type unless a package is installed, and that are no part of any project. */
const PLATFORM_GLOBAL =
  /^(?:process|Buffer|module|require|Deno|Bun|jest|vi|expect|React|JSX|NodeJS)$/;

/** The element that an event comes from. Its `name`, `value` and `id` are the DOM's. */
const EVENT_TARGET = /^(?:e|ev|evt|event)\??\.(?:target|currentTarget)$/;

/** Beyond this many steps, a value counts as one that could come from anywhere. */
const MAX_STEPS = 300;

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
    if (seen.has(step[0])) continue;
    seen.add(step[0]);
    for (const next of traceValue(context, step)) pending.push(next);
  }
  return false;
}

function traceValue(context: OriginContext, [wrapped, isPart]: Source): Step[] {
  const { program, holders, isInReach } = context;
  const { checker, files } = program;
  const node = unwrap(wrapped);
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
  const symbol = checker.getSymbolAtLocation(node);
  // A test such as `"id" in value` narrows a type, and tells nothing of where the value is from.
  const declared = symbol && type.isIntersection() ? checker.getTypeOfSymbol(symbol) : type;
  const parts = isPart ? [declared, ...typeArgumentsOf(checker, declared)] : [declared];
  const isLoose = isPart && hasLooseKeys(checker, declared);
  if (!isLoose && !parts.some((part) => isUntyped(checker, part))) {
    const isSupertype = (holder: ts.Type): boolean => checker.isTypeAssignableTo(holder, type);
    // A type that declares the name would have been renamed too, had a holder passed into it.
    const isOther = findProperty(checker, type, program.rule.name).length > 0;
    return [!isPart && !isOther && holders.types().some(isSupertype)];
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
  const declarations = symbol?.declarations ?? [];
  const traced = declarations.flatMap((one) => traceDeclaration(context, one, isPart));
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    if (declarations.length > 0) return traced;
    if (EVENT_TARGET.test(node.getText()) && !holders.types().some(isEventTarget)) return [];
    // Any code may have added a member that the object's type lacks, such as `window.app`.
    const isAdded = !isUntyped(checker, checker.getTypeAtLocation(unwrap(node.expression)));
    return [isAdded && isInReach(node), partOf(node.expression)];
  }
  if (!ts.isIdentifier(node)) return [isInReach(node)];
  // A name that nothing declares may be one that a framework imports by itself.
  return declarations.length > 0 ? traced : [!PLATFORM_GLOBAL.test(node.text)];
}

function isEventTarget(type: ts.Type): boolean {
  return !!type.getProperty("addEventListener");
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
