import { applyEdits, type TextEdit } from "../../../text/edits.js";
import { commentRules, type Grammar } from "../syntax/grammars.js";
import type { SyntaxNode } from "../syntax/node.js";
import type { RuleObject } from "../types/code-rule.js";

export interface PatternContext {
  readonly grammar: Grammar;
  /** How often one match of the rule may have to bind a capture. All must be the same code. */
  readonly usesOf: (name: string) => number;
}

/** A variadic runs on over the items that were split off. This names a capture of the first one. */
export function endCaptureOf(variadic: string): string {
  return `${variadic}__END`;
}

/**
 * ast-grep ends a variadic at the first item that fits what follows it, so `f($$$A, $B)` misses
 * `f(1, 2)`. This returns the pattern without such last items, and rules that find them by counting
 * from the end of their list. It returns undefined if the pattern has none.
 */
export function splitOffLastItems(
  tree: SyntaxNode,
  { grammar, usesOf }: PatternContext,
  compileItem: (item: SyntaxNode) => RuleObject | undefined,
): { context: string; rules: RuleObject[] } | undefined {
  const cuts: TextEdit[] = [];
  const ofRule = { not: { any: commentRules(grammar) } };
  const atPosition = (position: number, reverse = false): RuleObject => ({
    nthChild: { position, reverse, ofRule },
  });

  const visit = (node: SyntaxNode): RuleObject[] => {
    if (node.metavariable) return [];
    const items = node.children.filter(({ isNamed, isComment }) => isNamed && !isComment);
    const variadicIndex = items.findIndex((item) => item.metavariable?.isVariadic);
    const leading = variadicIndex === -1 ? items : items.slice(0, variadicIndex);
    const rules = leading.flatMap((item, index) => {
      const inner = visit(item);
      return inner.length > 0 ? [{ has: { all: [atPosition(index + 1), ...inner] } }] : [];
    });

    const [variadic, ...tail] = items.slice(leading.length);
    const last = tail.at(-1);
    if (!variadic || !last || variadic.next?.kind !== ",") return rules;
    if (tail.some((item) => item.metavariable?.isVariadic)) return rules;
    const { name } = variadic.metavariable ?? {};
    const itemRules = tail.flatMap((item) => compileItem(item) ?? []);
    if (itemRules.length < tail.length || (name && usesOf(name) > 1)) return rules;
    cuts.push({
      start: variadic.end,
      end: (last.next?.kind === "," ? last.next : last).end,
      text: "",
    });
    const firstItemRules = [
      ...leading.map((_item, index) => ({ not: atPosition(index + 1) })),
      ...(name ? [{ pattern: `$${endCaptureOf(name)}` }] : []),
    ];
    const tailRules = itemRules.map((rule, index) => ({
      has: {
        all: [atPosition(tail.length - index, true), rule, ...(index === 0 ? firstItemRules : [])],
      },
    }));
    return [...rules, ...tailRules];
  };

  const rules = visit(tree);
  return rules.length > 0 ? { context: applyEdits(tree.source, cuts), rules } : undefined;
}
