import type { Span, TextEdit } from "../../../../text/edits.js";
import { contains } from "../../syntax/node.js";
import { type Rope, visitRope } from "../model/rope.js";
import type { SourceLayout } from "../model/source-layout.js";

/** The edits that turn a span into a rope's text. Source that keeps its order is left untouched. */
export function ropeToEdits(layout: SourceLayout, span: Span, rope: Rope): TextEdit[] {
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
      untouched.push({
        start: piece.start,
        end: piece.end,
        textBefore: moved.join("") + textBefore,
      });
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
