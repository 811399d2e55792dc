import * as v from "valibot";
import { nonEmpty, optionalKey, stringOrList, withDescription } from "../../rules/contract/keys.js";
import type { RuleKind } from "../../rules/contract/kind.js";
import type { KINDS } from "../../rules/registry.js";

const example = v.strictObject({
  before: withDescription(
    v.string(),
    "The input: a file's text or, for a rule about names, its path.",
  ),
  after: optionalKey(
    v.string(),
    "The result. Leave it out to say that the input must be reported.",
  ),
  path: optionalKey(nonEmpty, "The name of the file that holds the input."),
});

export const commonKeys = {
  id: withDescription(
    v.pipe(v.string(), v.regex(/^[^\s,]+$/, "must be one word, with no space or comma")),
    "The rule's name, for reports, --rule and suppression comments.",
  ),
  message: optionalKey(v.string(), "What to say of each violation."),
  severity: optionalKey(
    v.picklist(["error", "warning"]),
    "A warning is fixed alike, but never fails a run.",
  ),
  include: optionalKey(stringOrList, "Globs of the files that the rule covers."),
  exclude: optionalKey(stringOrList, "Globs of the files that the rule leaves alone."),
  containing: optionalKey(stringOrList, "Literals that a file must all hold."),
  lacking: optionalKey(stringOrList, "Literals of which a file must hold none."),
  encoding: optionalKey(
    nonEmpty,
    "The encoding of files that are not UTF-8 and have no BOM, such as latin1.",
  ),
  examples: optionalKey(v.array(example), "Inputs and results, for `repomend test`."),
  once: optionalKey(
    v.boolean(),
    "A migration: one pass, and only when diff or apply is given --once or --rule.",
  ),
};

export const settingKeys = {
  $schema: v.optional(v.string()),
  extends: optionalKey(stringOrList, "Configs to build on: files or packages."),
  exclude: optionalKey(stringOrList, "Globs of the files that every rule leaves alone."),
  maxFileSize: optionalKey(
    v.union([v.number(), nonEmpty]),
    'Larger files are skipped. Bytes, or a size such as "32MiB", the default.',
  ),
  ruleTimeout: optionalKey(
    v.union([v.number(), nonEmpty]),
    'The time for one regex on one file. Milliseconds, or a time such as "5s", the default.',
  ),
};

type Written<Keys extends v.ObjectEntries> = v.InferInput<v.ObjectSchema<Keys, undefined>>;
type KindName = (typeof KINDS)[number]["name"];

/**
 * Each kind forbids the keys that name the others. That lets TypeScript tell a rule's kind before it
 * types the parameters of its `replace` function, which differ from kind to kind.
 */
type WrittenKind<Kind> =
  Kind extends RuleKind<infer Keys>
    ? Written<Keys> & { [Other in Exclude<KindName, keyof Keys>]?: undefined }
    : never;

/** One rule, as a config declares it. */
export type RuleConfig = Written<typeof commonKeys> & WrittenKind<(typeof KINDS)[number]>;

/** A config, as a file declares it. */
export type UserConfig = Written<typeof settingKeys> & { rules?: readonly RuleConfig[] };

/** Gives a JS or TS config its types. */
export function defineConfig(config: UserConfig): UserConfig {
  return config;
}
