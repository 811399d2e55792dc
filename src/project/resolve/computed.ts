// Where a computed path leads, as far as it is known.
import { folderOf } from "../../base/paths.js";
import { isRelativeSpecifier, joinPath } from "../../base/relative-paths.js";
import {
  fixedPartOf,
  type ComputedPath,
  type PathStart,
} from "../../syntax/computed/computed-path.js";
import { fillWildcard, findAlias, matchWildcard } from "./alias-table.js";
import { findAliasTables, type Importer } from "./resolve.js";

/** Stands for the unknown parts of a path while the rest is resolved. No real path holds it. */
export const UNKNOWN = "\0";

/** The script that computes a path. */
export interface PathOwner {
  readonly path: string;
  /** The folder that it is most likely run from. */
  readonly cwd: string;
  /** Without it, a path that is a specifier leads nowhere. */
  readonly importer?: Importer;
  /** Gives the fixed part of each of its paths, where that is not the one in its text. */
  readonly fixedPartOf?: (path: ComputedPath) => string;
}

/** The place, from the root, at which a path's fixed part starts. */
export function locateStart(owner: PathOwner, { origin, up }: PathStart): string | undefined {
  const places = { file: owner.path, cwd: owner.cwd, specifier: folderOf(owner.path) };
  const place = typeof origin === "string" ? places[origin] : locateFixedPart(owner, origin);
  return place === undefined ? undefined : joinPath(place, `./${"../".repeat(up)}`);
}

/** The file or folder that a path's start and fixed part lead to, whether it exists or not. */
export function locateFixedPart(owner: PathOwner, path: ComputedPath): string | undefined {
  if (!path.rest) return locatePattern(owner, path);
  const inside = locatePattern(owner, path, UNKNOWN);
  return inside === undefined ? undefined : folderOf(inside);
}

/** The whole path from the root, with `UNKNOWN` in it. Undefined if it may start anywhere. */
export function locatePattern(
  owner: PathOwner,
  path: ComputedPath,
  rest: string | undefined = path.rest?.join(UNKNOWN),
): string | undefined {
  const fixed = (owner.fixedPartOf ?? fixedPartOf)(path);
  const slash = fixed === "" || fixed.endsWith("/") ? "" : "/";
  const text = rest === undefined ? fixed : fixed + slash + rest;
  if (path.from.origin === "specifier" && !isRelativeSpecifier(text))
    return owner.importer && resolveAliased(owner.importer, text);
  const start = locateStart(owner, path.from);
  return start === undefined ? undefined : joinPath(start, `./${text}`);
}

/** Of an alias's targets, takes the first whose folder exists. */
export function resolveAliased(importer: Importer, pattern: string): string | undefined {
  if (pattern.startsWith(UNKNOWN)) return undefined;
  const paths = findAliasTables(importer, pattern, "module").tables.flatMap((table) => {
    const alias = findAlias(table, pattern);
    const matched = (alias && matchWildcard(alias.key, pattern)) ?? "";
    return (alias?.targets ?? []).map((target) => joinPath("", fillWildcard(target, matched)));
  });
  return paths.find((path) => importer.index.folders.has(folderOf(path.split(UNKNOWN)[0] ?? "")));
}
