import type { ParserOptions } from "oxc-parser";
import { loadAstGrep } from "../../../base/install/native-modules.js";
import { memoizeWeakly } from "../../../base/memoize.js";

export const astGrep = loadAstGrep();

export interface Grammar {
  /** ast-grep's name for it. */
  readonly name: string;
  /** The character that replaces the `$` of each capture while a pattern is parsed. */
  readonly captureSigil: string;
  /** How a fix learns operator precedence: `js` from a table, `program` by parsing. `data` has none. */
  readonly family: "js" | "program" | "data";
}

export const JAVASCRIPT: Grammar = { name: "JavaScript", captureSigil: "$", family: "js" };
export const TYPESCRIPT: Grammar = { name: "TypeScript", captureSigil: "$", family: "js" };
export const TSX: Grammar = { name: "Tsx", captureSigil: "$", family: "js" };
export const CSS: Grammar = { name: "Css", captureSigil: "_", family: "data" };
export const HTML: Grammar = { name: "Html", captureSigil: "z", family: "data" };

export const JS_GRAMMARS = [TYPESCRIPT, TSX, JAVASCRIPT];

/** As a script, `await (a).b` would be a call. The errors of old-style code do not stop the parse. */
export function oxcOptionsFor(grammar: Grammar): ParserOptions {
  const lang = grammar === JAVASCRIPT ? "jsx" : grammar === TSX ? "tsx" : "ts";
  return { lang, sourceType: "module" };
}

/** Returns an ast-grep rule for each of these kinds of node, except those that the grammar lacks. */
export function kindRules(grammar: Grammar, kinds: readonly string[]): { kind: string }[] {
  return kinds.filter((kind) => astGrep.kind(grammar.name, kind) !== 0).map((kind) => ({ kind }));
}

const COMMENTS = ["comment", "line_comment", "block_comment", "multiline_comment", "js_comment"];

export const commentRules = memoizeWeakly((grammar: Grammar) => kindRules(grammar, COMMENTS));
