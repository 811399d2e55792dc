import { addToGroup } from "../../base/multimap.js";
import { type Casing, changeCase, splitWords } from "../../text/words/casing.js";

/** One spelling of a name, with its replacement, which may depend on the text around a match. */
export interface CaseForm {
  readonly from: string;
  /** Every text that `replacementAt` can return. */
  readonly replacements: readonly string[];
  replacementAt(text: string, start: number, end: number): string;
}

const CASINGS: readonly Casing[] = [
  "camel",
  "pascal",
  "snake",
  "constant",
  "kebab",
  "spaced",
  "title",
  "sentence",
  "upper-kebab",
  "upper-spaced",
];

export function fixedForm(from: string, to: string): CaseForm {
  return { from, replacements: [to], replacementAt: () => to };
}

export function listCaseForms(from: string, to: string): CaseForm[] {
  const spellings = new Map<string, Casing[]>();
  for (const casing of CASINGS) {
    for (const spelling of new Set([changeCase(from, casing), toCasing(from, casing)]))
      addToGroup(spellings, spelling, casing);
  }
  const forms = [...spellings].map(([spelling, casings]) => createForm(spelling, casings, to));
  return spellings.has(from) ? forms : [fixedForm(from, to), ...forms];
}

/** Like `changeCase`, but camel and Pascal case keep a name's acronyms: `userID`, `UserID`. */
function toCasing(name: string, casing: Casing): string {
  const isMixedCase = /^[\p{L}\p{N}]+$/u.test(name) && /\p{Ll}/u.test(name);
  if (isMixedCase && casing === "pascal")
    return name.replace(/^./u, (first) => first.toUpperCase());
  if (!isMixedCase || casing !== "camel") return changeCase(name, casing);
  const [first = "", ...others] = splitWords(name);
  return first.toLowerCase() + others.join("");
}

/** A single word looks the same in several casings, so the text beside a match decides which. */
function createForm(from: string, casings: readonly Casing[], to: string): CaseForm {
  const toFirstOf = (...choices: Casing[]): string | undefined => {
    const casing = choices.find((choice) => casings.includes(choice));
    return casing && toCasing(to, casing);
  };
  const asWritten = casings.some((casing) => toCasing(to, casing) === to) ? to : undefined;
  const joined = toFirstOf(...CASINGS) ?? to;
  const alone = asWritten ?? joined;
  const snake = toFirstOf("snake", "constant") ?? joined;
  const kebab = toFirstOf("kebab", "upper-kebab") ?? joined;
  return {
    from,
    replacements: [...new Set([alone, joined, snake, kebab])],
    replacementAt: (text, start, end) => {
      const before = text.slice(Math.max(0, start - 3), start);
      const after = text.slice(end, end + 3);
      if (/^\p{Lu}/u.test(after) || /\p{Ll}$/u.test(before)) return joined;
      if (/^__?[\p{L}\p{N}]/u.test(after) || /[\p{L}\p{N}]__?$/u.test(before)) return snake;
      return /^--?\p{L}/u.test(after) || /\p{L}--?$/u.test(before) ? kebab : alone;
    },
  };
}
