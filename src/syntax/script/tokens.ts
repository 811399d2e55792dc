/** What a script may hold besides plain JavaScript. */
export interface Dialect {
  readonly jsx: boolean;
  readonly types: boolean;
}

export function dialectOf(language: string): Dialect {
  return { jsx: language.endsWith("x"), types: language.includes("ts") };
}

/**
 * - `open` and `close`: a bracket, a template's `${ }` or a JSX element
 * - `word`: a keyword or an identifier
 * - `value`: a string, a number or a property's name
 * - `template`: the end of a template
 * - `operator`: any other punctuation
 */
export type TokenKind = "open" | "close" | "word" | "value" | "template" | "regex" | "operator";

/** What must come next, which decides what a `/` or a `<` means there. "stop" ends the scan. */
export type Expected = "operand" | "operator" | "stop";

export type TokenVisitor = (kind: TokenKind, start: number, end: number) => Expected;

/** The innermost open construct. A bracket is named by the character that closes it. */
type Enclosure = "top" | ")" | "]" | "}" | "substitution" | "tag" | "typeArguments" | "children";

export const LINE_END = /[\n\r\u2028\u2029]/g;
const SINGLE_QUOTED_STOPS = /['\\\n]/g;
const DOUBLE_QUOTED_STOPS = /["\\\n]/g;
const TEMPLATE_STOPS = /[`\\]|\$(?=\{)/g;
const REGEX_STOPS = /[/[\]\\\n]/g;
const CHILDREN_STOPS = /[<{]/g;
const TYPE_PARAMETERS = /<\s*(?:const\s+)?([\w$]+)\s*(?:[,=]|:\s|extends\s+[^\s=>]|(>)\s*\()/y;

/** A division can be mistaken for a regex. One this short cannot hide much code. */
const LONGEST_GUESSED_REGEX = 500;

/**
 * Splits a script into tokens without parsing it, in linear time and with no recursion, so it is
 * safe on any input. Returns false if something was left open or closed twice, which means that the
 * script is broken or was misread.
 */
export function readTokens(text: string, { jsx }: Dialect, visit: TokenVisitor): boolean {
  const startsElement = createElementTest(text);
  const outer: Enclosure[] = [];
  let inside: Enclosure = "top";
  let expected: Expected = "operand";
  /** The last character of the previous token, or "" after a word. */
  let previous = "";
  let resumesTemplate = false;
  let end = text.startsWith("#!") ? seek(LINE_END, text, 0) : 0;

  while (expected !== "stop") {
    let start = end;
    if (inside === "children") start = seek(CHILDREN_STOPS, text, end);
    else if (!resumesTemplate)
      while (start < text.length && isBlank(text.charCodeAt(start))) start++;
    if (start >= text.length) return inside === "top" && !resumesTemplate;
    const char = text.charAt(start);
    let kind: TokenKind = "operator";
    let opened: Enclosure | undefined;
    end = start + 1;

    if (resumesTemplate || (char === "`" && inside !== "tag")) {
      const stop = seekTemplateStop(text, resumesTemplate ? start : end);
      if (stop === text.length) return false;
      resumesTemplate = false;
      kind = "template";
      end = stop + 1;
      if (text[stop] === "$") [opened, start, end] = ["substitution", stop, stop + 2];
    } else if (isWordCharacter(text.charCodeAt(start))) {
      end = endOfWord(text, end);
      const isNumber = char >= "0" && char <= "9";
      const isName = previous === "." || inside === "tag";
      expected = visit(isNumber || isName ? "value" : "word", start, end);
      previous = "";
      continue;
    } else if (char === "(") opened = ")";
    else if (char === "[") opened = "]";
    else if (char === "{") opened = "}";
    else if (char === ")" || char === "]" || char === "}") {
      resumesTemplate = char === "}" && inside === "substitution";
      if (char !== inside && !resumesTemplate) return false;
      kind = "close";
    } else if (char === "/" && (text[end] === "/" || text[end] === "*")) {
      end = text[end] === "/" ? seek(LINE_END, text, end) : text.indexOf("*/", end + 1) + 2;
      if (end === 1) return false;
      continue;
    } else if (char === '"' || char === "'") {
      // A JSX attribute has no escapes, and may span lines.
      end = inside === "tag" ? text.indexOf(char, end) + 1 : endOfString(text, start);
      if (end === 0) return false;
      kind = "value";
    } else if (inside === "children") {
      if (text[end] !== "/") opened = "tag";
      else [kind, end] = ["close", text.indexOf(">", end) + 1 || text.length];
    } else if (inside === "tag") {
      // A `<` here opens an element that is an attribute's value, or else type arguments.
      if (char === "<") opened = previous === "=" ? "tag" : "typeArguments";
      else if (char === "/" && text[end] === ">") [kind, end] = ["close", end + 1];
      else {
        if (char === ">") inside = "children";
        previous = char;
        continue;
      }
    } else if (inside === "typeArguments" && char === "<") opened = "typeArguments";
    else if (inside === "typeArguments" && char === ">") kind = "close";
    else if (char === "/" && expected === "operand") {
      end = endOfRegex(text, start);
      const isGuess = previous === "}" || (previous === "" && !followsReturn(text, start));
      if (end === 0 || (isGuess && end - start > LONGEST_GUESSED_REGEX)) return false;
      kind = "regex";
    } else if (char === "<" && jsx && expected === "operand" && startsElement(start))
      opened = "tag";
    else end = start + operatorLength(char, text, end);

    if (opened) {
      outer.push(inside);
      inside = opened;
      kind = "open";
    } else if (kind === "close") inside = outer.pop() ?? "top";
    expected = visit(kind, start, end);
    previous = char === "." && end - start === 3 ? "..." : text.charAt(end - 1);
  }
  return inside === "top";
}

