import type { SgNode } from "@ast-grep/napi";
import type { Span } from "../../../text/edits.js";
import { isExpression, isType } from "../js/shape.js";
import { isStatement, isStatementKind } from "../js/statements.js";
import { align, type Piece } from "../search/align.js";
import { endOf } from "../search/last-items.js";
import type { Query } from "../search/query.js";
import { commentRules, type Grammar } from "../syntax/grammars.js";
import { locate, type Node, spanOf } from "../syntax/node.js";
import type { Role } from "./template.js";

export interface Capture extends Span {
  /** Its nodes, less the commas and comments at the ends of a list. */
  readonly nodes: readonly Node[];
  readonly role: Role;
}

/** A token of the pattern, or a capture, where the match has it. */
export interface Item extends Span {
  /** A token's text, or `$` and a capture's name. */
  readonly key: string;
  readonly capture?: Capture;
  /** The kind of the node that a token belongs to. */
  readonly parentKind?: string | undefined;
  /** The comments, commas and semicolons between it and the item before. */
  readonly between: readonly Node[];
}

/** A match, taken apart. Its span leaves out the semicolon and comments at its end. */
export interface Anatomy extends Span {
  readonly items: readonly Item[];
  readonly captures: ReadonlyMap<string, Capture>;
  /** Code in the match that the pattern neither names nor captures. */
  readonly uncaptured: readonly Node[];
}

const BODY = /block|body$|^program$|^module$|^switch_|^statement_list$|element$/;

export function dissect(query: Query, node: Node, match: SgNode): Anatomy | undefined {
  const whole: Piece = { type: "capture", name: undefined, variadic: false, nodes: [node] };
  const aligned = align(query, node, match);
  if (!aligned && query.alwaysPatterned) return undefined;
  const items: Item[] = [];
  const captures = new Map<string, Capture>();
  const uncaptured: Node[] = [];
  let between: Node[] = [];
  const pieces = (aligned ?? [whole]).flatMap(trimmed);
  for (const [index, piece] of pieces.entries()) {
    if (piece.type === "capture") {
      const capture = captureOf(piece.nodes, piece.variadic, items.at(-1)?.parentKind);
      if (piece.name !== undefined && !captures.has(piece.name)) captures.set(piece.name, capture);
      if (piece.nodes.length === 0) continue;
      items.push({ ...spanFrom(capture), key: `$${piece.name ?? ""}`, capture, between });
    } else if (piece.type === "extra" || (piece.node.kind === ";" && index === pieces.length - 1)) {
      (piece.node.isComment || isFiller(piece.node) ? between : uncaptured).push(piece.node);
      continue;
    } else {
      const { text, parent } = piece.node;
      items.push({ ...spanFrom(piece.node), key: text, parentKind: parent?.kind, between });
    }
    between = [];
  }
  for (const [name, variadic] of query.captures) {
    if (captures.has(name)) continue;
    const natives = variadic ? match.getMultipleMatches(name) : [match.getMatch(name) ?? []].flat();
    const overrun = variadic ? match.getMatch(endOf(name)) : null;
    const limit = overrun ? spanOf(overrun).start : Infinity;
    const nodes = natives.map((native) => locate(node, native)).filter(({ end }) => end <= limit);
    const kept = trimmed({ type: "capture", name, variadic, nodes }).find(
      ({ type }) => type === "capture",
    );
    if (kept?.type === "capture" && (variadic || nodes.length > 0)) {
      captures.set(name, captureOf(kept.nodes, variadic));
    }
  }
  // A pattern that is one capture, or no pattern, takes the semicolon with the rest.
  const isWhole = items.length === 1 && items[0]?.capture?.nodes[0] === node;
  const end =
    (isWhole && node.last?.kind === ";" ? node.last.previous : items.at(-1))?.end ?? node.end;
  return { start: node.start, end, items, captures, uncaptured };
}

function spanFrom({ start, end }: Span): Span {
  return { start, end };
}

/** A semicolon or a trailing comma. Two commas in a row leave a hole in an array, which counts. */
function isFiller(node: Node): boolean {
  if (node.start === node.end) return node.kind === ";";
  return node.kind === ";" || (node.kind === "," && !/^[,[]$/.test(node.previous?.kind ?? ""));
}

function trimmed(piece: Piece): Piece[] {
  if (piece.type !== "capture" || !piece.variadic) return [piece];
  const { nodes } = piece;
  if (BODY.test(nodes[0]?.parent?.kind ?? "") && nodes.at(-1)?.kind !== ",") return [piece];
  const isCore = (node: Node): boolean => !node.isComment && !(node.kind === "," && isFiller(node));
  const end = nodes.findLastIndex(isCore) + 1;
  const start = Math.max(0, nodes.findIndex(isCore));
  const extras = (list: readonly Node[]): Piece[] => list.map((node) => ({ type: "extra", node }));
  return [
    ...extras(nodes.slice(0, start)),
    { ...piece, nodes: nodes.slice(start, end) },
    ...extras(nodes.slice(end)),
  ];
}

function captureOf(nodes: readonly Node[], variadic: boolean, within?: string): Capture {
  const [first] = nodes;
  const last = nodes.at(-1);
  const inBlock = (first?.parent?.kind ?? within) === "statement_block";
  if (!first || !last) return { start: 0, end: 0, nodes, role: inBlock ? "statement" : "other" };
  const code = nodes.find((node) => !node.isComment);
  const isBlock = !variadic && first.kind === "statement_block";
  const role = isBlock ? "block" : code ? roleOf(code) : inBlock ? "statement" : "other";
  // A space beside the text of an element is part of that text.
  if (variadic && first.parent?.kind === "element") {
    const isSpace = (from: number, to: number): boolean =>
      /^[ \t]+$/.test(first.source.slice(from, to));
    const before = first.parent.children[first.index - 1]?.end ?? first.start;
    const after = first.parent.children[last.index + 1]?.start ?? last.end;
    const start = isSpace(before, first.start) ? before : first.start;
    return { start, end: isSpace(last.end, after) ? after : last.end, nodes, role };
  }
  // Go counts the line break after a block's last statement as part of it.
  const end = last.kind === "statement_list" ? last.start + last.text.trimEnd().length : last.end;
  return { start: first.start, end, nodes, role };
}

export function roleOf(node: Node): Role {
  if (isStatement(node) || (isStatementKind(node) && node.kind !== "statement_block"))
    return "statement";
  if (node.parent?.kind === "jsx_element") return "jsx child";
  return isExpression(node) ? "expression" : isType(node) ? "type" : "other";
}

export function commentsIn(grammar: Grammar, { nodes, start, end }: Capture): Span[] {
  const any = commentRules(grammar);
  const source = nodes[0]?.source ?? "";
  if (any.length === 0 || !/\/[/*]|#|--/.test(source.slice(start, end))) return [];
  return nodes.flatMap(({ native }) => native.findAll({ rule: { any } }).map(spanOf));
}
