import { shortcutsEnabled } from "../../base/debug.js";
import { addToGroup } from "../../base/multimap.js";

/** A rule can match only a file that has a literal of each group. With no groups, any file passes. */
export interface RequiredLiterals {
  readonly groups: readonly (readonly string[])[];
  readonly ignoreCase?: boolean;
}

/** Returns the indexes of the requirements that the bytes may meet. It may list too many, never too few. */
export type LiteralScan = (bytes: Buffer) => number[];

interface SearchTerm {
  /** The index of the requirement that this literal belongs to. */
  readonly index: number;
  readonly ignoreCase: boolean;
  readonly bytes: Buffer;
}

/** The combined search looks at this many bytes at a time. */
const WINDOW = 4;
/** For up to this many literals, a native search for each is faster than the combined search. */
const MAX_NATIVE_SEARCHES = 2;
const LOWER_CASE_BITS = 0x20202020;

/**
 * Searches raw bytes for the literals of many rules at once. It looks only for each literal's longest
 * run of ASCII within one line, as that is the same bytes in UTF-8, in every legacy encoding and with
 * either line ending.
 */
export function createLiteralScan(
  requirements: readonly RequiredLiterals[],
  enabled = shortcutsEnabled(),
): LiteralScan {
  if (!enabled) return () => [...requirements.keys()];
  const terms: SearchTerm[] = [];
  const unfiltered: number[] = [];
  // The group with the longest literals is searched for first, and the others only if it is found.
  const otherGroups = requirements.map(({ groups, ignoreCase = false }, index) => {
    const [first, ...others] = groups
      .map((group) => [...new Set(group.map(longestAsciiRun))].map((text) => Buffer.from(text)))
      .filter((group) => shortestLength(group) >= (ignoreCase ? WINDOW : 1))
      .sort((a, b) => shortestLength(b) - shortestLength(a));
    if (!first) unfiltered.push(index);
    for (const bytes of first ?? []) terms.push({ index, ignoreCase, bytes });
    return ignoreCase ? [] : others;
  });
  // The shortest literal in the combined search sets its stride, so the few shortest are left out of it.
  const lengths = terms.map(({ bytes }) => bytes.length).filter((length) => length >= WINDOW);
  const minLength = lengths.sort((a, b) => a - b)[MAX_NATIVE_SEARCHES] ?? Infinity;
  const isCombined = (term: SearchTerm): boolean =>
    term.ignoreCase || term.bytes.length >= minLength;
  const searchCombined = createCombinedSearch(terms.filter(isCombined));
  const nativeTerms = terms.filter((term) => !isCombined(term));
  return (bytes) => {
    const hasAny = (group: Buffer[]): boolean => group.some((literal) => bytes.includes(literal));
    const hits = searchCombined(bytes);
    for (const { index, bytes: literal } of nativeTerms)
      if (!hits.includes(index) && bytes.includes(literal)) hits.push(index);
    return hits.filter((index) => otherGroups[index]?.every(hasAny)).concat(unfiltered);
  };
}

function longestAsciiRun(literal: string): string {
  // A letter before a combining accent is not ASCII in a file that has the two composed.
  return literal
    .split(/[\t -~](?=[\u0300-\u036f])|[^\t -~]+/)
    .reduce((a, b) => (b.length > a.length ? b : a));
}

function shortestLength(group: readonly Buffer[]): number {
  return group.reduce((min, { length }) => Math.min(min, length), group.length ? Infinity : 0);
}

/**
 * Samples four bytes at every `stride`-th offset. Each literal is long enough to cover a sample wherever
 * it lies, and is stored in a hash table under each of its first `stride` four-byte windows. So most
 * samples cost one table look-up, however many literals there are.
 */
function createCombinedSearch(terms: readonly SearchTerm[]): LiteralScan {
  if (terms.length === 0) return () => [];
  const stride = terms.reduce((min, { bytes }) => Math.min(min, bytes.length - WINDOW + 1), 16);
  const slotOf = (word: number): number => Math.imul(word | LOWER_CASE_BITS, 0x9e3779b1) >>> 16;
  const isUsed = new Uint8Array(1 << 16);
  const slots = new Map<number, (SearchTerm & { offset: number })[]>();
  for (const term of terms) {
    for (let offset = 0; offset < stride; offset++) {
      const slot = slotOf(term.bytes.readInt32LE(offset));
      isUsed[slot] = 1;
      addToGroup(slots, slot, { ...term, offset });
    }
  }
  return (bytes) => {
    const hits = new Set<number>();
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0, last = bytes.length - WINDOW; at <= last; at += stride) {
      const slot = slotOf(view.getInt32(at, true));
      if (isUsed[slot] === 0) continue;
      for (const term of slots.get(slot) ?? []) {
        if (occursAt(bytes, at - term.offset, term)) hits.add(term.index);
      }
    }
    return [...hits];
  };
}

function occursAt(bytes: Buffer, start: number, term: SearchTerm): boolean {
  const literal = term.bytes;
  const caseBit = term.ignoreCase ? 0x20 : 0;
  if (start < 0 || start + literal.length > bytes.length) return false;
  for (let at = 0; at < literal.length; at++) {
    if (((bytes[start + at] ?? 0) | caseBit) !== ((literal[at] ?? 0) | caseBit)) return false;
  }
  return true;
}
