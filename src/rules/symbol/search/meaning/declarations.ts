import { ts } from "ts-morph";
import type { Program } from "../compiler/program.js";
import { isAssignment } from "./commonjs.js";
import { siteOf } from "./sites.js";

export type Declarations = readonly ts.Declaration[];

/** The declarations that give a symbol this name, and not, say, `default`. */
export function declarationsOf(symbol: ts.Symbol | undefined, name: string): Declarations {
  return symbol?.declarations?.filter((declaration) => siteOf(declaration)?.text === name) ?? [];
}

/** The types that a value may have, with each type parameter taken for its constraint. */
export function alternativesOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const known = checker.getBaseConstraintOfType(type) ?? type;
  return (known.isUnion() ? known.types : [known]).map((one) => checker.getApparentType(one));
}

/** The declarations of the property `name`, on any alternative of a type. */
export function propertyOf(checker: ts.TypeChecker, type: ts.Type, name: string): Declarations {
  return alternativesOf(checker, type).flatMap((one) => {
    const property = name.startsWith("#")
      ? one.getProperties().find((symbol) => symbol.name === name)
      : checker.getPropertyOfType(one, name);
    const declared = declarationsOf(property, name);
    if (!property || declared.length > 0) return declared;
    // A property of `Record<keyof User, T>` has no declaration, and is still named after one.
    const keyed = (one.aliasTypeArguments ?? []).flatMap((argument) => keyedBy(argument) ?? []);
    return keyed.flatMap((owner) => declarationsOf(owner.getProperty(name), name));
  });
}

/** The `T` of a type that was written as `keyof T`. */
export function keyedBy(type: ts.Type): ts.Type | undefined {
  // The compiler keeps how a union was written only in this undeclared field.
  const written = (type as { origin?: ts.Type }).origin ?? type;
  if (written.isUnion() && written !== type) return written.types.map(keyedBy).find(Boolean);
  return written.isIndexType() ? written.type : undefined;
}

/** True when a key of this type needs no declaration: it is a dictionary's. */
export function isDictionary(checker: ts.TypeChecker, type: ts.Type): boolean {
  return alternativesOf(checker, type).some(
    (one) =>
      checker.getIndexInfosOfType(one).length > 0 ||
      ((one as Partial<ts.ObjectType>).objectFlags ?? 0) & ts.ObjectFlags.Mapped,
  );
}

/** The declarations of a module's export, in ES or CommonJS form. */
export function exportOf(
  { checker }: Program,
  module: ts.Symbol | undefined,
  name: string,
): Declarations {
  if (!module) return [];
  const direct = declarationsOf(checker.tryGetMemberInModuleExports(name, module), name);
  const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  if (direct.length > 0 || !whole) return direct;
  return propertyOf(checker, checker.getTypeOfSymbol(whole), name);
}

export function resolved(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The types that a value must fit where it stands. Of a union, the alternatives that it does fit. */
export function expectedOf(checker: ts.TypeChecker, value: ts.Expression): readonly ts.Type[] {
  const types = [checker.getContextualType(value), constraintOn(checker, value)];
  return types.flatMap((type) =>
    type ? fitting(checker, () => typeOf(checker, value), type) : [],
  );
}

function typeOf(checker: ts.TypeChecker, value: ts.Expression): ts.Type | undefined {
  return ts.isJsxAttributes(value) ? undefined : checker.getTypeAtLocation(value);
}

export function fitting(
  checker: ts.TypeChecker,
  actual: () => ts.Type | undefined,
  expected: ts.Type,
): readonly ts.Type[] {
  const type = checker.getNonNullableType(expected);
  if (!type.isUnion()) return [type];
  const given = actual();
  const fit = type.types.filter((one) => given && checker.isTypeAssignableTo(given, one));
  if (fit.length > 0) return fit;
  return type.types.filter(
    (one) => !(one.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike)),
  );
}

/** In a generic call the context is the argument's own type, which hides what the callee asks. */
function constraintOn(checker: ts.TypeChecker, value: ts.Expression): ts.Type | undefined {
  const declared = parameterFor(checker, value)?.type;
  const type = declared && checker.getTypeFromTypeNode(declared);
  return type?.isTypeParameter() ? checker.getBaseConstraintOfType(type) : undefined;
}

export function parameterFor(
  checker: ts.TypeChecker,
  argument: ts.Expression,
): ts.ParameterDeclaration | undefined {
  const { parent } = argument;
  if (!ts.isCallOrNewExpression(parent)) return undefined;
  const index = parent.arguments?.indexOf(argument) ?? -1;
  const parameter = checker.getResolvedSignature(parent)?.parameters[index]?.valueDeclaration;
  return parameter && ts.isParameter(parameter) ? parameter : undefined;
}

/** The type that holds a member: of the instance, the class itself, or the object. */
export function ownerOf(checker: ts.TypeChecker, member: ts.Declaration): ts.Type | undefined {
  const holder = holderOf(member);
  if (!holder) return undefined;
  if (ts.isJsxAttributes(holder)) return checker.getContextualType(holder);
  if (!ts.isClassLike(holder)) return checker.getTypeAtLocation(holder);
  const symbol = checker.getTypeAtLocation(holder).getSymbol();
  if (!symbol) return undefined;
  return isStatic(member)
    ? checker.getTypeOfSymbol(symbol)
    : checker.getDeclaredTypeOfSymbol(symbol);
}

/** The class, interface or literal of a member, or what a property is assigned to. */
export function holderOf(member: ts.Declaration): ts.Node | undefined {
  if (ts.isParameterPropertyDeclaration(member, member.parent)) return member.parent.parent;
  const target = isAssignment(member) ? member.left : member;
  if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
    const isThis = target.expression.kind === ts.SyntaxKind.ThisKeyword;
    return (isThis && ts.findAncestor(target, ts.isClassLike)) || target.expression;
  }
  const isMember =
    ts.isClassElement(member) ||
    ts.isTypeElement(member) ||
    ts.isObjectLiteralElement(member) ||
    ts.isEnumMember(member);
  return isMember ? member.parent : undefined;
}

function isStatic(member: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0;
}

/** The members that one overrides or implements. */
export function inheritedBy(
  checker: ts.TypeChecker,
  member: ts.Declaration,
  name: string,
): Declarations {
  const holder = holderOf(member);
  if (!holder || name.startsWith("#")) return [];
  return basesOf(checker, holder, isStatic(member)).flatMap((base) =>
    propertyOf(checker, base, name),
  );
}

/** What a class or interface extends and implements, in any of its declarations. */
export function basesOf(checker: ts.TypeChecker, holder: ts.Node, statics: boolean): ts.Type[] {
  if (!ts.isClassLike(holder) && !ts.isInterfaceDeclaration(holder)) return [];
  const parts = checker.getTypeAtLocation(holder).getSymbol()?.declarations ?? [holder];
  return parts.flatMap((part) => {
    if (!ts.isClassLike(part) && !ts.isInterfaceDeclaration(part)) return [];
    const clauses = part.heritageClauses ?? [];
    const bases = statics
      ? clauses
          .filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(part))
          .flatMap(({ types }) => types.map(({ expression }) => expression))
      : [
          ...clauses.flatMap(({ types }) => types),
          ...ts.getJSDocImplementsTags(part).map((tag) => tag.class),
        ];
    return bases.map((base) => checker.getTypeAtLocation(base));
  });
}
