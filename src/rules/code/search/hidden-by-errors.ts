import { memoizeWeakly } from "../../../base/memoize.js";
import type { Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import type { Repair } from "../repair/repair.js";
import { findEnclosingError, findTreeErrors } from "../syntax/errors.js";
import { findCoveringNode, keepOutermost, type SyntaxNode } from "../syntax/node.js";
import { type Script, treeOf } from "../syntax/script.js";
import { findCandidateOffsets } from "./prefilter.js";
import type { CodeQuery } from "./query.js";

const HOLDS_STATEMENTS = /block$|body$|^statement_list$/;
/** How far up from a word, and down again, an error is looked for. */
const NEARBY_LEVELS = 3;

/** Returns the offsets at which an error or misread code may hide a match. `matches` are sorted. */
export async function findPlacesHiddenByErrors(
  query: CodeQuery,
  script: Script,
  matches: readonly Span[],
  { misread, errors }: Repair,
): Promise<number[]> {
  const candidates = findCandidateOffsets(query, script);
  if (!candidates)
    return [...misread, ...(errors ?? (await findTreeErrors(script)))].map(({ start }) => start);
  const outermost = keepOutermost(misread);
  let node = await treeOf(script);
  return candidates.filter((offset) => {
    const doubtful = outermost[countAtMost(outermost, offset, ({ start }) => start) - 1];
    if (doubtful && offset < doubtful.end) return true;
    const match = matches[countAtMost(matches, offset, ({ start }) => start) - 1];
    if (match && match.end > offset) return false;
    node = findCoveringNode(node, { start: offset, end: offset + 1 });
    return !node.isComment && (findEnclosingError(node) !== undefined || isNearError(node));
  });
}

/** An error among a call's arguments, for example, keeps the call from matching. */
function isNearError(word: SyntaxNode): boolean {
  let node = word.parent;
  for (let level = 0; node && level < NEARBY_LEVELS; level++, node = node.parent)
    if (holdsError(node)) return true;
  return false;
}

const holdsError = memoizeWeakly((node: SyntaxNode): boolean => {
  let nodes = childrenInStatement(node);
  for (let level = 0; level <= NEARBY_LEVELS; level++, nodes = nodes.flatMap(childrenInStatement))
    if (nodes.some(isError)) return true;
  return false;
});

function childrenInStatement(node: SyntaxNode): readonly SyntaxNode[] {
  return node.parent && !HOLDS_STATEMENTS.test(node.kind) ? node.children : [];
}

/** True for code that the parser gave up on, and for punctuation other than `;` that it made up. */
function isError({ kind, start, end }: SyntaxNode): boolean {
  return kind === "ERROR" || (start === end && /^[^\w;]+$/.test(kind));
}
