import { once } from "../../../base/memoize.js";
import { applyEdits, type TextEdit } from "../../../text/edits.js";
import { type Fragment, FRAME, type Frame, framesOf, parseFragment } from "../syntax/fragments.js";
import type { Grammar } from "../syntax/grammars.js";
import { descendants, type SyntaxNode, isSameSpan } from "../syntax/node.js";
import {
  type PatternSource,
  patternTreeOf,
  unwrap,
  withCaptureSigils,
} from "../syntax/patterns.js";
import type { RuleObject } from "../types/code-rule.js";
import { listGeneratorRules } from "./generator-arguments.js";
import { type PatternContext, splitOffLastItems } from "./last-items.js";
import { widenStringCaptures } from "./string-contents.js";

interface SpellingRule {
  readonly pattern: PatternSource;
  readonly not?: RuleObject;
  readonly all?: readonly RuleObject[];
}

export interface CompiledPattern {
  /** An ast-grep rule that matches the pattern however it is spelled. */
  readonly rule: RuleObject;
  /** The pattern as written. */
  readonly tree: SyntaxNode;
  /** The tree of each spelling, parsed when first asked for. */
  spellings(): readonly SyntaxNode[];
}

/** With more alternative spellings than this, only a few of their combinations are matched. */
const MAX_CHOICES = 5;

/** Throws a plain error, which says why, if the pattern is not valid in this grammar. */
export function compilePattern(source: PatternSource, options: PatternContext): CompiledPattern {
  const { grammar } = options;
  const written = addFrame(grammar, source);
  const tree = patternTreeOf(grammar, written);
  const rules = listSpellings(grammar, written.context, tree).map((context): SpellingRule => ({
    pattern: { ...written, context },
  }));
  const addIfValid = (rule: SpellingRule): void => {
    const { nodes } = parseWithCaptures(grammar, rule.pattern.context);
    if (nodes.some(({ kind }) => kind === rule.pattern.selector)) rules.push(rule);
  };
  // A pattern's final `;` is optional in the source.
  if (grammar.family !== "program" && tree.last?.kind === ";" && tree.children.length > 1) {
    const count = tree.children.filter((child) => child.isNamed).length;
    const suffixLength = written.context.length - tree.end;
    // ast-grep lets a match run on past its pattern: `return` alone would match `return x`.
    const not = { has: { nthChild: count + 1, not: { kind: "comment" } } };
    for (const { pattern } of (tree.first ?? tree).metavariable ? [] : [...rules]) {
      const cut = pattern.context.length - suffixLength;
      const context = pattern.context.slice(0, cut - 1) + pattern.context.slice(cut);
      addIfValid({ pattern: { ...pattern, context, selector: tree.kind }, not });
    }
  }
  // `Array<$T>` is an expression too, but far more often a type.
  if (tree.kind === "instantiation_expression" && written.selector === undefined) {
    const context = FRAME.type[0] + written.context;
    addIfValid({ pattern: { ...written, context, selector: "generic_type" } });
  }
  for (const pattern of listOtherReadings(grammar, tree, source)) addIfValid({ pattern });
  for (const rule of [...rules]) {
    const widened = widenStringCaptures(patternTreeOf(grammar, rule.pattern), options);
    if (widened)
      rules.push({
        ...rule,
        all: widened.rules,
        pattern: { ...rule.pattern, context: widened.context },
      });
  }
  const split = (node: SyntaxNode): ReturnType<typeof splitOffLastItems> =>
    splitOffLastItems(node, options, (item) => compileItem(item, options));
  const splitRules = (split(tree) ? rules : []).flatMap((rule) => {
    const parts = split(patternTreeOf(grammar, rule.pattern));
    if (!parts) return [];
    const head = { ...rule, pattern: { ...rule.pattern, context: parts.context } };
    return [{ all: [head, ...parts.rules] }];
  });
  const spellings = once(() => rules.map(({ pattern }) => patternTreeOf(grammar, pattern)));
  const generatorRules = listGeneratorRules(grammar, written, tree);
  return { rule: { any: [...rules, ...splitRules, ...generatorRules] }, tree, spellings };
}

/** A grammar gives a name another kind in some of the places where it has the same meaning. */
function listOtherReadings(
  grammar: Grammar,
  tree: SyntaxNode,
  source: PatternSource,
): PatternSource[] {
  const { text } = tree;
  const read = (before: string, after: string, selector: string): PatternSource => {
    return { ...source, context: before + text + after, selector };
  };
  if (source.selector !== undefined || tree.metavariable) return [];
  if (grammar.family === "js" && tree.kind === "identifier") {
    const shorthand = "shorthand_property_identifier";
    return [read("({", "})", shorthand), read("({", "} = _)", `${shorthand}_pattern`)];
  }
  if (grammar.family === "js" && /^\w+(?:\.[\w$]+)+$/.test(text))
    return [read(...FRAME.type, "nested_type_identifier")];
  if (grammar.name === "python" && tree.kind === "subscript" && !tree.first?.metavariable)
    return [read("_: ", "\n", "generic_type")];
  if (grammar.name !== "go") return [];
  if (tree.kind === "selector_expression" && !text.includes("$"))
    return [read("var _ ", "\n", "qualified_type")];
  if (!tree.kind.endsWith("identifier")) return [];
  return [read("", "()", "identifier"), read("var _ ", ".T\n", "package_identifier")];
}

