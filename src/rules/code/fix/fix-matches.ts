// Turns the matches of a code rule into fixes, in four stages: parse/ splits up the match and the
// replacement, fill/ puts the captures into the replacement, fit/ adapts the result to the code
// around it, and findings.ts turns it into edits. convert/ rewrites code that changes its context.
// They share model/ (data), js/ (JS syntax) and text/ (the syntax of literals).
import type { SgNode } from "@ast-grep/napi";
import { lineEndingOf } from "../../../text/lines.js";
import type { Finding, TextFile } from "../../contract/matcher.js";
import type { CodeQuery } from "../search/query.js";
import { contains, findNodeFor, type SyntaxNode } from "../syntax/node.js";
import { type Script, treeOf } from "../syntax/script.js";
import { convertReplacement } from "./convert/table.js";
import { type CompiledReplace, replacerFor } from "./fill/replacer.js";
import { createFindings } from "./findings.js";
import { chooseTarget } from "./fit/choose-target.js";
import { parenthesizeOperands } from "./fit/operands.js";
import { placeFixes } from "./fit/place-fixes.js";
import { contextOfPlace } from "./model/context.js";
import { FixDeclined, type MatchFix } from "./model/fix.js";
import { createSourceLayout } from "./model/source-layout.js";
import { splitMatch } from "./parse/split-match.js";

/** Returns findings for a script's matches, which must be in source order, outer before inner. */
export async function fixMatches(
  { path, text }: TextFile,
  script: Script,
  natives: readonly SgNode[],
  { query, replacement }: { query: CodeQuery; replacement: CompiledReplace },
): Promise<Finding[]> {
  let cursor = await treeOf(script);
  const layout = createSourceLayout(script, cursor, lineEndingOf(text));
  const replacer = replacerFor(replacement);
  let furthestEnd = 0;
  const matches = natives.map((native) => {
    cursor = findNodeFor(cursor, native);
    const isOutermost = cursor.start >= furthestEnd;
    furthestEnd = Math.max(furthestEnd, cursor.end);
    return { native, match: cursor, isOutermost };
  });

  // If parsing the result shows that a fix is broken, it is declined and the others are made again.
  const broken = new Set<SyntaxNode>();
  for (;;) {
    const results = new Map<SyntaxNode, MatchFix | string>();
    const fixes: MatchFix[] = [];
    // Inner matches go first, so that an outer match captures code that is already fixed.
    for (const { native, match, isOutermost } of matches.toReversed()) {
      try {
        if (broken.has(match))
          throw new FixDeclined("its replacement would not hold together here");
        const parts = splitMatch(query, match, native);
        if (!parts) throw new FixDeclined("it is not clear which of its code the pattern captures");
        const place = contextOfPlace(layout.grammar, match);
        const context = { layout, path, match, place, parts, fixes, isOutermost };
        const filled = replacer(context);
        if (!filled) continue;
        const { template } = filled;
        const converted = convertReplacement(context, template, filled.code);
        const { node, code } = chooseTarget(context, template, converted);
        const nested = fixes.splice(fixes.findLastIndex((fix) => !contains(node, fix)) + 1);
        const fix = { start: parts.start, end: parts.end, node, code, nested };
        fixes.push(fix);
        results.set(match, fix);
      } catch (thrown) {
        if (!(thrown instanceof FixDeclined)) throw thrown;
        results.set(match, thrown.message);
      }
    }
    const { placed } = placeFixes(layout, fixes.reverse());
    const failed = await parenthesizeOperands(layout, placed);
    if (failed.length === 0) return createFindings(layout, matches, results, placed);
    for (const match of failed) broken.add(match);
  }
}
