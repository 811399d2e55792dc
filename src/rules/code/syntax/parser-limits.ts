// Spots the input that would make one of ast-grep's parsers abort the process, or run for minutes.
import { findMemoryShortage, type MemoryEstimate } from "../../../base/limits/memory.js";
import { memoizeWeakly } from "../../../base/memoize.js";
import { readTokens } from "../../../syntax/script/tokens.js";
import { CSS, HTML, TYPESCRIPT } from "./grammars.js";
import type { SyntaxNode } from "./node.js";
import type { Script } from "./script.js";

/** Thrown for code that is too deep or too large to search. Its message says which. */
export class SearchLimitError extends Error {}

export async function requireToSearch(estimate: MemoryEstimate): Promise<void> {
  const shortage = await findMemoryShortage(estimate);
  if (shortage)
    throw new SearchLimitError(`it is too large for a code rule, which would take ${shortage}`);
}

/**
 * These grammars keep their open blocks in a buffer of 1 KiB, and abort the process when it is full:
 * https://github.com/tree-sitter/tree-sitter-python/issues/350
 * https://github.com/tree-sitter-grammars/tree-sitter-yaml/issues/48
 * https://github.com/tree-sitter-grammars/tree-sitter-markdown/issues/243
 */
const MAX_INDENTS = new Map(Object.entries({ python: 300, yaml: 120, markdown: 120 }));

// The parsers take time in the square of these: about 30 ms at the limit, and 300 at four times it.
const MAX_OPEN_ELEMENTS = 2000;
const MAX_UNCLOSED_COMMENTS = 2000;

const VOID_ELEMENT = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const END_TAG_OPTIONAL = /^(?:li|d[dt]|p|r[bpt]|opt(?:ion|group)|t[rdh]|colgroup)$/;

/** Returns why the code must not be parsed, or undefined if that is safe. */
export const findParserLimit = memoizeWeakly((script: Script): string | undefined => {
  const { grammar, text } = script;
  const maxIndents = MAX_INDENTS.get(grammar.name);
  if (maxIndents && hasMoreIndentsThan(maxIndents, text))
    return `it has over ${maxIndents} levels of indentation`;
  if (grammar === HTML && hasTooManyOpenElements(text))
    return `its elements nest over ${MAX_OPEN_ELEMENTS} deep`;
  return hasTooManyUnclosedComments(script) ? "it has a comment that never ends" : undefined;
});

/** Counts the columns at which a line, a list item or a quotation starts: each block needs its own. */
function hasMoreIndentsThan(limit: number, text: string): boolean {
  const columns = new Set<number>();
  const marker = /[ \t]*(>|(?:[-+*?:]|\d{1,9}[.)])(?=[ \t]))?/y;
  for (const { index: lineStart } of text.matchAll(/^[ \t]*\S/gm)) {
    marker.lastIndex = lineStart;
    for (let match = marker.exec(text); match; match = match[1] ? marker.exec(text) : null) {
      columns.add(marker.lastIndex - (match[1]?.length ?? 0) - lineStart);
      if (columns.size > limit) return true;
    }
  }
  return false;
}

function hasTooManyOpenElements(html: string): boolean {
  const open: string[] = [];
  for (const [, slash, tagName] of html.matchAll(/<(\/?)([a-z][\w:-]*)|\/>/gi)) {
    const name = tagName?.toLowerCase();
    if (name === undefined) open.pop();
    else if (slash) {
      const index = open.lastIndexOf(name);
      if (index !== -1) open.length = index;
    } else {
      // An element with no content, or one such as <li>, ends where its sibling starts.
      if (VOID_ELEMENT.test(open.at(-1) ?? "")) open.pop();
      const sibling = END_TAG_OPTIONAL.test(name) ? open.slice(-3).lastIndexOf(name) : -1;
      const between = open.slice(-3).slice(sibling);
      if (sibling !== -1 && between.every((tag) => END_TAG_OPTIONAL.test(tag)))
        open.length -= between.length;
      if (open.push(name) > MAX_OPEN_ELEMENTS) return true;
    }
  }
  return false;
}

/** At each unclosed comment, the parser reads to the end of the file before it gives up. */
function hasTooManyUnclosedComments({ grammar, text }: Script): boolean {
  if (grammar.family !== "js" && grammar !== CSS && grammar !== HTML) return false;
  const [opener, closer] = grammar === HTML ? ["<!--", "-->"] : ["/*", "*/"];
  const rest = text.slice(text.lastIndexOf(closer) + 1);
  if (rest.split(opener, MAX_UNCLOSED_COMMENTS + 1).length <= MAX_UNCLOSED_COMMENTS) return false;
  // In a script they may all be globs in strings.
  const dialect = { jsx: grammar !== TYPESCRIPT, types: true };
  return grammar.family !== "js" || !readTokens(text, dialect, () => "operator");
}

/** A child can be as long as its parent, but a tree is seldom deeper than this for each character. */
const MAX_DEPTH_PER_CHARACTER = 2;

/** Only the nodes that are long enough to reach the limit are opened. */
export function isDeeperThan(limit: number, root: SyntaxNode): boolean {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.depth > limit) return true;
    if (node.depth + (node.end - node.start) * MAX_DEPTH_PER_CHARACTER <= limit) continue;
    for (const child of node.children) pending.push(child);
  }
  return false;
}
