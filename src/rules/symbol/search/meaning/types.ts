// Small questions about a type.
import { ts } from "ts-morph";

export function objectFlagsOf(type: ts.Type): ts.ObjectFlags {
  return type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : 0;
}

export function typeArgumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (!(objectFlagsOf(type) & ts.ObjectFlags.Reference)) return [];
  const reference = type as ts.TypeReference;
  // The compiler may add the type of `this` after the arguments.
  return checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0);
}

export function signaturesOf(type: ts.Type): ts.Signature[] {
  return [...type.getCallSignatures(), ...type.getConstructSignatures()];
}

export function parameterTypeAt(signature: ts.Signature, index: number): ts.Type | undefined {
  const last = signature.parameters.at(-1)?.valueDeclaration;
  const hasRest = last && ts.isParameter(last) && last.dotDotDotToken;
  const isGiven = hasRest ?? index < signature.parameters.length;
  return isGiven ? signature.getTypeParameterAtPosition(index) : undefined;
}

/** The signature as it is declared, before a call gave it type arguments. */
export function genericSignatureOf(signature: ts.Signature): ts.Signature {
  const { target } = signature as { target?: ts.Signature };
  return !signature.typeParameters && target?.typeParameters ? target : signature;
}

/** Pairs each type parameter of a call's signature with the type that it has in that call. */
export function typeArgumentsOfCall(
  checker: ts.TypeChecker,
  signature: ts.Signature,
): Map<ts.Type, ts.Type> {
  const { typeParameters } = genericSignatureOf(signature);
  const types = (typeParameters && checker.getTypeArgumentsForResolvedSignature(signature)) ?? [];
  return new Map(
    typeParameters?.flatMap((parameter, index) => {
      const type = types[index];
      return type ? [[parameter, type] as const] : [];
    }),
  );
}

/** True for a type that says nothing of a value's members, such as `any`, `object` or a bare `T`. */
export function isUntyped(checker: ts.TypeChecker, type: ts.Type): boolean {
  const { Any, Unknown, NonPrimitive, Instantiable } = ts.TypeFlags;
  const base = type.flags & Instantiable ? checker.getBaseConstraintOfType(type) : type;
  if (!base || base.flags & (Any | Unknown | NonPrimitive)) return true;
  if (base.isUnion()) return base.types.some((part) => isUntyped(checker, part));
  if (!(base.flags & ts.TypeFlags.StructuredType) || signaturesOf(base).length > 0) return false;
  if (base.getProperties().length > 0) return false;
  const values = base.getStringIndexType();
  return !values || (values.flags & (Any | Unknown)) !== 0;
}

/** True for the `any` that stands for a type that was not found, and that nobody wrote. */
export function isMissingType(type: ts.Type): boolean {
  const { intrinsicName } = type as { intrinsicName?: string };
  return intrinsicName === "error" || intrinsicName === "unresolved";
}

/** The types one level inside a type: its elements, members, results and parameters. */
export function innerTypesOf(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  if (type.isUnionOrIntersection()) return type.types;
  return [
    ...typeArgumentsOf(checker, type),
    ...(type.aliasTypeArguments ?? []),
    ...checker.getIndexInfosOfType(type).map((info) => info.type),
    ...signaturesOf(type).flatMap((signature) => [
      signature.getReturnType(),
      ...signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter)),
    ]),
  ];
}
