import { ts } from "ts-morph";

const { SyntaxKind: Kind } = ts;

type Wrapper =
  | ts.ParenthesizedExpression
  | ts.AssertionExpression
  | ts.SatisfiesExpression
  | ts.NonNullExpression;

/** True for parentheses, a cast or the like, whose value is that of the expression in it. */
export function isWrapper(node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

export function unwrap(node: ts.Node): ts.Node {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** The operands of `?:`, `||`, `??` or `&&` that can be its value. */
export function branchesOf(node: ts.Node): readonly ts.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (!ts.isBinaryExpression(node)) return [];
  const { kind } = node.operatorToken;
  if (kind === Kind.AmpersandAmpersandToken) return [node.right];
  const isChoice = kind === Kind.BarBarToken || kind === Kind.QuestionQuestionToken;
  return isChoice ? [node.left, node.right] : [];
}

/** True for `=`, `??=`, `||=` and `&&=`. */
export function storesValue(node: ts.Node): node is ts.BinaryExpression {
  const kinds = [
    Kind.EqualsToken,
    Kind.QuestionQuestionEqualsToken,
    Kind.BarBarEqualsToken,
    Kind.AmpersandAmpersandEqualsToken,
  ];
  return ts.isBinaryExpression(node) && kinds.includes(node.operatorToken.kind);
}

/** The `f` of `a.f()` with its `a`, or undefined for any other node. */
export function methodCalledBy(node: ts.Node): { object: ts.Expression; name: string } | undefined {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression))
    return undefined;
  return { object: node.expression.expression, name: node.expression.name.text };
}

/** For a call of `Object.keys` or the like, as in `isCallOf(node, "Object", /^keys$/)`. */
export function isCallOf(node: ts.Node, object: string, names: RegExp): node is ts.CallExpression {
  const method = methodCalledBy(node);
  if (!method || !ts.isIdentifier(method.object)) return false;
  return method.object.text === object && names.test(method.name);
}

/** For the matcher call in `expect(value).not.toEqual(…)`, returns `value`. */
export function subjectOfMatcher(call: ts.Node): ts.Expression | undefined {
  let node: ts.Node | undefined = methodCalledBy(call)?.object;
  while (node && ts.isPropertyAccessExpression(node)) node = node.expression;
  if (!node || !ts.isCallExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  return node.expression.text === "expect" ? node.arguments[0] : undefined;
}

/** The call that has `node` as an argument. */
export function callWithArgument(node: ts.Node): ts.CallExpression | ts.NewExpression | undefined {
  const { parent } = node;
  return ts.isCallOrNewExpression(parent) && parent.arguments?.some((other) => other === node)
    ? parent
    : undefined;
}
