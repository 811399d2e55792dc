// In Python's `any(x for x in y)`, the generator takes the place of the whole list of arguments.
import { applyEdits } from "../../../text/edits.js";
import type { Grammar } from "../syntax/grammars.js";
import { descendants, type SyntaxNode } from "../syntax/node.js";
import type { PatternSource } from "../syntax/patterns.js";
import type { RuleObject } from "../types/code-rule.js";
import { ruleAt } from "./rule-at.js";

/** With more calls in a pattern than this, the later ones do not match a generator. */
const MAX_CALLS = 4;

/** Returns the capture that is all of a pattern's list of arguments, if there is one. */
export function findOnlyArgument(list: SyntaxNode): SyntaxNode | undefined {
  const isOnly = list.kind === "argument_list" && list.children.length === 3;
  return isOnly && list.children[1]?.metavariable ? list.children[1] : undefined;
}

/** Returns a rule for each choice of calls that have a generator, which their capture is bound to. */
export function listGeneratorRules(
  grammar: Grammar,
  source: PatternSource,
  tree: SyntaxNode,
): RuleObject[] {
  if (grammar.name !== "python") return [];
  const lists = descendants(tree).filter(
    (node) => node.parent?.kind === "call" && node !== tree && findOnlyArgument(node),
  );
  return Array.from({ length: 2 ** Math.min(lists.length, MAX_CALLS) - 1 }, (_, choice) => {
    const chosen = lists.slice(0, MAX_CALLS).filter((_list, index) => (choice + 1) & (1 << index));
    const edits = chosen.map(({ start, end }) => ({ start, end, text: "($_ for $_ in $_)" }));
    const bindings = chosen.map((list) => {
      const name = findOnlyArgument(list)?.metavariable?.name ?? "_";
      return ruleAt(grammar, tree, list, { kind: "generator_expression", pattern: `$${name}` });
    });
    return { pattern: { ...source, context: applyEdits(source.context, edits) }, all: bindings };
  });
}
