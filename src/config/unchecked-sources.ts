import { pathUnder } from "../base/paths.js";
import type { Rule } from "../rules/contract/rule.js";
import { globMatcher } from "../text/glob.js";

/**
 * Notices for the project's own source among the files that a config loads, since no rule checks
 * those. Most such files are parts of the config, so a file counts as source only if it lies in a
 * `src` folder or a rule's `include` names it.
 */
export function describeUncheckedSources(
  loadedFiles: Iterable<string>,
  config: {
    readonly dir: string;
    readonly rules: readonly Rule[];
    readonly exclude: readonly string[];
  },
): string[] {
  return [...loadedFiles].flatMap((file) => {
    const path = pathUnder(config.dir, file);
    if (path === undefined || /(^|\/)node_modules\//.test(path)) return [];
    const inSrc = /(^|\/)src\//.test(path);
    const isSource = config.rules.some(
      (rule) => (inSrc || rule.declaration.include !== undefined) && rule.includesPath(path),
    );
    return isSource && !globMatcher(config.exclude)(path)
      ? `no rule checks ${path}, because the config loads it. If that is meant, list it in the config's exclude`
      : [];
  });
}
