// Most exports can be followed through imports alone, which is much faster than computing types.
// These functions choose the imports to follow, and recognise the nodes that do need types.
import { ts } from "ts-morph";
import { hasWord } from "../../compiler/identifiers.js";
import type { ImportFilter, LoadedProgram, ProgramLoader } from "../../compiler/program.js";
import { followAlias } from "../meaning/declarations.js";
import {
  isBindingKey,
  isInJsDoc,
  memberNamedBy,
  type NameNode,
  receiverOf,
} from "../syntax/name-nodes.js";
import { STAR_EXPORT } from "./select-files.js";

const DOTTED_NAME = /^[\p{ID_Continue}$]+(?:\s*\??\.\s*[\p{ID_Continue}$]+)*/u;
const DYNAMIC_IMPORT = /\b(?:import|require)\s*\(|\b(?:import\.meta\.glob|require\.context)\b/;

/** Follows only the imports that can supply the old or new name, or the `a` or `b` of `a.b.name`. */
export function createImportFilter(
  { rule, files }: ProgramLoader,
  nodes: NameNode[],
): ImportFilter {
  const qualifiers = nodes.flatMap(
    (node) => DOTTED_NAME.exec(objectOfKey(node)?.getText() ?? "")?.[0].split(/[\s?.]+/) ?? [],
  );
  const words = new Set([rule.name, rule.newName ?? rule.name, ...qualifiers]);
  const hasAnyWord = (node: ts.Node | undefined): boolean => {
    if (!node) return false;
    if (ts.isIdentifier(node) || ts.isStringLiteral(node)) return words.has(node.text);
    return ts.forEachChild(node, hasAnyWord) ?? false;
  };
  return ({ parent }, fileName) => {
    if (ts.isImportDeclaration(parent)) return hasAnyWord(parent.importClause);
    if (!ts.isExportDeclaration(parent)) return true;
    if (parent.exportClause) return hasAnyWord(parent.exportClause);
    const text = files.readFile(fileName) ?? "";
    return STAR_EXPORT.test(text) || [...words].some((word) => hasWord(text, word));
  };
}

/** The expression from which a key is read, with a dot or by destructuring. */
function objectOfKey(node: NameNode): ts.Node | undefined {
  const { parent } = node;
  return ts.isBindingElement(parent) ? parent.parent.parent.initializer : receiverOf(node);
}

/** True for a key of a value. Only the value's type can tell whether it is the exporting module. */
export function needsTypes({ checker }: LoadedProgram, node: NameNode): boolean {
  if (isInJsDoc(node) || ts.isImportOrExportSpecifier(node.parent)) return false;
  const receiver = receiverOf(node);
  if (receiver) return classifyName(checker, receiver) !== "module";
  const owner = memberNamedBy(node)?.parent;
  if (!owner) return ts.isStringLiteralLike(node) || isBindingKey(node);
  if (!ts.isClassLike(owner))
    return !ts.isInterfaceDeclaration(owner) && !ts.isTypeLiteralNode(owner);
  return !!owner.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
}

/** True if a key may be read from a dynamic import, or from an import that was not found or loaded. */
export function mayBeKeyOfUnloadedModule({ checker }: LoadedProgram, node: NameNode): boolean {
  if (DYNAMIC_IMPORT.test(node.getSourceFile().text)) return true;
  const object = objectOfKey(node);
  return object !== undefined && classifyName(checker, object) === "unloaded";
}

/** Tells what `a.b.c` is from the imports alone, without computing any type. */
function classifyName(checker: ts.TypeChecker, node: ts.Node): "module" | "unloaded" | "value" {
  const left = ts.isPropertyAccessExpression(node)
    ? node.expression
    : ts.isQualifiedName(node) && node.left;
  if (!left && !ts.isIdentifier(node)) return "value";
  const leftKind = left && classifyName(checker, left);
  if (leftKind && leftKind !== "module") return leftKind;
  const symbol = checker.getSymbolAtLocation(node);
  if (!symbol) return left ? "unloaded" : "value";
  const target = followAlias(checker, symbol);
  if (checker.isUnknownSymbol(target)) return target === symbol && !left ? "value" : "unloaded";
  return target.flags & ts.SymbolFlags.Module ? "module" : "value";
}
