import type { SyntaxNode } from "../../syntax/node.js";
import { PRECEDENCE } from "../js/precedence.js";
import { simpleShape } from "../js/shape.js";
import type { CodeContext } from "../model/context.js";
import { FixDeclined, type NewCode } from "../model/fix.js";
import { createRope, renderRope, type RopePiece } from "../model/rope.js";
import type { MatchCapture, MatchContext } from "../parse/split-match.js";
import type { CodeTemplate } from "../parse/template.js";
import type { TemplateToken } from "../parse/tokens.js";
import type { Neighbours } from "../text/spell.js";

/** Code on its way to a new context: a capture to its hole, or a replacement to its match. */
export interface Move {
  readonly context: MatchContext;
  readonly template: CodeTemplate;
  /** What a message calls the code. */
  readonly name: string;
  readonly from: CodeContext;
  readonly to: CodeContext;
  /** The node whose place it takes. For a hole that is the whole replacement, that is the match. */
  readonly site: SyntaxNode;
}

export interface CaptureMove extends Move {
  readonly token: TemplateToken;
  readonly capture: MatchCapture;
  /** The indentation of the line that the capture moves to. */
  readonly indent: string;
  /** For a hole in a literal or in JSX text, the text beside it. */
  readonly neighbours: Neighbours;
  /** Returns a part of the capture, with the fixes that lie inside that part. */
  read(part: MatchCapture): NewCode;
}

/** Returns code that means in its new context what it meant in the old, or throws `FixDeclined`. */
export type Conversion<M extends Move = CaptureMove> = (move: M, code: NewCode) => NewCode;

export function decline({ name }: Move, problem: string): never {
  throw new FixDeclined(`${name} ${problem}`);
}

export function textOf({ context }: Move, { rope }: NewCode): string {
  return renderRope(context.layout, rope);
}

export function codeFrom({ context }: Move, ...pieces: RopePiece[]): NewCode {
  return { rope: createRope(context.layout, pieces) };
}

/** An expression of this kind that never needs parentheses. */
export function primaryFrom(move: Move, kind: string, ...pieces: RopePiece[]): NewCode {
  return { ...codeFrom(move, ...pieces), shape: simpleShape(kind, PRECEDENCE.primary) };
}

export function isJs({ context }: Move): boolean {
  return context.layout.grammar.family === "js";
}

export function captureOf(node: SyntaxNode): MatchCapture {
  return { start: node.start, end: node.end, nodes: [node], role: "expression" };
}

/** Narrows a move to the one expression in a node, such as `{a}`, `[a]` or `a;`. */
export function unwrap(move: CaptureMove, outer: SyntaxNode): [CaptureMove, NewCode] {
  const [inner, ...others] = outer.children.filter(({ isNamed }) => isNamed);
  if (!inner || inner.isComment || others.length > 0 || inner.kind === "spread_element")
    return decline(move, "is not just one value");
  const { isReplaced, unwrapped } = move.read(captureOf(outer));
  if (isReplaced && !unwrapped) return decline(move, "is itself replaced, and not by a value");
  const capture = captureOf(inner);
  return [{ ...move, capture, from: { kind: "expression" } }, unwrapped ?? move.read(capture)];
}
