import type { Span } from "../../../../text/edits.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { isOptionalChain } from "../js/shape.js";
import {
  CONTINUES_STATEMENT,
  isControlBody,
  isStatement,
  lacksSemicolon,
  needsBraces,
  outermostStartingWith,
} from "../js/statements.js";
import type { FixPlacement, MatchFix } from "../model/fix.js";
import { createRope, renderRope, type Rope, type RopePiece } from "../model/rope.js";
import type { SourceLayout } from "../model/source-layout.js";
import { needsParentheses } from "./parentheses.js";

/** A fix's code with its punctuation, and the end of the source that it replaces. */
type FittedCode = { pieces: RopePiece[]; end: number };

/** Adds the parentheses, braces and semicolons that a fix needs among the JavaScript around it. */
export function fitToJs(state: FixPlacement, fix: MatchFix): FittedCode {
  const { layout, bounds } = state;
  const { node } = fix;
  const { rope, shape } = fix.code;
  const fitted = fitStatements(state, fix) ?? { pieces: [rope], end: fix.end };
  if (shape && fix !== bounds.wholeFix) {
    const incoming = { rope, shape, isInChain: isOptionalChain(node) };
    if (needsParentheses(layout, incoming, node, bounds.oldParent))
      fitted.pieces = ["(", rope, ")"];
    // `a++` ends its statement before a line that starts with `(`, but `next(a)` would not.
    const statement = findOpenStatementEndingWith(node);
    if (statement && wouldRunOn(state, statement)) {
      fitted.pieces.push(";");
      state.lacksSemicolonAt.set(statement.end, false);
    }
  }
  const statement = isStatement(node) ? node : outermostStartingWith(node).parent;
  if (statement?.start === node.start && isStatement(statement)) {
    const continues = CONTINUES_STATEMENT.test(createRope(layout, fitted.pieces).head);
    if (continues && followsOpenStatement(state, statement)) fitted.pieces.unshift(";");
  }
  return fitted;
}

function fitStatements(state: FixPlacement, fix: MatchFix): FittedCode | undefined {
  const { layout, bounds } = state;
  const { node } = fix;
  const { statements, rope, endsInComment } = fix.code;
  if (!statements || !isStatement(node)) return undefined;
  const semicolon = node.last?.text === ";" && node.last.start >= fix.end ? node.last : undefined;
  const isAdjacent = semicolon?.start === fix.end;
  const reusesSemicolon = isAdjacent && statements.lacksSemicolon;
  if (fix !== bounds.wholeFix && needsBraces(statements, node)) {
    state.lacksSemicolonAt.set(node.end, false);
    // A semicolon left after the braces would separate an `if` from its `else`, so it moves inside.
    const end = semicolon?.end ?? fix.end;
    const rest = isAdjacent ? (reusesSemicolon ? ";" : "") : { start: fix.end, end };
    const body = createRope(layout, [rope, rest]);
    return { pieces: wrapInBraces(layout, body, layout.indentAt(node.start)), end };
  }
  const isOpen = statements.lacksSemicolon && !semicolon;
  const addsSemicolon = isOpen && !endsInComment && wouldRunOn(state, node);
  state.lacksSemicolonAt.set(node.end, isOpen && !addsSemicolon);
  const end = isAdjacent && !reusesSemicolon ? semicolon.end : fix.end;
  return { pieces: [rope, addsSemicolon ? ";" : ""], end };
}

/** Braces go on the same line if the statements fit on one, and otherwise on lines of their own. */
export function wrapInBraces(layout: SourceLayout, rope: Rope, indent: string): RopePiece[] {
  if (rope.head === "") return ["{}"];
  if (!/\n|\/\//.test(renderRope(layout, rope))) return ["{ ", rope, " }"];
  const deeper = indent + (layout.indentUnit() ?? "  ");
  const body = { ...createRope(layout, [rope]), reindent: { from: indent, to: deeper } };
  return ["{", { indent: deeper }, body, { indent }, "}"];
}

/** Returns `{}` for a deleted body, `;` if the statements on either side would join, or else "". */
export function fillerForJsDeletion(state: FixPlacement, node: SyntaxNode, deleted: Span): string {
  if (!isStatement(node)) return "";
  if (isControlBody(node)) return "{}";
  const keepsSemicolon = node.last?.text === ";" && deleted.end < node.end;
  const isOpen = followsOpenStatement(state, node) && !keepsSemicolon;
  const addsSemicolon = isOpen && wouldRunOn(state, node);
  state.lacksSemicolonAt.set(node.end, isOpen && !addsSemicolon);
  return addsSemicolon ? ";" : "";
}

/** True if the previous statement is open, that is, has no semicolon after the fixes so far. */
function followsOpenStatement(
  { lacksSemicolonAt, bounds }: FixPlacement,
  node: SyntaxNode,
): boolean {
  const { previous } = node;
  if (!previous || previous.start < bounds.start || isControlBody(node)) return false;
  return lacksSemicolonAt.get(previous.end) ?? lacksSemicolon(previous);
}

/** True if, without a semicolon, a statement would continue into the code after it. */
function wouldRunOn(
  { layout, bounds, fixesByStart }: FixPlacement,
  statement: SyntaxNode,
): boolean {
  let outer = statement;
  while (!outer.next && outer.parent && outer.parent.end === outer.end) outer = outer.parent;
  const { next } = outer;
  if (!next || next.kind === "}" || next.start >= bounds.end) return false;
  if (layout.lineStart(next.start) <= statement.end) return true;
  // If a fix starts there, it adds the semicolon itself.
  const head = layout.text.slice(next.start, next.start + 2);
  return !fixesByStart.has(next.start) && CONTINUES_STATEMENT.test(head);
}

function findOpenStatementEndingWith(node: SyntaxNode): SyntaxNode | undefined {
  if (!/^[ \t]*(?:\r?\n|\/[/*])/.test(node.source.slice(node.end, node.end + 80))) return undefined;
  let outer = node;
  while (outer.parent && !outer.next && !isStatement(outer)) outer = outer.parent;
  return outer !== node && isStatement(outer) && lacksSemicolon(outer) ? outer : undefined;
}
