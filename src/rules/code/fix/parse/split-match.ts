import type { SgNode } from "@ast-grep/napi";
import type { Span } from "../../../../text/edits.js";
import { alignMatch, type AlignedPart } from "../../search/align.js";
import { endCaptureOf } from "../../search/last-items.js";
import type { CodeQuery } from "../../search/query.js";
import { findNodeFor, type SyntaxNode, spanOf } from "../../syntax/node.js";
import { isExpression, isOperand } from "../js/precedence.js";
import { isStatement, isStatementKind } from "../js/statements.js";
import { type CodeContext, contextOf, isLiteral } from "../model/context.js";
import type { MatchFix } from "../model/fix.js";
import { widenToStatement } from "../model/node-kinds.js";
import type { SourceLayout } from "../model/source-layout.js";

/** What kind of code a match or a capture is, as far as that changes how a replacement parses. */
export type SyntaxRole = "expression" | "type" | "statement" | "block" | "jsx child" | "other";

export interface MatchCapture extends Span {
  /** Its nodes, without the commas and comments at either end of a list. */
  readonly nodes: readonly SyntaxNode[];
  readonly role: SyntaxRole;
  /** Set for the contents of an empty string, with the token before them. */
  readonly emptyText?: { readonly after: SyntaxNode | undefined };
}

/** The code that one token or one capture of the pattern matched. */
export interface MatchItem extends Span {
  /** A token's text, or `$` and a capture's name. */
  readonly key: string;
  readonly capture?: MatchCapture;
  /** The kind of the node that a token belongs to. */
  readonly parentKind?: string | undefined;
  /** The comments, commas and semicolons between it and the previous item. */
  readonly gapNodes: readonly SyntaxNode[];
}

/** A match, split along its pattern. Its span leaves out the semicolon and comments at its end. */
export interface MatchParts extends Span {
  readonly items: readonly MatchItem[];
  readonly captures: ReadonlyMap<string, MatchCapture>;
  /** Code in the match that the pattern neither names nor captures. */
  readonly uncaptured: readonly SyntaxNode[];
  /** True if the source has a semicolon after the match, which a fix leaves in place. */
  readonly hasSemicolonAfter: boolean;
}

/** What the later stages know about the match that they are fixing. */
export interface MatchContext {
  readonly layout: SourceLayout;
  readonly path: string;
  readonly match: SyntaxNode;
  /** The context that the match stands in. */
  readonly place: CodeContext;
  readonly parts: MatchParts;
  /** The fixes made so far, in reverse source order. They include those nested in this match. */
  readonly fixes: readonly MatchFix[];
  /** No other match contains this one, so no other fix can move it. */
  readonly isOutermost: boolean;
}

const BODY_KINDS = /block|body$|^program$|^module$|^switch_|^statement_list$|element$/;

/** Returns undefined if the match cannot be lined up with the rule's pattern. */
export function splitMatch(
  query: CodeQuery,
  match: SyntaxNode,
  native: SgNode,
): MatchParts | undefined {
  const whole: AlignedPart = { type: "capture", isVariadic: false, nodes: [match] };
  const aligned = alignMatch(query, match, native);
  if (!aligned && query.alwaysFitsPattern) return undefined;
  const items: MatchItem[] = [];
  const captures = new Map<string, MatchCapture>();
  const uncaptured: SyntaxNode[] = [];
  let gapNodes: SyntaxNode[] = [];
  const pieces = (aligned ?? [whole]).flatMap(trimList);
  for (const [index, piece] of pieces.entries()) {
    if (piece.type === "capture") {
      const found = createCapture(piece.nodes, piece.isVariadic, items.at(-1)?.parentKind);
      const before = pieces[index - 1];
      const after = before?.type === "token" ? before.node : undefined;
      const opensString = !!after?.parent && isLiteral(after.parent) && after.next !== undefined;
      const isEmptyText = piece.nodes.length === 0 && (opensString || !piece.isVariadic);
      const capture = isEmptyText ? { ...found, emptyText: { after } } : found;
      if (piece.name !== undefined && !captures.has(piece.name)) captures.set(piece.name, capture);
      if (piece.nodes.length === 0) continue;
      const { start, end } = capture;
      items.push({ start, end, key: `$${piece.name ?? ""}`, capture, gapNodes });
    } else if (piece.type === "extra" || (piece.node.kind === ";" && index === pieces.length - 1)) {
      (piece.node.isComment || isSeparator(piece.node) ? gapNodes : uncaptured).push(piece.node);
      continue;
    } else {
      const { start, end, text, parent } = piece.node;
      items.push({ start, end, key: text, parentKind: parent?.kind, gapNodes });
    }
    gapNodes = [];
  }
  // Other parts of the rule, such as `has` or `inside`, may capture too. Ask ast-grep for those.
  for (const [name, isVariadic] of query.captures) {
    if (captures.has(name)) continue;
    const single = native.getMatch(name);
    const all = single ? [single] : native.getMultipleMatches(name);
    const firstExcess = isVariadic ? native.getMatch(endCaptureOf(name)) : null;
    const limit = firstExcess ? spanOf(firstExcess).start : Infinity;
    const nodes = all.map((node) => findNodeFor(match, node)).filter(({ end }) => end <= limit);
    for (const piece of trimList({ type: "capture", name, isVariadic, nodes })) {
      if (piece.type === "capture" && (isVariadic || nodes.length > 0))
        captures.set(name, createCapture(piece.nodes, isVariadic));
    }
  }
  // If the rule has no pattern, or one that is a single capture, that item includes the semicolon.
  const isOneItem = items.length === 1 && items[0]?.capture?.nodes[0] === match;
  const last = isOneItem && match.last?.kind === ";" ? match.last.previous : items.at(-1);
  const end = last?.end ?? match.end;
  const terminator = widenToStatement(match).last;
  const hasSemicolonAfter = terminator?.text === ";" && terminator.start >= end;
  return { start: match.start, end, items, captures, uncaptured, hasSemicolonAfter };
}

