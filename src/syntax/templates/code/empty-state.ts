// State often starts as `[]` or `null` and is filled later. Without a declared type, the compiler
// would take it to stay empty, so that nothing read from it could be a member of any type.
import { ts } from "ts-morph";
import { findNodes, keyOf, spanOf } from "./script-syntax.js";
import type { CodePatch } from "./writer.js";

const HOLDS_STATE = /^(?:ref|shallowRef|reactive|writable|readable|\$state(?:\.raw)?)$/;

/** Replaces each such first value with one whose type is not known. */
export function widenEmptyState(tree: ts.SourceFile): CodePatch[] {
  return findNodes(tree, isEmpty)
    .filter(isFirstValue)
    .map((node) => ({ ...spanOf(node), parts: ["__unknown()"] }));
}

function isEmpty(node: ts.Node): node is ts.Expression {
  if (ts.isArrayLiteralExpression(node)) return node.elements.length === 0;
  return node.kind === ts.SyntaxKind.NullKeyword && !ts.isLiteralTypeNode(node.parent);
}

function isFirstValue(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isPropertyAssignment(parent))
    return parent.initializer === node && isFirstValue(parent.parent);
  if (ts.isCallExpression(parent))
    return (
      !parent.typeArguments &&
      HOLDS_STATE.test(parent.expression.getText()) &&
      !isTyped(parent.parent)
    );
  if (ts.isVariableDeclaration(parent))
    return !isTyped(parent) && ts.isSourceFile(parent.parent.parent.parent) && isEmpty(node);
  const isResult = ts.isReturnStatement(parent) || ts.isParenthesizedExpression(parent);
  const owner = isResult ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
  if (!owner || owner.type || !ts.isObjectLiteralExpression(node)) return false;
  return keyOf(ts.isPropertyAssignment(owner.parent) ? owner.parent : owner) === "data";
}

function isTyped(node: ts.Node): boolean {
  if (!ts.isVariableDeclaration(node)) return false;
  return !!node.type || /@type\b/.test(node.parent.parent.getFullText());
}
