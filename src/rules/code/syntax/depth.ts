import { memoizeWeakly } from "../../../base/memoize.js";
import { readTokens } from "../../../syntax/script/tokens.js";
import { CSS, HTML, TYPESCRIPT } from "./grammars.js";
import type { Node } from "./node.js";
import { type Script } from "./script.js";

/** Thrown for a script that is too deep or too large to search. Its message says which. */
export class PastLimit extends Error {}

/** These grammars keep their open blocks in a buffer of 1 KiB, and abort the process when it is full. */
const MOST_INDENTS = new Map([
  ["python", 300],
  ["yaml", 120],
  ["markdown", 120],
]);

// The parsers take time in the square of these.
const MOST_OPEN_ELEMENTS = 2000;
const MOST_UNCLOSED_COMMENTS = 2000;

const VOID_ELEMENT = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const END_TAG_OPTIONAL = /^(?:li|d[dt]|p|r[bpt]|opt(?:ion|group)|t[rdh]|colgroup)$/;

/** Why a script must not be given to its parser, if it must not. */
export const reasonNotToParse = memoizeWeakly((script: Script): string | undefined => {
  const { grammar, text } = script;
  const mostIndents = MOST_INDENTS.get(grammar.name);
  if (mostIndents && hasMoreIndentsThan(mostIndents, text))
    return `it has over ${mostIndents} levels of indentation`;
  if (grammar === HTML && hasTooManyOpenElements(text))
    return `its elements nest over ${MOST_OPEN_ELEMENTS} deep`;
  return hasTooManyUnclosedComments(script) ? "it has a comment that never ends" : undefined;
});

/** Counts the columns at which a line, a list item or a quotation starts: each block needs its own. */
function hasMoreIndentsThan(most: number, text: string): boolean {
  const columns = new Set<number>();
  const marker = /[ \t]*(>|(?:[-+*?:]|\d{1,9}[.)])(?=[ \t]))?/y;
  for (const { index: lineStart } of text.matchAll(/^[ \t]*\S/gm)) {
    marker.lastIndex = lineStart;
    for (let found = marker.exec(text); found; found = found[1] ? marker.exec(text) : null) {
      columns.add(marker.lastIndex - (found[1]?.length ?? 0) - lineStart);
      if (columns.size > most) return true;
    }
  }
  return false;
}

function hasTooManyOpenElements(html: string): boolean {
  const open: string[] = [];
  for (const [, slash, spelled] of html.matchAll(/<(\/?)([a-z][\w:-]*)|\/>/gi)) {
    const name = spelled?.toLowerCase();
    if (name === undefined) open.pop();
    else if (slash) {
      const index = open.lastIndexOf(name);
      if (index !== -1) open.length = index;
    } else {
      // An element with no content, or one such as <li>, ends where its sibling starts.
      if (VOID_ELEMENT.test(open.at(-1) ?? "")) open.pop();
      const sibling = END_TAG_OPTIONAL.test(name) ? open.slice(-3).lastIndexOf(name) : -1;
      const between = open.slice(-3).slice(sibling);
      if (sibling !== -1 && between.every((one) => END_TAG_OPTIONAL.test(one)))
        open.length -= between.length;
      if (open.push(name) > MOST_OPEN_ELEMENTS) return true;
    }
  }
  return false;
}

/** At each of them, the parser reads to the end of the file before it gives up. */
function hasTooManyUnclosedComments({ grammar, text }: Script): boolean {
  if (grammar.family !== "js" && grammar !== CSS && grammar !== HTML) return false;
  const [opener, closer] = grammar === HTML ? ["<!--", "-->"] : ["/*", "*/"];
  const rest = text.slice(text.lastIndexOf(closer) + 1);
  if (rest.split(opener, MOST_UNCLOSED_COMMENTS + 1).length <= MOST_UNCLOSED_COMMENTS) return false;
  // In a script they may all be globs in strings.
  const dialect = { jsx: grammar !== TYPESCRIPT, types: true };
  return grammar.family !== "js" || !readTokens(text, dialect, () => "operator");
}

/** A node can hold one of the same extent, but seldom more than this many for each character. */
const MOST_NODES_PER_CHARACTER = 2;

/** A node that lies deeper than `limit`. Only nodes long enough to hold one are opened. */
export function findNodeBelow(root: Node, limit: number): Node | undefined {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.depth > limit) return node;
    if (node.depth + (node.end - node.start) * MOST_NODES_PER_CHARACTER <= limit) continue;
    for (const child of node.children) pending.push(child);
  }
  return undefined;
}
