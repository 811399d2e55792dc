import { memoizeWeakly } from "../../../base/memoize.js";
import type { Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { errorAround, faultsOf } from "../syntax/errors.js";
import { covering, type Node } from "../syntax/node.js";
import { type Script, treeOf } from "../syntax/script.js";
import { likelyPlaces } from "./prefilter.js";
import type { Query } from "./query.js";

const HOLDS_STATEMENTS = /block$|body$|^statement_list$/;
const LEVELS = 3;

function partsOf(node: Node): readonly Node[] {
  return node.parent && !HOLDS_STATEMENTS.test(node.kind) ? node.children : [];
}

/** Code that the parser gave up on, or a token other than a semicolon that it made up. */
function isFault({ kind, start, end }: Node): boolean {
  return kind === "ERROR" || (start === end && /^[^\w;]+$/.test(kind));
}

const holdsError = memoizeWeakly((node: Node): boolean => {
  let nodes = partsOf(node);
  for (let level = 0; level <= LEVELS; level++, nodes = nodes.flatMap(partsOf)) {
    if (nodes.some(isFault)) return true;
  }
  return false;
});

/** An error among a call's arguments, say, keeps the call from matching. */
function isBesideError(word: Node): boolean {
  let node = word.parent;
  for (let level = 0; node && level < LEVELS; level++, node = node.parent) {
    if (holdsError(node)) return true;
  }
  return false;
}

/** The places where a syntax error may hide a match. `matches` are sorted by start. */
export async function unreadPlaces(
  query: Query,
  script: Script,
  matches: readonly Span[],
): Promise<number[]> {
  const places = likelyPlaces(query, script);
  if (!places) return (await faultsOf(script)).map(({ start }) => start);
  const starts = matches.map(({ start }) => start);
  let near = await treeOf(script);
  return places.filter((start) => {
    if ((matches[countAtMost(starts, start) - 1]?.end ?? 0) > start) return false;
    near = covering(near, { start, end: start + 1 });
    return !near.isComment && (errorAround(near) !== undefined || isBesideError(near));
  });
}
