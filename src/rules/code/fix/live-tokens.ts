import { isExpression } from "../js/shape.js";
import { isBody } from "../js/statements.js";
import type { Capture } from "./anatomy.js";
import { isListItem } from "./deletion.js";
import { Declined } from "./fix.js";
import type { Token } from "./template.js";

const MAY_BE_EMPTY = /^(?:expression_statement|return_statement|jsx_|import_|export_|ERROR)/;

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
    if (
      !capture ||
      capture.nodes.length > 0 ||
      !node ||
      (isJs && [node, parent ?? node].some(isBody))
    ) {
      live.push(space === undefined ? token : { ...token, space });
      space = undefined;
      continue;
    }
    if (
      isJs &&
      tokens.length > 1 &&
      isExpression(node) &&
      !isListItem(node) &&
      !MAY_BE_EMPTY.test(parent?.kind ?? "")
    ) {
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
