// To ast-grep, the `$A` of `"$A"` is one node. But an empty string has none, and each escape is its own.
import type { SgNode } from "@ast-grep/napi";
import { applyEdits } from "../../../text/edits.js";
import { isObject } from "../../contract/keys.js";
import { kindRules } from "../syntax/grammars.js";
import { descendants, spanOf, type SyntaxNode } from "../syntax/node.js";
import { matchesAsText } from "../syntax/patterns.js";
import type { RuleObject } from "../types/code-rule.js";
import type { PatternContext } from "./last-items.js";
import type { CodeQuery } from "./query.js";
import { ruleAt } from "./rule-at.js";

const STRING = /^(?:template_)?string$|string_literal$/;
const SUBSTITUTIONS = ["template_substitution", "interpolation"];

/** Names a capture of the whole string. It tells an empty text from one that was never captured. */
function stringCaptureOf(name: string): string {
  return `${name}__STRING`;
}

function isStringCapture({ metavariable, parent, kind }: SyntaxNode): boolean {
  return metavariable?.isVariadic === false && STRING.test(parent?.kind ?? "") && kind !== "ERROR";
}

/**
 * Returns a pattern with a variadic for each capture of a string's text, and rules that keep those
 * from taking in a substitution. Returns undefined if it has no such capture.
 */
export function widenStringCaptures(
  tree: SyntaxNode,
  { grammar, usesOf }: PatternContext,
): { context: string; rules: RuleObject[] } | undefined {
  const inStrings = grammar.family === "data" ? [] : descendants(tree).filter(isStringCapture);
  // ast-grep never compares a variadic with a single capture of the same name.
  const widened = inStrings.filter(({ metavariable, text }) => {
    const count = inStrings.filter((other) => other.text === text).length;
    return metavariable?.name === undefined || usesOf(metavariable.name) <= count;
  });
  if (widened.length === 0) return undefined;
  const edits = widened.map(({ start, end, text }) => {
    return { start, end, text: text.replace(/^\$+/, () => "$$$") };
  });
  const any = kindRules(grammar, SUBSTITUTIONS);
  const rules = widened.flatMap(({ parent, metavariable }) => {
    if (!parent) return [];
    const position = parent.children.filter(({ kind }) => SUBSTITUTIONS.includes(kind)).length + 1;
    const excess = { any, nthChild: { position, ofRule: { any } } };
    const isFirstUse =
      widened.find((other) => other.metavariable?.name === metavariable?.name)?.parent === parent;
    const name = isFirstUse && metavariable?.name ? stringCaptureOf(metavariable.name) : "_";
    const rule = {
      kind: parent.kind,
      pattern: `$${name}`,
      ...(any.length > 0 && { not: { has: excess } }),
    };
    return [ruleAt(grammar, tree, parent, rule)];
  });
  return { context: applyEdits(tree.source, edits), rules };
}

/** ast-grep applies no `where` to a variadic, so this does it for those that stand for one capture. */
export function meetsTextConditions({ config }: CodeQuery, match: SgNode, source: string): boolean {
  return Object.entries(config.constraints ?? {}).every(([name, condition]) => {
    if (!match.getMatch(stringCaptureOf(name))) return true;
    const nodes = match.getMultipleMatches(name);
    const [first, last] = [nodes[0], nodes.at(-1)];
    const text = first && last ? source.slice(spanOf(first).start, spanOf(last).end) : "";
    const holds = (rule: unknown): boolean =>
      Object.entries(isObject(rule) ? rule : {}).every(([key, value]) => {
        if (key === "regex") return matchesAsText(text, String(value));
        if (key === "not") return !holds(value);
        if (key === "all") return (value as unknown[]).every(holds);
        if (key === "any") return (value as unknown[]).some(holds);
        if (key === "matches") return holds(config.utils?.[String(value)]);
        return key === "kind" ? /fragment|content/.test(String(value)) : key === "inside";
      });
    return holds(condition);
  });
}
