/** What a script may hold besides plain JavaScript. */
export interface Dialect {
  readonly jsx: boolean;
  readonly types: boolean;
}

/**
 * - `open` and `close`: a bracket, a template's `${ }` or a JSX element
 * - `value`: a string, a number or a property's name
 * - `template`: the end of a template
 * - `operator`: any other punctuation
 */
export type TokenKind = "open" | "close" | "word" | "value" | "template" | "regex" | "operator";

/** Returns what must come next, which decides what a `/` or a `<` means there, or "stop". */
export type TokenVisitor = (kind: TokenKind, start: number, end: number) => Expected;

export type Expected = "operand" | "operator" | "stop";

/** What is open at some point: a bracket, by the character that closes it, or something else. */
type Context = ")" | "]" | "}" | "substitution" | "tag" | "typeArguments" | "children";

const CLOSERS: Readonly<Record<string, Context>> = { "(": ")", "[": "]", "{": "}" };
const LINE_END = /[\n\r\u2028\u2029]/g;
const STRING_STOPS = { "'": /['\\\n]/g, '"': /["\\\n]/g };
const TEMPLATE_STOPS = /[`\\]|\$(?=\{)/g;
const REGEX_STOPS = /[/[\]\\\n]/g;
const CHILDREN_STOPS = /[<{]/g;
const TYPE_PARAMETERS = /<\s*(?:const\s+)?([\w$]+)\s*(?:[,=]|:\s|extends\s+[^\s=>]|(>)\s*\()/y;
const LONG_OPERATOR = /=>|[=!]==?|<[<=]|\?[?.]|\+\+|--/y;
const WIDE_SPACE = /\s/;

/** Ambiguous code can make a division look like a regex. One this short cannot hide much. */
const LONGEST_GUESSED_REGEX = 500;

/**
 * Splits a script into tokens without parsing it, in linear time and with no recursion. Returns
 * false if something was left open or closed twice: the script is broken, or it was misread.
 */
export function readTokens(text: string, { jsx }: Dialect, visit: TokenVisitor): boolean {
  const open: Context[] = [];
  let closingTags: Set<string | undefined> | undefined;
  let expected = "operand" as Expected;
  let at = text.startsWith("#!") ? seek(LINE_END, text, 0) : 0;
  let previous = "";

  const take = (kind: TokenKind, end: number): void => {
    expected = visit(kind, at, end);
    at = end;
  };
  const enter = (context: Context, length: number): void => {
    open.push(context);
    take("open", at + length);
  };
  const leave = (end: number): void => {
    open.pop();
    take("close", end);
  };
  const readTemplateText = (from: number): boolean => {
    let stop = seek(TEMPLATE_STOPS, text, from);
    while (text[stop] === "\\") stop = seek(TEMPLATE_STOPS, text, stop + 2);
    if (text[stop] === "$") {
      at = stop;
      enter("substitution", 2);
    } else take("template", stop + 1);
    return stop < text.length;
  };
  const startsElement = (): boolean => {
    TYPE_PARAMETERS.lastIndex = at;
    const [parameters, name, mayBeTag] = TYPE_PARAMETERS.exec(text) ?? [];
    if (!mayBeTag) return parameters === undefined;
    closingTags ??= new Set(Array.from(text.matchAll(/<\/([\w$]+)/g), (tag) => tag[1]));
    return closingTags.has(name);
  };

  while (at < text.length && expected !== "stop") {
    const context = open[open.length - 1];
    if (context === "children") {
      at = seek(CHILDREN_STOPS, text, at);
      if (text[at] === "{") enter("}", 1);
      else if (text[at + 1] === "/") leave(text.indexOf(">", at) + 1 || text.length);
      else enter("tag", 1);
      continue;
    }
    const code = text.charCodeAt(at);
    if (code <= 32 || (code > 127 && WIDE_SPACE.test(text.charAt(at)))) {
      at++;
      continue;
    }
    if (isWordCharacter(code)) {
      let end = at + 1;
      while (isWordCharacter(text.charCodeAt(end))) end++;
      const isName = previous === "." || context === "tag";
      take(isName || (code >= 48 && code <= 57) ? "value" : "word", end);
      previous = "";
      continue;
    }

    const char = text.charAt(at);
    const next = text.charAt(at + 1);
    if (char === "/" && next === "/") {
      at = seek(LINE_END, text, at);
      continue;
    }
    if (char === "/" && next === "*") {
      at = text.indexOf("*/", at + 2) + 2;
      if (at === 1) return false;
      continue;
    }
    const closer = CLOSERS[char];
    if (closer) enter(closer, 1);
    else if (char === context) leave(at + 1);
    else if (char === "}" && context === "substitution") {
      leave(at + 1);
      if ((expected as Expected) !== "stop" && !readTemplateText(at)) return false;
    } else if (char === ")" || char === "]" || char === "}") return false;
    else if (char === '"' || char === "'") {
      const end = context === "tag" ? text.indexOf(char, at + 1) + 1 : endOfString(text, at, char);
      if (end === 0) return false;
      take("value", end);
    } else if (context === "tag") {
      // A `<` here opens an element that is an attribute's value, or else type arguments.
      if (char === "<") enter(previous === "=" ? "tag" : "typeArguments", 1);
      else if (char === "/" && next === ">") leave(at + 2);
      else if (text[at++] === ">") open[open.length - 1] = "children";
    } else if (context === "typeArguments" && (char === "<" || char === ">")) {
      if (char === "<") enter("typeArguments", 1);
      else leave(at + 1);
    } else if (char === "`") {
      if (!readTemplateText(at + 1)) return false;
    } else if (char === "/" && expected === "operand") {
      const end = endOfRegex(text, at);
      const isGuess = previous === "}" || previous === "";
      if (end === 0 || (isGuess && end - at > LONGEST_GUESSED_REGEX && !followsReturn(text, at)))
        return false;
      take("regex", end);
    } else if (char === "<" && jsx && expected === "operand" && startsElement()) enter("tag", 1);
    else if (text.startsWith("...", at)) {
      take("operator", at + 3);
      previous = "...";
      continue;
    } else {
      LONG_OPERATOR.lastIndex = at;
      take("operator", LONG_OPERATOR.test(text) ? LONG_OPERATOR.lastIndex : at + 1);
    }
    previous = text.charAt(at - 1);
  }
  return open.length === 0;
}

