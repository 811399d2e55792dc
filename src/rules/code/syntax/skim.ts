import { memoizeWeakly } from "../../../base/memoize.js";
import { byStart, type Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { TYPESCRIPT } from "./grammars.js";
import { type Script } from "./script.js";

// Each of these four matches one character.
const STOPS = /[`'"/{}<]|-(?=->)|\n(?=(?:export|const|function|class)\s)|@/g;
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
  /** Offsets at which a top-level statement surely starts: not all, but enough to cut the file at. */
  readonly seams: readonly number[];
}

/**
 * Reads as far as the first place that only a parser could read: JSX, a slash that may or may not
 * open a regex, a syntax error. It takes about a fiftieth of the time of a parse.
 */
export const skim = memoizeWeakly(({ text, grammar }: Pick<Script, "text" | "grammar">): Skim => {
  const mayHoldJsx = grammar !== TYPESCRIPT;
  const comments: Span[] = [];
  const blocks: Span[] = [];
  const braces: (number | "substitution")[] = [];
  const seams: number[] = [];
  let unpaired = false;
  let decorated = false;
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
    } else if (char === "\n") {
      // A decorator stands before the `export` of its class.
      if (braces.length === 0 && !decorated && startsStatement(text, at + 1, comments))
        seams.push(at + 1);
      if (braces.length === 0) decorated = false;
      at++;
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
      decorated ||= char === "@" && braces.length === 0;
      at++;
    }
  }
  return unpaired ? { comments, blocks: [], seams: [] } : { comments, blocks, seams };
});

/** For one of the keywords in STOPS, at the start of a line and outside all braces. */
function startsStatement(text: string, at: number, comments: readonly Span[]): boolean {
  let end = at;
  for (let index = comments.length - 1; ;) {
    if (comments[index]?.end === end) end = comments[index--]?.start ?? 0;
    else if (end > 0 && text.charCodeAt(end - 1) <= 32) end--;
    else break;
  }
  const before = text[end - 1] ?? ";";
  return text[at] === "e" ? before !== "." : before === ";" || before === "}";
}

const SMALL = 100;

/**
 * The parts of a script, in order, that can be left out and leave the rest as it parses: runs of
 * top-level statements, and insides of blocks, that are not small and that no sorted span touches.
 */
export function partsWithout(script: Script, spans: readonly Span[]): Span[] {
  if (script.grammar.family !== "js") return [];
  const { blocks, seams } = skim(script);
  const isFree = ({ start, end }: Span): boolean =>
    (spans[countAtMost(spans, end, (span) => span.start) - 1]?.end ?? -1) < start;
  const runs: { start: number; end: number }[] = [];
  for (const [index, start] of seams.entries()) {
    const run = { start, end: seams[index + 1] ?? script.text.length };
    const last = runs.at(-1);
    if (!isFree(run)) continue;
    if (last?.end === start) last.end = run.end;
    else runs.push(run);
  }
  const parts: Span[] = [];
  for (const part of [...runs, ...blocks]
    .filter(({ start, end }) => end - start >= SMALL)
    .sort(byStart)) {
    if (part.start >= (parts.at(-1)?.end ?? 0) && isFree(part)) parts.push(part);
  }
  return parts;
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
