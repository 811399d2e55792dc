import { RepomendError } from "../../base/errors.js";

/** Advice for each escape that JavaScript lacks and that has no single safe translation. */
const ESCAPE_ADVICE: Readonly<Record<string, string>> = {
  A: "For the start of the file, put \\A first in the pattern, outside brackets.",
  z: "For the end of the file, put \\z last in the pattern, outside brackets.",
  Z: "Write \\z for the very end of the file, or (?=\\n?\\z) to allow a last line break.",
  h: "Write [ \\t] for a blank, or [0-9a-fA-F] for Ruby's hex digit.",
  H: "Write [^ \\t] for anything but a blank.",
  R: "Write \\n, which also matches CRLF.",
  N: "Write [^\\n] for anything but a line break, or \\u{…} for a character by its number.",
  V: "Write [^\\n] for anything but a line break.",
  K: "Put what comes before it in a lookbehind: (?<=before)after.",
  G: "To tie a match to what comes before it, use a lookbehind: (?<=before)after.",
  X: "Write \\P{M}\\p{M}* for a character with its accents.",
  a: "Write \\x07 for the bell, or [A-Za-z] for Vim's letter.",
  e: "Write \\x1b for the escape character.",
  l: "Write [a-z] or \\p{Ll} for a lower-case letter.",
  u: "Write \\u00e9 or \\u{e9} for a character by its number, or [A-Z] for Vim's capital.",
  U: "Write \\u{1F600} for a character by its number.",
  x: "Write \\x09, with two digits, or \\u{9}.",
  o: "Write \\u{…}, in hexadecimal, for a character by its number.",
  g: "Write \\1 or \\k<name> to match a group's text again.",
  k: "Write \\k<name> to match the text of a group (?<name>…) again.",
  p: "Write a property in braces: \\p{L}.",
  P: "Write a property in braces: \\P{L}.",
  y: "Write \\b for the edge of a word.",
  m: "Write \\b for the edge of a word.",
  M: "Write \\b for the edge of a word.",
};

/** Most are not translated: tools disagree on whether they match other scripts or line breaks. */
const POSIX_ADVICE: Readonly<Record<string, string>> = {
  alpha: "[A-Za-z], or \\p{L} for any script",
  alnum: "[A-Za-z0-9], or [\\p{L}\\p{N}] for any script",
  upper: "[A-Z], or \\p{Lu} for any script",
  lower: "[a-z], or \\p{Ll} for any script",
  word: "\\w, or [\\p{L}\\p{N}_] for any script",
  space: "[ \\t] within a line, or \\s to take in line breaks",
  punct: "[!-/:-@\\[-`{-~], or [\\p{P}\\p{S}] for any script",
  print: "[ -~], or \\P{C} for any script",
  graph: "[!-~], or [^\\p{C}\\p{Z}] for any script",
  cntrl: "\\p{Cc}, which takes in line breaks",
  ascii: "\\p{ASCII}",
  digit: "\\d",
  xdigit: "[0-9A-Fa-f]",
  blank: "[ \\t]",
  "<": "\\b",
  ">": "\\b",
};

const COMPILE_ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^\*/, "It looks like a glob. As a regex, *.ts is \\.ts$, and any text is .*"],
  [/\(\?[ims]*x/, "JavaScript has no (?x). Write the regex with no spaces or comments."],
  [
    /\(\?[-a-zA-Z]+[:)]/,
    "A flag holds for the whole regex: put (?i) or (?s) first, or set ignoreCase or dotAll.",
  ],
  [
    /\(\?>|(?<!\\)[*+?}]\+/,
    "JavaScript has no atomic groups or possessive repeats. Write (?:…) for (?>…), and a* for a*+. For a plus sign, write \\+.",
  ],
  [/\(\?#/, "JavaScript has no (?#comment). Remove it."],
  [/\(\?'/, "Write a named group as (?<name>…)."],
  [/\(\?[(|&R\d]/, "JavaScript has no conditional, recursive or branch-reset groups."],
];

export function explainCompileError(source: string, problem: string): string {
  if (/property name/i.test(problem))
    return "Write a category as \\p{L} or \\p{Lu}, and a script as \\p{Script=Greek}.";
  return (
    COMPILE_ADVICE.find(([syntax]) => syntax.test(source))?.[1] ??
    "Put a backslash before each of ( ) [ ] { } . * + ? | ^ $ that stands for itself."
  );
}

export function foreignEscapeError(letter: string): RepomendError {
  const literal = `For a backslash and "${letter}", write \\\\${letter}.`;
  const advice = ESCAPE_ADVICE[letter] ?? "For the letter alone, drop the backslash.";
  const hint = `${advice} ${literal}`;
  return new RepomendError("config", `JavaScript regexes have no \\${letter} here`, { hint });
}

export function refusePosixClass(token: string): void {
  const name = /^\[:\^?(.+):\]$/.exec(token)?.[1] ?? "";
  if (!Object.hasOwn(POSIX_ADVICE, name)) return;
  const hint = `For [[:${name}:]], write ${POSIX_ADVICE[name]}.`;
  throw new RepomendError("config", `JavaScript regexes have no ${token}`, { hint });
}

/** Converts a basic regex of sed or grep, in which `(){}|+?` are special only after a backslash. */
export function fromBasicRegex(regex: string): string {
  return regex.replace(/\\.|[(){}|+?]/g, (token) => {
    if (token.length === 1) return `\\${token}`;
    if (/[<>]/.test(token)) return "\\b";
    return /[(){}|+?]/.test(token) ? token.slice(1) : token;
  });
}
