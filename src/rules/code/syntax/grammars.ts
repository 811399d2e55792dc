import { astGrep } from "./native.js";

export interface Grammar {
  /** ast-grep's name for it. */
  readonly name: string;
  /** What stands for the `$` of a capture while a pattern is parsed. */
  readonly expando: string;
  /** `js` has its operators tabled; in `program` they are found by parsing; `data` has none. */
  readonly family: "js" | "program" | "data";
}

export const JAVASCRIPT: Grammar = { name: "JavaScript", expando: "$", family: "js" };
export const TYPESCRIPT: Grammar = { name: "TypeScript", expando: "$", family: "js" };
export const TSX: Grammar = { name: "Tsx", expando: "$", family: "js" };
export const CSS: Grammar = { name: "Css", expando: "_", family: "data" };
export const HTML: Grammar = { name: "Html", expando: "z", family: "data" };

/** A rule for each of these kinds of node that the grammar has. */
export function kindRules(grammar: Grammar, kinds: readonly string[]): { kind: string }[] {
  return kinds
    .filter((name) => astGrep.kind(grammar.name, name) !== 0)
    .map((name) => ({ kind: name }));
}

const COMMENTS = ["comment", "line_comment", "block_comment", "multiline_comment", "js_comment"];
const knownComments = new WeakMap<Grammar, { kind: string }[]>();

export function commentRules(grammar: Grammar): { kind: string }[] {
  const rules = knownComments.get(grammar) ?? kindRules(grammar, COMMENTS);
  knownComments.set(grammar, rules);
  return rules;
}
