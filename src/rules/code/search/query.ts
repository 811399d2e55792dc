import type { NapiConfig } from "@ast-grep/napi";
import { messageOf } from "../../../base/errors.js";
import { isObject } from "../../contract/keys.js";
import { astGrep, type Grammar, JS_GRAMMARS } from "../syntax/grammars.js";
import { descendants } from "../syntax/node.js";
import type { CodeRule, RuleObject } from "../types/code-rule.js";
import type { PatternContext } from "./last-items.js";
import { type CompiledPattern, compilePattern } from "./pattern.js";
import { findRequiredText, requireAnyOf, type RequiredGroup } from "./required-text.js";

/** What is known about the matches of a rule, or of one of its parts. */
interface MatchFacts {
  /** The patterns that describe the matched node itself, and not its surroundings. */
  readonly patterns: readonly CompiledPattern[];
  /** True if every match fits one of `patterns`. */
  readonly alwaysFitsPattern: boolean;
  /** The source must contain something from each group for the rule to match. */
  readonly requiredText: readonly RequiredGroup[];
}

/** A code rule, compiled for one grammar. */
export interface CodeQuery extends MatchFacts {
  readonly grammar: Grammar;
  readonly config: NapiConfig;
  /** For each capture, whether it is variadic. */
  readonly captures: ReadonlyMap<string, boolean>;
  /** True if what stands between braces cannot affect whether the code around them matches. */
  readonly ignoresBlockContents: boolean;
  /** True if the rule names a kind of comment, so that none may be hidden from it. */
  readonly mentionsComments: boolean;
  /** True if testing a node may make ast-grep walk far from it, or through all that it holds. */
  readonly walksTree: boolean;
  /** Compiles the rule again, from the trees that its patterns have by now. */
  recompile(): CodeQuery | QueryProblem;
}

/** Why a rule is not valid in a grammar. */
export interface QueryProblem {
  readonly key: "code" | "where";
  readonly problem: string;
}

interface CompiledSubrule extends MatchFacts {
  readonly rule: RuleObject;
  /** Why it can match nothing in this grammar, though it can in another. */
  readonly whyAbsent?: string | undefined;
}

interface QueryContext extends PatternContext {
  /** The rule's other grammars. A part that is valid in one of them is no error here. */
  readonly others: readonly Grammar[];
  readonly utils: RuleObject;
  /** The utility rules that are being compiled. One may refer to itself. */
  readonly openUtils: readonly string[];
  readonly captures: Map<string, boolean>;
}

const WALKING_KEY = /"(?:inside|has|precedes|follows|nthChild|regex)":/;

const MATCHES_NOTHING = { kind: "ERROR", not: { kind: "ERROR" } };

/** A pattern, kind or field that `grammar` lacks matches nothing, if another of `grammars` has it. */
export function compileQuery(
  grammar: Grammar,
  codeRule: CodeRule,
  grammars: readonly Grammar[] = grammar.family === "js" ? JS_GRAMMARS : [],
): CodeQuery | QueryProblem {
  const { code, where } = codeRule;
  const others = grammars.filter(({ name }) => name !== grammar.name);
  const spec: RuleObject = typeof code !== "string" && "rule" in code ? code : { rule: code };
  const utils = isObject(spec.utils) ? spec.utils : {};
  const usesOf = (name: string): number => countUses(name, [code, where]);
  const captures = new Map<string, boolean>();
  const context: QueryContext = { grammar, others, utils, openUtils: [], captures, usesOf };
  const emptyTree = astGrep.parse(grammar.name, "").root();
  let key: QueryProblem["key"] = "code";
  try {
    const extra = Object.keys(spec).find((name) => !/^(?:rule|utils|constraints)$/.test(name));
    if (extra) throw new Error(`beside "rule" it takes "utils" and "constraints", not "${extra}"`);
    const { rule, whyAbsent, ...facts } = compileSubrule(spec.rule, context);
    if (whyAbsent !== undefined) throw new Error(whyAbsent);
    const utilRules = Object.entries(utils).map(
      ([id, util]) => [id, compileUnbound(util, context)] as const,
    );
    const config = { rule, utils: Object.fromEntries(utilRules) } as NapiConfig;
    // ast-grep validates a rule only when it searches with it.
    emptyTree.find(config);

    key = "where";
    const conditions = Object.entries({ ...(spec.constraints as object | undefined), ...where });
    const constraints = conditions.map(([name, value]) => {
      const condition = typeof value === "string" ? { regex: value } : value;
      return [name.replace(/^\$+/, ""), compileSubrule(condition, context).rule] as const;
    });
    for (const [name] of constraints) {
      if (!captures.has(name)) throw new Error(`the pattern never captures $${name}`);
      if (captures.get(name)) throw new Error(`only single captures take one, not $$$${name}`);
    }
    if (constraints.length > 0)
      emptyTree.find(Object.assign(config, { constraints: Object.fromEntries(constraints) }));
    const written = JSON.stringify([code, where]);
    const ignoresBlockContents = !mayLookIntoBlocks(code) && constraints.length === 0;
    const mentionsComments = /"kind":"[^"]*comment/.test(written);
    const walksTree = WALKING_KEY.test(JSON.stringify(config)) || comparesCaptures(written);
    const recompile = (): CodeQuery | QueryProblem => compileQuery(grammar, codeRule, grammars);
    const traits = { ignoresBlockContents, mentionsComments, walksTree };
    return { ...facts, ...traits, grammar, config, captures, recompile };
  } catch (thrown) {
    // ast-grep lists causes from the vaguest to the most exact.
    const cause = messageOf(thrown).split("|->").at(-1) ?? "";
    return { key, problem: cause.replace(/\s+/g, " ").trim() };
  }
}