/** Returns a rule for one item of a list, or undefined if the item does not parse alone. */
function compileItem(item: SyntaxNode, options: PatternContext): RuleObject | undefined {
  const { grammar } = options;
  if (item.metavariable) return { pattern: item.text };
  for (const frame of [FRAME.expression, FRAME.argument, ...framesOf(grammar)]) {
    const fragment = parseWithCaptures(grammar, item.text, frame);
    const selected = descendants(fragment.root).find(({ kind }) => kind === item.kind);
    if (!fragment.isValid || !selected || !isSameSpan(selected, fragment)) continue;
    const source = { context: frame[0] + item.text + frame[1], selector: item.kind };
    return compilePattern(source, options).rule;
  }
  return undefined;
}

function parseWithCaptures(grammar: Grammar, text: string, frame: Frame = FRAME.bare): Fragment {
  return parseFragment(grammar, frame, withCaptureSigils(grammar, text), text);
}

/** Puts a frame around a pattern that cannot stand alone, such as a CSS declaration. */
function addFrame(grammar: Grammar, source: PatternSource): PatternSource {
  const text = source.context.trim();
  if (source.selector !== undefined) {
    if (!parseWithCaptures(grammar, text).isValid) throw new Error("its context does not parse");
    return { ...source, context: text };
  }
  for (const fragment of parseInEachFrame(grammar, text)) {
    const { frame } = fragment;
    const [top, ...others] = fragment.topNodes;
    const isLabel = top?.kind === "labeled_statement" && top.last?.kind === "expression_statement";
    if (isLabel && frame === FRAME.bare && !text.endsWith(";")) continue;
    if (frame === FRAME.bare) {
      if (others.length > 0) throw new Error("it holds several statements, and a pattern is one");
      // ast-grep would take `debugger` for the keyword, and not for its statement.
      const { kind, children } = unwrap(fragment.root);
      return { ...source, context: text, ...(children.length === 1 && { selector: kind }) };
    }
    if (!top || !isSameSpan(top, fragment)) continue;
    const selector = unwrap(top).kind;
    const context = frame[0] + text + frame[1];
    const selected = descendants(fragment.root).find(({ kind }) => kind === selector);
    if (selected && isSameSpan(selected, top)) return { ...source, context, selector };
  }
  throw new Error("it does not parse");
}

/** Yields the valid parses of a pattern. Those with a misplaced capture come last. */
function* parseInEachFrame(grammar: Grammar, text: string): Generator<Fragment> {
  const doubtful: Fragment[] = [];
  for (const frame of framesOf(grammar)) {
    const fragment = parseWithCaptures(grammar, text, frame);
    if (fragment.isValid && fragment.unplacedCaptures.length > 0) doubtful.push(fragment);
    else if (fragment.isValid) yield fragment;
  }
  yield* doubtful;
}

/** Returns the text with strings in either quotes, and with or without the comma before `$$$REST`. */
function listSpellings(grammar: Grammar, text: string, tree: SyntaxNode): string[] {
  const choices = descendants(tree).flatMap((node) => findOtherSpelling(grammar, node) ?? []);
  const combinations =
    choices.length <= MAX_CHOICES
      ? Array.from({ length: 2 ** choices.length }, (_, bits) =>
          choices.filter((_choice, index) => bits & (1 << index)),
        )
      : ["", "'", '"'].flatMap((quote) => {
          const quoted = choices.filter((choice) => choice.text[0] === quote);
          return [quoted, choices.filter((choice) => quoted.includes(choice) || !choice.text)];
        });
  return [...new Set(combinations.map((edits) => applyEdits(text, edits)))];
}

const EITHER_QUOTE = new Set(["Css", "Html", "python", "lua", "dart"]);
const STRINGS = new Set(["string", "string_value", "quoted_attribute_value", "string_literal"]);

function findOtherSpelling(grammar: Grammar, node: SyntaxNode): TextEdit | undefined {
  const { start, end, text, previous, next } = node;
  const isLastVariadic = /^[)\]}]$/.test(next?.kind ?? "") && node.metavariable?.isVariadic;
  if (isLastVariadic && previous?.kind === ",") return { start: previous.start, end, text: "" };
  if (grammar.family !== "js" && !EITHER_QUOTE.has(grammar.name)) return undefined;
  if (!STRINGS.has(node.kind) || !/^(['"])(?!\1\1)/.test(text)) return undefined;
  const [from, to] = text.startsWith("'") ? ["'", '"'] : ['"', "'"];
  const body = text.slice(1, -1);
  const hasEscapes = grammar.name !== "Html" && node.parent?.kind !== "jsx_attribute";
  if (!hasEscapes) return body.includes(to) ? undefined : { start, end, text: to + body + to };
  const respelled = body.replace(/\\[^]|['"]/g, (character) =>
    character === `\\${from}` ? from : character === to ? `\\${to}` : character,
  );
  return { start, end, text: to + respelled + to };
}
