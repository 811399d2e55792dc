import { ts } from "ts-morph";

/**
 * Visits a node and those below it in source order, but none below a node for which `visit` returns
 * false. It does not recurse: a long chain of operators is as deep as it is long.
 */
export function walk(root: ts.Node, visit: (node: ts.Node, depth: number) => boolean | void): void {
  const pending = [{ node: root, depth: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (visit(next.node, next.depth) === false) continue;
    const depth = next.depth + 1;
    const children: ts.Node[] = [];
    ts.forEachChild(next.node, (child) => void children.push(child));
    for (const node of children.reverse()) pending.push({ node, depth });
  }
}
