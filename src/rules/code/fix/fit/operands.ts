// Only JavaScript has a precedence table here. In other languages, each capture or replacement that
// must stay one node is marked, and parsing the fixed script shows which of them need parentheses.
import type { Span } from "../../../../text/edits.js";
import { repairTree } from "../../repair/repair.js";
import { isBareLiteralInHead } from "../../syntax/go.js";
import {
  contains,
  descendants,
  findCoveringNode,
  type SyntaxNode,
  isSameSpan,
} from "../../syntax/node.js";
import { treeOf } from "../../syntax/script.js";
import type { NewCode, PlacedFix } from "../model/fix.js";
import { createRope, type OperandMark, visitRope } from "../model/rope.js";
import type { SourceLayout } from "../model/source-layout.js";
import type { MatchContext } from "../parse/split-match.js";
import { breaksFormatString, needsPythonParentheses } from "./python.js";

/** A marked operand, by its span in the fixed script. */
type Operand = Span & { readonly mark: OperandMark };

/** After this many rounds, outer operands get their parentheses without waiting for inner ones. */
const INSIDE_OUT_ROUNDS = 4;

export function markAsOperand({ layout, match }: MatchContext, code: NewCode): NewCode {
  const operand = { match, hasParentheses: false };
  return { ...code, rope: { ...createRope(layout, [code.rope]), operand } };
}

/** Returns the matches with an operand that does not parse as one node even in parentheses. */
export async function parenthesizeOperands(
  layout: SourceLayout,
  placed: readonly PlacedFix[],
): Promise<SyntaxNode[]> {
  if (layout.grammar.family !== "program") return [];
  for (let round = 0; ; round++) {
    const [text, operands] = renderScript(layout, placed);
    if (operands.length === 0) return [];
    const { script } = await repairTree({ grammar: layout.grammar, offset: 0, text });
    let cursor = await treeOf(script);
    const split = operands.filter(
      (span) => !isOneNode(layout, (cursor = findCoveringNode(cursor, span)), span),
    );
    const bare = split.filter(({ mark }) => !mark.hasParentheses);
    if (bare.length === 0) return split.map(({ mark }) => mark.match);
    // Parentheses around an inner operand may repair the outer one, which comes next in the list.
    for (const [index, operand] of bare.entries()) {
      const previous = bare[index - 1];
      if (!previous || !contains(operand, previous) || round >= INSIDE_OUT_ROUNDS)
        operand.mark.hasParentheses = true;
    }
  }
}

/** Returns the fixed script, and its operands in the order in which they end. */
function renderScript(layout: SourceLayout, placed: readonly PlacedFix[]): [string, Operand[]] {
  let text = "";
  let copiedUpTo = 0;
  const starts: number[] = [];
  const operands: Operand[] = [];
  for (const { start, end, rope } of placed) {
    text += layout.text.slice(copiedUpTo, start);
    visitRope(layout, rope, {
      text: (piece) => (text += piece),
      source: (span) => (text += layout.text.slice(span.start, span.end)),
      operand(mark, edge) {
        if (edge === "start") starts.push(text.length);
        else operands.push({ start: starts.pop() ?? 0, end: text.length, mark });
      },
    });
    copiedUpTo = end;
  }
  return [text + layout.text.slice(copiedUpTo), operands];
}

/** `node` is the innermost node around the operand. */
function isOneNode({ grammar }: SourceLayout, node: SyntaxNode, operand: Operand): boolean {
  if (node.kind === "ERROR" || !isSameSpan(node, operand)) return false;
  const isPython = grammar.name === "python";
  if (isPython && breaksFormatString(node, operand.mark.match)) return false;
  if (operand.mark.hasParentheses) return /paren|tuple/.test(node.kind);
  if (grammar.name === "go") return !descendants(node).some(isBareLiteralInHead);
  return !isPython || !needsPythonParentheses(node);
}
