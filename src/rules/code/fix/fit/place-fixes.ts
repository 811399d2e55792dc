import type { Span } from "../../../../text/edits.js";
import { type SyntaxNode, isSameSpan } from "../../syntax/node.js";
import { contextOf, isJsxText } from "../model/context.js";
import {
  type FixPlacement,
  isDeletion,
  type MatchFix,
  type PlacementBounds,
} from "../model/fix.js";
import { isListItem } from "../model/node-kinds.js";
import { createRope, renderRope, type RopePiece, wouldMerge } from "../model/rope.js";
import type { SourceLayout } from "../model/source-layout.js";
import { hasNoTextAtEnds, joinJsxChildren, trailingJsxText } from "../text/spell.js";
import { fillerForJsDeletion, fitToJs } from "./fit-to-js.js";

/** Fits fixes to the code around them. They must be disjoint and in source order. */
export function placeFixes(
  layout: SourceLayout,
  fixes: readonly MatchFix[],
  bounds: PlacementBounds = { start: 0, end: layout.text.length },
): FixPlacement {
  const fixesByStart = new Map(fixes.map((fix) => [fix.node.start, fix]));
  const lacksSemicolonAt = new Map<number, boolean>();
  const state: FixPlacement = { layout, bounds, fixesByStart, placed: [], lacksSemicolonAt };
  let deleted: Span | undefined;
  for (const [index, fix] of fixes.entries()) {
    if (!isDeletion(fix)) {
      placeReplacement(state, fix);
      continue;
    }
    // Adjacent deletions on one line are merged, so that the line is removed if nothing is left.
    const span = extendOverSeparator(layout.text, fix);
    deleted = { start: deleted?.start ?? span.start, end: span.end };
    const next = fixes[index + 1];
    const filler = fillerForDeletion(state, fix, span);
    if (!filler && next && isDeletion(next) && skipSpaces(layout.text, span.end) >= next.start)
      continue;
    if (isListItem(fix.node) && span.end === fix.end) deleteCommaBefore(state, fix);
    addPlaced(state, fix, filler ? deleted : extendOverSpace(layout.text, deleted), [filler]);
    deleted = undefined;
  }
  return state;
}

/** Clips the span to the bounds, and to the end of the previous fix. */
function addPlaced(state: FixPlacement, fix: MatchFix, span: Span, pieces: RopePiece[]): void {
  const start = Math.max(span.start, state.bounds.start, state.placed.at(-1)?.end ?? 0);
  const end = Math.max(start, Math.min(span.end, state.bounds.end));
  state.placed.push({ start, end, fix, rope: createRope(state.layout, pieces) });
}

/** Also keeps a fix from merging with the tokens beside it or commenting them out. */
function placeReplacement(state: FixPlacement, fix: MatchFix): void {
  const { layout, bounds } = state;
  const { text, grammar } = layout;
  if (fix.node.parent?.kind === "jsx_element") return placeJsxChildren(state, fix);
  const { pieces, end } =
    grammar.family === "js" ? fitToJs(state, fix) : { pieces: [fix.code.rope], end: fix.end };
  const { head, lastChar } = createRope(layout, pieces);
  const before = fix.start > bounds.start ? text.charAt(fix.start - 1) : "";
  const after = end < bounds.end ? text.charAt(end) : "";
  if (grammar.family !== "data" && !contextOf(grammar, [fix.node]).literal) {
    if (wouldMerge(before, head) && !wouldMerge(before, text.charAt(fix.start)))
      pieces.unshift(" ");
    if (wouldMerge(lastChar, after) && !wouldMerge(text.charAt(end - 1), after)) pieces.push(" ");
  }
  const { trailingComment = "", endsInComment } = fix.code;
  const punctuation = trailingComment && /^[;,]/.test(after) ? after : "";
  const newEnd = end + punctuation.length;
  if (trailingComment || endsInComment) {
    pieces.push(punctuation, trailingComment);
    const following = text.slice(newEnd, newEnd + 80);
    const endsLine = newEnd < bounds.end ? /^[ \t]*\r?\n/.test(following) : newEnd === text.length;
    if (!endsLine) pieces.push({ indent: layout.indentAt(fix.start) });
  }
  addPlaced(state, fix, { start: fix.start, end: newEnd }, pieces);
}

