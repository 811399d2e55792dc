import { posix } from "node:path";
import { baseName } from "./paths.js";

/** Resolves `relative` from `folder`. The root is "", and a path above it starts with `..`. */
export function joinPath(folder: string, relative: string): string {
  const joined = posix.join(folder || ".", relative).replace(/\/$/, "");
  return joined === "." ? "" : joined;
}

/** The relative path from `folder` to `path`, without a leading `./`; "" when they are the same. */
export function relativePath(folder: string, path: string): string {
  const from = segmentsOf(folder);
  const to = segmentsOf(path);
  const shared = sharedLength(from, to);
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/");
}

/** Finds the item whose path shares the most leading folders with `path`. The first wins a tie. */
export function findNearestByPath<T>(
  items: readonly T[],
  path: string,
  pathOf: (item: T) => string,
): T | undefined {
  if (items.length < 2) return items[0];
  const segments = segmentsOf(path);
  const depth = (item: T): number => sharedLength(segments, segmentsOf(pathOf(item)));
  return items.reduce((best, item) => (depth(item) > depth(best) ? item : best));
}

/** True for `.`, `..` and anything that starts with `./` or `../`. */
export function isRelativeSpecifier(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}

/** The extension with its dot, where `.d.ts` counts as one. */
export function extensionOf(path: string): string {
  return /(?<=[^/])(?:\.d\.[cm]?ts|\.[^./]+)$/.exec(path)?.[0] ?? "";
}

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - extensionOf(path).length);
}

/** A base name up to its first inner dot, which is the same with any extension or none. */
export function nameBeforeDots(path: string): string {
  return baseName(path).replace(/(?<=.)\..*/s, "");
}

/** True for a file that a reference to its folder can stand for. */
export function isFolderEntry(path: string): boolean {
  return /^(?:_?index|readme|tsconfig)$/i.test(nameBeforeDots(path));
}

function segmentsOf(path: string): string[] {
  return path === "" ? [] : path.split("/");
}

function sharedLength(a: readonly string[], b: readonly string[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
