// Finds a rule's matches. Parsing is most of the cost, so two shortcuts avoid it: code that lacks the
// rule's required text is not searched, and the parts of it that lack that text are not parsed.
import { shortcutsEnabled } from "../../../base/debug.js";
import { shareOfUsualStack } from "../../../base/limits/stack.js";
import type { Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { asRepaired, type Repair, repairTree } from "../repair/repair.js";
import { findTreeErrors } from "../syntax/errors.js";
import { spanOf } from "../syntax/node.js";
import { findOmittableParts } from "../syntax/outline.js";
import { isDeeperThan, SearchLimitError } from "../syntax/parser-limits.js";
import { addMasks, type Script, treeOf } from "../syntax/script.js";
import { findMatchesHiddenByComments, type TreeMatch } from "./hidden-by-comments.js";
import { findTokenOffsets, hasRequiredText } from "./prefilter.js";
import type { CodeQuery } from "./query.js";
import { repairPatterns } from "./repair-patterns.js";
import { meetsTextConditions } from "./string-contents.js";

/** ast-grep compares captures on the native stack, and its walks take time in the square of depth. */
const MAX_WALKED_DEPTH = 5000;

interface MatchesInTree {
  /** The code, perhaps abridged, whose tree the matches belong to. */
  readonly parsed: Script;
  /** The query, perhaps with repaired patterns, that found them. */
  readonly query: CodeQuery;
  readonly matches: readonly TreeMatch[];
  readonly repair: Repair;
}

export function needsSearch(query: CodeQuery, script: Script): boolean {
  return !shortcutsEnabled() || hasRequiredText(query, script);
}

/** Each rule abridges the code for itself, so that its matches never depend on the other rules. */
export async function findMatches(query: CodeQuery, script: Script): Promise<MatchesInTree> {
  if (!shortcutsEnabled()) {
    if ((await findTreeErrors(script)).length === 0) return searchTree(query, script);
    // An error can spoil the tree far from itself, so here the whole tree is not the better answer:
    // it hides matches that an abridged one shows.
    if (!hasRequiredText(query, script))
      return { parsed: script, query, matches: [], repair: { script, misread: [] } };
  }
  const offsets = query.ignoresBlockContents ? findTokenOffsets(query, script) : undefined;
  const omitted = offsets ? findOmittableParts(script, offsets) : [];
  if (omitted.length > 0) {
    // The parser gets through a comment faster than through spaces.
    const masks = omitted.map(({ start, end }) => {
      const text = end === script.text.length ? "" : `/*${" ".repeat(end - start - 4)}*/`;
      return { start, end, text };
    });
    const touchesMask = ({ start, end }: Span): boolean =>
      (masks[countAtMost(masks, end - 1, (mask) => mask.start) - 1]?.end ?? -1) >= start;
    const abridged = await searchTree(query, addMasks(script, masks), offsets);
    if (!abridged.matches.some(touchesMask)) return abridged;
  }
  return searchTree(query, script, offsets);
}

/** `offsets` are given if each match holds one of them, and the rule looks into no block. */
async function searchTree(
  written: CodeQuery,
  script: Script,
  offsets?: readonly number[],
): Promise<MatchesInTree> {
  const maxDepth = Math.floor(MAX_WALKED_DEPTH * shareOfUsualStack());
  if (written.walksTree && isDeeperThan(maxDepth, await treeOf(script)))
    throw new SearchLimitError(`its syntax tree is over ${maxDepth} nodes deep`);
  const query = await repairPatterns(written);
  const repair = await repairTree(script, offsets);
  const parsed =
    query !== written && repair.script === script ? await asRepaired(script) : repair.script;
  const plain = (await treeOf(parsed)).native
    .findAll(query.config)
    // To recover from an error, the TypeScript grammar often makes up a `!` that is not there.
    .filter(
      (native) =>
        native.kind() !== "non_null_expression" || parsed.text[spanOf(native).end - 1] === "!",
    )
    .map((native) => ({ ...spanOf(native), native }));
  // Comments hide nothing in a repaired tree, or once there is a match for each offset.
  const mayHaveMore = parsed === script && plain.length < (offsets?.length ?? Infinity);
  const commented = mayHaveMore ? await findMatchesHiddenByComments(query, parsed, plain) : [];
  const all = [...plain, ...commented];
  if (commented.length > 0) all.sort((a, b) => a.start - b.start || b.end - a.end);
  const matches = all.filter(({ native }) => meetsTextConditions(query, native, parsed.text));
  return { parsed, query, matches, repair };
}
