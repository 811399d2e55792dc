// Finds where ast-grep's tree of a script says something else than oxc's.
import type { SgNode } from "@ast-grep/napi";
import { memoizeWeakly } from "../../../base/memoize.js";
import type { Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { findEnclosingError } from "../syntax/errors.js";
import { type Grammar, kindRules } from "../syntax/grammars.js";
import { descendants, findCoveringNode, spanOf, type SyntaxNode } from "../syntax/node.js";
import { KINDS } from "./node-kinds.js";
import { listNodes, type OxcNode, type OxcTree } from "./oxc-tree.js";

const comparedKindsOf = memoizeWeakly((grammar: Grammar) => ({
  rule: { any: kindRules(grammar, [...new Set([...KINDS.values()].flat())]) },
}));

/** Returns the nodes of oxc's tree that the other tree lacks. */
export function findMissingNodes(tree: OxcTree, root: SgNode): OxcNode[] {
  const trimEnd = endTrimmerFor(tree);
  const present = new Set<string>();
  for (const native of root.findAll(comparedKindsOf(tree.grammar))) {
    const { start, end } = spanOf(native);
    present.add(`${String(native.kind())} ${start} ${trimEnd(end)}`);
  }
  return listNodes(tree).filter((node) => {
    const place = `${node.start} ${trimEnd(node.end)}`;
    return kindsFor(node)?.every((kind) => !present.has(`${kind} ${place}`));
  });
}

const OXC_BLOCK = /^(?:Program|BlockStatement|ClassBody|TSInterfaceBody|TSModuleBlock)$/;
const BLOCK = /^(?:program|statement_block|class_body|interface_body)$/;

/**
 * A shortcut: true if the trees agree on the statement or member that each offset is directly in.
 * That is all that a pattern without a block can see. `offsets` are sorted.
 */
export function agreeAround(tree: OxcTree, root: SyntaxNode, offsets: readonly number[]): boolean {
  const holdsOffset = ({ start, end }: Span): boolean =>
    countAtMost(offsets, end - 1) > countAtMost(offsets, start - 1);
  const trimEnd = endTrimmerFor(tree);
  let near = root;
  const isPresent = (node: OxcNode): boolean => {
    const kinds = kindsFor(node);
    if (!kinds) return true;
    const span = { start: node.start, end: trimEnd(node.end) };
    near = findCoveringNode(near, span);
    for (let at: SyntaxNode | undefined = near; at?.start === span.start; at = at.parent)
      if (kinds.includes(at.kind) && trimEnd(at.end) === span.end) return true;
    return false;
  };
  const nodes = listNodes(
    tree,
    (node, parent) => !OXC_BLOCK.test(parent.type) || holdsOffset(node),
  );
  if (!nodes.every(isPresent)) return false;

  const statements = new Set<SyntaxNode>();
  for (const offset of offsets) {
    near = findCoveringNode(near, { start: offset, end: offset + 1 });
    while (near.parent && !BLOCK.test(near.parent.kind)) near = near.parent;
    if (!near.parent || findEnclosingError(near.parent)) return false;
    statements.add(near);
  }
  return [...statements].every((statement) =>
    descendants(statement, ({ kind }) => !BLOCK.test(kind)).every(
      ({ kind, start, end }) => kind !== "ERROR" && start < end,
    ),
  );
}

/** The parsers differ on whether decorators are part of a member, so such a member is not compared. */
function kindsFor({ type, fields }: OxcNode): readonly string[] | undefined {
  return (fields.decorators as unknown[] | undefined)?.length ? undefined : KINDS.get(type);
}

/** They also differ on whether a node includes the separator and the comments after it. */
function endTrimmerFor({ comments, text }: OxcTree): (end: number) => number {
  const commentStarts = new Map(comments.map(({ start, end }) => [end, start]));
  return (offset) => {
    for (let end = offset; ;) {
      const commentStart = commentStarts.get(end);
      if (commentStart !== undefined) end = commentStart;
      else if (/[\s;,]/.test(text.charAt(end - 1))) end--;
      else return end;
    }
  };
}
