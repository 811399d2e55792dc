// Finds where ast-grep's tree of a script says something else than oxc's.
import type { SgNode } from "@ast-grep/napi";
import type { Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { findEnclosingError, holdsJsError } from "../syntax/errors.js";
import { kindRules } from "../syntax/grammars.js";
import { findCoveringNode, spanOf, type SyntaxNode } from "../syntax/node.js";
import { KINDS } from "./node-kinds.js";
import { listNodes, type OxcNode, type OxcTree } from "./oxc-tree.js";
import { withoutAdded } from "./respell.js";

/** Most nodes are of these types. If one is misread, so is an operator or a statement around it. */
const COMMON_TYPE = /^(?:Member|Call|Array|Object)Expression$/;

/** A shortcut: true if ast-grep's own tree has the nodes of oxc's, going by the less common ones. */
export function agreeOnOperators(tree: OxcTree, root: SgNode): boolean {
  const types = [...KINDS.keys()].filter((type) => !COMMON_TYPE.test(type));
  return findUnmatched(tree, root, new Set(types), []).length === 0;
}

/**
 * Returns the nodes of oxc's tree that `root` lacks. `parsed` is the tree that it wraps, whose text
 * has more characters at the offsets `added`. That one is much faster to search.
 */
export function findMissingNodes(
  tree: OxcTree,
  root: SyntaxNode,
  parsed: SgNode,
  added: readonly number[],
): OxcNode[] {
  const isPresent = createPresenceTest(tree, root);
  return findUnmatched(tree, parsed, new Set(KINDS.keys()), added).filter(
    (node) => !isPresent(node),
  );
}

function findUnmatched(
  tree: OxcTree,
  parsed: SgNode,
  types: ReadonlySet<string>,
  added: readonly number[],
): OxcNode[] {
  const trimEnd = endTrimmerFor(tree);
  const nodes = listNodes(tree).filter((node) => types.has(node.type) && kindsFor(node));
  const any = kindRules(tree.grammar, [...new Set(nodes.flatMap((node) => kindsFor(node) ?? []))]);
  const present = new Set<string>();
  for (const native of any.length > 0 ? parsed.findAll({ rule: { any } }) : []) {
    const { start, end } = withoutAdded(added, spanOf(native));
    present.add(`${String(native.kind())} ${start} ${trimEnd(end)}`);
  }
  return nodes.filter((node) => {
    const place = `${node.start} ${trimEnd(node.end)}`;
    return kindsFor(node)?.every((kind) => !present.has(`${kind} ${place}`));
  });
}

function createPresenceTest(tree: OxcTree, root: SyntaxNode): (node: OxcNode) => boolean {
  const trimEnd = endTrimmerFor(tree);
  let near = root;
  return (node) => {
    const kinds = kindsFor(node);
    if (!kinds) return true;
    const span = { start: node.start, end: trimEnd(node.end) };
    near = findCoveringNode(near, span);
    for (let at: SyntaxNode | undefined = near; at?.start === span.start; at = at.parent)
      if (kinds.includes(at.kind) && trimEnd(at.end) === span.end) return true;
    return false;
  };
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
  const nodes = listNodes(
    tree,
    (node, parent) => !OXC_BLOCK.test(parent.type) || holdsOffset(node),
  );
  const operators = nodes.filter(({ type }) => !COMMON_TYPE.test(type));
  if (!operators.every(createPresenceTest(tree, root))) return false;

  const statements = new Set<SyntaxNode>();
  let near = root;
  for (const offset of offsets) {
    near = findCoveringNode(near, { start: offset, end: offset + 1 });
    while (near.parent && !BLOCK.test(near.parent.kind)) near = near.parent;
    if (!near.parent || findEnclosingError(near.parent)) return false;
    statements.add(near);
  }
  return ![...statements].some(holdsJsError);
}

/** The parsers differ on whether decorators are part of a member, and on what starts a `for…of`. */
function kindsFor({ type, key, fields }: OxcNode): readonly string[] | undefined {
  const isLoopVariable = type === "VariableDeclaration" && key === "left";
  // To the grammar, `declare` is a statement around the declaration.
  const isApart = isLoopVariable || (type === "VariableDeclaration" && fields.declare === true);
  return isApart || (fields.decorators as unknown[] | undefined)?.length
    ? undefined
    : KINDS.get(type);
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
