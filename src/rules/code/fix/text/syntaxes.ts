// How each kind of literal spells its text.

/** One character, escape or entity of a literal. */
export interface TextUnit {
  readonly raw: string;
  /** The text that it stands for. It starts with `UNKNOWN` if that is not certain. */
  readonly value: string;
}

export interface TextSyntax {
  /** What a message calls it. */
  readonly name: string;
  /** It may have substitutions. */
  readonly takesCode?: boolean;
  /** In its own quotes, it is a JavaScript expression whose value is the text. */
  readonly isJsString?: boolean;
  split(raw: string): TextUnit[];
  /** False if the text would end the literal, start code in it, or be an error there. */
  canHold(raw: string): boolean;
  /** Another spelling of a character, if the literal has one. */
  escape?(character: string): string | undefined;
}

/** Marks a value that only literals with the same escapes can have. It is not a valid character. */
export const UNKNOWN = "\uffff";

const unknown = (family: string, raw: string): string => UNKNOWN + family + raw;

/** `read` gives the value of each match of `special`. Any other text stands for itself. */
function splitter(special: RegExp, read: (raw: string) => string): TextSyntax["split"] {
  // `${` and an entity are harmless here, but each is one unit to a literal in which it is not.
  const units = new RegExp(`(${special.source})|\\r\\n|\\$\\{|&(?=#?\\w+;)|[^]`, "gu");
  return (text) =>
    [...text.matchAll(units)].map(([raw, isSpecial]) => ({
      raw,
      value: isSpecial ? read(raw) : raw === "\r\n" ? "\n" : raw,
    }));
}

const splitPlain = splitter(/(?!)/, String);
const withoutEscapes = (raw: string): string => raw.replace(/\\(?:\r\n|[^])/g, "_");
const hex = (character: string, digits: number): string =>
  (character.codePointAt(0) ?? 0).toString(16).padStart(digits, "0");

/** A lone surrogate in a file's text stands for a byte, so an escape must not turn into one. */
function fromCode(code: number, limit = 0x110000): string | undefined {
  return code < limit && (code < 0xd800 || code > 0xdfff) ? String.fromCodePoint(code) : undefined;
}

const CONTROLS: Readonly<Record<string, string>> = {
  n: "\n",
  r: "\r",
  t: "\t",
  b: "\b",
  f: "\f",
  v: "\v",
};

