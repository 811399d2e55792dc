import type { SgNode } from "@ast-grep/napi";
import { applyEdits, byStart, type Span } from "../../../text/edits.js";
import type { RuleObject } from "../code-rule.js";
import { commentRules } from "../syntax/grammars.js";
import { locate, type Node, spanOf } from "../syntax/node.js";
import { type Script, treeOf } from "../syntax/script.js";
import { alignNode } from "./align.js";
import { metavariableOf } from "./metavariable.js";
import type { Query } from "./query.js";

export interface Match extends Span {
  /** It may belong to another parse of the same code, with the same offsets. */
  readonly native: SgNode;
}

/**
 * ast-grep passes over a comment before a token or a capture, but not before a larger part of the
 * pattern, such as an object or a property. This finds the matches that it missed so, by searching
 * again with just those comments blanked out.
 */
export async function commentedMatches(
  query: Query,
  script: Script,
  found: readonly Match[],
): Promise<Match[]> {
  const comments = commentRules(script.grammar);
  if (query.heedsComments || comments.length === 0) return [];
  const trees = query.patterns.flatMap((pattern) => pattern.spellings());
  const any = trees.filter(hasParts).map((tree) => withComment(tree, { any: comments }));
  if (any.length === 0) return [];

  let near = await treeOf(script);
  const natives = near.native.findAll({ rule: { any } });
  if (natives.length === 0) return [];
  const known = new Set(found.map(({ native }) => native.id()));
  const suspects = new Set<Node>();
  const between = new Set<Node>();
  for (const native of natives.filter((one) => !known.has(one.id()))) {
    const node = (near = locate(near, native));
    for (const piece of trees.flatMap((tree) => alignNode(tree, node) ?? [])) {
      if (piece.type !== "extra" || !piece.node.isComment) continue;
      suspects.add(node);
      between.add(piece.node);
    }
  }
  if (suspects.size === 0) return [];

  const blanks = [...between]
    .sort(byStart)
    .map(({ start, end, text }) => ({ start, end, text: text.replace(/[^\r\n]/g, " ") }));
  const abridged = applyEdits(script.abridged ?? script.text, blanks);
  const starts = new Set([...suspects].map(({ start }) => start));
  return (await treeOf({ ...script, abridged })).native.findAll(query.config).flatMap((native) => {
    if (!starts.has(spanOf(native).start)) return [];
    near = locate(near, native);
    return suspects.has(near) ? [{ start: near.start, end: near.end, native }] : [];
  });
}

function hasParts(node: Node): boolean {
  return node.isNamed && node.children.length > 0 && !metavariableOf(node);
}

/** A rule for code of the pattern's outline, with a comment among the parts that it spells out. */
function withComment(goal: Node, comment: RuleObject): RuleObject {
  const inner = goal.children.filter(hasParts).map((child) => withComment(child, comment));
  return { kind: goal.kind, has: { any: [comment, ...inner] } };
}
