/** Literals that a file must hold for a rule to match: one of each group. No groups, no filter. */
export interface RequiredLiterals {
  readonly groups: readonly (readonly string[])[];
  readonly ignoreCase?: boolean;
}

/** Gives the indexes of the needs that these bytes may meet. It errs only towards yes. */
export type LiteralScan = (bytes: Buffer) => number[];

/** The combined pass looks at this many bytes at a time. */
const GRAM = 4;
/** Up to this many literals, one native search each beats the combined pass. */
const FEW = 2;
const FOLD = 0x20202020;

/**
 * Searches raw bytes for the literals of many rules at once. Only a literal's longest stretch of
 * ASCII within one line is sought, as that is the same bytes in UTF-8, in every legacy encoding and
 * with either line ending.
 */
export function literalScan(needs: readonly RequiredLiterals[]): LiteralScan {
  const plans = needs.map(({ groups, ignoreCase = false }) => {
    const usable = groups
      .map((group) => [...new Set(group.map(longestPlainRun))])
      .filter((group) => shortest(group) >= (ignoreCase ? GRAM : 1))
      .sort((a, b) => shortest(b) - shortest(a));
    return {
      first: usable[0] ?? [],
      others: ignoreCase ? [] : usable.slice(1),
      exact: !ignoreCase,
    };
  });
  // The shortest literal in the combined pass sets its stride, so the few shortest are left out of it.
  const lengths = plans
    .flatMap(({ first }) => first.map(({ length }) => length))
    .filter((length) => length >= GRAM);
  const least = lengths.sort((a, b) => a - b)[FEW] ?? Infinity;
  const sought: Sought[] = [];
  const direct: { index: number; literals: Buffer[] }[] = [];
  const always: number[] = [];
  for (const [index, { first, exact }] of plans.entries()) {
    const literals: Buffer[] = [];
    for (const bytes of first.map((text) => Buffer.from(text))) {
      if (bytes.length >= (exact ? least : GRAM)) sought.push({ index, exact, bytes });
      else literals.push(bytes);
    }
    if (literals.length > 0) direct.push({ index, literals });
    if (first.length === 0) always.push(index);
  }
  const others = plans.map((plan) =>
    plan.others.map((group) => group.map((text) => Buffer.from(text))),
  );
  const pass = combinedPass(sought);
  return (bytes) => {
    const holds = (literals: readonly Buffer[]): boolean =>
      literals.some((one) => bytes.includes(one));
    const found = pass(bytes);
    for (const { index, literals } of direct)
      if (!found.includes(index) && holds(literals)) found.push(index);
    return found.filter((index) => others[index]?.every(holds)).concat(always);
  };
}

function longestPlainRun(literal: string): string {
  // A letter before a combining accent is not ASCII in a file that has the two composed.
  return literal
    .split(/[\t -~](?=[\u0300-\u036f])|[^\t -~]+/)
    .reduce((a, b) => (b.length > a.length ? b : a));
}

function shortest(group: readonly string[]): number {
  return group.reduce((least, text) => Math.min(least, text.length), group.length ? Infinity : 0);
}

interface Sought {
  readonly index: number;
  readonly exact: boolean;
  readonly bytes: Buffer;
}

/**
 * Samples four bytes at every `stride`-th offset. A literal long enough to span a sample wherever it
 * lies is filed under each of its first `stride` four-byte windows, so most samples end at one
 * table look-up, however many literals there are.
 */
function combinedPass(sought: readonly Sought[]): (bytes: Buffer) => number[] {
  if (sought.length === 0) return () => [];
  const stride = sought.reduce((most, { bytes }) => Math.min(most, bytes.length - GRAM + 1), 16);
  const slotOf = (word: number): number => Math.imul(word | FOLD, 0x9e3779b1) >>> 16;
  const used = new Uint8Array(1 << 16);
  const slots = new Map<number, (Sought & { offset: number })[]>();
  for (const one of sought) {
    for (let offset = 0; offset < stride; offset++) {
      const slot = slotOf(one.bytes.readInt32LE(offset));
      used[slot] = 1;
      const filed = slots.get(slot) ?? [];
      filed.push({ ...one, offset });
      slots.set(slot, filed);
    }
  }
  return (bytes) => {
    const found = new Set<number>();
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0, last = bytes.length - GRAM; at <= last; at += stride) {
      const slot = slotOf(view.getInt32(at, true));
      if (used[slot] === 0) continue;
      for (const one of slots.get(slot) ?? []) {
        if (standsAt(bytes, at - one.offset, one)) found.add(one.index);
      }
    }
    return [...found];
  };
}

function standsAt(bytes: Buffer, start: number, { bytes: literal, exact }: Sought): boolean {
  if (start < 0 || start + literal.length > bytes.length) return false;
  const fold = exact ? 0 : 0x20;
  for (let at = 0; at < literal.length; at++) {
    if (((bytes[start + at] ?? 0) | fold) !== ((literal[at] ?? 0) | fold)) return false;
  }
  return true;
}
