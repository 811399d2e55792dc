import { ts } from "ts-morph";
import { type LoadedProgram, STANDARD_LIBRARY_FOLDER } from "../../compiler/program.js";
import { isAssignment, isMember, nameNodeOf } from "../syntax/name-nodes.js";

export type Declarations = readonly ts.Declaration[];

/** Those of a symbol's declarations that spell `name`, and not another name such as `default`. */
export function declarationsOf(symbol: ts.Symbol | undefined, name: string): Declarations {
  return symbol?.declarations?.filter((node) => nameNodeOf(node)?.text === name) ?? [];
}

export function isInProject({ files }: LoadedProgram, node: ts.Node): boolean {
  return !!files.pathOf(node.getSourceFile().fileName);
}

/** The members of a union, or else the type itself. A type parameter counts as its constraint. */
export function alternativesOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const base = checker.getBaseConstraintOfType(type) ?? type;
  return (base.isUnion() ? base.types : [base]).map((member) => checker.getApparentType(member));
}

export function findProperty(checker: ts.TypeChecker, type: ts.Type, name: string): Declarations {
  return alternativesOf(checker, type).flatMap((alternative) => {
    const property = name.startsWith("#")
      ? alternative.getProperties().find((symbol) => symbol.name === name)
      : checker.getPropertyOfType(alternative, name);
    const declared = declarationsOf(property, name);
    if (!property || declared.length > 0) return declared;
    // A property of `Record<keyof User, T>` has no declaration, but takes its name from User's.
    const owners = (alternative.aliasTypeArguments ?? []).map(keyofOperandOf);
    return owners.flatMap((owner) => declarationsOf(owner?.getProperty(name), name));
  });
}

export function keyofOperandOf(type: ts.Type): ts.Type | undefined {
  // The compiler expands `keyof T` to a union, and keeps the original only in this internal field.
  const original = (type as { origin?: ts.Type }).origin ?? type;
  if (original.isUnion() && original !== type)
    return original.types.map(keyofOperandOf).find(Boolean);
  return original.isIndexType() ? original.type : undefined;
}

/** True for a type with an index signature or a mapped type, whose keys need no declaration. */
export function isDictionary(checker: ts.TypeChecker, type: ts.Type): boolean {
  return alternativesOf(checker, type).some(
    (alternative) =>
      checker.getIndexInfosOfType(alternative).length > 0 ||
      ((alternative as Partial<ts.ObjectType>).objectFlags ?? 0) & ts.ObjectFlags.Mapped,
  );
}

export function findExport(
  { checker }: LoadedProgram,
  module: ts.Symbol | undefined,
  name: string,
): Declarations {
  if (!module) return [];
  const direct = declarationsOf(checker.tryGetMemberInModuleExports(name, module), name);
  const exportEquals = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  if (direct.length > 0 || !exportEquals) return direct;
  return findProperty(checker, checker.getTypeOfSymbol(exportEquals), name);
}

export function followAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function findExpectedTypes(checker: ts.TypeChecker, value: ts.Expression): ts.Type[] {
  const getActual = (): ts.Type | undefined =>
    ts.isJsxAttributes(value) ? undefined : checker.getTypeAtLocation(value);
  // For `f<T extends User>(x: T)` the contextual type is the argument's own, so add the constraint.
  const typeNode = findParameter(checker, value)?.type;
  const declared = typeNode && checker.getTypeFromTypeNode(typeNode);
  const constraint = declared?.isTypeParameter() && checker.getBaseConstraintOfType(declared);
  const types = [checker.getContextualType(value), constraint];
  return types.flatMap((type) => (type ? narrowExpectedType(checker, type, getActual) : []));
}

/** Narrows a union to the members that the actual type fits, or else drops strings and numbers. */
export function narrowExpectedType(
  checker: ts.TypeChecker,
  expected: ts.Type,
  getActual: () => ts.Type | undefined,
): readonly ts.Type[] {
  const type = checker.getNonNullableType(expected);
  if (!type.isUnion()) return [type];
  const actual = getActual();
  const matches = type.types.filter((part) => actual && checker.isTypeAssignableTo(actual, part));
  const primitive = ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike;
  return matches.length > 0 ? matches : type.types.filter(({ flags }) => !(flags & primitive));
}

