import type { Span } from "../../../text/edits.js";
import { countUpTo } from "../../../text/lines.js";
import { TYPESCRIPT } from "./grammars.js";
import { cached, type Script } from "./script.js";

// Each of these four matches one character.
const STOPS = /[`'"/{}<]|-(?=->)/g;
const TEMPLATE_TEXT = /[`\\]|\$(?=\{)/g;
const STRING = { "'": /['\\\n\r]/g, '"': /["\\\n\r]/g };
const LINE_END = /[\n\r\u2028\u2029]/g;
const REGEX = /\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+\//y;
const KEYWORD =
  /(?:^|[^\w$])(?:return|typeof|case|in|of|do|else|void|yield|await|default|throw|new|delete|instanceof)$/;
const LOOK_BACK = 12;
const LONGEST_REGEX = 2000;

/** What can be told of JS code without parsing it. */
interface Skim {
  /** In order. */
  readonly comments: readonly Span[];
  /** The insides of pairs of braces, in the order in which they close. */
  readonly blocks: readonly Span[];
}

/**
 * Reads as far as the first place that only a parser could read: JSX, a slash that may or may not
 * open a regex, a syntax error. It takes about a fiftieth of the time of a parse.
 */
export const skim = cached(({ text, grammar }: Pick<Script, "text" | "grammar">): Skim => {
  const mayHoldJsx = grammar !== TYPESCRIPT;
  const comments: Span[] = [];
  const blocks: Span[] = [];
  const braces: (number | "substitution")[] = [];
  let unpaired = false;
  const closeBrace = (end: number): "block" | "substitution" => {
    const start = braces.pop();
    if (typeof start === "number") blocks.push({ start, end });
    unpaired ||= start === undefined;
    return start === "substitution" ? start : "block";
  };
  let commentEnd = 0;
  let at = text.startsWith("#!") ? seek(LINE_END, text, 0) : 0;
  while (at !== -1 && (at = seek(STOPS, text, at)) !== -1) {
    const char = text[at];
    const next = text[at + 1] ?? "";
    if (char === "/" && (next === "/" || next === "*")) {
      const close = next === "*" ? text.indexOf("*/", at + 2) : seek(LINE_END, text, at);
      if (close === -1 && next === "*") break;
      const end = next === "*" ? close + 2 : close === -1 ? text.length : close;
      comments.push({ start: at, end });
      commentEnd = at = end;
    } else if (char === "/") {
      at = pastSlash(text, at, comesAfter(text, at, commentEnd));
    } else if (char === "'" || char === '"') {
      at = pastString(text, at, char);
    } else if (char === "`" || (char === "}" && closeBrace(at) === "substitution")) {
      do at = seek(TEMPLATE_TEXT, text, at + (text[at] === "\\" ? 2 : 1));
      while (text[at] === "\\");
      if (text[at] === "$") braces.push("substitution");
      if (at !== -1) at += text[at] === "$" ? 2 : 1;
    } else if (char === "-" || text.startsWith("<!--", at)) {
      break;
    } else if (char === "<" && mayHoldJsx) {
      if (next === "<" || next === "=") at++;
      else if (
        comesAfter(text, at, commentEnd) !== "operand" &&
        !/^\) < $/.test(text.slice(at - 2, at + 2))
      )
        break;
      at++;
    } else {
      if (char === "{") braces.push(at + 1);
      at++;
    }
  }
  return { comments, blocks: unpaired ? [] : blocks };
});

const SMALL_BLOCK = 100;

/** The outermost blocks, in order, that are not small and that none of the sorted spans touches. */
export function blocksWithout(script: Script, spans: readonly Span[]): Span[] {
  const free: Span[] = [];
  for (const block of script.grammar.family === "js" ? skim(script).blocks.toReversed() : []) {
    if (block.end - block.start < SMALL_BLOCK || block.end > (free.at(-1)?.start ?? Infinity))
      continue;
    const nearest = spans[countUpTo(spans, block.end, ({ start }) => start) - 1];
    if (!nearest || nearest.end < block.start) free.push(block);
  }
  return free.reverse();
}

function seek(regex: RegExp, text: string, from: number): number {
  regex.lastIndex = from;
  return regex.test(text) ? regex.lastIndex - 1 : -1;
}

type Before = "operand" | "operator" | "unknown";

function comesAfter(text: string, offset: number, commentEnd: number): Before {
  let end = offset;
  while (text[end - 1] === " " || text[end - 1] === "\t") end--;
  if (end <= commentEnd) return "unknown";
  const before = text.slice(Math.max(0, end - LOOK_BACK), end);
  if (/[(,=:[&|?;{]$/.test(before)) return "operator";
  return /[\w$\]`'"]$/.test(before) && !KEYWORD.test(before) ? "operand" : "unknown";
}

function pastSlash(text: string, at: number, before: Before): number {
  if (before === "operand") return at + 1;
  const line = text.slice(at, at + LONGEST_REGEX);
  REGEX.lastIndex = 0;
  const regex = REGEX.exec(line)?.[0];
  if (regex === undefined) return line.includes("\n") || line.length < LONGEST_REGEX ? at + 1 : -1;
  const end = at + regex.length;
  // Without these characters, a regex and two divisions end at the same place.
  const harmless = !/[`'"/{}<]/.test(regex.slice(1, -1)) && !/[/*]/.test(text[end] ?? "");
  if (before === "operator") return end;
  return harmless && !/^[^\n]*[/`'"]/.test(line.slice(regex.length)) ? end : -1;
}

function pastString(text: string, start: number, quote: "'" | '"'): number {
  let at = seek(STRING[quote], text, start + 1);
  while (text[at] === "\\") at = seek(STRING[quote], text, at + 2);
  return text[at] === quote ? at + 1 : -1;
}
