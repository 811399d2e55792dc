import type { NapiConfig } from "@ast-grep/napi";
import { messageOf } from "../../../base/errors.js";
import { isObject } from "../../contract/keys.js";
import type { CodeRule, RuleObject } from "../code-rule.js";
import type { Grammar } from "../syntax/grammars.js";
import { astGrep } from "../syntax/native.js";
import { descendants } from "../syntax/node.js";
import { alternatives, type Clue, cluesOf } from "./clues.js";
import { metavariableOf } from "./metavariable.js";
import { type Pattern, readPattern } from "./pattern.js";

/** A rule, made ready for one grammar. */
export interface Query {
  readonly config: NapiConfig;
  /** The patterns that describe the matched node itself, and not its surroundings. */
  readonly patterns: readonly Pattern[];
  /** One of `patterns` fits every match. */
  readonly alwaysPatterned: boolean;
  /** For each capture, whether it is variadic. */
  readonly captures: ReadonlyMap<string, boolean>;
  /** What the source must hold for a match: one clue of each group. */
  readonly clues: readonly (readonly Clue[])[];
  /** What stands between braces in the source has no bearing on whether the code around it matches. */
  readonly blindToBlocks: boolean;
  /** The rule asks about comments itself, so none may be hidden from it. */
  readonly heedsComments: boolean;
  /** To tell whether a node matches, ast-grep may walk far from it, or through all that it holds. */
  readonly walksTree: boolean;
}

/** Why a rule makes no sense in a grammar. */
interface Rejection {
  readonly key: "code" | "where";
  readonly problem: string;
}

interface Reading extends Pick<Query, "patterns" | "alwaysPatterned" | "clues"> {
  readonly rule: RuleObject;
}

interface Scope {
  readonly grammar: Grammar;
  readonly utils: RuleObject;
  /** The utility rules being read, which may call themselves. */
  readonly open: readonly string[];
  readonly captures: Map<string, boolean>;
  readonly isCompared: (variadic: string) => boolean;
}

const WALKING_KEY = /"(?:inside|has|precedes|follows|nthChild|regex)":/;

export function queryFor(grammar: Grammar, { code, where }: CodeRule): Query | Rejection {
  const whole: RuleObject = typeof code !== "string" && "rule" in code ? code : { rule: code };
  const utils = isObject(whole.utils) ? whole.utils : {};
  const isCompared = (name: string): boolean => usesOf(name, [code, where]) > 1;
  const scope: Scope = { grammar, utils, open: [], captures: new Map(), isCompared };
  const empty = astGrep.parse(grammar.name, "").root();
  let key: Rejection["key"] = "code";
  try {
    const stray = Object.keys(whole).find(
      (name) => !["rule", "utils", "constraints"].includes(name),
    );
    if (stray) throw new Error(`beside "rule" it takes "utils" and "constraints", not "${stray}"`);
    const { rule, ...facts } = read(whole.rule, scope);
    const aside = { ...scope, captures: new Map<string, boolean>() };
    const config = {
      rule,
      utils: mapValues(utils, (util) => read(util, aside).rule),
    } as NapiConfig;
    empty.find(config);

    key = "where";
    const wanted = Object.entries({ ...(whole.constraints as object | undefined), ...where }).map(
      ([name, value]) => {
        const reading = read(typeof value === "string" ? { regex: value } : value, scope);
        return [name.replace(/^\$+/, ""), reading.rule] as const;
      },
    );
    for (const [name] of wanted) {
      if (!scope.captures.has(name)) throw new Error(`the pattern never captures $${name}`);
      if (scope.captures.get(name))
        throw new Error(`only single captures take one, not $$$${name}`);
    }
    if (wanted.length > 0)
      empty.find(Object.assign(config, { constraints: Object.fromEntries(wanted) }));
    const blindToBlocks = typeof code === "string" && wanted.length === 0 && isBlindToBlocks(code);
    const heedsComments = /"kind":"[^"]*comment/.test(JSON.stringify([code, where]));
    const walksTree =
      WALKING_KEY.test(JSON.stringify(config)) || comparesCaptures(JSON.stringify([code, where]));
    const { captures } = scope;
    return { ...facts, config, captures, blindToBlocks, heedsComments, walksTree };
  } catch (thrown) {
    // ast-grep lists causes from the vaguest to the most exact.
    const cause = messageOf(thrown).split("|->").at(-1) ?? "";
    return { key, problem: cause.replace(/\s+/g, " ").trim() };
  }
}

