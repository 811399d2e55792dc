import { ts } from "ts-morph";
import { walkTree } from "../../compiler/walk.js";
import { findEnumeratedObject } from "../keys/enumerated-keys.js";
import { unwrap } from "../syntax/expressions.js";
import type { OriginContext } from "./origin-context.js";

/** Finds each `holder[key]` whose key may be any string, unless it comes from a holder's own keys. */
export function findComputedKeys(
  { program, holders }: OriginContext,
  files: readonly ts.SourceFile[],
): ts.Node[] {
  const { checker } = program;
  const isHolder = (node: ts.Node | undefined): boolean =>
    !!node && holders.is(checker.getTypeAtLocation(unwrap(node)));
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (!ts.isElementAccessExpression(node)) return;
    const key = unwrap(node.argumentExpression);
    if (ts.isLiteralExpression(key) || !isHolder(node.expression)) return;
    const isOpen = checker.getTypeAtLocation(key).flags & (ts.TypeFlags.String | ts.TypeFlags.Any);
    if (isOpen && !isHolder(findEnumeratedObject(checker, key))) found.push(key);
  };
  for (const file of files) walkTree(file, visit);
  return found;
}
