import { ts } from "ts-morph";
import { countAtMost } from "../../../text/lines.js";
import { wordOffsets } from "../compiler/identifiers.js";

/** A name in the code, in a string that holds nothing else, or in a JSDoc tag. */
export type Site = ts.Identifier | ts.PrivateIdentifier | ts.StringLiteralLike;

/** Every place in a file where `name` stands alone, in order. */
export function sitesIn(file: ts.SourceFile, name: string): Site[] {
  const offsets = wordOffsets(file.text, name);
  const isAtOffset = (site: Site): boolean => {
    const start = nameStart(site, file);
    return offsets[countAtMost(offsets, start) - 1] === start;
  };
  return sitesAround(file, offsets).filter((site) => site.text === name && isAtOffset(site));
}

/** The name or string that holds an offset, counting the blanks and comments before it. */
export function siteAt(file: ts.SourceFile, offset: number): Site | undefined {
  return sitesAround(file, [offset])[0];
}

/** The same for sorted offsets, in one pass and without recursion, as trees can be wide or deep. */
function sitesAround(file: ts.SourceFile, offsets: readonly number[]): Site[] {
  const sites: Site[] = [];
  const pending: ts.Node[] = [file];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = next;
    if (ts.isMemberName(node) || ts.isStringLiteralLike(node)) {
      sites.push(node);
      continue;
    }
    const children: ts.Node[] = [];
    const consider = (child: ts.Node): void => {
      // Binding gives parents to the rest, but not every file that is searched is bound.
      (child as { parent: ts.Node | undefined }).parent ??= node;
      if ((offsets[countAtMost(offsets, child.end - 1) - 1] ?? -1) >= child.pos)
        children.push(child);
    };
    (node as { jsDoc?: readonly ts.Node[] }).jsDoc?.forEach(consider);
    ts.forEachChild(node, consider);
    for (const child of children.reverse()) pending.push(child);
  }
  return [...new Set(sites)].sort((a, b) => a.end - b.end);
}

/** Where the name itself starts: after the quote, in a string. */
export function nameStart(site: Site, file: ts.SourceFile = site.getSourceFile()): number {
  const start = site.getStart(file);
  return ts.isStringLiteralLike(site) ? start + 1 : start;
}

export function isInComment(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.JSDoc) !== 0 || !!ts.findAncestor(node, ts.isJSDoc);
}

export function isNameOf(node: ts.Node, site: ts.Node): boolean {
  return (node as { name?: ts.Node }).name === site;
}

/** The name that a declaration gives, if it is written out. */
export function siteOf(declaration: ts.Declaration): Site | undefined {
  let name: ts.Node | undefined = ts.getNameOfDeclaration(declaration);
  if (name && ts.isComputedPropertyName(name)) {
    return ts.isStringLiteralLike(name.expression) ? name.expression : undefined;
  }
  if (name && ts.isPropertyAccessExpression(name)) name = name.name;
  if (name && ts.isElementAccessExpression(name)) name = name.argumentExpression;
  return name && (ts.isMemberName(name) || ts.isStringLiteralLike(name)) ? name : undefined;
}

/** The class, interface or object member that a site names. */
export function memberNamedBy(site: Site): ts.NamedDeclaration | undefined {
  const name =
    ts.isStringLiteralLike(site) && ts.isComputedPropertyName(site.parent) ? site.parent : site;
  const { parent } = name;
  const isMember =
    ts.isClassElement(parent) || ts.isTypeElement(parent) || ts.isObjectLiteralElement(parent);
  return isMember && isNameOf(parent, name) ? parent : undefined;
}

/** What stands before the dot or the bracket of which a site is the key. */
export function receiverOf(site: Site): ts.Node | undefined {
  const { parent } = site;
  if (ts.isPropertyAccessExpression(parent) && parent.name === site) return parent.expression;
  if (ts.isQualifiedName(parent) && parent.right === site) return parent.left;
  if (ts.isJSDocMemberName(parent) && parent.right === site) return parent.left;
  const isIndex = ts.isElementAccessExpression(parent) && parent.argumentExpression === site;
  return isIndex && ts.isStringLiteralLike(site) ? parent.expression : undefined;
}

/** True for the key of a destructuring declaration, shorthand or not. */
export function isBindingKey(site: Site): boolean {
  const { parent } = site;
  if (!ts.isBindingElement(parent) || !ts.isObjectBindingPattern(parent.parent)) return false;
  return !parent.dotDotDotToken && (parent.propertyName ?? parent.name) === site;
}

/** True for `<div>`, which names no variable. */
export function isIntrinsicTag(site: Site, name: string = site.text): boolean {
  const { parent } = site;
  return (
    (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) && /^[a-z]/.test(name)
  );
}

/** True where a name is declared in a scope, or looked up through the scopes around it. */
export function isScoped(site: Site): boolean {
  const { parent } = site;
  if (!ts.isIdentifier(site)) return false;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) {
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === site;
  }
  if (ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) {
    return parent.propertyName !== site;
  }
  if (ts.isNamedTupleMember(parent) || ts.isImportAttribute(parent)) return parent.name !== site;
  let entity: ts.Node = site;
  while (ts.isQualifiedName(entity.parent)) entity = entity.parent;
  return !(
    receiverOf(site) ||
    memberNamedBy(site) ||
    isIntrinsicTag(site) ||
    isLabel(site) ||
    ts.isImportTypeNode(entity.parent) ||
    ts.isNamespaceExport(parent) ||
    ts.isMetaProperty(parent) ||
    ts.isJSDocPropertyTag(parent)
  );
}

export function isLabel(site: Site): boolean {
  return (site.parent as { label?: ts.Node }).label === site;
}
