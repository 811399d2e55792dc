import { ts } from "ts-morph";
import { walkTree } from "../../compiler/walk.js";
import { isCallOf, isWrapper, methodCalledBy } from "../syntax/expressions.js";
import { findNameNodes, isNameOf, isScopedName } from "../syntax/name-nodes.js";

/** These read only a module's default export. */
const LAZY_COMPONENT = /(?:^|\.)(?:lazy|dynamic|defineAsyncComponent)$/;

/** False if the module that a call or an import type loads is only mocked, or read name by name. */
export function handsModuleOn(load: ts.Node): boolean {
  if (ts.isLiteralTypeNode(load) && ts.isImportTypeNode(load.parent)) return !load.parent.qualifier;
  if (!ts.isCallExpression(load)) return true;
  setParents(ts.findAncestor(load, ts.isStatement) ?? load);
  const isTestDouble = (node: ts.Node): boolean =>
    ["vi", "jest"].some((object) => isCallOf(node, object, /^(?:do|un|doUn)?mock$/i));
  if (ts.findAncestor(load, isTestDouble)) return false;

  let value: ts.Node = load;
  while (isWrapper(value.parent) || ts.isAwaitExpression(value.parent)) {
    if (ts.isAssertionExpression(value.parent)) return true;
    value = value.parent;
  }
  const { parent } = value;
  if (ts.isExpressionStatement(parent)) return false;
  if (ts.isVariableDeclaration(parent)) return isHandedOn(parent);
  if (ts.isArrowFunction(parent))
    return (
      !ts.isCallExpression(parent.parent) ||
      !LAZY_COMPONENT.test(parent.parent.expression.getText())
    );
  if (!ts.isPropertyAccessExpression(parent)) return true;
  const call = parent.parent;
  if (!ts.isCallExpression(call) || !/^(?:then|catch|finally)$/.test(parent.name.text))
    return false;
  const [callback] = methodCalledBy(call)?.name === "then" ? call.arguments : [];
  return !callback || !ts.isFunctionLike(callback) || callback.parameters.some(isHandedOn);
}

/** The compiler does this when it binds a file, but most importers are only parsed. */
function setParents(root: ts.Node): void {
  walkTree(root, (node) => {
    ts.forEachChild(node, (child) => void ((child as { parent?: ts.Node }).parent ??= node));
  });
}

function isHandedOn(variable: ts.VariableDeclaration | ts.ParameterDeclaration): boolean {
  const { name, type } = variable;
  if (type || ts.getCombinedModifierFlags(variable) & ts.ModifierFlags.Export) return true;
  if (!ts.isIdentifier(name))
    return name.elements.some((element) => ts.isBindingElement(element) && element.dotDotDotToken);
  return findNameNodes(variable.getSourceFile(), name.text).some((node) => {
    const { parent } = node;
    const isDeclared =
      (ts.isVariableDeclaration(parent) || ts.isParameter(parent)) && isNameOf(parent, node);
    const isRead = ts.isPropertyAccessExpression(parent) && parent.name.text !== "then";
    return isScopedName(node) && !isDeclared && !isRead;
  });
}
