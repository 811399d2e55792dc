// Finds what looks like a path in any text.
import { byStart, type Span } from "../../text/edits.js";
import { countAtMost } from "../../text/lines.js";

const PATH_CHARACTER = /[\w@$~+[\]./\p{L}\p{M}\p{N}-]/u;
const MAX_PATH_LENGTH = 1024;

/** Creates a test of whether a span overlaps any of these. It uses a binary search. */
export function createOverlapTest(spans: readonly Span[]): (span: Span) => boolean {
  let end = 0;
  const furthestEnds = spans
    .toSorted(byStart)
    .map((span) => ({ start: span.start, end: (end = Math.max(end, span.end)) }));
  return (span) =>
    (furthestEnds[countAtMost(furthestEnds, span.end - 1, ({ start }) => start) - 1]?.end ?? 0) >
    span.start;
}

/** Yields each match of the pattern, extended over the path characters on both sides of it. */
export function* findWordsAround(text: string, pattern: RegExp): Generator<Span> {
  const search = new RegExp(pattern);
  let end = 0;
  for (let match = search.exec(text); match; match = search.exec(text)) {
    let start = match.index;
    while (start > end && PATH_CHARACTER.test(text.charAt(start - 1))) start--;
    end = search.lastIndex;
    while (PATH_CHARACTER.test(text.charAt(end))) end++;
    search.lastIndex = end;
    if (end - start <= MAX_PATH_LENGTH) yield { start, end };
  }
}

const JOINED_TO_NAME =
  /\b(?:join|resolve)\(\s*[\w.$]{1,80}(?:\(\))?\s*,\s*((?:["'][\w.@/-]+["']\s*,?\s*)+)/dg;

/** For `join(root, "a", "b")`, yields `a/b`, with the span of the strings. A lone folder ends in `/`. */
export function* findJoinedWords(text: string): Generator<Span & { readonly word: string }> {
  for (const { 1: strings = "", indices } of text.matchAll(JOINED_TO_NAME)) {
    const names = strings.match(/[\w.@/-]+/g) ?? [];
    const [start = 0, end = 0] = indices?.[1] ?? [];
    if (names.length > 1 || !/[./]/.test(strings))
      yield { start, end, word: names.join("/") + (names.length > 1 ? "" : "/") };
  }
}
