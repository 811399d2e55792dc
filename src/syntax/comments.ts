// Tells a comment from a string or prose by one line of text, as a file may be in any language.

/** What may stand right before the first word of a comment. */
const OPENERS = [
  // Nothing, or what counts only at the start of a line: a block's margin, Vim, batch, reST, m4.
  /^\s*(\*+|"|::|\.\.|\.?\\"|(@?rem|dnl)\s)?/,
  // The C family, less the slashes of a URL.
  /(?<!:)\/\/[/!]?|:\/\/\s|\/\*[*!]*/,
  // Shell and its like, less the fragment of a URL.
  /(^|\s)#+[|=]?|#+\s/,
  // Lisp, TeX and Fortran, less the punctuation of a sentence.
  /(?<![\p{L};%!])[;%!]+/u,
  // SQL, Lua, Haskell and HTML; BASIC.
  /--(\[=*\[)?|\{-|(^|\s)'+\s|^\s*'/,
  // Pascal, ML, COBOL, PowerShell and template languages.
  /\(\*+|\{\*?|\*>|<%?#|\{#-?|@\*|\{%-?\s*comment\s*-?%\}|\]:\s*#\s*\(/,
];
const OPENER = new RegExp(`(${OPENERS.map(({ source }) => source).join("|")})\\s*$`, "iu");

/** A quote inside a word is an apostrophe, unless it follows a prefix such as Python's `f`. */
const QUOTE = /["`]|(?<!\w)[rbfu]{0,2}'/gi;

/** True when a word with these stretches of its line around it is the first of a comment. */
export function opensComment(before: string, after: string): boolean {
  return OPENER.test(before.replace(/\s+/g, " ")) && !inString(before, after);
}

function inString(before: string, after: string): boolean {
  const line = `${before} ${after}`;
  const opening = new RegExp(QUOTE);
  for (let found; (found = opening.exec(before));) {
    const quote = found[0].slice(-1);
    let at = opening.lastIndex;
    while (at < line.length && line[at] !== quote) at += line[at] === "\\" ? 2 : 1;
    if (at < before.length) opening.lastIndex = at + 1;
    // A stray quote in the code must not pair up with one that opens a word of the reason.
    else if (at < line.length && !/\w/.test(line.charAt(at + 1))) return true;
  }
  return false;
}

/** In Markdown, `#` opens a heading and `*` an item. */
export function opensMarkdownComment(text: string, offset: number): boolean {
  return /(<!--|\{\s*\/\*+|\]:\s*#\s*\()\s*$/.test(text.slice(Math.max(0, offset - 200), offset));
}

/** Where Markdown's fenced blocks open and close, in turn. */
export function fenceOffsets(text: string): number[] {
  const offsets: number[] = [];
  let open: string | undefined;
  for (const { index, 1: fence = "", 2: info } of text.matchAll(
    /^[ \t]*(`{3,}|~{3,})([^`\n]*)$/gm,
  )) {
    if (open && (!fence.startsWith(open) || info?.trim())) continue;
    open = open ? undefined : fence;
    offsets.push(index);
  }
  return offsets;
}
