import { ts } from "ts-morph";
import { scriptLanguageOf } from "../../../../project/file-kind/file-kind.js";
import { findNameNodes, isInJsDoc, isNameOf, type NameNode } from "./name-nodes.js";

const { SyntaxKind: Kind } = ts;

/** Declarations whose name belongs to the scope around them, even if they open a scope themselves. */
const OUTER_NAME_KINDS: ReadonlySet<ts.SyntaxKind> = new Set([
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

const BLOCK_KINDS: ReadonlySet<ts.SyntaxKind> = new Set([
  Kind.Block,
  Kind.CaseBlock,
  Kind.CatchClause,
  Kind.ForStatement,
  Kind.ForInStatement,
  Kind.ForOfStatement,
]);

function isVarScope(node: ts.Node): boolean {
  return (
    ts.isSourceFile(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isFunctionLike(node) ||
    ts.isClassStaticBlockDeclaration(node)
  );
}

/** A function or `catch` body is not a scope of its own, as it cannot redeclare a parameter. */
function isBlockScope(node: ts.Node): boolean {
  if (ts.isBlock(node) && (isVarScope(node.parent) || ts.isCatchClause(node.parent))) return false;
  return BLOCK_KINDS.has(node.kind) || isVarScope(node);
}

export function scopeDeclaredBy(node: NameNode): ts.Node | undefined {
  const { parent } = node;
  if (!ts.isIdentifier(node) || !isNameOf(parent, node)) return undefined;
  if (ts.isJSDocTypedefTag(parent) || ts.isJSDocCallbackTag(parent))
    return ts.findAncestor(parent.parent.parent.parent, isBlockScope);
  if (OUTER_NAME_KINDS.has(parent.kind)) return ts.findAncestor(parent.parent, isBlockScope);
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
  return ts.findAncestor(variable, isVar ? isVarScope : isBlockScope);
}

export function findScope(node: NameNode, scopes: Map<ts.Node, NameNode>): ts.Node | undefined {
  const { parent } = node;
  const isOuterName = OUTER_NAME_KINDS.has(parent.kind) && isNameOf(parent, node);
  return ts.findAncestor(isOuterName ? parent.parent : parent, (ancestor) => scopes.has(ancestor));
}

export function mapScopes(nodes: readonly NameNode[]): Map<ts.Node, NameNode> {
  const scopes = new Map<ts.Node, NameNode>();
  for (const node of nodes) {
    const scope = scopeDeclaredBy(node);
    if (scope && !scopes.has(scope)) scopes.set(scope, node);
  }
  return scopes;
}

export function encloses(outer: ts.Node, inner: ts.Node): boolean {
  return ts.findAncestor(inner, (node) => node === outer) !== undefined;
}

function isGlobalScript(file: ts.SourceFile): boolean {
  if (ts.isExternalModule(file) || /(?<!\.d)\.[cm][jt]s$/.test(file.fileName)) return false;
  return scriptLanguageOf(file.fileName) !== "jsx" || !/\brequire\(|\bexports\b/.test(file.text);
}

export function isGlobalScope(scope: ts.Node): boolean {
  if (ts.isSourceFile(scope)) return isGlobalScript(scope);
  return ts.isModuleDeclaration(scope) && (scope.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}

export function isTopLevelDeclaration(node: NameNode): boolean {
  return scopeDeclaredBy(node)?.kind === Kind.SourceFile;
}

export function declaresGlobal(node: NameNode): boolean {
  const scope = scopeDeclaredBy(node);
  return scope !== undefined && isGlobalScope(scope);
}

export function definesGlobal(file: ts.SourceFile, name: string): boolean {
  if (file.isDeclarationFile || !isGlobalScript(file)) return false;
  return findNameNodes(file, name)
    .filter(isTopLevelDeclaration)
    .filter((node) => !hasModifier(node, ts.ModifierFlags.Ambient))
    .some(({ parent }) => !ts.isInterfaceDeclaration(parent) && !ts.isModuleDeclaration(parent));
}

export function isFileLocal(declaring: readonly NameNode[], all: readonly NameNode[]): boolean {
  return declaring.every((node) => {
    const scope = scopeDeclaredBy(node);
    if (!scope || ts.isModuleDeclaration(scope) || ts.isEnumDeclaration(scope)) return false;
    if (ts.isParameterPropertyDeclaration(node.parent, node.parent.parent)) return false;
    if (!ts.isSourceFile(scope)) return true;
    return (
      ts.isExternalModule(scope) &&
      !scope.isDeclarationFile &&
      !hasModifier(node, ts.ModifierFlags.Export) &&
      !isInJsDoc(node) &&
      !/\bexports\b|\bexport\s*=/.test(scope.text) &&
      !all.some(({ parent }) => ts.isImportOrExportSpecifier(parent))
    );
  });
}

function hasModifier({ parent }: NameNode, flag: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(parent as ts.Declaration) & flag) !== 0;
}
