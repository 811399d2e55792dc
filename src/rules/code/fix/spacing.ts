import type { Span } from "../../../text/edits.js";
import type { Item } from "./anatomy.js";
import type { Token } from "./template.js";

/**
 * What goes before a token of the replacement: the source's own gap, where that holds a comment or
 * a line break worth keeping, or else the replacement's space.
 */
export type Spacing = readonly (string | Span)[];

const OPENS = /^[([{]$/;
const CLOSES = /^[)\]}]$/;

function keyOf(token: Token): string {
  return token.hole === undefined ? token.text : `$${token.hole}`;
}

/** For each item of the match, the token of the replacement that corresponds to it, or -1. */
function pairUp(items: readonly Item[], tokens: readonly Token[]): number[] {
  const worth = (item?: Item, token?: Token): number => {
    if (!item || !token || !item.capture !== (token.hole === undefined)) return 0;
    if (item.key.replace("'", '"') !== keyOf(token).replace("'", '"')) return 0;
    return item.capture ? 3 : 1;
  };
  const width = tokens.length + 1;
  const best = new Uint32Array((items.length + 1) * width);
  const at = (i: number, t: number): number => best[i * width + t] ?? 0;
  for (let i = items.length - 1; i >= 0; i--) {
    for (let t = tokens.length - 1; t >= 0; t--) {
      const paired = worth(items[i], tokens[t]) + at(i + 1, t + 1);
      best[i * width + t] = Math.max(paired, at(i + 1, t), at(i, t + 1));
    }
  }
  const pairs = items.map(() => -1);
  for (let i = 0, t = 0; i < items.length && t < tokens.length;) {
    const value = worth(items[i], tokens[t]);
    // Of two equal openers, the one that the next item follows is the better partner.
    const later =
      at(i, t) === at(i, t + 1) &&
      OPENS.test(items[i]?.key ?? "") &&
      !worth(items[i + 1], tokens[t + 1]);
    if (value > 0 && at(i, t) === value + at(i + 1, t + 1) && !later) pairs[i++] = t++;
    else if (at(i, t) === at(i, t + 1)) t++;
    else i++;
  }
  return pairs;
}

/** For each closing bracket, the index of its opener. */
function openersOf(keys: readonly string[]): Map<number, number> {
  const openers = new Map<number, number>();
  const open: number[] = [];
  for (const [index, key] of keys.entries()) {
    if (OPENS.test(key) || key === "${") open.push(index);
    else if (CLOSES.test(key)) openers.set(index, open.pop() ?? -1);
  }
  return openers;
}

/** The gap before an item, where it holds a comment or a line break. */
interface Gap extends Span {
  readonly index: number;
  readonly item: Item;
  readonly comments: readonly Span[];
  readonly broken: boolean;
}

/**
 * Carries the comments and line breaks between the parts of a match over to its replacement, by
 * token index; one past the last token is the end. Gives nothing when a comment has no place.
 */
export function carrySpacing(
  source: string,
  items: readonly Item[],
  tokens: readonly Token[],
): Map<number, Spacing> | undefined {
  const spacing = new Map<number, Spacing>();
  const gaps = items.flatMap((item, index): Gap[] => {
    const start = items[index - 1]?.end ?? item.start;
    const broken = source.slice(start, item.start).includes("\n");
    const comments = item.between.filter(({ isComment }) => isComment);
    return broken || comments.length > 0
      ? [{ start, end: item.start, index, item, comments, broken }]
      : [];
  });
  if (gaps.length === 0) return spacing;

  const pairs = pairUp(items, tokens);
  const itemOpeners = openersOf(items.map(({ key }) => key));
  const closers = new Map([...openersOf(tokens.map(keyOf))].map(([close, open]) => [open, close]));
  const isFree = (at: number): boolean => at >= 0 && !spacing.has(at) && !tokens[at]?.attached;
  const breaksAlready = (at: number): boolean => tokens[at]?.space.includes("\n") ?? false;

  for (const gap of gaps) {
    const [left = -1, right = -1] = [pairs[gap.index - 1], pairs[gap.index]];
    const sameNeighbours = left !== -1 && right === left + 1 && isFree(right);
    const sameList = gap.item.parentKind === tokens[right]?.node?.parent?.kind;
    if (gap.comments.length > 0) {
      const moved = sameNeighbours
        ? ([right, kept(gap, sameList)] as const)
        : besideCapture(source, gap, items, tokens, isFree);
      if (!moved) return undefined;
      spacing.set(...moved);
      continue;
    }
    const opener = itemOpeners.get(gap.index) ?? -1;
    if (gaps.some(({ index }) => opener !== -1 && index === opener + 1 && index !== gap.index)) {
      // A closing bracket keeps its own line only if the line after its opener was kept.
      const partner = pairs[opener] ?? -1;
      const closer = closers.get(partner) ?? -1;
      if (!spacing.has(partner + 1) || !isFree(closer) || breaksAlready(closer)) continue;
      spacing.set(closer, kept(gap, sameNeighbours && sameList));
    } else if (sameNeighbours && !breaksAlready(right)) spacing.set(right, kept(gap, sameList));
  }
  return spacing;
}

/** A gap, less its trailing comma or semicolon unless the same kind of list is there to take it. */
function kept(gap: Span & Pick<Gap, "item">, sameList: boolean): Span[] {
  const spans: Span[] = [];
  let { start } = gap;
  for (const node of sameList ? [] : gap.item.between) {
    if (node.isComment || node.start < start || node.start >= gap.end) continue;
    spans.push({ start, end: node.start });
    start = node.end;
  }
  return [...spans, { start, end: gap.end }];
}

/** Moves a gap's comments along with the capture that they stand beside. */
function besideCapture(
  source: string,
  gap: Gap,
  items: readonly Item[],
  tokens: readonly Token[],
  isFree: (at: number) => boolean,
): readonly [number, Spacing] | undefined {
  const holeOf = (item: Item | undefined): number =>
    tokens.findIndex((token) => item?.capture && token.node && keyOf(token) === item.key);
  const start = gap.comments[0]?.start ?? gap.start;
  const end = gap.comments.at(-1)?.end ?? gap.end;
  const previous = items[gap.index - 1];

  // A line break is harmless only where the code cannot end. After `a,` a comment is about `a`.
  const before = holeOf(gap.item);
  const aboutPrevious = previous?.key === "," && !source.slice(gap.start, start).includes("\n");
  const mayLead =
    !gap.broken || (/^[([{,]$/.test(tokens[before - 1]?.text ?? "") && !aboutPrevious);
  if (isFree(before) && mayLead) {
    return [before, [tokens[before]?.space ?? "", ...kept({ ...gap, start }, false)]];
  }
  const after = holeOf(previous) + 1;
  if (after === 0 || !isFree(after)) return undefined;
  const next = tokens[after];
  if (!gap.broken) return [after, [" ", ...kept({ ...gap, start, end }, false), next?.space ?? ""]];
  return /^[)\]},]$/.test(next?.text ?? "")
    ? [after, [" ", ...kept({ ...gap, start }, false)]]
    : undefined;
}
