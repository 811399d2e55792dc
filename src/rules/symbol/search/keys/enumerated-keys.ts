import { ts } from "ts-morph";
import { callWithArgument, isCallOf, methodCalledBy, unwrap } from "../syntax/expressions.js";
import { elementParameterOf, KEEPS_ELEMENTS } from "./carriers.js";

/**
 * For a variable that runs through an object's keys, or for the list of those, returns the object.
 * The compiler knows such keys only as strings.
 */
export function findEnumeratedObject(
  checker: ts.TypeChecker,
  start: ts.Node,
): ts.Expression | undefined {
  const visited = new Set<ts.Node>();
  let listedBy = /^(?:keys|getOwnPropertyNames)$/;
  for (let next: ts.Node | undefined = start; next && !visited.has(next);) {
    visited.add(next);
    const node = unwrap(next);
    if (isCallOf(node, "Object", listedBy)) return node.arguments[0];
    const method = methodCalledBy(node);
    if (method) {
      next = KEEPS_ELEMENTS.test(method.name) ? method.object : undefined;
      continue;
    }
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    let variable: ts.Node | undefined = symbol?.valueDeclaration;
    if (variable && isFirstOfPair(variable)) {
      listedBy = /^entries$/;
      variable = variable.parent.parent;
    }
    const loop = variable && ts.isVariableDeclaration(variable) && variable.parent.parent;
    if (loop && ts.isForInStatement(loop)) return loop.expression;
    next = loop && ts.isForOfStatement(loop) ? loop.expression : variable && sourceOf(variable);
  }
  return undefined;
}

function isFirstOfPair(node: ts.Node): boolean {
  return ts.isArrayBindingPattern(node.parent) && node.parent.elements[0] === node;
}

function sourceOf(variable: ts.Node): ts.Expression | undefined {
  if (ts.isVariableDeclaration(variable)) return variable.initializer;
  const call = ts.isParameter(variable) && callWithArgument(variable.parent);
  const isElement = call && ts.isCallExpression(call) && elementParameterOf(call) === variable;
  return isElement ? methodCalledBy(call)?.object : undefined;
}
