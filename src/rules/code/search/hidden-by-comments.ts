import type { SgNode } from "@ast-grep/napi";
import type { Span } from "../../../text/edits.js";
import { commentRules } from "../syntax/grammars.js";
import { findNodeFor, type SyntaxNode, spanOf } from "../syntax/node.js";
import { addMasks, type Script, treeOf } from "../syntax/script.js";
import type { RuleObject } from "../types/code-rule.js";
import { alignNode } from "./align.js";
import type { CodeQuery } from "./query.js";

export interface TreeMatch extends Span {
  /** It may belong to another parse of the same code, with the same offsets. */
  readonly native: SgNode;
}

/**
 * ast-grep passes over a comment before a token or a capture, but not before a larger part of the
 * pattern, such as an object or a property. This finds the matches that it missed for that reason,
 * by searching again with just those comments blanked out.
 */
export async function findMatchesHiddenByComments(
  query: CodeQuery,
  script: Script,
  knownMatches: readonly TreeMatch[],
): Promise<TreeMatch[]> {
  const comments = commentRules(script.grammar);
  if (query.mentionsComments || comments.length === 0) return [];
  const trees = query.patterns.flatMap((pattern) => pattern.spellings());
  const any = trees.filter(isCompound).map((tree) => ruleWithComment(tree, { any: comments }));
  if (any.length === 0) return [];

  let node = await treeOf(script);
  const natives = node.native.findAll({ rule: { any } });
  if (natives.length === 0) return [];
  const knownIds = new Set(knownMatches.map(({ native }) => native.id()));
  const candidates = new Set<SyntaxNode>();
  const obstacles = new Set<SyntaxNode>();
  for (const native of natives.filter((candidate) => !knownIds.has(candidate.id()))) {
    node = findNodeFor(node, native);
    for (const part of trees.flatMap((tree) => alignNode(tree, node) ?? [])) {
      if (part.type !== "extra" || !part.node.isComment) continue;
      candidates.add(node);
      obstacles.add(part.node);
    }
  }
  if (candidates.size === 0) return [];

  // A part that is already masked parses as a comment, so a blank may take the place of its mask.
  const blanks = [...obstacles].map(({ start, end, text }) => {
    return { start, end, text: text.replace(/[^\r\n]/g, " ") };
  });
  const root = await treeOf(addMasks(script, blanks));
  const starts = new Set([...candidates].map(({ start }) => start));
  return root.native.findAll(query.config).flatMap((native) => {
    if (!starts.has(spanOf(native).start)) return [];
    node = findNodeFor(node, native);
    return candidates.has(node) ? [{ start: node.start, end: node.end, native }] : [];
  });
}

function isCompound(node: SyntaxNode): boolean {
  return node.isNamed && node.children.length > 0 && !node.metavariable;
}

/** Returns a rule for code that has the pattern's kinds of node, with a comment among them. */
function ruleWithComment(pattern: SyntaxNode, comment: RuleObject): RuleObject {
  const inner = pattern.children.filter(isCompound).map((child) => ruleWithComment(child, comment));
  return { kind: pattern.kind, has: { any: [comment, ...inner] } };
}