/** True for a `;` or a `,` that may be dropped. A comma that makes a hole in an array may not. */
function isSeparator(node: SyntaxNode): boolean {
  if (node.start === node.end) return node.kind === ";";
  return node.kind === ";" || (node.kind === "," && !/^[,[]$/.test(node.previous?.kind ?? ""));
}

/** Splits the commas and comments at either end off a captured list. A body is left whole. */
function trimList(piece: AlignedPart): AlignedPart[] {
  if (piece.type !== "capture" || !piece.isVariadic) return [piece];
  const { nodes } = piece;
  if (BODY_KINDS.test(nodes[0]?.parent?.kind ?? "") && nodes.at(-1)?.kind !== ",") return [piece];
  const isCode = (node: SyntaxNode): boolean =>
    !node.isComment && !(node.kind === "," && isSeparator(node));
  const end = nodes.findLastIndex(isCode) + 1;
  const start = Math.max(0, nodes.findIndex(isCode));
  const extras = nodes.map((node): AlignedPart => ({ type: "extra", node }));
  return extras.toSpliced(start, end - start, { ...piece, nodes: nodes.slice(start, end) });
}

/** An empty capture has no node to ask, so `parentKind` says what kind of node it lies in. */
function createCapture(
  nodes: readonly SyntaxNode[],
  isVariadic: boolean,
  parentKind?: string,
): MatchCapture {
  const [first, last] = [nodes[0], nodes.at(-1)];
  const code = nodes.find((node) => !node.isComment);
  const isInBlock = (first?.parent?.kind ?? parentKind) === "statement_block";
  const isBlock = !isVariadic && first?.kind === "statement_block";
  const role = isBlock ? "block" : code ? syntaxRoleOf(code) : isInBlock ? "statement" : "other";
  if (!first || !last) return { start: 0, end: 0, nodes, role };
  // In HTML, a space beside the text of an element is part of that text.
  if (isVariadic && first.parent?.kind === "element") {
    const isSpace = (from: number, to: number): boolean =>
      /^[ \t]+$/.test(first.source.slice(from, to));
    const before = first.parent.children[first.index - 1]?.end ?? first.start;
    const after = first.parent.children[last.index + 1]?.start ?? last.end;
    const start = isSpace(before, first.start) ? before : first.start;
    return { start, end: isSpace(last.end, after) ? after : last.end, nodes, role };
  }
  // The Go grammar counts the line break after a block's last statement as part of the list.
  const end = last.kind === "statement_list" ? last.start + last.text.trimEnd().length : last.end;
  return { start: first.start, end, nodes, role };
}

export function contextOfCapture({ grammar }: SourceLayout, capture: MatchCapture): CodeContext {
  const { nodes, emptyText } = capture;
  if (!emptyText) return contextOf(grammar, nodes);
  return { ...contextOf(grammar, nodes, emptyText.after?.parent), kind: "text" };
}

export function syntaxRoleOf(node: SyntaxNode): SyntaxRole {
  if (isStatement(node) || (isStatementKind(node) && node.kind !== "statement_block"))
    return "statement";
  if (node.parent?.kind === "jsx_element") return "jsx child";
  return isExpression(node) ? "expression" : isOperand(node) ? "type" : "other";
}
