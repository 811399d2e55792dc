import { ts } from "ts-morph";
import { isNameOf, type Site } from "./sites.js";

const { SyntaxKind: Kind } = ts;

/** Declarations whose name lies outside the scope that they open. */
const STATEMENTS: ReadonlySet<ts.SyntaxKind> = new Set([
  Kind.FunctionDeclaration,
  Kind.ClassDeclaration,
  Kind.InterfaceDeclaration,
  Kind.TypeAliasDeclaration,
  Kind.EnumDeclaration,
  Kind.ModuleDeclaration,
  Kind.ImportClause,
  Kind.ImportSpecifier,
  Kind.ImportEqualsDeclaration,
  Kind.NamespaceImport,
  Kind.JSDocTypedefTag,
  Kind.JSDocCallbackTag,
]);

const BLOCKS: ReadonlySet<ts.SyntaxKind> = new Set([
  Kind.Block,
  Kind.CaseBlock,
  Kind.CatchClause,
  Kind.ForStatement,
  Kind.ForInStatement,
  Kind.ForOfStatement,
]);

function holdsVars(node: ts.Node): boolean {
  return (
    ts.isSourceFile(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isFunctionLike(node) ||
    ts.isClassStaticBlockDeclaration(node)
  );
}

/** A body shares its scope with the parameters: a name cannot be declared in both. */
function holdsLets(node: ts.Node): boolean {
  if (ts.isBlock(node) && (holdsVars(node.parent) || ts.isCatchClause(node.parent))) return false;
  return BLOCKS.has(node.kind) || holdsVars(node);
}

/** The node throughout which the name that a site declares is visible. Nothing for other sites. */
export function scopeDeclaredBy(site: Site): ts.Node | undefined {
  const { parent } = site;
  if (!ts.isIdentifier(site) || !isNameOf(parent, site)) return undefined;
  if (ts.isJSDocTypedefTag(parent) || ts.isJSDocCallbackTag(parent)) {
    return ts.findAncestor(parent.parent.parent.parent, holdsLets);
  }
  if (STATEMENTS.has(parent.kind)) return ts.findAncestor(parent.parent, holdsLets);
  if (ts.isFunctionExpression(parent) || ts.isClassExpression(parent)) return parent;
  if (ts.isEnumMember(parent)) return parent.parent;
  if (ts.isTypeParameterDeclaration(parent)) {
    const isInferred = ts.isInferTypeNode(parent.parent);
    return isInferred ? ts.findAncestor(parent, ts.isConditionalTypeNode) : parent.parent;
  }
  const variable = ts.isBindingElement(parent)
    ? ts.walkUpBindingElementsAndPatterns(parent)
    : parent;
  if (ts.isParameter(variable)) return variable.parent;
  if (!ts.isVariableDeclaration(variable)) return undefined;
  const isVar =
    ts.isVariableDeclarationList(variable.parent) &&
    !(variable.parent.flags & ts.NodeFlags.BlockScoped);
  return ts.findAncestor(variable, isVar ? holdsVars : holdsLets);
}

/** Of the scopes that `declarations` gives, the innermost around a site. */
export function scopeAround(
  site: Site,
  declarations: ReadonlyMap<ts.Node, Site>,
): ts.Node | undefined {
  const { parent } = site;
  const from = STATEMENTS.has(parent.kind) && isNameOf(parent, site) ? parent.parent : parent;
  return ts.findAncestor(from, (node) => declarations.has(node));
}

/** The scopes in which sites declare their name, each with the first site that does. */
export function scopesOf(sites: readonly Site[]): Map<ts.Node, Site> {
  const scopes = new Map<ts.Node, Site>();
  for (const site of sites) {
    const scope = scopeDeclaredBy(site);
    if (scope && !scopes.has(scope)) scopes.set(scope, site);
  }
  return scopes;
}

export function encloses(outer: ts.Node, inner: ts.Node): boolean {
  return ts.findAncestor(inner, (node) => node === outer) !== undefined;
}

/** True for a file whose top-level names are global. */
export function isScript(file: ts.SourceFile): boolean {
  if (ts.isExternalModule(file) || /(?<!\.d)\.[cm][jt]s$/.test(file.fileName)) return false;
  return !/\.jsx?$/.test(file.fileName) || !/\brequire\(|\bexports\b/.test(file.text);
}

export function isGlobalScope(scope: ts.Node): boolean {
  if (ts.isSourceFile(scope)) return isScript(scope);
  return ts.isModuleDeclaration(scope) && (scope.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}
