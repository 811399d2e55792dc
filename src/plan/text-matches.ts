import type { Span } from "../text/edits.js";
import { checkFile } from "./check-file.js";
import type { RulePass } from "./state/context.js";

/** For a rule that renames both files and text: what it is about to replace in each of these files. */
export async function findTextMatches(
  context: RulePass,
  paths: readonly string[],
): Promise<Map<string, Span[]>> {
  const { overlay, rule, config, progress } = context;
  const { root, base } = context.selection;
  const options = {
    root,
    base,
    ruleIds: config.ruleIds,
    timeout: config.limits.ruleTimeout,
    signal: progress.signal,
  };
  const files = paths.flatMap((path) => overlay.get(path) ?? []).filter(({ inScope }) => inScope);
  const load = await overlay.openTexts(files);
  const matches = new Map<string, Span[]>();
  for (const file of files) {
    const state = load(file);
    if (state.text === undefined) continue;
    const { results } = await checkFile([rule], state, options);
    const fixed = results
      .flatMap(({ findings }) => findings)
      .filter(({ status }) => status === "fixed");
    matches.set(
      file.path,
      fixed.flatMap(({ finding }) => finding ?? []),
    );
  }
  return matches;
}
