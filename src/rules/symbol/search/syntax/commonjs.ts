import { ts } from "ts-morph";
import { isAssignment, memberNamedBy, type NameNode, receiverOf } from "./name-nodes.js";

function isExportsObject(node: ts.Node): boolean {
  if (ts.isIdentifier(node)) return node.text === "exports";
  if (!ts.isPropertyAccessExpression(node) || node.name.text !== "exports") return false;
  return ts.isIdentifier(node.expression) && node.expression.text === "module";
}

/** For the `a` of `exports.a = value` or `module.exports = { a: value }`, returns the value. */
export function exportedValueOf(node: NameNode): ts.Node | undefined {
  const receiver = receiverOf(node);
  if (receiver) {
    const { parent } = node.parent;
    const isExport =
      isExportsObject(receiver) && isAssignment(parent) && parent.left === node.parent;
    return isExport ? parent.right : undefined;
  }
  const member = memberNamedBy(node);
  const assignment = member?.parent.parent;
  if (!member || !assignment || !ts.isObjectLiteralExpression(member.parent)) return undefined;
  const isExport = ts.isExportAssignment(assignment)
    ? assignment.isExportEquals
    : isAssignment(assignment) && isExportsObject(assignment.left);
  if (!isExport) return undefined;
  return ts.isPropertyAssignment(member) ? member.initializer : member;
}

export function loadedSpecifierOf(node: ts.Node | undefined): ts.Expression | undefined {
  const call = node && ts.isAwaitExpression(node) ? node.expression : node;
  if (!call || !ts.isCallExpression(call)) return undefined;
  const { expression: callee, arguments: args } = call;
  const isLoad =
    call === node
      ? ts.isIdentifier(callee) && callee.text === "require"
      : callee.kind === ts.SyntaxKind.ImportKeyword;
  return isLoad ? args[0] : undefined;
}

export function mockedSpecifierOf(object: ts.Node): ts.Expression | undefined {
  let parent = object.parent;
  while (ts.isParenthesizedExpression(parent)) parent = parent.parent;
  const factory = ts.isReturnStatement(parent)
    ? ts.findAncestor(parent, ts.isFunctionLike)
    : parent;
  if (!factory || !ts.isFunctionLike(factory) || !ts.isCallExpression(factory.parent))
    return undefined;
  const { expression: callee, arguments: args } = factory.parent;
  const isMock = /^(?:vi|jest)\.(?:mock|doMock|unstable_mockModule)$/.test(callee.getText());
  const specifier = args[0] && ts.isCallExpression(args[0]) ? args[0].arguments[0] : args[0];
  return isMock ? specifier : undefined;
}
