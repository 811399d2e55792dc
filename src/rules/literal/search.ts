import { collectMatch } from "../../base/limits/matches.js";
import { groupBy } from "../../base/multimap.js";
import type { Span } from "../../text/edits.js";
import { accentSpellings, composeAccents, splitsAccentedLetter } from "../../text/words/accents.js";
import { isPartEdge, isWordEdge } from "../../text/words/word-edges.js";
import { type CaseForm, fixedForm, listCaseForms } from "./case-forms.js";

export interface LiteralOptions {
  readonly word?: boolean | undefined;
  readonly ignoreCase?: boolean | undefined;
  readonly preserveCase?: boolean | undefined;
}

/** A literal and its replacement, which is undefined for a ban or a `replace` function. */
export type LiteralPair = readonly [from: string, to: string | undefined];

interface LiteralSearch {
  /** Every spelling that is searched for. */
  readonly literals: readonly string[];
  /** Finds all the literals in one pass. Of those that start at one offset, the longest wins. */
  find(text: string): (Span & { readonly to: string | undefined })[];
}

interface LiteralEntry {
  readonly from: string;
  readonly form: CaseForm | undefined;
  /** Where the literal occurs inside its own replacements. Such a match is already replaced. */
  readonly selfMatches: { readonly replacement: string; readonly offset: number }[];
}

export function createLiteralSearch(
  pairs: readonly LiteralPair[],
  options: LiteralOptions,
): LiteralSearch {
  const fold = (text: string): string => (options.ignoreCase ? text.toUpperCase() : text);
  const isEdge = !options.word ? () => true : options.preserveCase ? isPartEdge : isWordEdge;
  const exact = new Map<string, LiteralEntry>();
  const folded = new Map<string, LiteralEntry>();
  for (const [from, to] of pairs) {
    const forms = options.preserveCase
      ? listCaseForms(from, to ?? from)
      : [fixedForm(from, to ?? from)];
    const replacements = new Set(
      to === undefined ? [] : forms.flatMap((form) => form.replacements),
    );
    for (const form of forms) {
      for (const spelling of accentSpellings(form.from)) {
        const selfMatches = findSelfMatches(spelling, [...replacements], fold);
        const entry = { from: spelling, form: to === undefined ? undefined : form, selfMatches };
        // A spelling that the rule states wins over one that is derived from another pair.
        if (spelling === from || !exact.has(spelling)) exact.set(spelling, entry);
        if (!folded.has(fold(spelling))) folded.set(fold(spelling), entry);
      }
    }
  }
  const literals = [...exact.keys()];
  const lengths = [...new Set(literals.map(({ length }) => length))].sort((a, b) => b - a);
  let prefixes: RegExp | undefined;

  const findEntryAt = (text: string, start: number): LiteralEntry | undefined => {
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

  const find: LiteralSearch["find"] = (text) => {
    const matches: ReturnType<typeof find> = [];
    prefixes ??= new RegExp(buildPrefixPattern(literals), options.ignoreCase ? "gi" : "g");
    prefixes.lastIndex = 0;
    for (let prefix = prefixes.exec(text); prefix; prefix = prefixes.exec(text)) {
      const start = prefix.index;
      const entry = findEntryAt(text, start);
      const end = (prefixes.lastIndex = start + (entry?.from.length ?? 1));
      const isReplaced = entry?.selfMatches.some(({ replacement, offset }) => {
        const at = start - offset;
        return at >= 0 && fold(text.slice(at, at + replacement.length)) === fold(replacement);
      });
      if (!entry || isReplaced) continue;
      collectMatch(matches, { start, end, to: entry.form?.replacementAt(text, start, end) });
    }
    return matches;
  };
  return { literals, find };
}

function findSelfMatches(
  from: string,
  replacements: readonly string[],
  fold: (text: string) => string,
): LiteralEntry["selfMatches"] {
  const matches: LiteralEntry["selfMatches"] = [];
  // A replacement of the same length is another spelling of the name, which may need changing too.
  const longer = replacements.filter(
    (to) => composeAccents(to).length > composeAccents(from).length,
  );
  for (const replacement of longer.flatMap(accentSpellings)) {
    for (let offset = 0; offset + from.length <= replacement.length; offset++) {
      const part = replacement.slice(offset, offset + from.length);
      if (fold(part) === fold(from)) matches.push({ replacement, offset });
    }
  }
  return matches;
}

/** A regex for the first 12 characters of any literal. It is a trie, so a large map stays fast. */
function buildPrefixPattern(literals: readonly string[], depth: number = 0): string {
  if (depth === 12 || literals.some(({ length }) => length === depth)) return "";
  const branches = [...groupBy(literals, (literal) => literal.charCodeAt(depth))].map(
    ([unit, group]) =>
      `\\u${unit.toString(16).padStart(4, "0")}${buildPrefixPattern(group, depth + 1)}`,
  );
  return branches.length === 1 ? branches.join("") : `(?:${branches.join("|")})`;
}
