// The last step of a one-off's selection: limits by depth, age and size, order, and companion files.
import { posix } from "node:path";
import { compareNames, isWithin, relativeTo } from "../base/paths.js";
import { parseTemplate } from "../text/templates/path-template.js";
import { statPath } from "./disk/access.js";
import type { Selection } from "./select.js";
import type { PickOptions } from "./selection/scope.js";
import { OUTSIDE_SPARSE_CHECKOUT, type SourceFile } from "./sources/source.js";

export interface PickedFile<Item> {
  readonly item: Item;
  /** The item itself, or a companion of it: a file that goes with it, such as its test. */
  readonly file: SourceFile;
  /** The item's number, from 1, which its companions share. */
  readonly n: number;
}

export type FilePicker = <Item extends SourceFile>(
  items: readonly Item[],
  selection: Selection,
) => Promise<PickedFile<Item>[]>;

export function createPicker(options: PickOptions): FilePicker {
  return async (items, selection) => {
    const { skip = 0, take = Infinity, with: companionTemplates = [] } = options;
    const picked = filterAndSort(items, options, selection)
      .slice(skip, skip + take)
      .map((item, index) => ({ item, file: item, n: index + 1 }));
    if (companionTemplates.length === 0) return picked;
    return addCompanions(picked, companionTemplates, selection);
  };
}

function filterAndSort<Item extends SourceFile>(
  items: readonly Item[],
  { maxDepth = Infinity, newer, older, larger, smaller, sort = "name", reverse }: PickOptions,
  { root, base, skipped }: Selection,
): Item[] {
  const needsStats = sort !== "name" || (newer ?? older ?? larger ?? smaller) !== undefined;
  const now = Date.now();
  const kept = items.flatMap((item) => {
    if (relativeTo(base, item.path).split("/").length > maxDepth) return [];
    const stats = needsStats ? statPath(root, item.path) : { mtimeMs: 0, size: 0 };
    if (!stats && item.entry?.skipWorktree) skipped.set(item.path, OUTSIDE_SPARSE_CHECKOUT);
    if (!stats) return [];
    const { size, mtimeMs } = stats;
    const fitsAge = now - mtimeMs < (newer ?? Infinity) && now - mtimeMs > (older ?? -Infinity);
    const fitsSize = size > (larger ?? -1) && size < (smaller ?? Infinity);
    return fitsAge && fitsSize ? { item, key: { name: 0, size, mtime: mtimeMs }[sort] } : [];
  });
  kept.sort((a, b) => a.key - b.key || compareNames(a.item.path, b.item.path));
  return (reverse ? kept.reverse() : kept).map(({ item }) => item);
}

async function addCompanions<Item>(
  picked: readonly PickedFile<Item>[],
  templateTexts: readonly string[],
  { base, boundary, isExcluded, source, inventory }: Selection,
): Promise<PickedFile<Item>[]> {
  const templates = templateTexts.map((text) => parseTemplate(text));
  const tracked = new Map((await inventory.tracked()).map((file) => [file.path, file]));
  const taken = new Set(picked.map(({ file }) => file.path));
  return picked.flatMap((main) => {
    const values = { path: relativeTo(base, main.file.path), n: main.n };
    const companions = templates.flatMap((template) => {
      const path = posix.join(base, template.render(values));
      const isInside = isWithin(boundary, path) && !/(^|\/)(\.\.|\.git)(\/|$)|^\//i.test(path);
      if (!isInside || taken.has(path) || isExcluded(path)) return [];
      taken.add(path);
      const file = tracked.get(path) ?? { path };
      const exists = source.workingTree.typeAt(path) === "file" || source.isOutsideCheckout(file);
      return exists ? { ...main, file } : [];
    });
    return [main, ...companions];
  });
}
