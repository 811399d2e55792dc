import { RepomendError } from "../../base/errors.js";
import { accentSpellings, CHARACTER_WITH_MARKS, composeAccents } from "../../text/words/accents.js";
import { foreignEscapeError, fromBasicRegex, refusePosixClass } from "./foreign-syntax.js";

const START_OF_FILE = String.raw`(?<![\s\S])`;
const END_OF_FILE = String.raw`(?![\s\S])`;

const ESCAPE = String.raw`\\(?:Q[^]*?(?:\\E|$)|[pP]\{[^}]*\}|[pP][CLMNPSZ]|[ux]\{[\da-fA-F]+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[A-Za-z]|k<[^>]+>|\d+|[^])`;
const POSIX_CLASS = String.raw`\[:\^?[a-z<>]+:\]`;

/** An escape, a whole `[…]`, the opening of a group, a `{n,m}`, or one character. */
const TOKEN = new RegExp(
  [
    ESCAPE,
    String.raw`\[(?:${POSIX_CLASS}(?=[^]*\])|\\[^]|[^\]\\])*\]`,
    String.raw`\(\?(?:P=\w+\)|<?[=!]|P?<[^>]+>|:)`,
    String.raw`\{(?:\d+(?:,\d*)?|,\d+)\}`,
    CHARACTER_WITH_MARKS,
  ].join("|"),
  "gu",
);
const TOKEN_IN_CLASS = new RegExp(`${ESCAPE}|${POSIX_CLASS}|[^]`, "gu");

/** The POSIX classes on which tools agree. */
const POSIX_CLASSES: Readonly<Record<string, string>> = {
  "[:digit:]": String.raw`\d`,
  "[:xdigit:]": "0-9A-Fa-f",
  "[:blank:]": String.raw` \t`,
};

/**
 * Rewrites a regex so that it compiles with the `u` flag. Without that flag JavaScript reads any
 * escape that it does not know as a letter. Syntax of other dialects is translated if they all
 * agree on its meaning, and refused otherwise. A needless escape of punctuation is dropped.
 */
