import type { SgNode } from "@ast-grep/napi";
import type { Node } from "../syntax/node.js";
import { type Metavariable, metavariableOf } from "./metavariable.js";
import type { Query } from "./query.js";

const CLAUSE = /^(?:else|elif|except|catch|finally)_clause$/;

/** What one part of a match is to the pattern. */
export type Piece =
  | { readonly type: "token"; readonly node: Node }
  | { readonly type: "extra"; readonly node: Node }
  | ({ readonly type: "capture"; readonly nodes: readonly Node[] } & Metavariable);

/**
 * Lays a match beside its pattern. ast-grep does not say what it passed over to make a match, such
 * as an `else` or a comment, and a fix must know. Gives nothing when no pattern fits.
 */
export function align(query: Query, node: Node, match: SgNode): Piece[] | undefined {
  let best: Piece[] | undefined;
  let fewest = Infinity;
  for (const tree of query.patterns.flatMap((pattern) => pattern.spellings())) {
    const pieces = alignNode(tree, node);
    if (!pieces || (query.patterns.length > 1 && pieces.some(isUnbound))) continue;
    const extras = pieces.filter(({ type }) => type === "extra").length;
    if (extras === 0) return pieces;
    if (extras < fewest) [best, fewest] = [pieces, extras];
  }
  return best;

  function isUnbound(piece: Piece): boolean {
    if (piece.type !== "capture" || piece.name === undefined || piece.variadic) return false;
    return match.getMatch(piece.name) === null;
  }
}

export function alignNode(goal: Node, node: Node): Piece[] | undefined {
  const metavariable = metavariableOf(goal);
  if (metavariable) {
    const fits = node.isNamed || goal.text.startsWith("$$");
    return fits ? [{ type: "capture", ...metavariable, nodes: [node] }] : undefined;
  }
  if (goal.kind !== node.kind && goal.kind !== "ERROR") return undefined;
  if (goal.children.length === 0) {
    return !goal.isNamed || goal.text === node.text ? [{ type: "token", node }] : undefined;
  }
  const goals = goal.children.filter(({ start, end }) => start < end);
  return alignList(goals, node.children, 0, true);
}

function alignList(
  goals: readonly Node[],
  nodes: readonly Node[],
  from: number,
  maySkip: boolean,
): Piece[] | undefined {
  const [goal, ...rest] = goals;
  if (!goal) return nodes.slice(from).map((node) => ({ type: "extra", node }));
  const metavariable = metavariableOf(goal);
  if (metavariable?.variadic) {
    // ast-grep lets a variadic that stands for a body run on over the `else` that follows it.
    const clause = nodes.findIndex((node, at) => at > from && CLAUSE.test(node.kind));
    const bodyEnd = clause === -1 || CLAUSE.test(nodes[from]?.kind ?? "") ? nodes.length : clause;
    for (let to = rest.length === 0 ? bodyEnd : from; to <= nodes.length; to++) {
      const after =
        alignList(rest, nodes, to, false) ??
        (to === from && rest[0]?.kind === ","
          ? alignList(rest.slice(1), nodes, to, true)
          : undefined);
      if (after)
        return [{ type: "capture", ...metavariable, nodes: nodes.slice(from, to) }, ...after];
    }
    return undefined;
  }
  const skipped: Piece[] = [];
  for (let at = from, node = nodes[at]; node; node = nodes[++at]) {
    const here = node.isComment && !goal.isComment ? undefined : alignNode(goal, node);
    const after = here && alignList(rest, nodes, at + 1, true);
    if (here && after) return [...skipped, ...here, ...after];
    if (!maySkip || (node.isNamed && !node.isComment && node.kind !== "ERROR")) break;
    skipped.push({ type: "extra", node });
  }
  return undefined;
}
