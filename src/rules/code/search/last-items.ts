import { applyEdits, type Span } from "../../../text/edits.js";
import type { RuleObject } from "../code-rule.js";
import { commentRules, type Grammar } from "../syntax/grammars.js";
import type { Node } from "../syntax/node.js";
import { metavariableOf } from "./metavariable.js";

/** What `withLastItems` needs from the reader of patterns. */
export interface Reader {
  readonly grammar: Grammar;
  /** A variadic that must match the same code elsewhere in the rule. */
  isCompared(name: string): boolean;
  /** A rule for one item of a list, if it can be read on its own. */
  ruleFor(item: Node): RuleObject | undefined;
}

/** Where a variadic has run on over the last items of its list, this captures the first of them. */
export function endOf(variadic: string): string {
  return `${variadic}__END`;
}

/**
 * ast-grep ends a variadic at the first item that fits what follows it, so `f($$$A, $B)` misses
 * `f(1, 2)`. This gives the pattern without such last items, and rules that find them by counting
 * from the end of their list. Nothing, for a pattern that has none.
 */
export function withLastItems(
  tree: Node,
  reader: Reader,
): { context: string; rules: RuleObject[] } | undefined {
  const cuts: Span[] = [];
  const ofRule = { not: { any: commentRules(reader.grammar) } };
  const at = (position: number, reverse = false): RuleObject => ({
    nthChild: { position, reverse, ofRule },
  });

  const visit = (node: Node): RuleObject[] => {
    if (metavariableOf(node)) return [];
    const items = node.children.filter(({ isNamed, isComment }) => isNamed && !isComment);
    const index = items.findIndex(isVariadic);
    const leading = index === -1 ? items : items.slice(0, index);
    const rules = leading.flatMap((item, place) => {
      const inner = visit(item);
      return inner.length > 0 ? [{ has: { all: [at(place + 1), ...inner] } }] : [];
    });

    const [variadic, ...tail] = items.slice(leading.length);
    const last = tail.at(-1);
    if (!variadic || !last || variadic.next?.kind !== "," || tail.some(isVariadic)) return rules;
    const { name } = metavariableOf(variadic) ?? {};
    const wanted = tail.flatMap((item) => reader.ruleFor(item) ?? []);
    if (wanted.length < tail.length || (name && reader.isCompared(name))) return rules;
    cuts.push({ start: variadic.end, end: (last.next?.kind === "," ? last.next : last).end });
    const opening = [
      ...leading.map((_item, place) => ({ not: at(place + 1) })),
      ...(name ? [{ pattern: `$${endOf(name)}` }] : []),
    ];
    const counted = wanted.map((rule, place) => ({
      has: { all: [at(tail.length - place, true), rule, ...(place === 0 ? opening : [])] },
    }));
    return [...rules, ...counted];
  };

  const rules = visit(tree);
  const edits = cuts.map((cut) => ({ ...cut, text: "" }));
  return rules.length > 0 ? { context: applyEdits(tree.source, edits), rules } : undefined;
}

function isVariadic(node: Node): boolean {
  return metavariableOf(node)?.variadic === true;
}
