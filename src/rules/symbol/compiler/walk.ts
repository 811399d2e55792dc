import { ts } from "ts-morph";

/**
 * Visits a node and its descendants in source order. If `visit` returns false, that node's children
 * are skipped. It does not recurse, because a long chain of operators would overflow the stack.
 */
export function walkTree(
  root: ts.Node,
  visit: (node: ts.Node, depth: number) => boolean | void,
): void {
  const pending = [{ node: root, depth: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (visit(next.node, next.depth) === false) continue;
    const depth = next.depth + 1;
    const children: ts.Node[] = [];
    ts.forEachChild(next.node, (child) => void children.push(child));
    for (const node of children.reverse()) pending.push({ node, depth });
  }
}
