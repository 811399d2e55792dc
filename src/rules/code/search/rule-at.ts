import { commentRules, type Grammar } from "../syntax/grammars.js";
import type { SyntaxNode } from "../syntax/node.js";
import type { RuleObject } from "../types/code-rule.js";

/** Returns a rule for a match of `pattern`, which holds if `rule` does for what `part` matched. */
export function ruleAt(
  grammar: Grammar,
  pattern: SyntaxNode,
  part: SyntaxNode,
  rule: RuleObject,
): RuleObject {
  if (part === pattern || !part.parent) return rule;
  const items = part.parent.children.filter(({ isNamed, isComment }) => isNamed && !isComment);
  const ofRule = { not: { any: commentRules(grammar) } };
  // It is counted from an end that has no variadic before it. Between two, any sibling will do.
  const [place] = [false, true].flatMap((reverse) => {
    const ordered = reverse ? items.toReversed() : items;
    const position = ordered.indexOf(part) + 1;
    const isFixed = !ordered.slice(0, position).some((item) => item.metavariable?.isVariadic);
    return isFixed ? [{ nthChild: { position, reverse, ofRule } }] : [];
  });
  return ruleAt(grammar, pattern, part.parent, { has: { ...place, all: [rule] } });
}
