import type { Rule } from "../rules/contract/rule.js";

export interface Limits {
  /** Bytes. A larger file is skipped. */
  readonly maxFileSize: number;
  /** Milliseconds for one regex on one file. */
  readonly ruleTimeout: number;
}

export const DEFAULT_LIMITS: Limits = { maxFileSize: 32 * 2 ** 20, ruleTimeout: 5000 };

/** A config that is validated and ready to plan with. */
export interface Config {
  /** The absolute path of the file, unless the config was given as an object. */
  readonly file: string | undefined;
  /** The absolute folder that its paths and globs are relative to. */
  readonly dir: string;
  readonly ruleIds: readonly string[];
  readonly limits: Limits;
  /** @internal */
  readonly rules: readonly Rule[];
  /** @internal Globs that no rule looks at, and the folder that they are relative to. */
  readonly exclude: { readonly dir: string; readonly globs: readonly string[] };
  /** @internal The absolute paths of the config and of every file that it loads. */
  readonly ownFiles: readonly string[];
  /** @internal Warnings about what is valid in it, but may not do what its author thinks. */
  readonly notices: readonly string[];
  /** @internal Its one rule came from the command line. */
  readonly oneOff: boolean;
}
