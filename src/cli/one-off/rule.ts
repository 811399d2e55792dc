// Turns a command line into a rule, and words that rule's errors in terms of the command line.
import { isAbsolute, relative } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { toForwardSlashes } from "../../base/paths.js";
import type { Config } from "../../config/config.js";
import type { Fail } from "../../config/schema/validate.js";
import type { PlanOptions } from "../../plan/make-plan.js";
import type { ReportFlags, SelectionFlags } from "../options/flags.js";

/** The flags that become rule keys of the same name. */
const RULE_KEYS = [
  "word",
  "ignoreCase",
  "preserveCase",
  "paths",
  "dotAll",
  "language",
  "given",
  "using",
  "part",
  "onConflict",
  "updateImports",
  "allowErrors",
  "encoding",
  "message",
  "severity",
  "once",
] as const;

export interface OneOffFlags
  extends ReportFlags, SelectionFlags, Partial<Record<(typeof RULE_KEYS)[number], unknown>> {
  readonly write?: boolean;
  readonly save?: string;
  readonly regex?: boolean;
  readonly code?: boolean;
  readonly map?: string;
  readonly global?: readonly string[];
  readonly where?: readonly string[];
  readonly substitute?: readonly string[];
}

export interface OneOff {
  /** The rule, without an id. Its paths are relative to the current folder. */
  readonly rule: Record<string, unknown>;
  /** The `[paths...]` arguments. */
  readonly paths: readonly string[];
  /** Where the rule must look instead of the current folder: one path, or the whole repository. */
  readonly searchIn?: { readonly path: string } | "everywhere" | undefined;
}

/** A one-off, with all that it takes to plan it. Its rule is the only one in `config`. */
export interface OneOffRun extends OneOff {
  readonly config: Config;
  readonly options: PlanOptions;
}

/** Reads a command's arguments. `parseOneOff` adds the keys that come from flags. */
export type OneOffParser = (args: string[], flags: OneOffFlags) => OneOff;

export function parseOneOff(parse: OneOffParser, args: string[], flags: OneOffFlags): OneOff {
  const keys: Record<string, unknown> = {};
  for (const key of RULE_KEYS) if (flags[key] !== undefined) keys[key] = flags[key];
  if (flags.global) keys.globals = flags.global;
  if (flags.where) keys.where = parsePairs("--where", flags.where);
  if (flags.substitute) keys.substitute = parsePairs("--substitute", flags.substitute);
  const oneOff = parse(args, flags);
  return { ...oneOff, rule: { ...oneOff.rule, ...keys } };
}

/** Makes a path relative to `cwd`, with forward slashes. A trailing slash is kept. */
export function toRulePath(path: string, cwd: string): string {
  const slashed = toForwardSlashes(path);
  if (!isAbsolute(path)) return slashed;
  return `${toForwardSlashes(relative(cwd, path)) || "."}${slashed.endsWith("/") ? "/" : ""}`;
}

export function findSedScriptHint(text: unknown): string | undefined {
  if (typeof text !== "string" || !/^s([/|#,@]).+\1.*\1[gi]*$/.test(text)) return undefined;
  return "There is no s/old/new/ here: write `repomend replace --regex old new`.";
}

function parsePairs(flag: string, pairs: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const equals = pair.indexOf("=");
      if (equals > 0) return [pair.slice(0, equals), pair.slice(equals + 1)];
      throw new RepomendError("usage", `${flag} ${pair} is not a pair`, {
        hint: "Write it as left=right.",
      });
    }),
  );
}

/** What an error calls each rule key that comes from an argument. */
const ARGUMENT_NAMES: Readonly<Record<string, string>> = {
  "": "the rule",
  id: "the id",
  text: "the old text",
  regex: "the pattern",
  code: "the pattern",
  rename: "the pattern",
  replace: "the replacement",
  move: "the source",
  copy: "the source",
  delete: "the source",
  to: "the destination",
  symbol: "the old name",
  in: "the file",
  globals: "--global",
};

export function toFlagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Throws an error in a rule key as an error in the argument or flag that it came from. */
export const failAsUsage: Fail = (key, problem, hint) => {
  const subject = ARGUMENT_NAMES[key] ?? toFlagName(key);
  const message = `${subject} ${problem.replace("is not a key of", "does not go with")}`;
  throw new RepomendError("usage", message, { hint });
};