/** Reads the escapes that JavaScript, Python and Go share. Codes from `byteLimit` up are bytes. */
function readEscape(raw: string, byteLimit?: number): string | undefined {
  const body = raw.slice(1);
  if (/^\r?\n$/.test(body)) return "";
  if (/^[\\'"]$/.test(body)) return body;
  if (/^[0-7]/.test(body)) return fromCode(parseInt(body, 8), byteLimit);
  if (/^x../.test(body)) return fromCode(parseInt(body.slice(1), 16), byteLimit);
  return /^u../i.test(body) ? fromCode(parseInt(body.replace(/[u{}]/gi, ""), 16)) : CONTROLS[body];
}

function escapeWithBackslash(character: string, punctuation: string): string | undefined {
  const letter = Object.keys(CONTROLS).find((key) => CONTROLS[key] === character);
  if (letter ?? punctuation.includes(character)) return `\\${letter ?? character}`;
  if (character.length > 1) return undefined;
  return character < "\x80" ? `\\x${hex(character, 2)}` : `\\u${hex(character, 4)}`;
}

/** Code, or a name, that is put into a literal as it is written. */
export const SOURCE_TEXT: TextSyntax = { name: "code", split: splitPlain, canHold: () => true };

const JS_ESCAPE =
  /\\(?:u\{[\da-fA-F]+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[0-3][0-7]{0,2}|[4-7][0-7]?|\r\n|[^])/;

const splitJs = splitter(JS_ESCAPE, (raw) => {
  if (/^\\[\r\u2028\u2029]$/.test(raw)) return "";
  return readEscape(raw) ?? (raw.length > 3 ? unknown("js", raw) : raw.slice(1));
});

export function jsString(quote: string): TextSyntax {
  const isTemplate = quote === "`";
  const forbidden = isTemplate ? /[`\\\r]|\$\{/ : new RegExp(`[${quote}\\\\\r\n]`);
  // A template has no octal escapes.
  const hasBadEscape = (raw: string): boolean =>
    isTemplate && /\\(?:[1-9]|0\d)/.test(raw.replaceAll("\\\\", "_"));
  return {
    name: isTemplate ? "a template" : "a string",
    takesCode: isTemplate,
    isJsString: true,
    split: splitJs,
    canHold: (raw) =>
      !forbidden.test(withoutEscapes(raw).replaceAll("\r\n", "\n")) && !hasBadEscape(raw),
    escape: (character) => escapeWithBackslash(character, "\\'\"`${"),
  };
}

/** A tag may read an escape as it is written, as `String.raw` does, or by its value. */
export const TAGGED_TEMPLATE: TextSyntax = {
  name: "a tagged template",
  takesCode: true,
  split: splitter(/\\[^]/, (raw) => unknown("tagged", raw)),
  canHold: (raw) => !/[`\\]|\$\{/.test(withoutEscapes(raw)),
};

export const REGEX: TextSyntax = {
  name: "a regex",
  split: splitter(/\\[^]/, (raw) => (raw === "\\/" ? "/" : raw)),
  canHold: (raw) =>
    !/^$|^\*|[\r\n\u2028\u2029]/.test(raw) &&
    !/[/\\[]/.test(withoutEscapes(raw).replace(/\[[^\]]*\]/g, "")),
  escape: (character) => (character === "/" ? "\\/" : undefined),
};

const ENTITIES = new Map(
  Object.entries({
    ...{ amp: 38, lt: 60, gt: 62, quot: 34, apos: 39, nbsp: 160, copy: 169, reg: 174 },
    ...{ laquo: 171, raquo: 187, middot: 183, times: 215, ndash: 8211, mdash: 8212, bull: 8226 },
    ...{ lsquo: 8216, rsquo: 8217, ldquo: 8220, rdquo: 8221, hellip: 8230, euro: 8364 },
    ...{ trade: 8482, larr: 8592, rarr: 8594 },
  }).map(([name, code]) => [`&${name};`, String.fromCodePoint(code)]),
);

function readEntity(raw: string): string {
  const code = /^&#(?:\d+|x[\da-fA-F]+);$/.test(raw) ? Number(`0${raw.slice(2, -1)}`) : Infinity;
  return ENTITIES.get(raw) ?? fromCode(code) ?? unknown("markup", raw);
}

function escapeAsEntity(character: string): string {
  const named = [...ENTITIES].find(([, value]) => value === character);
  return named?.[0] ?? `&#${character.codePointAt(0)};`;
}

/** Text in JSX or HTML that `end` would end. Compilers disagree on a line break in an attribute. */
export function markupText(name: string, end: string): TextSyntax {
  return {
    name,
    split: splitter(/&#?\w+;|\r?\n/, (raw) => readEntity(raw.replace("\r", ""))),
    canHold: (raw) => !raw.includes(end),
    escape: (character) => (/[\r\n]/.test(character) ? undefined : escapeAsEntity(character)),
  };
}

// Compilers disagree on a tab, and on unusual white space beside a line break.
const splitJsxLine = splitter(/&#?\w+;|\t|\n\s|\s\n|\n/, (raw) =>
  raw === "\n" ? "" : readEntity(raw),
);

/** JSX drops the white space around each line break, and joins the lines that remain by a space. */
export const JSX_TEXT: TextSyntax = {
  name: "JSX text",
  split(raw) {
    const lines = raw.split(/(?<![ \t])[ \t]*[\r\n][ \t\r\n]*/);
    const units = lines.flatMap((line, index) => {
      const [start, end] = [index > 0 ? "\n" : "", index < lines.length - 1 ? "\n" : ""];
      return line === "" ? [] : [{ raw: " ", value: " " }, ...splitJsxLine(start + line + end)];
    });
    return units.slice(1).filter(({ value }) => value !== "");
  },
  canHold: (raw) => !/[{}<>]/.test(raw),
  escape: (character) => (/[&\xa0]/.test(character) ? escapeAsEntity(character) : undefined),
};

const PYTHON_ESCAPE =
  /\\(?:N\{[^}]*\}|U[\da-fA-F]{8}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[0-7]{1,3}|\r\n|[^{}])/;

/**
 * Python keeps a backslash that starts no escape, as in "\d", but warns of it. So it counts as unknown,
 * and is never written anew. This returns the real value, or undefined if that is still not certain.
 */
export function withStrayBackslashes(value: string): string | undefined {
  const real = value.replace(/\uffff(?:python|bytes)(?=\\[^xuUN0-7])/g, "");
  return real.includes(UNKNOWN) ? undefined : real;
}

/** `open` is the string's prefix and its opening quotes. */
export function pythonString(open: string): TextSyntax {
  const quotes = open.replace(/^\w*/, "");
  const [isRaw, isBytes, isFormat] = [/r/i, /b/i, /[ft]/i].map((prefix) => prefix.test(open));
  const escapes = isRaw ? "(?!)" : PYTHON_ESCAPE.source;
  const split = splitter(new RegExp(escapes + (isFormat ? "|\\{\\{|\\}\\}|\\$" : "")), (raw) => {
    if (!raw.startsWith("\\")) return raw.charAt(0);
    const value = isBytes && /^.u/i.test(raw) ? undefined : readEscape(raw, isBytes ? 128 : 512);
    return value ?? unknown(isBytes ? "bytes" : "python", raw);
  });
  return {
    name: isFormat ? "an f-string" : "a string",
    takesCode: isFormat === true,
    split,
    canHold(raw) {
      const units = split(raw);
      if (isFormat && units.some((unit) => /^[{}]$/.test(unit.raw))) return false;
      if (isBytes && /[^\0-\x7f]/.test(raw)) return false;
      const bare = withoutEscapes(raw);
      if (quotes.length === 1 && /[\r\n]/.test(bare)) return false;
      return !/[\\\0]|\r(?!\n)/.test(bare) && (bare + quotes).indexOf(quotes) === bare.length;
    },
    escape(character) {
      if (isFormat && /[{}]/.test(character)) return character + character;
      return isRaw ? undefined : escapeWithBackslash(character, "\\'\"");
    },
  };
}

export const GO_STRING: TextSyntax = {
  name: "a string",
  split: splitter(
    /\\(?:U[\da-fA-F]{8}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[0-7]{3}|[\\"abfnrtv])/,
    (raw) => readEscape(raw, 128) ?? unknown("go", raw),
  ),
  canHold: (raw) => !/["\\\r\n]/.test(raw.replace(/\\[\\"abfnrtvxuU0-7]/g, "")),
  escape: (character) => escapeWithBackslash(character, '\\"'),
};

/** A comment or a raw string: it has no escapes, and ends at the first match of `end`. */
export function verbatimText(name: string, end: RegExp): TextSyntax {
  return { name, split: splitPlain, canHold: (raw) => !end.test(raw) };
}

/** A string in a language of which we only know that a backslash escapes what follows it. */
export function otherString(quote: string, canEscapeQuotes: boolean): TextSyntax {
  return {
    name: "a string",
    split: splitter(/\\[^]/, (raw) => (/['"]/.test(raw) ? raw.slice(1) : unknown("other", raw))),
    canHold: (raw) => quote === "" || !withoutEscapes(raw).includes(quote),
    escape: (character) => (canEscapeQuotes && character === quote ? `\\${quote}` : undefined),
  };
}
