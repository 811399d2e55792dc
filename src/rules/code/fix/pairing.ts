import type { Item } from "./anatomy.js";
import type { Token } from "./template.js";

const OPENS = /^(?:[([{]|\$\{)$/;
const CLOSES = /^[)\]}]$/;
const WORD = /^[\w$]+$/;
const OPERATOR = /^[-+*/%<>=!&|^?]+$/;

export function keyOf(token: Token): string {
  return token.hole === undefined ? token.text : `$${token.hole}`;
}

function likeness(item: Item | undefined, token: Token | undefined, loosely: boolean): number {
  if (!item || !token || !item.capture !== (token.hole === undefined)) return 0;
  const same = item.key.replace("'", '"') === keyOf(token).replace("'", '"');
  if (item.capture) return same ? (loosely ? 4 : 9) : loosely ? 3 : 0;
  if (same) return 3;
  return loosely && [WORD, OPERATOR].some((sort) => sort.test(item.key) && sort.test(token.text))
    ? 1
    : 0;
}

/**
 * For each item of a match, the token of the replacement that corresponds to it, or -1. Loosely, any
 * capture, word or operator may stand for another.
 */
export function pairUp(
  items: readonly Item[],
  tokens: readonly Token[],
  loosely: boolean,
): number[] {
  const worth = (i: number, t: number): number => likeness(items[i], tokens[t], loosely);
  const width = tokens.length + 1;
  const best = new Uint32Array((items.length + 1) * width);
  const at = (i: number, t: number): number => best[i * width + t] ?? 0;
  for (let i = items.length - 1; i >= 0; i--) {
    for (let t = tokens.length - 1; t >= 0; t--) {
      const paired = worth(i, t) + at(i + 1, t + 1);
      best[i * width + t] = Math.max(paired, at(i + 1, t), at(i, t + 1));
    }
  }
  const pairs = items.map(() => -1);
  for (let i = 0, t = 0; i < items.length && t < tokens.length;) {
    const value = worth(i, t);
    // Of two equal openers, the one that the next item follows is the better partner.
    const later =
      at(i, t) === at(i, t + 1) && OPENS.test(items[i]?.key ?? "") && !worth(i + 1, t + 1);
    if (value > 0 && at(i, t) === value + at(i + 1, t + 1) && !later) pairs[i++] = t++;
    else if (at(i, t) === at(i, t + 1)) t++;
    else i++;
  }
  return pairs;
}

/** For each closing bracket, the index of its opener. */
export function openersOf(keys: readonly string[]): Map<number, number> {
  const openers = new Map<number, number>();
  const open: number[] = [];
  for (const [index, key] of keys.entries()) {
    if (OPENS.test(key)) open.push(index);
    else if (CLOSES.test(key)) openers.set(index, open.pop() ?? -1);
  }
  return openers;
}