/** Only `...`, `=>`, `==`, `===`, `!=`, `!==`, `<<`, `<=`, `??`, `?.`, `++` and `--` are kept whole. */
function operatorLength(char: string, text: string, next: number): number {
  const second = text.charAt(next);
  if (char === ".") return second === "." && text[next + 1] === "." ? 3 : 1;
  if (second === "=" && (char === "=" || char === "!")) return text[next + 1] === "=" ? 3 : 2;
  if (second === char) return "<?+-".includes(char) ? 2 : 1;
  if (char === "=") return second === ">" ? 2 : 1;
  return (char === "<" && second === "=") || (char === "?" && second === ".") ? 2 : 1;
}

/** Returns a test of whether the `<` at an offset opens a JSX element, and not type parameters. */
function createElementTest(text: string): (offset: number) => boolean {
  let closingTags: Set<string | undefined> | undefined;
  return (offset) => {
    TYPE_PARAMETERS.lastIndex = offset;
    const [parameters, name, mayBeTag] = TYPE_PARAMETERS.exec(text) ?? [];
    if (!mayBeTag) return parameters === undefined;
    closingTags ??= new Set(Array.from(text.matchAll(/<\/([\w$]+)/g), (tag) => tag[1]));
    return closingTags.has(name);
  };
}

function followsReturn(text: string, offset: number): boolean {
  return /return\s*$/.test(text.slice(Math.max(0, offset - 10), offset));
}

function isBlank(code: number): boolean {
  return code <= 32 || (code > 127 && /\s/.test(String.fromCharCode(code)));
}

/** The `#` of a private name and the `\` of an escape are part of a word. */
const IS_ASCII_WORD_CHARACTER = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w$#\\]/.test(String.fromCharCode(code))),
);

function isWordCharacter(code: number): boolean {
  return code < 128 ? IS_ASCII_WORD_CHARACTER[code] === 1 : !isBlank(code);
}

function endOfWord(text: string, from: number): number {
  let end = from;
  while (end < text.length && isWordCharacter(text.charCodeAt(end))) end++;
  return end;
}

export function seek(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex - 1 : text.length;
}

/** Like `seek`, but it passes over each escape. The pattern must match a backslash too. */
function seekUnescaped(pattern: RegExp, text: string, from: number): number {
  let at = seek(pattern, text, from);
  while (text[at] === "\\")
    at = seek(pattern, text, at + (text.startsWith("\r\n", at + 1) ? 3 : 2));
  return at;
}

/** The offset of the next backtick or `${` in a template's text, or else the end of the text. */
export function seekTemplateStop(text: string, from: number): number {
  return seekUnescaped(TEMPLATE_STOPS, text, from);
}

/** The end of the string that starts at an offset, or 0 if it does not end on its line. */
export function endOfString(text: string, start: number): number {
  const stops = text[start] === "'" ? SINGLE_QUOTED_STOPS : DOUBLE_QUOTED_STOPS;
  const stop = seekUnescaped(stops, text, start + 1);
  return text[stop] === text[start] ? stop + 1 : 0;
}

/** The end of a regex and its flags, or 0 if it does not end on its line. */
function endOfRegex(text: string, start: number): number {
  let inClass = false;
  for (let at = start; ;) {
    at = seek(REGEX_STOPS, text, at + 1);
    const char = text[at];
    if (char === undefined || char === "\n") return 0;
    if (char === "\\") at++;
    else if (char !== "/") inClass = char === "[";
    else if (!inClass) return endOfWord(text, at + 1);
  }
}

/** Splits a script as if it had no strings, comments or JSX, so that no bracket stays hidden. */
export function readRawTokens(text: string, visit: TokenVisitor): void {
  const openers: string[] = [];
  const tokens = /([([{])|([)\]}])|([\w$]+)|=>|\S/g;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const [, opener, closer, word] = token;
    if (opener) openers.push(opener);
    else if (closer && openers.at(-1) !== "([{"[")]}".indexOf(closer)]) continue;
    else if (closer) openers.pop();
    const kind = opener ? "open" : closer ? "close" : word ? "word" : "operator";
    if (visit(kind, token.index, tokens.lastIndex) === "stop") return;
  }
}
