/**
 * Visits every object under `root`, whatever the shape of the tree, so that a kind of node which a
 * reader does not know cannot hide what is in it. If `visit` returns false, the object is not entered.
 */
export function walkObjects(root: unknown, visit: (node: object) => boolean | void): void {
  const seen = new Set<object>();
  const pending = [root];
  while (pending.length > 0) {
    const node = pending.pop();
    if (typeof node !== "object" || node === null || seen.has(node)) continue;
    seen.add(node);
    if (!Array.isArray(node) && visit(node) === false) continue;
    for (const child of Object.values(node).reverse()) pending.push(child);
  }
}
