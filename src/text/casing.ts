import { split } from "change-case";

export const CASE_FILTERS = [
  "lower",
  "upper",
  "camel",
  "pascal",
  "snake",
  "kebab",
  "constant",
] as const;

export type Casing =
  (typeof CASE_FILTERS)[number] | "spaced" | "title" | "sentence" | "upper-kebab" | "upper-spaced";

/** Words with only separators between them. Dots, brackets and outer punctuation lie outside. */
const NAME = /[\p{L}\p{M}\p{N}]+(?:[-_ ]+[\p{L}\p{M}\p{N}]+)*/gu;

const lower = (word: string): string => word.toLowerCase();
const upper = (word: string): string => word.toUpperCase();
const capital = (word: string): string => lower(word).replace(/^./u, upper);

export function splitWords(name: string): string[] {
  // change-case takes a combining accent for a separator.
  return /\p{M}/u.test(name)
    ? name.split(/[-_ ]+|(?<=[\p{Ll}\p{N}]\p{M}*)(?=\p{Lu})/u).filter(Boolean)
    : split(name);
}

function join(name: string, casing: Casing): string {
  const words = splitWords(name);
  switch (casing) {
    case "lower":
      return lower(name);
    case "upper":
      return upper(name);
    case "camel":
      return words.map((word, index) => (index ? capital(word) : lower(word))).join("");
    case "pascal":
      return words.map(capital).join("");
    case "snake":
      return lower(words.join("_"));
    case "kebab":
      return lower(words.join("-"));
    case "constant":
      return upper(words.join("_"));
    case "spaced":
      return lower(words.join(" "));
    case "title":
      return words.map(capital).join(" ");
    case "sentence":
      return capital(words.join(" "));
    case "upper-kebab":
      return upper(words.join("-"));
    case "upper-spaced":
      return upper(words.join(" "));
  }
}

/** Gives every name in the text the casing, and keeps the punctuation around the names. */
export function changeCase(text: string, casing: Casing): string {
  return text.replace(NAME, (name) => join(name, casing));
}

/**
 * The same for a file name or a path. What stands in brackets is a route parameter that code
 * refers to, and `.test` or `.d` is a suffix that tools look for, so neither gains or loses its form.
 */
export function changePathCase(path: string, casing: Casing): string {
  if (casing === "lower" || casing === "upper") return join(path, casing);
  const kept =
    casing === "pascal" || casing === "constant" ? /(\[[^\]]*\]|\.[^/]*)/ : /(\[[^\]]*\])/;
  return path
    .split(kept)
    .map((part, index) => (index % 2 ? part : changeCase(part, casing)))
    .join("");
}