function followsReturn(text: string, at: number): boolean {
  return /return\s*$/.test(text.slice(Math.max(0, at - 10), at));
}

/** Letters, digits, `$`, `_`, the `#` of a private name, the `\` of an escape, and all non-ASCII. */
function isWordCharacter(code: number): boolean {
  return (
    (code >= 97 && code <= 122) ||
    (code >= 65 && code <= 90) ||
    (code >= 48 && code <= 57) ||
    code === 95 ||
    code === 36 ||
    code === 35 ||
    code === 92 ||
    (code > 127 && !WIDE_SPACE.test(String.fromCharCode(code)))
  );
}

/** The offset of the next character that the pattern matches, or else the end of the text. */
function seek(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex - 1 : text.length;
}

/** 0 for a string that does not end on its line. */
function endOfString(text: string, start: number, quote: "'" | '"'): number {
  let at = seek(STRING_STOPS[quote], text, start + 1);
  while (text[at] === "\\")
    at = seek(STRING_STOPS[quote], text, at + (text.startsWith("\r\n", at + 1) ? 3 : 2));
  return text[at] === quote ? at + 1 : 0;
}

/** 0 for a regex that does not end on its line. Its flags are part of it. */
function endOfRegex(text: string, start: number): number {
  let inClass = false;
  for (let at = start; ;) {
    at = seek(REGEX_STOPS, text, at + 1);
    const char = text[at];
    if (char === undefined || char === "\n") return 0;
    if (char === "\\") at++;
    else if (char !== "/") inClass = char === "[";
    else if (!inClass) {
      while (isWordCharacter(text.charCodeAt(++at)));
      return at;
    }
  }
}

/** Splits a script as if it had no strings, comments or JSX, so that nothing in it stays hidden. */
export function readRawTokens(text: string, visit: TokenVisitor): void {
  const open: (Context | undefined)[] = [];
  const tokens = /([([{])|([)\]}])|([\w$]+)|=>|\S/g;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const [, opener, closer, word] = token;
    if (opener) open.push(CLOSERS[opener]);
    else if (closer && closer !== open.at(-1)) continue;
    else if (closer) open.pop();
    const kind = opener ? "open" : closer ? "close" : word ? "word" : "operator";
    if (visit(kind, token.index, tokens.lastIndex) === "stop") return;
  }
}