export function translateRegex(source: string): string {
  const tokens = source.match(TOKEN) ?? [];
  const groups = tokens.filter((token) => /^\((\?P?<.+>)?$/.test(token));
  return tokens
    .map((token, index) => {
      const [before = "", after = ""] = [tokens[index - 1], tokens[index + 1]];
      if (/^\[.*\]$/s.test(token)) return translateClass(token, tokens.slice(index + 1));
      // After a letter, as in src\App, the backslash is more likely a separator of a Windows path.
      if (token === "\\A" && !/^[\w:]$/.test(before)) return START_OF_FILE;
      if (token === "\\z" && !/^\w$/.test(after)) return END_OF_FILE;
      if (token === "\\e" && !/^[a-z]$/i.test(after)) return "\\x1b";
      if (/^\\[1-9]/.test(token) && Number(token.slice(1)) <= groups.length) return token;
      if (/^\\[1-9]\d?$/.test(token)) {
        throw new RepomendError(
          "config",
          `${token} refers to a group that the regex does not have`,
          {
            hint: "A group is written (…), with no backslashes. For a character by its number, write \\x01.",
          },
        );
      }
      if (token.startsWith("\\k<") && groups.some((group) => group !== "(")) return token;
      if (token === "\\B") return token;
      if (token.startsWith("\\")) return translateEscape(token);
      if (token.startsWith("(?P=")) return `\\k<${token.slice(4, -1)}>`;
      if (token.startsWith("(?")) return token.replace("(?P<", "(?<");
      if (token.startsWith("{,"))
        return /^($|[(|^])/.test(before) ? escapeText(token) : `{0${token.slice(1)}`;
      return /^[{}\]]$/.test(token) ? `\\${token}` : allowAccentSpellings(token);
    })
    .join("");
}

/** The `v` flag rejects unknown escapes by itself, but reads `[[:alpha:]]` as nested classes. */
export function refusePosixClasses(source: string): void {
  source.match(TOKEN_IN_CLASS)?.forEach(refusePosixClass);
}

function translateEscape(token: string): string {
  const [letter = ""] = token.slice(1);
  const rest = token.slice(1 + letter.length);
  // A backslash at the very end is left for the compiler to report.
  if (letter === "" || /[bdDfnrsStvwW]/.test(letter)) return token;
  if (letter === "Q") return escapeText(rest.replace(/\\E$/, ""));
  if (/[pP]/.test(letter) && rest !== "") {
    if (rest.startsWith("{^")) return `\\${letter === "p" ? "P" : "p"}{${rest.slice(2)}`;
    return rest.startsWith("{") ? token : `\\${letter}{${rest}}`;
  }
  if (/[cux]/.test(letter) && rest !== "") return token.replace("\\x{", "\\u{");
  const [, octal, digits] = /^\\([0-3][0-7]{0,2}|[4-7][0-7]?)(\d*)$/.exec(token) ?? [];
  if (octal) return `\\x${parseInt(octal, 8).toString(16).padStart(2, "0")}${digits}`;
  if (/[A-Za-z\d]/.test(letter)) throw foreignEscapeError(letter);
  return escapeText(letter);
}

/** Escapes text so that it matches itself, both inside and outside a character class. */
function escapeText(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&").replaceAll("-", "\\x2d");
}

function translateClass(token: string, following: readonly string[]): string {
  refusePosixClass(token);
  const hasLaterBracket = following.includes("]") && !/^[*+?{]/.test(following[0] ?? "");
  if (token === "[]" || (token === "[^]" && hasLaterBracket)) {
    throw new RepomendError(
      "config",
      `in JavaScript, ${token} is a whole class, which matches ${token === "[]" ? "nothing" : "any character"}`,
      {
        hint: "To put ] in a class, write \\], as in [^\\]]. For a pair of brackets, write \\[\\].",
      },
    );
  }
  const opening = token.startsWith("[^") ? "[^" : "[";
  const members = composeAccents(token.slice(opening.length, -1)).match(TOKEN_IN_CLASS) ?? [];
  if (/&&\[/.test(token) && following.includes("]")) {
    throw new RepomendError("config", "JavaScript regexes have no && in a class", {
      hint: "Use a lookahead: for [a-z&&[^aeiou]], write (?![aeiou])[a-z].",
    });
  }
  const isSet = (member: string = ""): boolean => /^(\\[dDsSwWpP]|\[:)/.test(member);
  const translated = members.map((member, index) => {
    if (member === "-")
      return isSet(members[index - 1]) || isSet(members[index + 1]) ? "\\-" : member;
    const equivalent = POSIX_CLASSES[member];
    if (equivalent) return equivalent;
    refusePosixClass(member);
    if (member === "\\e") return "\\x1b";
    return member.startsWith("\\") ? translateEscape(member) : member;
  });
  return `${opening}${translated.join("")}]`;
}

/**
 * In sed, grep and Vim, `\<` and `\>` are the edges of a word. Here they are angle brackets.
 * Returns a warning unless the pattern shows that brackets are meant: one of them cannot be at a
 * word's edge, as in `\</a\>`, or its partner is written with no backslash.
 */
export function findWordEdgeWarning(source: string): string | undefined {
  const tokens: readonly string[] = source.match(TOKEN) ?? [];
  const mayBeWord = (token: string = ""): boolean =>
    /^([\p{L}\p{N}_]|\\[wdpS()]|\[(?!\^)|[()])/u.test(token);
  const atoms = tokens.filter((token) => !/^([*+?]|\{.+\})$/.test(token));
  const fitsWordEdge = atoms.flatMap((token, index) => {
    if (token === "\\<") return mayBeWord(atoms[index + 1]);
    return token === "\\>" ? mayBeWord(atoms[index - 1]) : [];
  });
  if (fitsWordEdge.length === 0 || fitsWordEdge.includes(false)) return undefined;
  const has = (token: string): boolean => tokens.includes(token);
  if ((has("\\<") && has(">") && !has("<")) || (has("\\>") && has("<") && !has(">")))
    return undefined;
  const isBasic = has("\\(") && has("\\)") && !has("(");
  const spelling = isBasic
    ? fromBasicRegex(source)
    : tokens.map((token) => (/^\\[<>]$/.test(token) ? "\\b" : token)).join("");
  return `\\< and \\> match angle brackets here. If so meant, drop the backslashes. For the edges of a word, as in sed, write '${spelling}'.`;
}

/** An accented letter matches whether the file has it composed or decomposed. */
function allowAccentSpellings(character: string): string {
  const spellings = accentSpellings(character);
  // An accent may follow a syntax character, such as `(` or `|`, which must stay as it is.
  if (spellings.length === 1 || /^[^\p{L}\u0080-\u{10ffff}]/u.test(character)) return character;
  const noFurtherAccent = String.raw`(?![\u0300-\u036f\u11a8-\u11c2])`;
  const choices = spellings.map((text) => ([...text].length > 1 ? text + noFurtherAccent : text));
  return `(?:${choices.join("|")})`;
}
