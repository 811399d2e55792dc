import { ts } from "ts-morph";
import { memoizeWeakly } from "../../../../base/memoize.js";
import { type LoadedProgram, STANDARD_LIBRARY_FOLDER } from "../../compiler/program.js";
import { alternativesOf, isInProject } from "../meaning/declarations.js";
import {
  isUntyped,
  objectFlagsOf,
  parameterTypeAt,
  signaturesOf,
  typeArgumentsOf,
} from "../meaning/types.js";
import type { Flow } from "./flow-sites.js";

/** A generic type can expand for ever, so only this many levels of two generic types are compared. */
const MAX_GENERIC_DEPTH = 4;

export interface PairListener {
  /** Two object types that meet. Neither is a union. */
  onObjects(actual: ts.Type, expected: ts.Type): void;
  /** Two types that meet, of which one says nothing about its members. */
  onUntyped?(actual: ts.Type, expected: ts.Type): void;
}

/** Returns a function that walks two types side by side. It descends into each pair only once. */
export function createTypeComparer(
  program: LoadedProgram,
  listener: PairListener,
): (flow: Flow) => void {
  const { checker } = program;
  const depthsByExpected = memoizeWeakly<ts.Type, Map<ts.Type, number>>(
    () => new Map<ts.Type, number>(),
  );
  const isFixedLibraryType = (type: ts.Type): boolean =>
    !isGeneric(checker, type) &&
    !!type.getSymbol()?.declarations?.every((node) => !isInProject(program, node));

  return (first) => {
    const pending = [{ flow: first, depth: 0 }];
    for (const { flow, depth } of pending) {
      const [actual, expected] = flow;
      if (!actual || !expected || actual === expected) continue;
      if (isPrimitive(actual) || isPrimitive(expected)) continue;
      if (isUntyped(checker, actual) !== isUntyped(checker, expected))
        listener.onUntyped?.(actual, expected);
      const depths = depthsByExpected(actual);
      if ((depths.get(expected) ?? Infinity) <= depth) continue;
      depths.set(expected, depth);
      for (const [one, other] of matchAlternatives(checker, actual, expected)) {
        if (isFixedLibraryType(one) && isFixedLibraryType(other)) continue;
        listener.onObjects(one, other);
        const contents = pairContents(checker, one, other);
        const mayExpand = !contents && (isGeneric(checker, one) || isGeneric(checker, other));
        const next = mayExpand ? depth + 1 : depth;
        if (next > MAX_GENERIC_DEPTH) continue;
        for (const inner of contents ?? pairMembers(checker, one, other))
          pending.push({ flow: inner, depth: next });
      }
    }
  };
}

function isPrimitive({ flags }: ts.Type): boolean {
  const { StructuredType, Instantiable, Any, Unknown, NonPrimitive, Boolean } = ts.TypeFlags;
  return (
    !(flags & (StructuredType | Instantiable | Any | Unknown | NonPrimitive)) || !!(flags & Boolean)
  );
}

function isGeneric(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some((part) => isGeneric(checker, part));
  const isInstance = (objectFlagsOf(type) & ts.ObjectFlags.Instantiated) !== 0;
  return isInstance || typeArgumentsOf(checker, type).length > 0;
}

/** Pairs each object type in one union with those in the other that it fits. */
function matchAlternatives(
  checker: ts.TypeChecker,
  actual: ts.Type,
  expected: ts.Type,
): (readonly [ts.Type, ts.Type])[] {
  const objectsIn = (type: ts.Type): ts.Type[] => {
    const base = checker.getBaseConstraintOfType(type) ?? type;
    return (base.isUnion() ? base.types : [base])
      .filter(({ flags }) => flags & ts.TypeFlags.StructuredType)
      .flatMap((part) => (part.isIntersection() ? alternativesOf(checker, part) : part));
  };
  const [sources, targets] = [objectsIn(actual), objectsIn(expected)];
  const known = new Set(targets);
  const pairsWhere = (fits: (source: ts.Type, target: ts.Type) => boolean): [ts.Type, ts.Type][] =>
    sources
      .filter((source) => !known.has(source))
      .flatMap((source) =>
        targets
          .filter((target) => fits(source, target))
          .map((t): [ts.Type, ts.Type] => [source, t]),
      );
  if (sources.length === 1 && targets.length === 1) return pairsWhere(() => true);
  const fitting = pairsWhere((source, target) => checker.isTypeAssignableTo(source, target));
  if (fitting.length > 0 || sources.some((source) => known.has(source))) return fitting;
  // Nothing fits in a cast to a subtype, or where the types are generic or in error.
  const narrowing = pairsWhere((source, target) => checker.isTypeAssignableTo(target, source));
  return narrowing.length > 0 ? narrowing : pairsWhere((a, b) => !haveDifferentTags(checker, a, b));
}

