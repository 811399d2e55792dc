import { ts } from "ts-morph";
import { findMentions } from "../meaning/mentions.js";
import { isMissingType, isUntyped, typeArgumentsOfCall } from "../meaning/types.js";
import type { OriginContext } from "./origin-context.js";

/** True if a type that is left open at `place`, such as the `T` of a generic, may be a holder. */
export function mayStandForHolder(context: OriginContext, type: ts.Type, place: ts.Node): boolean {
  const { program, holders } = context;
  const { checker } = program;
  if (isMissingType(type)) return context.isImporter(place);
  if (!(type.flags & ts.TypeFlags.Instantiable)) return false;
  const isOpen = isUntyped(checker, type);
  const constraint = checker.getBaseConstraintOfType(type) ?? type;
  if (!isOpen && !holders.types().some((one) => checker.isTypeAssignableTo(one, constraint)))
    return false;

  // A generic may pass its own parameter on to another, so the search goes from user to user.
  const generics = new Set(listGenericsAround(place));
  for (const generic of generics) {
    const mentions = findMentions(program, generic);
    if (mentions.length === 0 && context.isImporter(generic)) return true;
    for (const mention of mentions) {
      const given = listGivenTypes(checker, mention.parent);
      if (given.some(holders.isWithin)) return true;
      if (!given.some(({ flags }) => flags & ts.TypeFlags.Instantiable)) continue;
      for (const user of listGenericsAround(mention)) generics.add(user);
    }
  }
  return false;
}

/** The declarations that have type parameters, or for an anonymous function, its variable. */
function listGenericsAround(start: ts.Node): ts.NamedDeclaration[] {
  const generics: ts.NamedDeclaration[] = [];
  for (let node = start; !ts.isSourceFile(node); node = node.parent) {
    const { typeParameters, name } = node as Partial<ts.FunctionDeclaration>;
    if (typeParameters) generics.push((name ? node : node.parent) as ts.NamedDeclaration);
  }
  return generics;
}

function listGivenTypes(checker: ts.TypeChecker, use: ts.Node): ts.Type[] {
  const isCall = ts.isCallOrNewExpression(use) || ts.isJsxOpeningLikeElement(use);
  const signature = isCall && checker.getResolvedSignature(use);
  if (signature) return [...typeArgumentsOfCall(checker, signature).values()];
  const { typeArguments } = use as Partial<ts.NodeWithTypeArguments>;
  return typeArguments?.map((node) => checker.getTypeFromTypeNode(node)) ?? [];
}
