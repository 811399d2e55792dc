// Splits Python into tokens. No grammar for it is sure to be installed, and imports need none.
import type { Span } from "../../text/edits.js";

/** A `string` is the text between quotes, or between an f-string's fields. A `newline` ends a statement. */
export interface PythonToken extends Span {
  readonly kind: "name" | "string" | "newline" | "other";
  readonly text: string;
}

interface OpenString {
  readonly quote: string;
  readonly hasFields: boolean;
  /** How many brackets were open where it started. */
  readonly depth: number;
}

const IN_CODE =
  /#[^\r\n]*|\\\r?\n|(\r\n?|\n)|([rbuft]{0,2})("""|'''|"|')|([\p{ID_Start}_]\p{ID_Continue}*)|\d\w*|!=|\S/giu;
const IN_STRING = /\\N\{[\w -]*\}|\\\r\n|\\[^{]|\{\{|[{\n"']/g;

/** Takes linear time, and accepts any text. The code in an f-string's fields gives tokens too. */
export function readPythonTokens(text: string): PythonToken[] {
  const tokens: PythonToken[] = [];
  const add = (kind: PythonToken["kind"], start: number, end: number): void =>
    void tokens.push({ kind, start, end, text: text.slice(start, end) });
  /** The f-strings in whose fields the scan is. */
  const suspended: OpenString[] = [];
  let depth = 0;

  /** Reads up to the string's end or next field, and returns where code resumes. */
  const readString = (string: OpenString, start: number): number => {
    IN_STRING.lastIndex = start;
    for (let stop = IN_STRING.exec(text); stop; stop = IN_STRING.exec(text)) {
      const opensField = stop[0] === "{" && string.hasFields;
      const isUnclosed = stop[0] === "\n" && string.quote.length === 1;
      if (!opensField && !isUnclosed && !text.startsWith(string.quote, stop.index)) continue;
      add("string", start, stop.index);
      if (opensField) suspended.push(string);
      return stop.index + (opensField ? 1 : isUnclosed ? 0 : string.quote.length);
    }
    add("string", start, text.length);
    return text.length;
  };

  for (let at = 0; ;) {
    IN_CODE.lastIndex = at;
    const match = IN_CODE.exec(text);
    if (!match) return tokens;
    const [whole, newline, prefix = "", quote, name] = match;
    const around = suspended.at(-1);
    at = IN_CODE.lastIndex;
    if (quote) at = readString({ quote, hasFields: /[ft]/i.test(prefix), depth }, at);
    else if (name) add("name", match.index, at);
    else if (newline) {
      if (depth === 0 && !around) add("newline", match.index, at);
    } else if (around?.depth === depth && /^[}:!]$/.test(whole)) {
      suspended.pop();
      at = readString(around, at);
    } else if (!/^[#\\]/.test(whole)) {
      if ("([{".includes(whole)) depth++;
      else if (")]}".includes(whole)) depth = Math.max(0, depth - 1);
      add("other", match.index, at);
    }
  }
}
