import { ts } from "ts-morph";
import { memberNamedBy, receiverOf, type Site } from "./sites.js";

function isExportsObject(node: ts.Node): boolean {
  if (ts.isIdentifier(node)) return node.text === "exports";
  if (!ts.isPropertyAccessExpression(node) || node.name.text !== "exports") return false;
  return ts.isIdentifier(node.expression) && node.expression.text === "module";
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

/** For the `a` of `exports.a = value` or `module.exports = { a: value }`, gives the value. */
export function exportedValue(site: Site): ts.Node | undefined {
  const receiver = receiverOf(site);
  if (receiver) {
    const { parent } = site.parent;
    const isExport =
      isExportsObject(receiver) && isAssignment(parent) && parent.left === site.parent;
    return isExport ? parent.right : undefined;
  }
  const member = memberNamedBy(site);
  const holder = member?.parent.parent;
  if (!member || !holder || !ts.isObjectLiteralExpression(member.parent)) return undefined;
  const isExport = ts.isExportAssignment(holder)
    ? holder.isExportEquals
    : isAssignment(holder) && isExportsObject(holder.left);
  if (!isExport) return undefined;
  return ts.isPropertyAssignment(member) ? member.initializer : member;
}

/** The specifier of `require("a")` or `await import("a")`. */
export function loadedSpecifier(node: ts.Node | undefined): string | undefined {
  const call = node && ts.isAwaitExpression(node) ? node.expression : node;
  if (!call || !ts.isCallExpression(call)) return undefined;
  const { expression: callee, arguments: args } = call;
  const loads =
    call === node
      ? ts.isIdentifier(callee) && callee.text === "require"
      : callee.kind === ts.SyntaxKind.ImportKeyword;
  return loads && args[0] && ts.isStringLiteralLike(args[0]) ? args[0].text : undefined;
}

/** The specifier of the `vi.mock` or `jest.mock` call whose factory returns this object. */
export function mockedSpecifier(object: ts.Node): string | undefined {
  let at = object.parent;
  while (ts.isParenthesizedExpression(at)) at = at.parent;
  const factory = ts.isReturnStatement(at) ? ts.findAncestor(at, ts.isFunctionLike) : at;
  if (!factory || !ts.isFunctionLike(factory) || !ts.isCallExpression(factory.parent)) {
    return undefined;
  }
  const { expression: callee, arguments: args } = factory.parent;
  const mocks = /^(?:vi|jest)\.(?:mock|doMock|unstable_mockModule)$/.test(callee.getText());
  const first = args[0] && ts.isCallExpression(args[0]) ? args[0].arguments[0] : args[0];
  return mocks && first && ts.isStringLiteralLike(first) ? first.text : undefined;
}
