import { posix } from "node:path";
import { compareNames, isWithin, relativeTo } from "../base/paths.js";
import { parseTemplate } from "../text/path-template.js";
import { statPath } from "./disk/access.js";
import { type Selection } from "./select.js";
import type { PickOptions } from "./selection/scope.js";
import { OUTSIDE_SPARSE_CHECKOUT, type SourceFile } from "./sources/source.js";

export interface PickedFile<Item> {
  readonly item: Item;
  /** The item's own path, or that of a companion of it. */
  readonly path: string;
  /** The item's number, from 1, which its companions share. */
  readonly n: number;
}

/** Narrows, orders and cuts the picked files, then adds their companions. Paths are from the root. */
export function pickFiles<Item extends SourceFile>(
  items: readonly Item[],
  options: PickOptions,
  { root, base, boundary, isExcluded, skipped }: Selection,
  isOutsideCheckout: (path: string) => boolean = () => false,
): PickedFile<Item>[] {
  const {
    maxDepth,
    newer,
    older,
    larger,
    smaller,
    sort = "name",
    skip = 0,
    take = Infinity,
  } = options;
  const measured =
    sort !== "name" || [newer, older, larger, smaller].some((one) => one !== undefined);
  const now = Date.now();
  const kept = items.flatMap((item) => {
    if (maxDepth !== undefined && relativeTo(base, item.path).split("/").length > maxDepth)
      return [];
    const stats = measured ? statPath(root, item.path) : { mtimeMs: 0, size: 0 };
    if (!stats) {
      if (item.entry?.skipWorktree) skipped.set(item.path, OUTSIDE_SPARSE_CHECKOUT);
      return [];
    }
    const age = now - stats.mtimeMs;
    const fits =
      age < (newer ?? Infinity) &&
      age > (older ?? -Infinity) &&
      stats.size > (larger ?? -1) &&
      stats.size < (smaller ?? Infinity);
    return fits
      ? [{ item, key: sort === "name" ? 0 : sort === "size" ? stats.size : stats.mtimeMs }]
      : [];
  });
  kept.sort((a, b) => a.key - b.key || compareNames(a.item.path, b.item.path));
  if (options.reverse) kept.reverse();
  const own = kept
    .slice(skip, skip + take)
    .map(({ item }, at) => ({ item, path: item.path, n: at + 1 }));

  const templates = (options.with ?? []).map((source) => parseTemplate(source));
  if (templates.length === 0) return own;
  const seen = new Set(own.map(({ path }) => path));
  return own.flatMap((one) => {
    const companions = templates
      .map((template) =>
        posix.join(base, template.render({ path: relativeTo(base, one.path), n: one.n })),
      )
      .filter((path) => {
        const inside = isWithin(boundary, path) && !/(^|\/)(\.\.|\.git)(\/|$)|^\//i.test(path);
        if (!inside || seen.has(path) || isExcluded(path)) return false;
        seen.add(path);
        return statPath(root, path)?.isDirectory() === false || isOutsideCheckout(path);
      });
    return [one, ...companions.map((path) => ({ ...one, path }))];
  });
}
