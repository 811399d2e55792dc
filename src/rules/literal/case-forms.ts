import { type Casing, changeCase, splitWords } from "../../text/casing.js";

/** One spelling of a name, and the answer to it at a place in a text. */
export interface CaseForm {
  readonly from: string;
  /** Every answer that `at` can give. */
  readonly answers: readonly string[];
  at(text: string, start: number, end: number): string;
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

/** The spellings of `from`, each with `to` in the same form. */
export function caseForms(from: string, to: string): CaseForm[] {
  const spellings = new Map<string, Casing[]>();
  for (const casing of CASINGS) {
    for (const spelling of new Set([changeCase(from, casing), spell(from, casing)])) {
      spellings.set(spelling, [...(spellings.get(spelling) ?? []), casing]);
    }
  }
  const forms = [...spellings].map(([spelling, casings]) => formOf(spelling, casings, to));
  return spellings.has(from) ? forms : [{ from, answers: [to], at: () => to }, ...forms];
}

/** A name in mixed case keeps its acronyms in camel and Pascal form: `userID`, `UserID`. */
function spell(name: string, casing: Casing): string {
  const mixed = /^[\p{L}\p{N}]+$/u.test(name) && /\p{Ll}/u.test(name);
  if (mixed && casing === "pascal") return name.replace(/^./u, (first) => first.toUpperCase());
  if (!mixed || casing !== "camel") return changeCase(name, casing);
  const [first = "", ...others] = splitWords(name);
  return first.toLowerCase() + others.join("");
}

/** One word is the same in several forms. Then the separator beside the match tells which. */
function formOf(from: string, casings: readonly Casing[], to: string): CaseForm {
  const answer = (...choices: Casing[]): string | undefined => {
    const casing = choices.find((choice) => casings.includes(choice));
    return casing && spell(to, casing);
  };
  const asGiven = casings.some((casing) => spell(to, casing) === to) ? to : undefined;
  const joined = answer(...CASINGS) ?? to;
  const alone = asGiven ?? joined;
  const snake = answer("snake", "constant") ?? joined;
  const kebab = answer("kebab", "upper-kebab") ?? joined;
  return {
    from,
    answers: [...new Set([alone, joined, snake, kebab])],
    at: (text, start, end) => {
      const before = text.slice(Math.max(0, start - 3), start);
      const after = text.slice(end, end + 3);
      if (/^\p{Lu}/u.test(after) || /\p{Ll}$/u.test(before)) return joined;
      if (/^__?[\p{L}\p{N}]/u.test(after) || /[\p{L}\p{N}]__?$/u.test(before)) return snake;
      return /^--?\p{L}/u.test(after) || /\p{L}--?$/u.test(before) ? kebab : alone;
    },
  };
}
