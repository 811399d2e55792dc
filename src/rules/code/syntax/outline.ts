// Finds the comments and blocks of JS code without parsing it, so that a search can pass over them.
// `readTokens` could do it, but visiting every token takes at least 3 times as long as jumping between
// the few characters that matter here.
import { memoizeWeakly } from "../../../base/memoize.js";
import { endOfString, LINE_END, seek, seekTemplateStop } from "../../../syntax/script/tokens.js";
import { byStart, type Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { TYPESCRIPT } from "./grammars.js";
import type { Script } from "./script.js";

const STOPS = /[`'"/{}<]|-(?=->)|\n(?=(?:export|const|function|class)\s)|@/g;
const REGEX = /^\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+\//;
const LONGEST_REGEX = 2000;
const ENDS_IN_KEYWORD =
  /(?:^|[^\w$])(?:return|typeof|case|in|of|do|else|void|yield|await|default|throw|new|delete|instanceof|extends)$/;
const KEYWORD_LOOK_BACK = 12;

interface Outline {
  /** In source order. */
  readonly comments: readonly Span[];
  /** The insides of pairs of braces, in the order in which they close. */
  readonly blocks: readonly Span[];
  /** Where top-level statements surely start: not all of them, but enough to cut the file at. */
  readonly statementStarts: readonly number[];
}

/**
 * A wrong guess would hide matches, so the outline ends at the first place that only a parser could
 * read: JSX, an HTML comment, a slash that may or may not open a regex, or a syntax error.
 */
export const readOutline = memoizeWeakly(({ text, grammar }: Script): Outline => {
  const comments: Span[] = [];
  const blocks: Span[] = [];
  const statementStarts: number[] = [];
  const openBraces: (number | "substitution")[] = [];
  let followsDecorator = false;
  let at = text.startsWith("#!") ? seek(LINE_END, text, 0) : 0;
  // Each step moves to the end of the text if it cannot tell where the code goes on.
  while ((at = seek(STOPS, text, at)) < text.length) {
    const char = text[at];
    const next = text[at + 1];
    if (char === "/" && (next === "/" || next === "*")) {
      const end = next === "*" ? text.indexOf("*/", at + 2) + 2 : seek(LINE_END, text, at);
      if (end < at + 2) break;
      comments.push({ start: at, end });
      at = end;
    } else if (char === "/") at = skipSlash(text, at, classifyPrevious(text, at, comments));
    else if (char === "'" || char === '"') at = endOfString(text, at) || text.length;
    else if (char === "`" || char === "}") {
      const start = char === "}" ? openBraces.pop() : "template";
      if (start === undefined) return { comments, blocks: [], statementStarts: [] };
      if (typeof start === "number") blocks.push({ start, end: at });
      else if (text[(at = seekTemplateStop(text, at + 1))] === "$") {
        openBraces.push("substitution");
        at++;
      }
      at++;
    } else if (char === "-" || (char === "<" && text.startsWith("<!--", at))) break;
    else if (char === "<") {
      const isOperator = next === "<" || next === "=";
      if (grammar !== TYPESCRIPT && !isOperator && mayOpenJsx(text, at, comments)) break;
      at += isOperator ? 2 : 1;
    } else {
      at++;
      if (char === "{") openBraces.push(at);
      if (openBraces.length > 0) continue;
      // A decorator may stand before the `export` of its class.
      if (char === "\n" && !followsDecorator && startsStatement(text, at, comments))
        statementStarts.push(at);
      followsDecorator = char === "@";
    }
  }
  return { comments, blocks, statementStarts };
});

/** `at` is one of the keywords in STOPS, at the start of a line and outside all braces. */
function startsStatement(text: string, at: number, comments: readonly Span[]): boolean {
  let end = at;
  for (let index = comments.length - 1; ;) {
    if (comments[index]?.end === end) end = comments[index--]?.start ?? 0;
    else if (end > 0 && text.charCodeAt(end - 1) <= 32) end--;
    else break;
  }
  const previous = text[end - 1] ?? ";";
  return text.startsWith("export", at) ? previous !== "." : previous === ";" || previous === "}";
}

type PreviousToken = "operand" | "operator" | "unknown";

function classifyPrevious(text: string, at: number, comments: readonly Span[]): PreviousToken {
  let end = at;
  while (text[end - 1] === " " || text[end - 1] === "\t") end--;
  if (end <= (comments.at(-1)?.end ?? 0)) return "unknown";
  const before = text.slice(Math.max(0, end - KEYWORD_LOOK_BACK), end);
  if (/[(,=:[&|?;{]$/.test(before)) return "operator";
  return /[\w$\]`'"]$/.test(before) && !ENDS_IN_KEYWORD.test(before) ? "operand" : "unknown";
}

function mayOpenJsx(text: string, at: number, comments: readonly Span[]): boolean {
  return classifyPrevious(text, at, comments) !== "operand" && !text.startsWith(") < ", at - 2);
}

/** Returns the end of the division sign or regex at `at`. */
function skipSlash(text: string, at: number, previous: PreviousToken): number {
  if (previous === "operand") return at + 1;
  const ahead = text.slice(at, at + LONGEST_REGEX);
  const regex = REGEX.exec(ahead)?.[0];
  if (!regex) return ahead.includes("\n") || ahead.length < LONGEST_REGEX ? at + 1 : text.length;
  // Without these characters in it or after it, a regex and two divisions give the same outline.
  const readingsDiffer =
    /[`'"/{}<]/.test(regex.slice(1, -1)) || /^\*|^[^\n]*[/`'"]/.test(ahead.slice(regex.length));
  return previous === "unknown" && readingsDiffer ? text.length : at + regex.length;
}

const SHORTEST_OMITTED = 100;

/**
 * Returns, in order, the parts that can be left out without changing how the rest parses: runs of
 * top-level statements, and the insides of blocks, that hold none of the sorted offsets. On real
 * code, a parse takes half the time without the blocks, and a sixth without the statements as well.
 */
export function findOmittableParts(script: Script, offsets: readonly number[]): Span[] {
  if (script.grammar.family !== "js") return [];
  const { blocks, statementStarts } = readOutline(script);
  const isOmittable = ({ start, end }: Span): boolean =>
    countAtMost(offsets, end) === countAtMost(offsets, start - 2);
  const runs: { start: number; end: number }[] = [];
  for (const [index, start] of statementStarts.entries()) {
    const run = { start, end: statementStarts[index + 1] ?? script.text.length };
    const last = runs.at(-1);
    if (!isOmittable(run)) continue;
    if (last?.end === start) last.end = run.end;
    else runs.push(run);
  }
  const parts: Span[] = [];
  const large = [...runs, ...blocks].filter(({ start, end }) => end - start >= SHORTEST_OMITTED);
  for (const part of large.sort(byStart))
    if (part.start >= (parts.at(-1)?.end ?? 0) && isOmittable(part)) parts.push(part);
  return parts;
}