/** A pattern looks into a block by having one itself, or by comparing two captures. */
function mayLookIntoBlocks(rule: unknown): boolean {
  if (typeof rule === "string") return /\{(?!\})/.test(rule) || comparesCaptures(rule);
  if (!isObject(rule)) return true;
  return Object.entries(rule).some(([key, value]) => {
    if (key === "pattern" || key === "context") return mayLookIntoBlocks(value);
    const isChoice =
      Array.isArray(value) && (key === "any" || (key === "all" && value.length === 1));
    return !isChoice || value.some(mayLookIntoBlocks);
  });
}

function comparesCaptures(pattern: string): boolean {
  const names = pattern.match(/\$[A-Z]\w*/g) ?? [];
  return new Set(names).size < names.length;
}

/** Counts how often one match of a rule may have to bind a capture. */
function countUses(name: string, value: unknown): number {
  if (typeof value === "string") return value.split(new RegExp(`[$]${name}\\b`)).length - 1;
  if (typeof value !== "object" || value === null) return 0;
  return Object.entries(value).reduce((sum, [key, inner]: [string, unknown]) => {
    const options: unknown[] = key === "any" && Array.isArray(inner) ? inner : [inner];
    return sum + Math.max(0, ...options.map((option) => countUses(name, option)));
  }, 0);
}

/** Compiles a rule whose captures a replacement cannot use. */
function compileUnbound(value: unknown, context: QueryContext): RuleObject {
  return compileSubrule(value, { ...context, captures: new Map() }).rule;
}

