// Tells a comment from a string or prose. A file may be in any language, so this goes by one line.

/** What may come right before the first word of a comment. */
const OPENERS = [
  // Only at the start of a line: nothing, the `*` inside a block comment, Vim, batch, reST, m4.
  /^\s*(\*+|"|::|\.\.|\.?\\"|(@?rem|dnl)\s)?/,
  // The C family, but not the slashes of a URL.
  /(?<!:)\/\/[/!]?|:\/\/\s|\/\*[*!]*/,
  // Shell and similar languages, but not the fragment of a URL.
  /(^|\s)#+[|=]?|#+\s/,
  // Lisp, TeX and Fortran, but not the punctuation of a sentence.
  /(?<![\p{L};%!])[;%!]+/u,
  // SQL, Lua, Haskell and HTML; BASIC.
  /--(\[=*\[)?|\{-|(^|\s)'+\s|^\s*'/,
  // Pascal, ML, COBOL, PowerShell and template languages.
  /\(\*+|\{\*?|\*>|<%?#|\{#-?|@\*|\{%-?\s*comment\s*-?%\}|\]:\s*#\s*\(/,
];
const OPENER = new RegExp(`(${OPENERS.map(({ source }) => source).join("|")})\\s*$`, "iu");

/** A quote inside a word is an apostrophe, unless it follows a prefix such as Python's `f`. */
const QUOTE = /["`]|(?<!\w)[rbfu]{0,2}'/gi;

/** True if a word is the first of a comment, given the text before and after it on its line. */
export function startsComment(before: string, after: string): boolean {
  return OPENER.test(before.replace(/\s+/g, " ")) && !isInString(before, after);
}

function isInString(before: string, after: string): boolean {
  const line = `${before} ${after}`;
  const opening = new RegExp(QUOTE);
  for (let match; (match = opening.exec(before));) {
    const quote = match[0].slice(-1);
    let end = opening.lastIndex;
    while (end < line.length && line[end] !== quote) end += line[end] === "\\" ? 2 : 1;
    if (end < before.length) opening.lastIndex = end + 1;
    // An unpaired quote in the code is not closed by one that starts a word in the comment.
    else if (end < line.length && !/\w/.test(line.charAt(end + 1))) return true;
  }
  return false;
}

/** True if the word at `offset` starts a comment of Markdown's own, where `#` and `*` start none. */
export function startsMarkdownComment(text: string, offset: number): boolean {
  return /(<!--|\{\s*\/\*+|\]:\s*#\s*\()\s*$/.test(text.slice(Math.max(0, offset - 200), offset));
}
