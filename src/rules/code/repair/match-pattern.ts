// Matches a pattern as ast-grep does (crates/core/src/match_tree), on a tree that it cannot search.
import type { SgNode } from "@ast-grep/napi";
import type { Span } from "../../../text/edits.js";
import type { Grammar } from "../syntax/grammars.js";
import type { SyntaxNode } from "../syntax/node.js";

export interface MatchableNode extends Span {
  readonly grammar: Grammar;
  readonly type: string;
  readonly code: string;
  readonly parent: MatchableNode | undefined;
  readonly parts: readonly MatchableNode[];
  readonly native: SgNode | undefined;
  /** True if `native` has other text than `code`. */
  readonly isRespelled: boolean;
  /** True in an expression that was parsed on its own. */
  readonly isCutOut: boolean;
  isNamed(): boolean;
  isField(name: string): boolean;
}

/** By name. That of a variadic starts with `$$$`. */
export type Captures = ReadonlyMap<string, readonly MatchableNode[]>;

/** Returns `known` and the pattern's own captures, or undefined if the node does not match. */
export function matchPattern(
  pattern: SyntaxNode,
  root: MatchableNode,
  known: Captures,
  strictness = "smart",
): Captures | undefined {
  let captures = known;
  const isLoose = strictness !== "smart" && strictness !== "cst";
  const maySkip = (node: MatchableNode): boolean =>
    strictness !== "cst" && (!node.isNamed() || (node.type === "comment" && strictness !== "ast"));

  const bind = (name: string | undefined, nodes: readonly MatchableNode[]): boolean => {
    if (name === undefined) return true;
    const earlier = captures.get(name);
    if (earlier) return isSameCode(earlier.filter(isNamed), nodes.filter(isNamed));
    captures = new Map(captures).set(name, nodes);
    return true;
  };

  const matchNode = (goal: SyntaxNode, node: MatchableNode): boolean => {
    const { metavariable } = goal;
    if (metavariable) {
      if (node.type === "comment" && node !== root && maySkip(node)) return false;
      return (node.isNamed() || goal.text.startsWith("$$")) && bind(metavariable.name, [node]);
    }
    if (goal.kind !== node.type && goal.kind !== "ERROR") return false;
    if (goal.children.length === 0)
      return !goal.isNamed || strictness === "signature" || goal.text === node.code;
    const before = captures;
    const goals = goal.children.filter(({ start, end }) => start < end);
    if (matchList(goals, node.parts)) return true;
    captures = before;
    return false;
  };

  const matchList = (goals: readonly SyntaxNode[], nodes: readonly MatchableNode[]): boolean => {
    let at = 0;
    for (let index = 0, goal = goals[0]; goal; goal = goals[++index]) {
      if (goal.metavariable?.isVariadic) {
        if (at >= nodes.length) return false;
        const name = goal.metavariable.name && `$$$${goal.metavariable.name}`;
        // The punctuation after a variadic is not compared, only counted.
        let punctuation = 0;
        for (; goals[index + 1]?.isNamed === false; index++) punctuation++;
        const next = goals[index + 1];
        const from = at;
        if (!next) at = nodes.length;
        else if (next.metavariable?.isVariadic) at++;
        else for (let node = nodes[at]; node && !matchNode(next, node);) node = nodes[++at];
        if (!bind(name, nodes.slice(from, Math.max(from, at - punctuation)))) return false;
        continue;
      }
      const from = at;
      let node = nodes[at];
      while (node && !matchNode(goal, node)) node = maySkip(node) ? nodes[++at] : undefined;
      if (node) at++;
      else if (isLoose && !goal.isNamed) at = from;
      else return false;
    }
    return strictness === "smart" || nodes.slice(at).every(maySkip);
  };

  return matchNode(pattern, root) ? captures : undefined;
}

function isNamed(node: MatchableNode): boolean {
  return node.isNamed();
}

function isSameCode(these: readonly MatchableNode[], those: readonly MatchableNode[]): boolean {
  const isSame = (a: MatchableNode, b: MatchableNode | undefined): boolean => {
    if (!b || a === b) return a === b;
    if (!a.parts.some(isNamed) || !b.parts.some(isNamed)) return a.code === b.code;
    return a.type === b.type && isSameCode(a.parts, b.parts);
  };
  return these.length === those.length && these.every((node, at) => isSame(node, those[at]));
}
