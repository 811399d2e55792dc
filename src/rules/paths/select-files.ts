import { posix } from "node:path";
import { isWithin } from "../../base/paths.js";
import { capturingGlob, hasWildcard } from "../../text/glob.js";
import type { PathContext } from "../contract/matcher.js";

/** A file that the source of a `move`, `copy` or `delete` picks. */
export interface Picked {
  readonly path: string;
  /** The folder that the source names, when the file is picked for lying in it. */
  readonly folder?: string;
  readonly wildcards?: readonly string[];
}

/** A source that exists, or has no wildcard, is that one file or folder. Any other is a glob. */
export function pick(source: string, paths: readonly string[], context: PathContext): Picked[] {
  const literal = posix.normalize(source).replace(/^\/|\/$/g, "");
  if (literal === ".") return paths.filter(isBelow).map((path) => ({ path, folder: "" }));
  if (!hasWildcard(source) || context.exists(literal)) {
    return paths
      .filter((path) => isWithin(literal, path))
      .map((path) => (path === literal ? { path } : { path, folder: literal }));
  }
  const glob = capturingGlob(source.endsWith("/") ? `${source}**` : source);
  return paths.flatMap((path) => {
    const wildcards = (isBelow(path) || !isBelow(source)) && glob.match(path);
    return wildcards ? [{ path, wildcards }] : [];
  });
}

function isBelow(path: string): boolean {
  return !path.startsWith("../");
}
