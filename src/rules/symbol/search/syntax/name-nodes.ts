import { ts } from "ts-morph";
import { countAtMost } from "../../../../text/lines.js";
import { findWordOffsets } from "../../compiler/identifiers.js";

/** A node that spells a name: an identifier, in code or JSDoc, or a string that is just the name. */
export type NameNode = ts.Identifier | ts.PrivateIdentifier | ts.StringLiteralLike;

/** Finds every node that spells `name` without escapes, in source order. */
export function findNameNodes(file: ts.SourceFile, name: string): NameNode[] {
  const offsets = findWordOffsets(file.text, name);
  const isAtOffset = (node: NameNode): boolean => {
    const start = nameStart(node, file);
    return offsets[countAtMost(offsets, start) - 1] === start;
  };
  return findNameNodesAt(file, offsets).filter((node) => node.text === name && isAtOffset(node));
}

/**
 * Finds the name or string at each sorted offset. The whitespace and comments before it count as its
 * own. It makes one pass without recursion, as trees can be wide or deep.
 */
export function findNameNodesAt(file: ts.SourceFile, offsets: readonly number[]): NameNode[] {
  const nodes: NameNode[] = [];
  const pending: ts.Node[] = [file];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const parent = next;
    if (ts.isMemberName(parent) || ts.isStringLiteralLike(parent)) {
      nodes.push(parent);
      continue;
    }
    const children: ts.Node[] = [];
    const addIfAtOffset = (child: ts.Node): void => {
      // The compiler sets `parent` when it binds a file, but not every searched file is bound.
      (child as { parent: ts.Node | undefined }).parent ??= parent;
      const lastOffset = offsets[countAtMost(offsets, child.end - 1) - 1] ?? -1;
      if (lastOffset >= child.pos) children.push(child);
    };
    (parent as { jsDoc?: readonly ts.Node[] }).jsDoc?.forEach(addIfAtOffset);
    ts.forEachChild(parent, addIfAtOffset);
    for (const child of children.reverse()) pending.push(child);
  }
  return [...new Set(nodes)].sort((a, b) => a.end - b.end);
}

/** Where the name itself starts: after the quote, in a string. */
export function nameStart(node: NameNode, file: ts.SourceFile = node.getSourceFile()): number {
  const start = node.getStart(file);
  return ts.isStringLiteralLike(node) ? start + 1 : start;
}

export function isInJsDoc(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.JSDoc) !== 0 || !!ts.findAncestor(node, ts.isJSDoc);
}

export function isNameOf(declaration: ts.Node, node: ts.Node): boolean {
  return (declaration as { name?: ts.Node }).name === node;
}

/** The node that spells a declaration's name. Returns undefined if the name is computed or absent. */
export function nameNodeOf(declaration: ts.Declaration): NameNode | undefined {
  let name: ts.Node | undefined = ts.getNameOfDeclaration(declaration);
  if (name && ts.isComputedPropertyName(name))
    return ts.isStringLiteralLike(name.expression) ? name.expression : undefined;
  if (name && ts.isPropertyAccessExpression(name)) name = name.name;
  if (name && ts.isElementAccessExpression(name)) name = name.argumentExpression;
  return name && (ts.isMemberName(name) || ts.isStringLiteralLike(name)) ? name : undefined;
}

export function isMember(node: ts.Node): node is ts.NamedDeclaration {
  return ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node);
}

export function memberNamedBy(node: NameNode): ts.NamedDeclaration | undefined {
  const name =
    ts.isStringLiteralLike(node) && ts.isComputedPropertyName(node.parent) ? node.parent : node;
  const { parent } = name;
  return isMember(parent) && isNameOf(parent, name) ? parent : undefined;
}

/** For the `b` of `a.b` or `a["b"]`, returns `a`. */
export function receiverOf(node: NameNode): ts.Node | undefined {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent) && parent.name === node) return parent.expression;
  if (ts.isQualifiedName(parent) && parent.right === node) return parent.left;
  if (ts.isJSDocMemberName(parent) && parent.right === node) return parent.left;
  const isIndex = ts.isElementAccessExpression(parent) && parent.argumentExpression === node;
  return isIndex && ts.isStringLiteralLike(node) ? parent.expression : undefined;
}

/** True for a string that neither names a member nor stands in `a["b"]`, an import or a pattern. */
export function isLoneString(node: NameNode): node is ts.StringLiteralLike {
  if (!ts.isStringLiteralLike(node) || memberNamedBy(node) || receiverOf(node)) return false;
  const { parent } = node;
  const isName = isNameOf(parent, node) || ts.isImportOrExportSpecifier(parent);
  return !isName && !isBindingKey(node) && !("moduleSpecifier" in parent);
}

/** True for the key of a destructuring declaration, shorthand or not. */
export function isBindingKey(node: NameNode): boolean {
  const { parent } = node;
  if (!ts.isBindingElement(parent) || !ts.isObjectBindingPattern(parent.parent)) return false;
  return !parent.dotDotDotToken && (parent.propertyName ?? parent.name) === node;
}

/** True for the `div` of `<div>`, which is not a variable. Pass `name` to ask about a new name. */
export function isIntrinsicTag(node: NameNode, name: string = node.text): boolean {
  const { parent } = node;
  const isTag = ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent);
  return isTag && /^[a-z]/.test(name);
}

/** True for a name that is declared in a scope or looked up in one, unlike a key or a label. */
export function isScopedName(node: NameNode): boolean {
  const { parent } = node;
  if (!ts.isIdentifier(node)) return false;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent))
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === node;
  if (ts.isImportSpecifier(parent) || ts.isBindingElement(parent))
    return parent.propertyName !== node;
  if (ts.isNamedTupleMember(parent) || ts.isImportAttribute(parent)) return parent.name !== node;
  let dottedName: ts.Node = node;
  while (ts.isQualifiedName(dottedName.parent)) dottedName = dottedName.parent;
  return !(
    receiverOf(node) ||
    memberNamedBy(node) ||
    isIntrinsicTag(node) ||
    isLabel(node) ||
    ts.isImportTypeNode(dottedName.parent) ||
    ts.isNamespaceExport(parent) ||
    ts.isMetaProperty(parent) ||
    ts.isJSDocPropertyTag(parent)
  );
}

export function isLabel(node: NameNode): boolean {
  return (node.parent as { label?: ts.Node }).label === node;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}