/** True if a member such as `kind` tells the two types apart. */
function haveDifferentTags(checker: ts.TypeChecker, one: ts.Type, other: ts.Type): boolean {
  return one.getProperties().some((property) => {
    const counterpart = other.getProperty(property.name);
    if (!counterpart) return false;
    const [a, b] = [checker.getTypeOfSymbol(property), checker.getTypeOfSymbol(counterpart)];
    return a.isLiteral() && b.isLiteral() && a.value !== b.value;
  });
}

/** For two instances of one generic type, or two standard containers, pairs what they hold. */
function pairContents(
  checker: ts.TypeChecker,
  actual: ts.Type,
  expected: ts.Type,
): Flow[] | undefined {
  const [held, wanted] = [typeArgumentsOf(checker, actual), typeArgumentsOf(checker, expected)];
  if (held.length === 0 || wanted.length === 0) return undefined;
  const inOrder = held.map((type, index): Flow => [type, wanted[index]]);
  if ((actual as ts.TypeReference).target === (expected as ts.TypeReference).target) return inOrder;
  const [isTuple, wantsTuple] = [checker.isTupleType(actual), checker.isTupleType(expected)];
  if (!(isTuple || isStandard(actual)) || !(wantsTuple || isStandard(expected))) return undefined;
  if (isTuple && !wantsTuple) return held.map((type) => [type, wanted[0]]);
  if (wantsTuple && !isTuple) return wanted.map((type) => [held[0], type]);
  const [first] = wanted;
  // A map is an iterable of pairs.
  const isEntries = held.length === 2 && !isTuple && first && checker.isTupleType(first);
  return isEntries ? typeArgumentsOf(checker, first).map((type, at) => [held[at], type]) : inOrder;
}

function isStandard(type: ts.Type): boolean {
  const [declaration] = type.getSymbol()?.declarations ?? [];
  return !!declaration?.getSourceFile().fileName.startsWith(STANDARD_LIBRARY_FOLDER);
}

function pairMembers(checker: ts.TypeChecker, actual: ts.Type, expected: ts.Type): Flow[] {
  const typeOf = (symbol: ts.Symbol): ts.Type => checker.getTypeOfSymbol(symbol);
  const flows: Flow[] = [];
  const wanted = new Map(expected.getProperties().map((symbol) => [symbol.escapedName, symbol]));
  const values = expected.getStringIndexType();
  for (const property of actual.getProperties()) {
    const counterpart = wanted.get(property.escapedName);
    if (counterpart === property || !(counterpart ?? values)) continue;
    flows.push([typeOf(property), counterpart ? typeOf(counterpart) : values]);
  }
  flows.push([actual.getStringIndexType(), values]);
  flows.push([actual.getNumberIndexType(), expected.getNumberIndexType() ?? values]);

  const [own, others] = [signaturesOf(actual), signaturesOf(expected)];
  for (const [index, other] of others.entries()) {
    const signature = own.length === others.length ? own[index] : own.at(-1);
    if (!signature) continue;
    flows.push([signature.getReturnType(), other.getReturnType()]);
    // Arguments go the other way: from the expected signature into the actual function.
    const [ownThis, otherThis] = [signature.thisParameter, other.thisParameter];
    if (ownThis && otherThis) flows.push([typeOf(otherThis), typeOf(ownThis)]);
    const count = Math.max(signature.parameters.length, other.parameters.length);
    for (let at = 0; at < count; at++)
      flows.push([parameterTypeAt(other, at), parameterTypeAt(signature, at)]);
  }
  return flows;
}
