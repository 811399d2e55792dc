import { isInNodeModules, pathUnder } from "../../base/paths.js";
import type { Rule } from "../../rules/contract/rule.js";
import { createGlobMatcher } from "../../text/glob.js";

/**
 * Returns a notice for each source file of the project that the config loads, since no rule checks
 * such a file. Most loaded files are parts of the config, so a file counts as source only if it is in
 * a `src` folder or a rule's `include` names it.
 */
export function describeUncheckedSources(
  loadedFiles: Iterable<string>,
  dir: string,
  rules: readonly Rule[],
  exclude: readonly string[],
): string[] {
  return [...loadedFiles].flatMap((file) => {
    const path = pathUnder(dir, file);
    if (path === undefined || isInNodeModules(path)) return [];
    const isInSrc = /(^|\/)src\//.test(path);
    const isSource = rules.some(
      (rule) => (isInSrc || rule.declaration.include !== undefined) && rule.includesPath(path),
    );
    return isSource && !createGlobMatcher(exclude)(path)
      ? `no rule checks ${path}, because the config loads it. If that is meant, list it in the config's exclude`
      : [];
  });
}
