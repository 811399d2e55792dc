import type { Span } from "../../../text/edits.js";
import type { Item } from "./anatomy.js";
import type { Page } from "./page.js";
import { keyOf, openersOf, pairUp } from "./pairing.js";
import type { Token } from "./template.js";

/**
 * What goes before a token of the replacement: the source's own gap, where that holds a comment or
 * a line break worth keeping, or else the replacement's space.
 */
type Spacing = readonly (string | Span)[];

const OPENS_OR_PARTS = /^[([{,]$/;

// A line break after or before these changes what JS means.
const ENDS_AT_BREAK = /^(?:return|throw|yield|async|break|continue|type|declare|abstract|using)$/;
const STARTS_AT_BREAK = /^(?:=>|\+\+|--|!|as|satisfies)$/;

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
  { text: source, grammar }: Page,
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

  // A comment stays with its own code; a line break only needs code of the same sort.
  const exact = pairUp(items, tokens, false);
  const similar = grammar.family === "js" ? pairUp(items, tokens, true) : exact;
  const itemOpeners = openersOf(items.map(({ key }) => key));
  const closers = new Map([...openersOf(tokens.map(keyOf))].map(([close, open]) => [open, close]));
  const isFree = (at: number): boolean => at >= 0 && !spacing.has(at) && !tokens[at]?.attached;
  const breaksAlready = (at: number): boolean => tokens[at]?.space.includes("\n") ?? false;

  const mayBreakAt = (at: number): boolean => {
    const [left = "", right = ""] = [tokens[at - 1]?.text, tokens[at]?.text];
    return OPENS_OR_PARTS.test(left) || !(ENDS_AT_BREAK.test(left) || STARTS_AT_BREAK.test(right));
  };
  /** A comment between a token that stays and a word that only gets a new name stays too. */
  const besideRenamed = (gap: Gap): readonly [number, Spacing] | undefined => {
    const sides = [gap.index - 1, gap.index];
    const [left = -1, right = -1] = sides.map((index) => similar[index]);
    const changed = sides.filter((index) => similar[index] !== exact[index]);
    const renamed = changed.length === 1 && changed.every((index) => !items[index]?.capture);
    if (!renamed || left === -1 || right !== left + 1 || !isFree(right)) return undefined;
    if (gap.broken && !mayBreakAt(right)) return undefined;
    return [right, kept(gap, gap.item.parentKind === tokens[right]?.node?.parent?.kind)];
  };

  for (const gap of gaps) {
    const pairs = gap.comments.length > 0 ? exact : similar;
    const [left = -1, right = -1] = [pairs[gap.index - 1], pairs[gap.index]];
    const sameNeighbours = left !== -1 && right === left + 1 && isFree(right);
    const sameList = gap.item.parentKind === tokens[right]?.node?.parent?.kind;
    if (gap.comments.length > 0) {
      const moved = sameNeighbours
        ? ([right, kept(gap, sameList)] as const)
        : (besideCapture(source, gap, items, tokens, isFree) ?? besideRenamed(gap));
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
      const list = tokens[closer]?.node?.parent?.kind;
      const takesComma =
        list === gap.item.parentKind &&
        (sameNeighbours || !/parameters|pattern|block|body/.test(list ?? ""));
      // Go ends a statement at a line break that no comma precedes.
      if (takesComma || grammar.name !== "go")
        spacing.set(
          closer,
          kept(gap, takesComma && !OPENS_OR_PARTS.test(tokens[closer - 1]?.text ?? "")),
        );
    } else if (sameNeighbours && !breaksAlready(right) && mayBreakAt(right)) {
      spacing.set(right, kept(gap, sameList));
    }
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
    !gap.broken || (OPENS_OR_PARTS.test(tokens[before - 1]?.text ?? "") && !aboutPrevious);
  if (isFree(before) && mayLead) {
    return [before, [tokens[before]?.space ?? "", ...kept({ ...gap, start }, false)]];
  }
  const after = holeOf(previous) + 1;
  if (after === 0 || !isFree(after)) return undefined;
  const next = tokens[after];
  if (!gap.broken) return [after, [" ", ...kept({ ...gap, start, end }, false), next?.space ?? ""]];
  if (next?.text === "," && isFree(after + 1))
    return [after + 1, [" ", ...kept({ ...gap, start }, false)]];
  if (!/^[)\]}]$/.test(next?.text ?? "")) return undefined;
  return [after, kept(gap, gap.item.parentKind === next?.node?.parent?.kind)];
}
