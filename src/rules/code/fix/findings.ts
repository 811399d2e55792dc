import type { Span, TextEdit } from "../../../text/edits.js";
import type { Finding } from "../../contract/matcher.js";
import { contains, type SyntaxNode } from "../syntax/node.js";
import type { MatchFix, PlacedFix } from "./model/fix.js";
import { renderRope, type Rope, visitRope } from "./model/rope.js";
import type { SourceLayout } from "./model/source-layout.js";

// Rendering the new text of every match in a deep nest would take quadratic time.
const LONGEST_NESTED_MATCH_SHOWN = 2000;

/**
 * `results` holds each match's fix, or the reason why it was declined. A match that would not
 * change gets no finding. A nested one gets no edits, because the outer fix includes them.
 */
export function createFindings(
  layout: SourceLayout,
  matches: readonly { readonly match: SyntaxNode }[],
  results: ReadonlyMap<SyntaxNode, MatchFix | string>,
  placed: readonly PlacedFix[],
): Finding[] {
  const outermost = new Map<MatchFix, { edits: TextEdit[]; rope: Rope }>();
  for (const { fix, rope, ...span } of placed) {
    const edits = [...(outermost.get(fix)?.edits ?? []), ...ropeToEdits(layout, span, rope)];
    outermost.set(fix, { edits, rope });
  }
  return matches.flatMap(({ match }): Finding[] => {
    const { start, end } = match;
    const fix = results.get(match);
    if (fix === undefined) return [];
    if (typeof fix === "string") return [{ start, end, declined: fix }];
    const { edits = [], rope = fix.code.rope } = outermost.get(fix) ?? {};
    if (outermost.has(fix) && edits.length === 0) return [];
    if (edits.length === 0 && end - start > LONGEST_NESTED_MATCH_SHOWN)
      return [{ start, end, edits }];
    const tail = rope.head === "" || rope.lastChar === ";" ? "" : layout.text.slice(fix.end, end);
    return [{ start, end, edits, replacement: renderRope(layout, rope) + tail }];
  });
}

/** The edits that turn a span into a rope's text. Source that keeps its order is left untouched. */
function ropeToEdits(layout: SourceLayout, span: Span, rope: Rope): TextEdit[] {
  const slice = ({ start, end }: Span): string => layout.text.slice(start, end);
  const untouched: (Span & { textBefore: string })[] = [];
  let textBefore = "";
  visitRope(layout, rope, {
    text: (text) => (textBefore += text),
    source(piece) {
      // Pieces that change places cannot all stay untouched. This one stays if it is longer than
      // those that it would displace, which then become new text.
      let keptCount = untouched.length;
      let gain = contains(span, piece) ? piece.end - piece.start : 0;
      for (let other = untouched.at(-1); other && other.end > piece.start && gain > 0;) {
        gain -= other.end - other.start;
        other = untouched[--keptCount - 1];
      }
      if (gain <= 0) return void (textBefore += slice(piece));
      const moved = untouched.splice(keptCount).map((other) => other.textBefore + slice(other));
      textBefore = moved.join("") + textBefore;
      untouched.push({ start: piece.start, end: piece.end, textBefore });
      textBefore = "";
    },
  });
  const edits: TextEdit[] = [];
  let start = span.start;
  for (const piece of [...untouched, { start: span.end, end: span.end, textBefore }]) {
    const edit = { start, end: piece.start, text: piece.textBefore };
    if (edit.text !== slice(edit)) edits.push(edit);
    start = piece.end;
  }
  return edits;
}
