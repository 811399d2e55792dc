// ast-grep can only search the trees that it has parsed. This applies its rules to a repaired one.
// See https://ast-grep.github.io/reference/rule.html
import type { NapiConfig } from "@ast-grep/napi";
import { memoize } from "../../../base/memoize.js";
import { isObject } from "../../contract/keys.js";
import { matchesAsText, patternTreeOf, type PatternSource } from "../syntax/patterns.js";
import type { RuleObject } from "../types/code-rule.js";
import { type Captures, type MatchableNode, matchPattern } from "./match-pattern.js";

/** Returns the captures so far with any new ones, or undefined if the node does not match. */
type Test = (node: MatchableNode, captures: Captures) => Captures | undefined;

type Position = number | string;
type Point = { line: number; column: number };

const NONE: Captures = new Map();

/** The config must be one that ast-grep has accepted. */
export function findAllByRule(
  root: MatchableNode,
  config: NapiConfig,
  enters: GoesOn,
): [MatchableNode, Captures][] {
  const test = compileConfig(root, config);
  return [root, ...listBelow(root, enters)].flatMap((node) => {
    const captures = test(node, NONE);
    return captures ? [[node, captures]] : [];
  });
}

function compileConfig(root: MatchableNode, config: NapiConfig): Test {
  const utilOf = memoize((id) => compile(config.utils?.[id]));
  const when =
    (holds: (node: MatchableNode, captures: Captures) => unknown): Test =>
    (node, captures) =>
      holds(node, captures) ? captures : undefined;
  const findNatively = (rule: RuleObject): ((node: MatchableNode) => boolean) => {
    const ids = new Set(root.native?.findAll({ rule }).map((native) => native.id()));
    return ({ native }) => native !== undefined && ids.has(native.id());
  };

  /** In the order in which ast-grep tests them, which decides who binds a capture first. */
  const keys: Record<string, (value: never) => Test> = {
    pattern(value: string | PatternSource) {
      const source = typeof value === "string" ? { context: value } : value;
      const tree = patternTreeOf(root.grammar, source);
      const isAnyKind = tree.metavariable !== undefined || tree.kind === "ERROR";
      return (node, captures) =>
        isAnyKind || node.type === tree.kind
          ? matchPattern(tree, node, captures, source.strictness)
          : undefined;
    },
    kind: (kind: string) =>
      when(
        /^\w+$/.test(kind)
          ? (node) => node.type === kind && node.isNamed()
          : findNatively({ kind }),
      ),
    regex(regex: string) {
      const matchesNatively = findNatively({ regex });
      const matchesText = memoize((text) => matchesAsText(text, regex));
      return when((node) => (node.isRespelled ? matchesText(node.code) : matchesNatively(node)));
    },
    nthChild(value: Position | { position: Position; reverse?: boolean; ofRule?: RuleObject }) {
      const { position, reverse, ofRule } = typeof value === "object" ? value : { position: value };
      const counts = compile(ofRule);
      return when((node, captures) => {
        const items = node.parent?.parts.filter((part) => part.isNamed() && counts(part, captures));
        const index = (reverse ? items?.reverse() : items)?.indexOf(node) ?? -1;
        return index !== -1 && isAtPosition(index + 1, position);
      });
    },
    range: ({ start, end }: Record<"start" | "end", Point>) =>
      when(({ native }) => {
        const range = native?.range();
        const isAt = (a: Point, b?: Point): boolean => a.line === b?.line && a.column === b.column;
        return isAt(start, range?.start) && isAt(end, range?.end);
      }),
    all: (rules: unknown[]) => allOf(rules.map(compile)),
    any(rules: unknown[]) {
      const tests = rules.map(compile);
      return (node, captures) => firstResult(tests, (test) => test(node, captures));
    },
    not(rule: unknown) {
      const test = compile(rule);
      return when((node, captures) => !test(node, captures));
    },
    matches: (id: string) => (node, captures) => utilOf(id)(node, captures),
    inside: (rule: RuleObject) =>
      relate(rule, function* (node, goesOn, field) {
        for (let child = node; child.parent; child = child.parent) {
          if (field === undefined || child.isField(field)) yield child.parent;
          if (!goesOn(child.parent)) return;
        }
      }),
    has: (rule: RuleObject) =>
      relate(rule, function* (node, goesOn, field) {
        for (const part of node.parts) {
          if (field !== undefined && !part.isField(field)) continue;
          yield part;
          if (goesOn(part)) yield* listBelow(part, goesOn);
        }
      }),
    precedes: (rule: RuleObject) => relate(rule, (node, goesOn) => listSiblings(node, 1, goesOn)),
    follows: (rule: RuleObject) => relate(rule, (node, goesOn) => listSiblings(node, -1, goesOn)),
  };

  function relate(
    rule: RuleObject,
    list: (node: MatchableNode, goesOn: GoesOn, field?: string) => Iterable<MatchableNode>,
  ): Test {
    const { stopBy, field } = rule;
    const test = compile(rule);
    const stops = isObject(stopBy) ? compile(stopBy) : () => stopBy !== "end";
    return (node, captures) =>
      firstResult(
        list(node, (other) => !stops(other, NONE), (field ?? undefined) as string | undefined),
        (other) => test(other, captures),
      );
  }

  function compile(rule: unknown): Test {
    const values = isObject(rule) ? rule : {};
    const used = Object.entries(keys).filter(([key]) => (values[key] ?? undefined) !== undefined);
    return allOf(used.map(([key, compileKey]) => compileKey(values[key] as never)));
  }

  const constraints = Object.entries(config.constraints ?? {}).map(([name, rule]): Test => {
    const test = compile(rule);
    return (_node, captures) => {
      const [captured] = captures.get(name) ?? [];
      return captured ? test(captured, captures) : captures;
    };
  });
  return allOf([compile(config.rule), ...constraints]);
}

function allOf(tests: readonly Test[]): Test {
  return (node, known) => {
    let captures: Captures | undefined = known;
    for (const test of tests) captures &&= test(node, captures);
    return captures;
  };
}

function firstResult<T>(
  items: Iterable<T>,
  test: (item: T) => Captures | undefined,
): Captures | undefined {
  for (const item of items) {
    const captures = test(item);
    if (captures) return captures;
  }
  return undefined;
}

type GoesOn = (node: MatchableNode) => boolean;

function* listBelow(root: MatchableNode, goesOn?: GoesOn): Generator<MatchableNode> {
  const pending = root.parts.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    if (!goesOn || goesOn(node)) for (const part of node.parts.toReversed()) pending.push(part);
  }
}

function* listSiblings(
  from: MatchableNode,
  step: number,
  goesOn: GoesOn,
): Generator<MatchableNode> {
  const siblings = from.parent?.parts ?? [];
  for (let at = siblings.indexOf(from) + step, node; (node = siblings[at]); at += step) {
    yield node;
    if (!goesOn(node)) return;
  }
}

/** A position is a number, or a formula such as `2n + 1`. */
function isAtPosition(index: number, position: Position): boolean {
  const formula = String(position).replace(/\s/g, "");
  const [, factor, offset = ""] = /^(?:([-+]?\d*)n)?(.*)$/i.exec(formula) ?? [];
  const step = factor === undefined ? 0 : Number(/\d/.test(factor) ? factor : `${factor}1`);
  const distance = index - Number(offset);
  return step === 0 ? distance === 0 : distance % step === 0 && distance / step >= 0;
}
