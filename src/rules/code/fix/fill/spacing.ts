import type { Span } from "../../../../text/edits.js";
import type { SourceLayout } from "../model/source-layout.js";
import type { MatchItem } from "../parse/split-match.js";
import type { TemplateToken } from "../parse/tokens.js";

/** What to write before a token, in place of the replacement's own white space. */
type Spacing = readonly (string | Span)[];
type SpacingEntry = [tokenIndex: number, Spacing];

/** The source before the match's item at `index`, if it holds a comment or a line break. */
interface Gap extends Span {
  readonly index: number;
  readonly item: MatchItem;
  readonly comments: readonly Span[];
  readonly hasBreak: boolean;
}

const OPENER_OR_COMMA = /^[([{,]$/;
const OPENER = /^(?:[([{]|\$\{)$/;
const CLOSER = /^[)\]}]$/;
const WORD = /^[\w$]+$/;
const OPERATOR = /^[-+*/%<>=!&|^?]+$/;

// A line break after or before these changes what JS means.
const NO_BREAK_AFTER = /^(?:return|throw|yield|async|break|continue|type|declare|abstract|using)$/;
const NO_BREAK_BEFORE = /^(?:=>|\+\+|--|!|as|satisfies)$/;

/**
 * Carries the comments and line breaks between a match's items over to the replacement. Keys are
 * token indexes, where `tokens.length` means the end. Returns undefined if a comment has no place.
 */
export function carryOverSpacing(
  { text: source, grammar }: SourceLayout,
  items: readonly MatchItem[],
  tokens: readonly TemplateToken[],
): Map<number, Spacing> | undefined {
  const spacing = new Map<number, Spacing>();
  const gaps = items.flatMap((item, index): Gap[] => {
    const start = items[index - 1]?.end ?? item.start;
    const hasBreak = source.slice(start, item.start).includes("\n");
    const comments = item.gapNodes.filter(({ isComment }) => isComment);
    if (!hasBreak && comments.length === 0) return [];
    return [{ start, end: item.start, index, item, comments, hasBreak }];
  });
  if (gaps.length === 0) return spacing;

  // A comment must stay beside the same code. For a line break, similar code is enough.
  const exact = pairItemsWithTokens(items, tokens, "exact");
  const similar = grammar.family === "js" ? pairItemsWithTokens(items, tokens, "similar") : exact;
  const itemOpeners = findOpeners(items);
  const closers = new Map([...findOpeners(tokens)].map(([end, at]) => [at, end]));
  const textAt = (at: number): string => tokens[at]?.text ?? "";
  const spaceAt = (at: number): string => tokens[at]?.spaceBefore ?? "";
  const isFree = (at: number): boolean => at >= 0 && !spacing.has(at) && !tokens[at]?.isAttached;
  const startsLine = (at: number): boolean => spaceAt(at).includes("\n");
  const isSameList = ({ item }: Gap, at: number): boolean =>
    item.parentKind === tokens[at]?.node?.parent?.kind;
  const mayBreakBefore = (at: number): boolean =>
    OPENER_OR_COMMA.test(textAt(at - 1)) ||
    !(NO_BREAK_AFTER.test(textAt(at - 1)) || NO_BREAK_BEFORE.test(textAt(at)));
  /** The token after a gap, if the items on both its sides are still neighbours, or else -1. */
  const findSameGap = ({ index }: Gap, pairs: readonly number[]): number => {
    const [left = -1, right = -1] = [pairs[index - 1], pairs[index]];
    return left !== -1 && right === left + 1 && isFree(right) ? right : -1;
  };
  const copyGap = (at: number, gap: Gap): SpacingEntry => [at, spansOf(gap, isSameList(gap, at))];

  /** Moves a gap's comments along with the capture that follows them, or else the one before. */
  const moveWithCapture = (gap: Gap): SpacingEntry | undefined => {
    const findHole = (item: MatchItem | undefined): number =>
      tokens.findIndex((token) => item?.capture && token.node && token.key === item.key);
    const start = gap.comments[0]?.start ?? gap.start;
    const end = gap.comments.at(-1)?.end ?? gap.end;
    const fromComment = spansOf({ ...gap, start }, false);
    const previous = items[gap.index - 1];

    // A line break is only harmless where the code cannot end. A comment after `a,` is about `a`.
    const hole = findHole(gap.item);
    const isAboutPrevious = previous?.key === "," && !source.slice(gap.start, start).includes("\n");
    const mayPrecede =
      !gap.hasBreak || (OPENER_OR_COMMA.test(textAt(hole - 1)) && !isAboutPrevious);
    if (isFree(hole) && mayPrecede) return [hole, [spaceAt(hole), ...fromComment]];
    const next = findHole(previous) + 1;
    if (next === 0 || !isFree(next)) return undefined;
    if (!gap.hasBreak)
      return [next, [" ", ...spansOf({ ...gap, start, end }, false), spaceAt(next)]];
    if (textAt(next) === "," && isFree(next + 1)) return [next + 1, [" ", ...fromComment]];
    return CLOSER.test(textAt(next)) ? copyGap(next, gap) : undefined;
  };

  /** Keeps a comment between a token that stays and a word or operator that is only renamed. */
  const keepBesideRenamed = (gap: Gap): SpacingEntry | undefined => {
    const changed = [gap.index - 1, gap.index].filter((index) => similar[index] !== exact[index]);
    const isRenamed = changed.length === 1 && changed.every((index) => !items[index]?.capture);
    const at = isRenamed ? findSameGap(gap, similar) : -1;
    return at === -1 || (gap.hasBreak && !mayBreakBefore(at)) ? undefined : copyGap(at, gap);
  };

  for (const gap of gaps) {
    const at = findSameGap(gap, gap.comments.length > 0 ? exact : similar);
    const opener = itemOpeners.get(gap.index) ?? -1;
    if (gap.comments.length > 0) {
      const entry = at !== -1 ? copyGap(at, gap) : (moveWithCapture(gap) ?? keepBesideRenamed(gap));
      if (!entry || isInJsxText(tokens, entry[0])) return undefined;
      spacing.set(...entry);
    } else if (opener !== -1 && gaps.some((other) => other !== gap && other.index === opener + 1)) {
      // A closing bracket stays on its own line only if the break after its opener was kept.
      const newOpener = similar[opener] ?? -1;
      const closer = closers.get(newOpener) ?? -1;
      const opensLine =
        spacing.has(newOpener + 1) || (startsLine(newOpener + 1) && startsLine(closer));
      if (!opensLine || !isFree(closer)) continue;
      const mayRejectComma = /parameters|pattern|block|body/.test(gap.item.parentKind ?? "");
      const takesComma = isSameList(gap, closer) && (at !== -1 || !mayRejectComma);
      const keepsComma = takesComma && !OPENER_OR_COMMA.test(textAt(closer - 1));
      if (startsLine(closer)) {
        const hasComma = gap.item.gapNodes.some(({ kind }) => kind === ",");
        const isAfterComment = tokens[closer - 1]?.literal?.isComment === true;
        if (keepsComma && hasComma && !isAfterComment) spacing.set(closer, [",", spaceAt(closer)]);
        continue;
      }
      // Go ends a statement at a line break that no comma precedes.
      if (!takesComma && grammar.name === "go") continue;
      spacing.set(closer, spansOf(gap, keepsComma));
    } else if (at !== -1 && !startsLine(at) && mayBreakBefore(at)) spacing.set(...copyGap(at, gap));
  }
  return spacing;
}

/** True if a comment before this token would be shown as text. */
function isInJsxText(tokens: readonly TemplateToken[], at: number): boolean {
  if ([tokens[at - 1], tokens[at]].some((token) => token?.place?.context.kind === "JSX child"))
    return true;
  let node = tokens[at]?.node;
  while (node?.parent?.start === node?.start && node?.parent) node = node.parent;
  return node?.parent?.kind === "jsx_element";
}

/** The source of a gap, with or without the trailing comma or semicolon in it. */
function spansOf(gap: Gap, keepsSeparators: boolean): Span[] {
  const spans: Span[] = [];
  let { start } = gap;
  for (const node of keepsSeparators ? [] : gap.item.gapNodes) {
    if (node.isComment || node.start < start || node.start >= gap.end) continue;
    spans.push({ start, end: node.start });
    start = node.end;
  }
  return [...spans, { start, end: gap.end }];
}

/**
 * For each item of a match, the index of the replacement's token that corresponds to it, or -1.
 * This is a weighted longest common subsequence. In "similar" mode, any two captures, words or
 * operators may be paired.
 */
function pairItemsWithTokens(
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
function findOpeners(list: readonly { readonly key: string }[]): Map<number, number> {
  const openers = new Map<number, number>();
  const unclosed: number[] = [];
  for (const [index, { key }] of list.entries()) {
    if (OPENER.test(key)) unclosed.push(index);
    else if (CLOSER.test(key)) openers.set(index, unclosed.pop() ?? -1);
  }
  return openers;
}