/** JSX text that comes to stand beside other text must not change the white space of either. */
function placeJsxChildren(state: FixPlacement, fix: MatchFix): void {
  const { layout, bounds, placed } = state;
  const { rope, trailingComment } = fix.code;
  const comment = trailingComment ? `{/*${trailingComment.replace(/^\s*\/\//, "")} */}` : "";
  if (hasNoTextAtEnds(rope)) return addPlaced(state, fix, fix, [rope, comment]);
  let before = "";
  for (let index = placed.length - 1, end = fix.start; ; index--) {
    const previous = placed[index];
    const source = layout.text.slice(previous?.end ?? bounds.start, end);
    before = source + before;
    if (!previous || /[>}]/.test(source)) break;
    before = renderRope(layout, previous.rope) + before;
    if (/[>}]/.test(before)) break;
    end = previous.start;
  }
  // Text that the next fix replaces is not a neighbour.
  let next = fix.node.next;
  while (next && isJsxText(next) && !state.fixesByStart.has(next.start)) next = next.next;
  const after = layout.text.slice(fix.end, Math.min(next?.start ?? fix.end, bounds.end));
  const children = renderRope(layout, rope);
  const joined = joinJsxChildren(children, { before: trailingJsxText(before), after });
  addPlaced(state, fix, fix, [joined === children ? rope : joined, comment]);
}

function isDeleted({ fixesByStart }: FixPlacement, node: SyntaxNode | undefined): boolean {
  const fix = node && fixesByStart.get(node.start);
  return !!fix && isDeletion(fix) && isSameSpan(fix.node, node);
}

/** When the last items of a list are deleted, the comma before them must go too. */
function deleteCommaBefore(state: FixPlacement, fix: MatchFix): void {
  let comma = fix.node.previous;
  while (comma?.kind === "," && isDeleted(state, comma.previous)) comma = comma.previous?.previous;
  if (comma?.kind !== "," || comma.start < state.bounds.start) return;
  const { start, end } = comma;
  const index = state.placed.findLastIndex((placed) => placed.start < start) + 1;
  state.placed.splice(index, 0, { start, end, fix, rope: createRope(state.layout, []) });
}

/** What must take the place of a deleted statement to keep the code valid. Usually it is "". */
function fillerForDeletion(state: FixPlacement, fix: MatchFix, span: Span): string {
  const { node } = fix;
  const { grammar } = state.layout;
  if (fix === state.bounds.wholeFix) return "";
  if (grammar.family === "js") return fillerForJsDeletion(state, node, span);
  if (grammar.name !== "python" || node.parent?.kind !== "block" || node.next) return "";
  const isGone = (child: SyntaxNode): boolean => child.isComment || isDeleted(state, child);
  return node.parent.children.every(isGone) ? "pass" : "";
}

function skipSpaces(text: string, offset: number): number {
  let end = offset;
  while (text[end] === " " || text[end] === "\t") end++;
  return end;
}

/** Extends a deletion over the semicolon or comma that ends the deleted code. */
function extendOverSeparator(text: string, { start, end, node }: MatchFix): Span {
  const at = skipSpaces(text, end);
  const { next } = node;
  const isSeparator = isListItem(node)
    ? text[at] === ","
    : text[at] === ";" && (at < node.end || next?.kind === ";");
  if (isSeparator) return { start, end: at + 1 };
  const hasCommaOnNextLine =
    isListItem(node) && next?.kind === "," && next.index === node.index + 1;
  return { start, end: hasCommaOnNextLine ? next.end : end };
}

/** Extends a deletion over the space that it would leave, or its lines if they become empty. */
function extendOverSpace(text: string, span: Span): Span {
  let { start } = span;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  const end = skipSpaces(text, span.end);
  const lineEnding = /^\r?\n/.exec(text.slice(end, end + 2))?.[0];
  const startsLine = start === 0 || text[start - 1] === "\n";
  if (startsLine && lineEnding) return { start, end: end + lineEnding.length };
  if (startsLine && end === text.length)
    return { start: Math.max(0, start - (text[start - 2] === "\r" ? 2 : 1)), end };
  if (lineEnding || end === text.length || /[)\]>]/.test(text.charAt(end))) return { start, end };
  const isSeparated = startsLine || start < span.start || /[([{]/.test(text.charAt(start - 1));
  return isSeparated ? { start: span.start, end } : span;
}
