// by-name/ finds the places where a framework reaches the symbol by its name, with no type between.
import { ts } from "ts-morph";
import { callWithArgument } from "../../syntax/expressions.js";

/** One way in which a framework does so. */
export interface NameReader {
  /** A clause that follows the name in a notice. */
  readonly reason: string;
  /** Texts other than the name that may stand for it. */
  readonly spellings?: readonly string[];
  /** False for a file that need not be parsed. */
  appliesTo(path: string, text: string): boolean;
  /** `node` is a name or a string that holds the name, or one of `spellings`. */
  reads(node: ts.Identifier | ts.StringLiteralLike, path: string): boolean;
}

/** The last name of what is called: `commit` for `this.$store.commit()`. */
export function nameOfCallee({ expression }: ts.CallExpression | ts.NewExpression): string {
  if (ts.isPropertyAccessExpression(expression)) return expression.name.text;
  return ts.isIdentifier(expression) ? expression.text : "";
}

export function isArgumentOf(node: ts.Node, callee: RegExp): boolean {
  const call = callWithArgument(node);
  return !!call && callee.test(nameOfCallee(call));
}

/** The object literal of which `node` is a key. */
export function findObjectWithKey(node: ts.Node): ts.ObjectLiteralExpression | undefined {
  const { parent } = node;
  const isKey = ts.isObjectLiteralElementLike(parent) && parent.name === node;
  return isKey && ts.isObjectLiteralExpression(parent.parent) ? parent.parent : undefined;
}

/** The `a` of `a.name` or `a["name"]`, as text without `?` and `!`. Empty for any other node. */
export function describeReceiver(node: ts.Node): string {
  const { parent } = node;
  const isKey = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  if (!isKey || parent.expression === node) return "";
  if (ts.isElementAccessExpression(parent) && ts.isIdentifier(node)) return "";
  return parent.expression.getText().replace(/[?!\s]/g, "");
}
