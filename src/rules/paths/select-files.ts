import { posix } from "node:path";
import { isWithin } from "../../base/paths.js";
import { createCapturingGlob, hasWildcard } from "../../text/glob.js";
import type { PathContext } from "../contract/matcher.js";

/** A file that a `move`, `copy` or `delete` rule applies to. */
export interface SelectedFile {
  readonly path: string;
  /** If the rule names a folder and the file is inside it, that folder. */
  readonly folder?: string;
  readonly wildcards?: readonly string[];
}

/** `source` names one file or folder if it exists or has no wildcard. Otherwise it is a glob. */
export function matchRulePaths(
  source: string,
  paths: readonly string[],
  context: PathContext,
): SelectedFile[] {
  const literal = posix.normalize(source).replace(/^\/|\/$/g, "");
  if (literal === ".") return paths.filter(isInRuleFolder).map((path) => ({ path, folder: "" }));
  if (!hasWildcard(source) || context.exists(literal)) {
    return paths
      .filter((path) => isWithin(literal, path))
      .map((path) => (path === literal ? { path } : { path, folder: literal }));
  }
  const glob = createCapturingGlob(source.endsWith("/") ? `${source}**` : source);
  return paths.flatMap((path) => {
    const wildcards = (isInRuleFolder(path) || !isInRuleFolder(source)) && glob.match(path);
    return wildcards ? [{ path, wildcards }] : [];
  });
}

function isInRuleFolder(path: string): boolean {
  return !path.startsWith("../");
}
