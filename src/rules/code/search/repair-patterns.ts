// The grammar misreads a pattern just as it misreads code, so patterns are repaired too.
import { memoize, memoizeWeakly } from "../../../base/memoize.js";
import { repairTree } from "../repair/repair.js";
import type { Grammar } from "../syntax/grammars.js";
import { patternRootsOf } from "../syntax/patterns.js";
import { treeOf } from "../syntax/script.js";
import type { CodeQuery } from "./query.js";

/** Returns the same query if none of its patterns is misread. Another needs a repaired tree. */
export const repairPatterns = memoizeWeakly(async (query: CodeQuery): Promise<CodeQuery> => {
  if (query.grammar.family !== "js" || !(await repairAll(query))) return query;
  // Some parts of a query are derived from the trees of its patterns, and hold patterns in turn.
  const recompiled = query.recompile();
  if ("problem" in recompiled) return query;
  await repairAll(recompiled);
  return { ...query, config: recompiled.config, patterns: recompiled.patterns };
});

async function repairAll({ grammar, config }: CodeQuery): Promise<boolean> {
  const contexts = JSON.stringify(config).match(/(?<="context":)"(?:[^"\\]|\\.)*"/g) ?? [];
  const repairs = contexts.map((quoted) => repairerFor(grammar)(JSON.parse(quoted) as string));
  return (await Promise.all(repairs)).includes(true);
}

const repairerFor = memoizeWeakly((grammar: Grammar) =>
  memoize(async (text): Promise<boolean> => {
    const written = { grammar, offset: 0, text };
    const { script, misread } = await repairTree(written);
    if (script === written || misread.length > 0) return false;
    patternRootsOf(grammar).set(text, await treeOf(script));
    return true;
  }),
);