/** A pattern looks into a block by having one itself, or by comparing two captures. */
function isBlindToBlocks(pattern: string): boolean {
  return !/\{(?!\})/.test(pattern) && !comparesCaptures(pattern);
}

function comparesCaptures(pattern: string): boolean {
  const names = pattern.match(/\$[A-Z]\w*/g) ?? [];
  return new Set(names).size < names.length;
}

/** How often one match of a rule may have to bind a variadic. */
function usesOf(name: string, value: unknown): number {
  if (typeof value === "string") return value.split(new RegExp(`[$]{3}${name}\\b`)).length - 1;
  if (typeof value !== "object" || value === null) return 0;
  return Object.entries(value).reduce((sum, [key, inner]: [string, unknown]) => {
    const options: unknown[] = key === "any" && Array.isArray(inner) ? inner : [inner];
    return sum + Math.max(0, ...options.map((option) => usesOf(name, option)));
  }, 0);
}

function mapValues(object: RuleObject, change: (value: unknown) => unknown): RuleObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}

function read(value: unknown, scope: Scope): Reading {
  if (typeof value === "string") return read({ pattern: value }, scope);
  if (!isObject(value)) throw new Error("a rule is a pattern or an object");
  if ("context" in value) return read({ pattern: value }, scope);
  const rule: Record<string, unknown> = { ...value };
  const own: Reading[] = [];
  const around: Reading[] = [];
  const unbound = { ...scope, captures: new Map<string, boolean>() };
  const each = (key: string): Reading[] => {
    const list = value[key];
    if (!Array.isArray(list)) throw new Error(`"${key}" takes a list of rules`);
    const readings = list.map((item) => read(item, scope));
    rule[key] = readings.map((reading) => reading.rule);
    return readings;
  };

  if ("all" in value) own.push(...each("all"));
  if ("any" in value) {
    const options = each("any");
    own.push({
      rule,
      patterns: options.flatMap(({ patterns }) => patterns),
      alwaysPatterned: options.every(({ alwaysPatterned }) => alwaysPatterned),
      clues: alternatives(options.map(({ clues }) => clues)),
    });
  }
  if ("pattern" in value) {
    const reading = readPatternKey(value.pattern, scope);
    own.unshift(reading);
    delete rule.pattern;
    rule.all = [reading.rule, ...((rule.all as unknown[] | undefined) ?? [])];
  }
  for (const key of ["has", "inside", "precedes", "follows"].filter((name) => name in value)) {
    const reading = read(value[key], scope);
    around.push(reading);
    rule[key] = reading.rule;
  }
  if ("not" in value) rule.not = read(value.not, unbound).rule;
  if (isObject(value.stopBy)) rule.stopBy = read(value.stopBy, unbound).rule;
  const { matches } = value;
  if (typeof matches === "string" && matches in scope.utils && !scope.open.includes(matches)) {
    own.push(read(scope.utils[matches], { ...scope, open: [...scope.open, matches] }));
  }
  return {
    rule,
    patterns: own.flatMap(({ patterns }) => patterns),
    alwaysPatterned: own.some(({ alwaysPatterned }) => alwaysPatterned),
    clues: [...own, ...around].flatMap(({ clues }) => clues),
  };
}

function readPatternKey(value: unknown, { grammar, captures, isCompared }: Scope): Reading {
  const source = typeof value === "string" ? { context: value } : value;
  if (!isObject(source) || typeof source.context !== "string") {
    throw new Error('a pattern is a string, or an object with "context" and "selector"');
  }
  const pattern = readPattern(grammar, { ...source, context: source.context }, isCompared);
  for (const node of descendants(pattern.tree)) {
    const { name, variadic = false } = metavariableOf(node) ?? {};
    if (name !== undefined) captures.set(name, variadic);
  }
  // The looser kinds of strictness ignore tokens of the pattern.
  const exact = [undefined, "smart", "cst"].includes(source.strictness as string | undefined);
  return {
    rule: pattern.rule,
    patterns: [pattern],
    alwaysPatterned: true,
    clues: exact ? cluesOf(grammar, pattern.tree).map((clue) => [clue]) : [],
  };
}