export function findParameter(
  checker: ts.TypeChecker,
  argument: ts.Expression,
): ts.ParameterDeclaration | undefined {
  const { parent } = argument;
  if (!ts.isCallOrNewExpression(parent)) return undefined;
  const index = parent.arguments?.indexOf(argument) ?? -1;
  const parameter = checker.getResolvedSignature(parent)?.parameters[index]?.valueDeclaration;
  return parameter && ts.isParameter(parameter) ? parameter : undefined;
}

/** Finds the type that has a member. For a static member, that is the type of the class itself. */
export function findOwnerType(
  checker: ts.TypeChecker,
  member: ts.Declaration,
): ts.Type | undefined {
  const owner = ownerNodeOf(member);
  if (!owner) return undefined;
  if (ts.isJsxAttributes(owner)) return checker.getContextualType(owner);
  if (!ts.isClassLike(owner)) return checker.getTypeAtLocation(owner);
  const symbol = checker.getTypeAtLocation(owner).getSymbol();
  if (!symbol) return undefined;
  return isStatic(member)
    ? checker.getTypeOfSymbol(symbol)
    : checker.getDeclaredTypeOfSymbol(symbol);
}

/** For a member: its class, interface, enum or literal, or the `a` of `a.b = 1`. */
export function ownerNodeOf(member: ts.Declaration): ts.Node | undefined {
  if (ts.isParameterPropertyDeclaration(member, member.parent)) return member.parent.parent;
  const target = isAssignment(member) ? member.left : member;
  if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
    const isThis = target.expression.kind === ts.SyntaxKind.ThisKeyword;
    return (isThis && ts.findAncestor(target, ts.isClassLike)) || target.expression;
  }
  return ts.isEnumMember(member) || isMember(member) ? member.parent : undefined;
}

function isStatic(member: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0;
}

export function findBaseMembers(
  checker: ts.TypeChecker,
  member: ts.Declaration,
  name: string,
): Declarations {
  const owner = ownerNodeOf(member);
  if (!owner || name.startsWith("#")) return [];
  const bases = findBaseTypes(checker, owner, isStatic(member) ? "static" : "instance");
  return bases.flatMap((base) => findProperty(checker, base, name));
}

export function findBaseTypes(
  checker: ts.TypeChecker,
  owner: ts.Node,
  side: "static" | "instance",
): ts.Type[] {
  if (!ts.isClassLike(owner) && !ts.isInterfaceDeclaration(owner)) return [];
  const parts = checker.getTypeAtLocation(owner).getSymbol()?.declarations ?? [owner];
  return parts.flatMap((part) => {
    if (!ts.isClassLike(part) && !ts.isInterfaceDeclaration(part)) return [];
    const clauses = part.heritageClauses ?? [];
    if (side === "static") {
      return clauses
        .filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(part))
        .flatMap(({ types }) => types.map((base) => checker.getTypeAtLocation(base.expression)));
    }
    const inJsDoc = ts.getJSDocImplementsTags(part).map((tag) => tag.class);
    const bases = [...clauses.flatMap(({ types }) => types), ...inJsDoc];
    return bases.map((base) => checker.getTypeAtLocation(base));
  });
}

/** A symbol can be a type, and a value or namespace. For a class: its instance and static members. */
export function findMembers(
  checker: ts.TypeChecker,
  owner: ts.Symbol,
  name: string,
): Record<"ofType" | "ofValue", Declarations> {
  const symbol = followAlias(checker, owner);
  const key = ts.escapeLeadingUnderscores(name);
  const is = (flags: ts.SymbolFlags): boolean => (symbol.flags & flags) !== 0;
  // Every function has a `name` and every object a `valueOf`, but no rule can mean those.
  const findIn = (type: ts.Type): Declarations =>
    findProperty(checker, type, name).filter(
      (member) => !member.getSourceFile().fileName.startsWith(STANDARD_LIBRARY_FOLDER),
    );
  const isType = is(ts.SymbolFlags.Type) && !is(ts.SymbolFlags.Enum);
  const isFunction = is(ts.SymbolFlags.Function) && !isType;
  return {
    ofType: isType ? findIn(checker.getDeclaredTypeOfSymbol(symbol)) : [],
    ofValue: [
      ...declarationsOf(symbol.exports?.get(key), name),
      ...(is(ts.SymbolFlags.Value) ? findIn(checker.getTypeOfSymbol(symbol)) : []),
      ...(isFunction ? declarationsOf(symbol.members?.get(key), name) : []),
    ],
  };
}
