import type * as Yaml from "yaml";

/** Far above any real config, and still quick to expand. */
const MAX_VALUES = 2_000_000;

/**
 * Returns why a document's aliases cannot be expanded, or undefined if they can. The yaml package
 * limits how often an anchor is used, which would refuse a list that many rules share. This limits
 * the size of the result instead, so a document that passes is safe with `maxAliasCount: -1`.
 */
export function findAliasProblem(
  document: Yaml.Document,
  { isAlias, isCollection, isNode, isPair }: typeof Yaml,
): string | undefined {
  const anchorSizes = new Map<string, number>();
  const sizeOf = (node: unknown): number => {
    if (isPair(node)) return sizeOf(node.key) + sizeOf(node.value);
    if (isAlias(node)) return anchorSizes.get(node.source) ?? 1;
    if (!isNode(node)) return 0;
    // An alias inside its own anchor would expand forever.
    if (node.anchor) anchorSizes.set(node.anchor, Infinity);
    const items: readonly unknown[] = isCollection(node) ? node.items : [];
    const size = items.reduce<number>((sum, item) => sum + sizeOf(item), 1);
    if (node.anchor) anchorSizes.set(node.anchor, size);
    return size;
  };
  const size = sizeOf(document.contents);
  return anchorSizes.size > 0 && size > MAX_VALUES
    ? `its aliases expand to more than ${MAX_VALUES / 1e6} million values`
    : undefined;
}
