import type { Span } from "../../../../text/edits.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { SourceLayout } from "./source-layout.js";

export type RopePiece = string | Span | { readonly indent: string } | Rope;

/**
 * New code as a tree of pieces, which refers to the source instead of copying it. So a fix can hold
 * the fixes nested in it at no cost, and source that stays in place can be left out of the edits.
 */
export interface Rope {
  readonly pieces: readonly RopePiece[];
  /** Its first few characters. */
  readonly head: string;
  readonly lastChar: string;
  readonly reindent?: Reindent;
  /** If the rope is a capture, its span in the source. */
  readonly capturedFrom?: Span;
  readonly operand?: OperandMark;
}

/** Replaces `from` with `to` at the start of each line. */
interface Reindent {
  readonly from: string;
  readonly to: string;
  /** During a visit, the re-indentation of an enclosing rope, which applies after this one. */
  readonly outer?: Reindent | undefined;
}

/** Marks code in the fix of `match` that must parse as one node. See fit/operands.ts. */
export interface OperandMark {
  readonly match: SyntaxNode;
  hasParentheses: boolean;
}

const HEAD_LENGTH = 24;

function headOf({ text }: SourceLayout, piece: RopePiece): string {
  if (typeof piece === "string") return piece.slice(0, HEAD_LENGTH);
  if ("indent" in piece) return "\n";
  if ("pieces" in piece) return piece.head;
  return text.slice(piece.start, Math.min(piece.end, piece.start + HEAD_LENGTH));
}

export function lastCharOf({ text }: SourceLayout, pieces: readonly RopePiece[]): string {
  const lastIn = (piece: RopePiece): string => {
    if (typeof piece === "string") return piece.slice(-1);
    if ("indent" in piece) return "\n";
    if ("pieces" in piece) return piece.lastChar;
    return text.slice(Math.max(piece.start, piece.end - 1), piece.end);
  };
  return lastIn(pieces.findLast((piece) => lastIn(piece) !== "") ?? "");
}

export function createRope(layout: SourceLayout, pieces: readonly RopePiece[]): Rope {
  let head = "";
  for (const piece of pieces) if ((head += headOf(layout, piece)).length >= HEAD_LENGTH) break;
  return { pieces, head: head.slice(0, HEAD_LENGTH), lastChar: lastCharOf(layout, pieces) };
}

export function wouldMerge(left: string, right: string): boolean {
  return (
    left !== "" && /^(?:[\p{ID_Continue}$]{2}|\+\+|--|\/[/*]|<[<!-]|[!>]=)/u.test(left + right)
  );
}

interface RopeVisitor {
  text(text: string): void;
  source(span: Span): void;
  operand?(mark: OperandMark, edge: "start" | "end"): void;
}

/** Visits the pieces in order. Ropes nest without limit, so this uses a stack and not recursion. */
export function visitRope(layout: SourceLayout, root: RopePiece, visitor: RopeVisitor): void {
  const pending: [RopePiece | { closes: OperandMark }, Reindent?][] = [[root]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [piece, reindent] = next;
    if (typeof piece === "string") visitor.text(piece);
    else if ("indent" in piece)
      visitor.text(layout.lineEnding + applyReindent(piece.indent, reindent));
    else if ("closes" in piece) {
      if (piece.closes.hasParentheses) visitor.text(")");
      visitor.operand?.(piece.closes, "end");
    } else if ("pieces" in piece) {
      if (piece.operand) {
        visitor.operand?.(piece.operand, "start");
        if (piece.operand.hasParentheses) visitor.text("(");
        pending.push([{ closes: piece.operand }]);
      }
      const inner = piece.reindent ? { ...piece.reindent, outer: reindent } : reindent;
      for (const child of piece.pieces.toReversed()) pending.push([child, inner]);
    } else if (reindent) visitLines(layout, piece, reindent, visitor);
    else visitor.source(piece);
  }
}

function applyReindent(indent: string, innermost: Reindent | undefined): string {
  let result = indent;
  for (let step = innermost; step; step = step.outer) {
    if (result.startsWith(step.from)) result = step.to + result.slice(step.from.length);
  }
  return result;
}

function visitLines(layout: SourceLayout, span: Span, by: Reindent, visitor: RopeVisitor): void {
  let start = span.start;
  for (const line of layout.text.slice(span.start, span.end).matchAll(/\n([ \t]*)(?![ \t\r\n])/g)) {
    const lineStart = span.start + line.index + 1;
    const oldIndent = line[1] ?? "";
    const newIndent = applyReindent(oldIndent, by);
    if (newIndent === oldIndent || layout.isInLiteral(lineStart)) continue;
    visitor.source({ start, end: lineStart });
    visitor.text(newIndent);
    start = lineStart + oldIndent.length;
  }
  visitor.source({ start, end: span.end });
}

export function renderRope(layout: SourceLayout, piece: RopePiece): string {
  const texts: string[] = [];
  visitRope(layout, piece, {
    text: (text) => texts.push(text),
    source: ({ start, end }) => texts.push(layout.text.slice(start, end)),
  });
  return texts.join("");
}

/** True if a rope has the same text as a span of the source, ignoring fixes inside its captures. */
export function equalsSource(layout: SourceLayout, rope: Rope, span: Span): boolean {
  let offset = span.start;
  const consume = (piece: RopePiece): boolean => {
    if (typeof piece === "object" && "pieces" in piece) {
      const { capturedFrom, reindent, pieces } = piece;
      return capturedFrom ? !reindent && consume(capturedFrom) : pieces.every(consume);
    }
    const isInPlace = typeof piece === "object" && "start" in piece && piece.start === offset;
    const expected = isInPlace ? "" : renderRope(layout, piece);
    if (!layout.text.startsWith(expected, offset)) return false;
    offset = isInPlace ? piece.end : offset + expected.length;
    return true;
  };
  return consume(rope) && offset === span.end;
}
