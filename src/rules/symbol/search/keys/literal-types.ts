import { ts } from "ts-morph";
import { typeArgumentsOf } from "../meaning/types.js";

const LIST_NAME = /^(?:Readonly)?(?:Array|Set)$|^Iterable$/;

/** The type itself, and what it stands for: a union's members, a list's elements, a constraint. */
export function listParts(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const parts = new Set([type]);
  for (const part of parts) {
    // The compiler expands `keyof T` to a union, and keeps the original only in this internal field.
    const { origin } = part as { origin?: ts.Type };
    const isList = checker.isTupleType(part) || LIST_NAME.test(part.getSymbol()?.name ?? "");
    const inner = [
      origin,
      ...(part.isUnionOrIntersection() ? part.types : []),
      ...(isList ? typeArgumentsOf(checker, part) : []),
      ...(part.isTypeParameter() ? [constraintOf(checker, part)] : []),
    ];
    for (const other of inner) if (other) parts.add(other);
  }
  return [...parts];
}

/** The base constraint of `K extends keyof T` is any key, so the written one is used if that fails. */
function constraintOf(checker: ts.TypeChecker, parameter: ts.Type): ts.Type | undefined {
  const base = checker.getBaseConstraintOfType(parameter);
  if (!base?.isUnion() || !base.types.some(({ flags }) => flags & ts.TypeFlags.String)) return base;
  const written = parameter.getSymbol()?.declarations?.find(ts.isTypeParameterDeclaration);
  return written?.constraint ? checker.getTypeFromTypeNode(written.constraint) : base;
}

export function hasLiteral(checker: ts.TypeChecker, type: ts.Type, text: string): boolean {
  return listParts(checker, type).some((part) => part.isStringLiteral() && part.value === text);
}

/** The `T` of each `keyof T` in a type. */
export function listKeyofOperands(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  return listParts(checker, type).flatMap((part) => (part.isIndexType() ? part.type : []));
}
