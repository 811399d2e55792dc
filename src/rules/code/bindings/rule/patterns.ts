// Rewrites a rule's patterns for one file: each name from `given` becomes that file's spellings of it.
import { memoize } from "../../../../base/memoize.js";
import type { NewImport } from "../../../../syntax/modules/edit/style.js";
import { applyEdits } from "../../../../text/edits.js";
import { isObject } from "../../../contract/keys.js";
import { compileQuery } from "../../search/query.js";
import { type Grammar, kindRules } from "../../syntax/grammars.js";
import { SearchLimitError } from "../../syntax/parser-limits.js";
import type { CodeRule, RuleObject } from "../../types/code-rule.js";
import type { RuleImports } from "./declarations.js";
import { findNames, type NameInCode, placeholderFor } from "./names.js";

/** What a name in a pattern stands for: a global, or an export with the members taken from it. */
export interface Target {
  readonly name: string;
  /** Undefined for a global. */
  readonly given: NewImport | undefined;
  readonly members: readonly string[];
}

export interface RulePatterns {
  readonly targets: readonly Target[];
  /** The targets of which a pattern captures a member, as `fs.$NAME` does. */
  readonly withCapturedMember: ReadonlySet<Target>;
  /** The other names of variables in the patterns, which match by their spelling. */
  readonly plainNames: ReadonlySet<string>;
  /** The index of the target that is the whole rule, if one is. */
  readonly soleTarget: number | undefined;
  /** The rule with the placeholder of the same index in the place of each target. */
  readonly withPlaceholders: CodeRule;
  /** `spellings` has a list for each target. A target with none matches nothing. */
  withSpellings(spellings: readonly (readonly string[])[], grammar: Grammar): CodeRule;
}

type PatternSource = RuleObject & { readonly context: string };
type TargetInPattern = NameInCode & { readonly target: number };

/** Each spelling of each name in a pattern multiplies the patterns to search for. */
const MAX_VARIANTS = 256;
const REFERENCE_KINDS = [
  "identifier",
  "type_identifier",
  "shorthand_property_identifier",
  "member_expression",
  "subscript_expression",
  "nested_identifier",
  "nested_type_identifier",
  "call_expression",
  "await_expression",
];

export function readPatterns(rule: CodeRule, { given, globals }: RuleImports): RulePatterns {
  const targets: Target[] = [];
  const plainNames = new Set<string>();
  const withCapturedMember = new Set<Target>();
  const targetsIn = memoize((pattern): TargetInPattern[] =>
    findNames(pattern).flatMap((found) => {
      const { name, start } = found;
      const declared = given.find(({ local }) => local === name);
      if (!declared && !globals.includes(name)) return (plainNames.add(name), []);
      const own = declared ? found : { ...found, end: start + name.length, members: [] };
      const isSame = (other: Target): boolean =>
        other.name === name && other.members.join() === own.members.join();
      if (!targets.some(isSame)) targets.push({ name, given: declared, members: own.members });
      if (found.hasCapturedMember)
        for (const target of targets.filter(isSame)) withCapturedMember.add(target);
      return { ...own, target: targets.findIndex(isSame) };
    }),
  );
  const findWhole = ({ context, selector }: PatternSource): TargetInPattern | undefined =>
    targetsIn(context).find(
      ({ start, end }) => selector === undefined && context.slice(start, end) === context.trim(),
    );
  const spell = (
    source: PatternSource,
    textOf: (place: TargetInPattern) => string,
  ): PatternSource => {
    const edits = targetsIn(source.context).map((place) => {
      const text = textOf(place);
      const key = place.isShorthand && text !== place.name ? `${place.name}: ` : "";
      return { start: place.start, end: place.end, text: key + text };
    });
    return { ...source, context: applyEdits(source.context, edits) };
  };
  const withPlaceholders = mapPatterns(rule, (source) => ({
    pattern: spell(source, ({ target }) => placeholderFor(target)),
  }));

  const withSpellings: RulePatterns["withSpellings"] = (spellings, grammar) =>
    mapPatterns(rule, (source) => {
      const choicesFor = ({ target }: TargetInPattern): readonly string[] =>
        spellings[target]?.length ? spellings[target] : [placeholderFor(target)];
      const whole = findWhole(source);
      // A name is another kind of node in a type, a JSX tag or a shorthand, so no one pattern will do.
      if (whole) {
        const regex = `^(?:${choicesFor(whole).map(escapeForRust).join("|")})$`;
        return { any: kindRules(grammar, REFERENCE_KINDS), regex };
      }
      const places = targetsIn(source.context);
      let combinations: string[][] = [[]];
      for (const place of places) {
        combinations = combinations.flatMap((texts) =>
          choicesFor(place).map((text) => [...texts, text]),
        );
        if (combinations.length > MAX_VARIANTS)
          throw new SearchLimitError(`it spells ${place.name} in too many ways`);
      }
      const variants = combinations.map((texts) => ({
        pattern: spell(source, (place) => texts[places.indexOf(place)] ?? ""),
      }));
      // `require("m").A` is a spelling that cannot stand as a JSX tag or a type.
      const valid = variants.filter((code) => "config" in compileQuery(grammar, { code }));
      return valid.length > 0
        ? { any: valid }
        : { pattern: spell(source, ({ target }) => placeholderFor(target)) };
    });
  const soleTarget =
    typeof rule.code === "string" ? findWhole({ context: rule.code })?.target : undefined;
  return { targets, withCapturedMember, plainNames, soleTarget, withPlaceholders, withSpellings };
}

function escapeForRust(text: string): string {
  return text.replace(/[\\.+*?()|[\]{}^$]/g, "\\$&");
}

/** Returns the rule with `replace(pattern)` in the place of each of its patterns, however deep. */
function mapPatterns(rule: CodeRule, replace: (source: PatternSource) => RuleObject): CodeRule {
  const mapEach = (rules: unknown, map: (value: unknown) => unknown): RuleObject =>
    Object.fromEntries(Object.entries(rules ?? {}).map(([name, value]) => [name, map(value)]));
  // A condition that is a string is a regex.
  const mapCondition = (value: unknown): unknown =>
    typeof value === "string" ? value : mapRule(value);
  const mapRule = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(mapRule);
    if (typeof value === "string" || (isObject(value) && "context" in value))
      return mapRule({ pattern: value });
    if (!isObject(value)) return value;
    const { pattern, ...mapped } = value;
    for (const key of ["all", "any", "not", "has", "inside", "precedes", "follows", "rule"])
      if (key in value) mapped[key] = mapRule(value[key]);
    if (isObject(value.stopBy)) mapped.stopBy = mapRule(value.stopBy);
    if ("utils" in value) mapped.utils = mapEach(value.utils, mapRule);
    if ("constraints" in value) mapped.constraints = mapEach(value.constraints, mapCondition);
    if (pattern === undefined) return mapped;
    const source = (typeof pattern === "string" ? { context: pattern } : pattern) as PatternSource;
    return { ...mapped, all: [replace(source), ...((mapped.all as unknown[] | undefined) ?? [])] };
  };
  const where = rule.where && (mapEach(rule.where, mapCondition) as CodeRule["where"]);
  return { code: mapRule(rule.code) as RuleObject, where };
}
