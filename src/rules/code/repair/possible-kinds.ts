import { isObject } from "../../contract/keys.js";
import type { Grammar } from "../syntax/grammars.js";
import { type PatternSource, patternTreeOf } from "../syntax/patterns.js";

/** Returns the kinds of node that an ast-grep rule can match, or undefined if that may be any. */
export function listPossibleKinds(grammar: Grammar, rule: unknown): string[] | undefined {
  if (!isObject(rule)) return undefined;
  const { kind, pattern, all, any } = rule;
  if (typeof kind === "string" && /^\w+$/.test(kind)) return [kind];
  if (pattern) {
    const source = typeof pattern === "string" ? { context: pattern } : (pattern as PatternSource);
    const tree = patternTreeOf(grammar, source);
    if (!tree.metavariable && tree.kind !== "ERROR") return [tree.kind];
  }
  const kindsOfEach = (rules: unknown): (string[] | undefined)[] =>
    Array.isArray(rules) ? rules.map((item) => listPossibleKinds(grammar, item)) : [undefined];
  const choices = kindsOfEach(any);
  if (choices.every((kinds) => kinds !== undefined)) return [...new Set(choices.flat())];
  return kindsOfEach(all).find((kinds) => kinds !== undefined);
}
