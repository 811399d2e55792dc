import type { TextEdit } from "../../../../text/edits.js";
import type { Finding } from "../../../contract/matcher.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { PlacedFix } from "../fit/placement.js";
import type { MatchFix } from "../model/fix.js";
import { renderRope, type Rope } from "../model/rope.js";
import type { SourceLayout } from "../model/source-layout.js";
import { ropeToEdits } from "./rope-to-edits.js";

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
