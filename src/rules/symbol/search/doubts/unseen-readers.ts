// A library that is not installed has no types to say which members it reads.
import { ts } from "ts-morph";
import { walkTree } from "../../compiler/walk.js";
import { includesAny } from "../grouping/rename-group.js";
import { findBaseTypes } from "../meaning/declarations.js";
import { isMissingType, isUntyped } from "../meaning/types.js";
import type { FollowedMembers } from "../members/follow-members.js";
import { callWithArgument } from "../syntax/expressions.js";
import { isIntrinsicTag, receiverOf } from "../syntax/name-nodes.js";
import type { OriginContext } from "./origin-context.js";
import { specifierAround } from "./packages.js";

/** Well-known functions that store, copy or compare a value, and read no member by its name. */
const KEEPS_VALUE =
  /^(?:use(?:State|Ref|Reducer|Memo|Callback)|createContext|expect|assert|ref|reactive|readonly|signal|writable|of|cloneDeep|isEqual)$/;

/** Finds where a holder is given to such a library, or overrides what may be its member. */
export function findUnseenReaders(
  context: OriginContext,
  members: FollowedMembers,
  files: readonly ts.SourceFile[],
): ts.Node[] {
  const { program, holders } = context;
  const { checker } = program;
  const { group, uses } = members;
  const isMissing = (node: ts.Node): boolean => isMissingType(checker.getTypeAtLocation(node));
  const isFromMissingModule = (callee: ts.Node): boolean => {
    const names: ts.Node[] = [];
    let root = callee;
    for (; ts.isPropertyAccessExpression(root); root = root.expression) names.push(root.name);
    if ([root, ...names].some((name) => ts.isIdentifier(name) && KEEPS_VALUE.test(name.text)))
      return false;
    const [declaration] = checker.getSymbolAtLocation(root)?.declarations ?? [];
    return !!declaration && !!specifierAround(declaration) && isMissing(root);
  };
  const isUntypedElement = (tag: ts.Node): boolean => {
    if (!ts.isJsxOpeningLikeElement(tag.parent) || !ts.isIdentifier(tag) || !isIntrinsicTag(tag))
      return false;
    const props = checker.getContextualType(tag.parent.attributes);
    return !props || isUntyped(checker, props);
  };

  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    const call = node.parent && callWithArgument(node);
    const tag =
      ts.isJsxSpreadAttribute(node.parent ?? node) &&
      (node.parent.parent.parent as ts.JsxOpeningLikeElement).tagName;
    const reader = call ? call.expression : tag;
    const isUnseen = reader && (isUntypedElement(reader) || isFromMissingModule(reader));
    if (isUnseen && holders.is(checker.getTypeAtLocation(node))) found.push(node);
  };
  for (const file of files) walkTree(file, visit);

  // A method that the project never calls is likely one that the base class calls.
  const isRead = uses.some((use) => receiverOf(use.node) && includesAny(group, use.declarations));
  const overriding = [...(isRead ? [] : group)].filter(
    (member) =>
      ts.isClassElement(member) &&
      findBaseTypes(checker, member.parent, "instance").some(isMissingType),
  );
  return [...overriding, ...found];
}
