import { isExpression } from "../js/shape.js";
import { isBody } from "../js/statements.js";
import type { Capture } from "./anatomy.js";

import { Declined } from "./fix.js";
import type { Token } from "./template.js";

const NEEDS_OPERAND = /^(?!jsx_).*_expression$|^(?:arrow_function|pair|variable_declarator)$/;

/** A replacement's tokens, less the holes of empty captures and the separators that go with them. */
export function liveTokens(
  tokens: readonly Token[],
  captures: ReadonlyMap<string, Capture>,
  isJs: boolean,
): Token[] {
  const live: Token[] = [];
  let space: string | undefined;
  for (let index = 0, token = tokens[0]; token; token = tokens[++index]) {
    const capture = token.hole === undefined ? undefined : captures.get(token.hole);
    if (token.hole !== undefined && !capture) {
      throw new Declined(`$${token.hole} captured nothing in this match`);
    }
    const { node } = token;
    const parent = node?.parent;
    const statement = node?.kind === "identifier" ? parent : node;
    if (!capture || capture.nodes.length > 0 || !node || (isJs && statement && isBody(statement))) {
      live.push(space === undefined ? token : { ...token, space });
      space = undefined;
      continue;
    }
    if (isJs && tokens.length > 1 && isExpression(node) && NEEDS_OPERAND.test(parent?.kind ?? "")) {
      throw new Declined(`$$$${token.hole} is empty, and the replacement needs a value there`);
    }
    const next = tokens[index + 1];
    if (next?.text === "," || (next?.text === ";" && parent?.kind === "expression_statement")) {
      index++;
      if (!/^[)\]}]$/.test(tokens[index + 1]?.text ?? "")) space ??= token.space;
    } else if (live.at(-1)?.text === ",") live.pop();
    else if (live.length === 0) space = "";
    else if (/^[([{]$/.test(live.at(-1)?.text ?? "") && /^[)\]}]$/.test(next?.text ?? ""))
      space = "";
  }
  return live;
}
