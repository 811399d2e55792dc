import type { MatchItem } from "../parse/split-match.js";
import type { TemplateToken } from "../parse/template.js";

const OPENER = /^(?:[([{]|\$\{)$/;
const CLOSER = /^[)\]}]$/;
const WORD = /^[\w$]+$/;
const OPERATOR = /^[-+*/%<>=!&|^?]+$/;

/**
 * For each item of a match, the index of the replacement's token that corresponds to it, or -1.
 * This is a weighted longest common subsequence. In "similar" mode, any two captures, words or
 * operators may be paired.
 */
export function pairItemsWithTokens(
  items: readonly MatchItem[],
  tokens: readonly TemplateToken[],
  mode: "exact" | "similar",
): number[] {
  const scorePair = (i: number, t: number): number => {
    const [item, token] = [items[i], tokens[t]];
    if (!item || !token || !item.capture !== (token.hole === undefined)) return 0;
    const isSame = item.key.replace("'", '"') === token.key.replace("'", '"');
    if (mode === "exact") return isSame ? (item.capture ? 9 : 3) : 0;
    if (item.capture) return isSame ? 4 : 3;
    if (isSame) return 3;
    return [WORD, OPERATOR].some((kind) => kind.test(item.key) && kind.test(token.text)) ? 1 : 0;
  };
  const width = tokens.length + 1;
  const table = new Uint32Array((items.length + 1) * width);
  const bestFrom = (i: number, t: number): number => table[i * width + t] ?? 0;
  for (let i = items.length - 1; i >= 0; i--) {
    for (let t = tokens.length - 1; t >= 0; t--) {
      const ifPaired = scorePair(i, t) + bestFrom(i + 1, t + 1);
      table[i * width + t] = Math.max(ifPaired, bestFrom(i + 1, t), bestFrom(i, t + 1));
    }
  }
  const pairs = items.map(() => -1);
  for (let i = 0, t = 0; i < items.length && t < tokens.length;) {
    const score = scorePair(i, t);
    const canSkipToken = bestFrom(i, t) === bestFrom(i, t + 1);
    // Of two equal opening brackets, prefer the one that is followed by the next item's partner.
    const prefersLater =
      canSkipToken && OPENER.test(items[i]?.key ?? "") && !scorePair(i + 1, t + 1);
    if (score > 0 && bestFrom(i, t) === score + bestFrom(i + 1, t + 1) && !prefersLater)
      pairs[i++] = t++;
    else if (canSkipToken) t++;
    else i++;
  }
  return pairs;
}

/** Maps the index of each closing bracket to the index of its opening bracket. */
export function findOpeners(list: readonly { readonly key: string }[]): Map<number, number> {
  const openers = new Map<number, number>();
  const unclosed: number[] = [];
  for (const [index, { key }] of list.entries()) {
    if (OPENER.test(key)) unclosed.push(index);
    else if (CLOSER.test(key)) openers.set(index, unclosed.pop() ?? -1);
  }
  return openers;
}
