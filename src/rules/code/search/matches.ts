import { shareOfUsualStack } from "../../../base/limits/stack.js";
import { applyEdits, type Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { findNodeBelow, PastLimit } from "../syntax/depth.js";
import { spanOf } from "../syntax/node.js";
import { type Script, treeOf } from "../syntax/script.js";
import { partsWithout } from "../syntax/skim.js";
import { commentedMatches, type Match } from "./commented.js";
import { anchorsOf } from "./prefilter.js";
import type { Query } from "./query.js";

/** ast-grep compares captures on the native stack, and its walks take time in the square of depth. */
const DEEPEST_WALKED_TREE = 5000;

interface Found {
  /** The script whose tree the matches belong to. */
  readonly script: Script;
  readonly matches: readonly Match[];
}

/** A script, less the parts that are left out of its parse. */
interface Abridgement {
  readonly script: Script;
  readonly gaps: readonly Span[];
}

/** The parse that the rules share. It is abridged once at most, and whole from then on. */
const shared = new WeakMap<Script, Abridgement>();

/**
 * Finds a query's matches. Parsing is most of the cost of that, and most of a file is parts in which
 * the pattern's words do not occur, so those are left out unless a match turns out to reach one.
 */
export async function findMatches(query: Query, whole: Script): Promise<Found> {
  const offsets = query.blindToBlocks ? anchorsOf(query, whole) : undefined;
  const anchors = offsets?.map((start) => ({ start, end: start + 1 }));
  const { script, gaps } = shared.get(whole) ?? abridge(whole, anchors);
  const touchesGap = ({ start, end }: Span): boolean =>
    (gaps[countAtMost(gaps, end - 1, (gap) => gap.start) - 1]?.end ?? -1) >= start;
  if (anchors && !anchors.some(touchesGap)) {
    shared.set(whole, { script, gaps });
    const found = await search(query, script, anchors.length);
    if (!found.matches.some(touchesGap)) return found;
  }
  shared.set(whole, { script: whole, gaps: [] });
  return search(query, whole, anchors?.length);
}

function abridge(whole: Script, anchors: readonly Span[] | undefined): Abridgement {
  const gaps = anchors ? partsWithout(whole, anchors) : [];
  if (gaps.length === 0) return { script: whole, gaps };
  // The parser gets through a comment faster than through spaces.
  const fillers = gaps.map((gap) => ({
    ...gap,
    text: gap.end === whole.text.length ? "" : `/*${" ".repeat(gap.end - gap.start - 4)}*/`,
  }));
  return { script: { ...whole, abridged: applyEdits(whole.text, fillers) }, gaps };
}

/** `most` is how many matches there can be. */
async function search(query: Query, script: Script, most = Infinity): Promise<Found> {
  const root = await treeOf(script);
  const deepest = Math.floor(DEEPEST_WALKED_TREE * shareOfUsualStack());
  if (query.walksTree && findNodeBelow(root, deepest))
    throw new PastLimit(`its syntax tree is over ${deepest} nodes deep`);
  const natives = root.native.findAll(query.config);
  const plain = natives.map((native) => ({ ...spanOf(native), native }));
  const more = plain.length < most ? await commentedMatches(query, script, plain) : [];
  if (more.length === 0) return { script, matches: plain };
  return {
    script,
    matches: [...plain, ...more].sort((a, b) => a.start - b.start || b.end - a.end),
  };
}