function compileSubrule(value: unknown, context: QueryContext): CompiledSubrule {
  if (typeof value === "string") return compileSubrule({ pattern: value }, context);
  if (!isObject(value)) throw new Error("a rule is a pattern or an object");
  if ("context" in value) return compileSubrule({ pattern: value }, context);
  const rule: Record<string, unknown> = { ...value };
  const ofNode: CompiledSubrule[] = [];
  const ofSurroundings: CompiledSubrule[] = [];
  const compileList = (key: string): CompiledSubrule[] => {
    const list = value[key];
    if (!Array.isArray(list)) throw new Error(`"${key}" takes a list of rules`);
    const compiledItems = list.map((item) => compileSubrule(item, context));
    rule[key] = compiledItems.map((compiled) => compiled.rule);
    return compiledItems;
  };

  for (const key of ["kind", "field"].filter((name) => typeof value[name] === "string")) {
    const probe =
      key === "kind"
        ? { kind: value.kind }
        : { kind: "ERROR", has: { kind: "ERROR", field: value.field } };
    const compiled = compileOrOmit(context, ({ grammar }) => {
      astGrep
        .parse(grammar.name, "")
        .root()
        .find({ rule: probe } as NapiConfig);
      return { rule: {}, patterns: [], alwaysFitsPattern: false, requiredText: [] };
    });
    if (compiled.whyAbsent === undefined) continue;
    ofNode.push(compiled);
    if (key === "kind") delete rule.kind;
    else delete rule.field;
  }
  if ("all" in value) ofNode.push(...compileList("all"));
  if ("any" in value) {
    const options = compileList("any");
    ofNode.push({
      rule,
      patterns: options.flatMap(({ patterns }) => patterns),
      alwaysFitsPattern: options.every(({ alwaysFitsPattern }) => alwaysFitsPattern),
      requiredText: requireAnyOf(options.map(({ requiredText }) => requiredText)),
      whyAbsent: options.every(isAbsent) ? options[0]?.whyAbsent : undefined,
    });
  }
  if ("pattern" in value) {
    const compiled = compileOrOmit(context, (inner) => compilePatternKey(value.pattern, inner));
    ofNode.unshift(compiled);
    delete rule.pattern;
    rule.all = [compiled.rule, ...((rule.all as unknown[] | undefined) ?? [])];
  }
  for (const key of ["has", "inside", "precedes", "follows"].filter((name) => name in value)) {
    const compiled = compileSubrule(value[key], context);
    ofSurroundings.push(compiled);
    rule[key] = compiled.rule;
  }
  if ("not" in value) rule.not = compileUnbound(value.not, context);
  if (isObject(value.stopBy)) rule.stopBy = compileUnbound(value.stopBy, context);
  if (isObject(value.nthChild) && "ofRule" in value.nthChild)
    rule.nthChild = { ...value.nthChild, ofRule: compileUnbound(value.nthChild.ofRule, context) };
  const { matches: id } = value;
  if (typeof id === "string" && id in context.utils && !context.openUtils.includes(id)) {
    const openUtils = [...context.openUtils, id];
    ofNode.push(compileSubrule(context.utils[id], { ...context, openUtils }));
  }
  const { whyAbsent } = [...ofNode, ...ofSurroundings].find(isAbsent) ?? {};
  // The other keys stay, so that ast-grep still validates them.
  if (whyAbsent !== undefined)
    rule.all = [MATCHES_NOTHING, ...((rule.all as unknown[] | undefined) ?? [])];
  return {
    rule,
    whyAbsent,
    patterns: ofNode.flatMap(({ patterns }) => patterns),
    alwaysFitsPattern: ofNode.some(({ alwaysFitsPattern }) => alwaysFitsPattern),
    requiredText: [...ofNode, ...ofSurroundings].flatMap(({ requiredText }) => requiredText),
  };
}

function isAbsent({ whyAbsent }: CompiledSubrule): boolean {
  return whyAbsent !== undefined;
}

/**
 * A part that only another grammar has keeps its captures and its required text, so that those of a
 * rule hold for all of its grammars.
 */
function compileOrOmit(
  context: QueryContext,
  compile: (context: QueryContext) => CompiledSubrule,
): CompiledSubrule {
  let problem: unknown;
  for (const grammar of [context.grammar, ...context.others]) {
    try {
      const compiled = compile({ ...context, grammar });
      if (grammar === context.grammar) return compiled;
      return { ...compiled, rule: MATCHES_NOTHING, patterns: [], whyAbsent: messageOf(problem) };
    } catch (thrown) {
      problem ??= thrown;
    }
  }
  throw problem;
}

function compilePatternKey(value: unknown, context: QueryContext): CompiledSubrule {
  const source = typeof value === "string" ? { context: value } : value;
  if (!isObject(source) || typeof source.context !== "string") {
    throw new Error('a pattern is a string, or an object with "context" and "selector"');
  }
  const pattern = compilePattern({ ...source, context: source.context }, context);
  for (const node of descendants(pattern.tree)) {
    const { name, isVariadic = false } = node.metavariable ?? {};
    if (name !== undefined) context.captures.set(name, isVariadic);
  }
  // The looser kinds of strictness ignore tokens of the pattern.
  const isExact = [undefined, "smart", "cst"].includes(source.strictness as string | undefined);
  return {
    rule: pattern.rule,
    patterns: [pattern],
    alwaysFitsPattern: true,
    requiredText: isExact ? findRequiredText(context.grammar, pattern.tree) : [],
  };
}
