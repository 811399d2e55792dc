import { isExpression } from "../js/precedence.js";
import { isControlBody } from "../js/statements.js";
import { FixDeclined } from "../model/fix.js";
import type { MatchCapture } from "../parse/split-match.js";
import type { TemplateToken } from "../parse/template.js";

const NEEDS_OPERAND = /^(?!jsx_).*_expression$|^(?:arrow_function|pair|variable_declarator)$/;

/** Removes the hole of each empty `$$$` capture, with the comma or semicolon that goes with it. */
export function dropEmptyCaptures(
  tokens: readonly TemplateToken[],
  captures: ReadonlyMap<string, MatchCapture>,
  isJs: boolean,
): TemplateToken[] {
  const kept: TemplateToken[] = [];
  /** Replaces the space before the next token that is kept. */
  let spaceBefore: string | undefined;
  for (let index = 0, token = tokens[0]; token; token = tokens[++index]) {
    const { node, hole } = token;
    const capture = hole === undefined ? undefined : captures.get(hole);
    if (hole && !capture) throw new FixDeclined(`$${hole} captured nothing in this match`);
    const parentKind = node?.parent?.kind ?? "";
    const statement = node?.kind === "identifier" ? node.parent : node;
    // The empty body of an `if` or a loop stays, and becomes `{}`.
    if (capture?.nodes.length !== 0 || !node || (isJs && statement && isControlBody(statement))) {
      kept.push(spaceBefore === undefined ? token : { ...token, spaceBefore });
      spaceBefore = undefined;
      continue;
    }
    if (isJs && tokens.length > 1 && isExpression(node) && NEEDS_OPERAND.test(parentKind))
      throw new FixDeclined(`$$$${hole} is empty, and the replacement needs a value there`);
    const [previous, next] = [kept.at(-1)?.text ?? "", tokens[index + 1]?.text ?? ""];
    if (next === "," || (next === ";" && parentKind === "expression_statement")) {
      index++;
      if (!/^[)\]}]$/.test(tokens[index + 1]?.text ?? "")) spaceBefore ??= token.spaceBefore;
    } else if (previous === ",") kept.pop();
    else if (!previous || (/^[([{]$/.test(previous) && /^[)\]}]$/.test(next))) spaceBefore = "";
  }
  return kept;
}
