import { collectMatch } from "../../base/limits/matches.js";
import { accentSpellings, composeAccents, splitsAccentedLetter } from "../../text/accents.js";
import type { Span } from "../../text/edits.js";
import { isPartEdge, isWordEdge } from "../../text/word-edges.js";
import { type CaseForm, caseForms } from "./case-forms.js";

export interface LiteralOptions {
  readonly word?: boolean | undefined;
  readonly ignoreCase?: boolean | undefined;
  readonly preserveCase?: boolean | undefined;
}

/** A literal and its replacement, where that is a fixed string. */
export type LiteralPair = readonly [from: string, to: string | undefined];

export interface LiteralMatch extends Span {
  readonly to: string | undefined;
}

export interface LiteralSearch {
  /** Every spelling that is sought. */
  readonly literals: readonly string[];
  /** All literals at once, left to right, the longest first. */
  find(text: string): LiteralMatch[];
}

interface Entry {
  readonly from: string;
  readonly form: CaseForm | undefined;
  /** Each place where the literal lies inside one of its own replacements. */
  readonly nests: readonly { readonly answer: string; readonly offset: number }[];
}

export function literalSearch(
  pairs: readonly LiteralPair[],
  options: LiteralOptions,
): LiteralSearch {
  const fold = (text: string): string => (options.ignoreCase ? text.toUpperCase() : text);
  const isEdge = !options.word ? () => true : options.preserveCase ? isPartEdge : isWordEdge;
  const exact = new Map<string, Entry>();
  const folded = new Map<string, Entry>();
  for (const [from, to] of pairs) {
    const forms = options.preserveCase
      ? caseForms(from, to ?? from)
      : [{ from, answers: [to ?? from], at: () => to ?? from }];
    const answers = to === undefined ? [] : [...new Set(forms.flatMap((form) => form.answers))];
    for (const form of forms) {
      for (const spelling of accentSpellings(form.from)) {
        const nests = nestsOf(spelling, answers, fold);
        const entry = { from: spelling, form: to === undefined ? undefined : form, nests };
        // A spelling that was written out beats one derived from another pair.
        if (spelling === from || !exact.has(spelling)) exact.set(spelling, entry);
        if (!folded.has(fold(spelling))) folded.set(fold(spelling), entry);
      }
    }
  }
  const literals = [...exact.keys()];
  const lengths = [...new Set(literals.map(({ length }) => length))].sort((a, b) => b - a);
  let opening: RegExp | undefined;

  const entryAt = (text: string, start: number): Entry | undefined => {
    if (!isEdge(text, start)) return undefined;
    for (const length of lengths) {
      const slice = text.slice(start, start + length);
      const entry = exact.get(slice) ?? folded.get(fold(slice));
      if (entry?.from.length !== length) continue;
      const end = start + length;
      if (isEdge(text, end) && !splitsAccentedLetter(text, end)) return entry;
    }
    return undefined;
  };

  return {
    literals,
    find: (text) => {
      const matches: LiteralMatch[] = [];
      opening ??= new RegExp(openingsOf(literals), options.ignoreCase ? "gi" : "g");
      opening.lastIndex = 0;
      for (let hit = opening.exec(text); hit; hit = opening.exec(text)) {
        const start = hit.index;
        const entry = entryAt(text, start);
        const end = (opening.lastIndex = start + (entry?.from.length ?? 1));
        const done = entry?.nests.some(
          ({ answer, offset }) =>
            offset <= start &&
            fold(text.slice(start - offset, start - offset + answer.length)) === fold(answer),
        );
        if (entry && !done)
          collectMatch(matches, { start, end, to: entry.form?.at(text, start, end) });
      }
      return matches;
    },
  };
}

function nestsOf(
  from: string,
  answers: readonly string[],
  fold: (text: string) => string,
): Entry["nests"] {
  const nests: { answer: string; offset: number }[] = [];
  // An answer of the same length is another spelling of the name, and may be due for a change too.
  const longer = answers.filter((one) => composeAccents(one).length > composeAccents(from).length);
  for (const answer of longer.flatMap(accentSpellings)) {
    for (let offset = 0; offset + from.length <= answer.length; offset++) {
      const part = answer.slice(offset, offset + from.length);
      if (fold(part) === fold(from)) nests.push({ answer, offset });
    }
  }
  return nests;
}

/** A regex for the first characters of any literal, as a tree, so that a large map stays fast. */
function openingsOf(literals: readonly string[], depth: number = 0): string {
  if (depth === 12 || literals.some(({ length }) => length === depth)) return "";
  const branches = new Map<number, string[]>();
  for (const literal of literals) {
    const unit = literal.charCodeAt(depth);
    const branch = branches.get(unit) ?? [];
    branch.push(literal);
    branches.set(unit, branch);
  }
  const parts = [...branches].map(
    ([unit, rest]) => `\\u${unit.toString(16).padStart(4, "0")}${openingsOf(rest, depth + 1)}`,
  );
  return parts.length === 1 ? parts.join("") : `(?:${parts.join("|")})`;
}
