import { split } from "change-case";

/** Words with only separators between them. Dots, brackets and outer punctuation lie outside. */
const NAME = /[\p{L}\p{M}\p{N}]+(?:[-_ ]+[\p{L}\p{M}\p{N}]+)*/gu;

const lower = (word: string): string => word.toLowerCase();
const upper = (word: string): string => word.toUpperCase();
const capitalize = (word: string): string => lower(word).replace(/^./u, upper);

export function splitWords(name: string): string[] {
  // change-case takes a combining accent for a separator.
  return /\p{M}/u.test(name)
    ? name.split(/[-_ ]+|(?<=[\p{Ll}\p{N}]\p{M}*)(?=\p{Lu})/u).filter(Boolean)
    : split(name);
}

const joinWords = (name: string, separator: string): string => splitWords(name).join(separator);

/** The casings that a template or a replacement can name, as in `{stem|kebab}`. */
const FILTER_CASINGS = {
  lower,
  upper,
  camel: (name: string) =>
    splitWords(name)
      .map((word, index) => (index ? capitalize(word) : lower(word)))
      .join(""),
  pascal: (name: string) => splitWords(name).map(capitalize).join(""),
  snake: (name: string) => lower(joinWords(name, "_")),
  kebab: (name: string) => lower(joinWords(name, "-")),
  constant: (name: string) => upper(joinWords(name, "_")),
};

const CASINGS = {
  ...FILTER_CASINGS,
  spaced: (name: string) => lower(joinWords(name, " ")),
  title: (name: string) => splitWords(name).map(capitalize).join(" "),
  sentence: (name: string) => capitalize(joinWords(name, " ")),
  "upper-kebab": (name: string) => upper(joinWords(name, "-")),
  "upper-spaced": (name: string) => upper(joinWords(name, " ")),
};

export type Casing = keyof typeof CASINGS;
export const CASE_FILTERS = Object.keys(FILTER_CASINGS) as Casing[];

export function changeCase(text: string, casing: Casing): string {
  return text.replace(NAME, CASINGS[casing]);
}

/**
 * Changes the case of a path. A route parameter in brackets is kept, as code refers to it. Pascal and
 * constant case also keep a suffix such as `.test` or `.d`, which tools look for.
 */
export function changePathCase(path: string, casing: Casing): string {
  if (casing === "lower" || casing === "upper") return CASINGS[casing](path);
  const keptParts =
    casing === "pascal" || casing === "constant" ? /(\[[^\]]*\]|\.[^/]*)/ : /(\[[^\]]*\])/;
  return path
    .split(keptParts)
    .map((part, index) => (index % 2 ? part : changeCase(part, casing)))
    .join("");
}
