import type * as v from "valibot";
import { RepomendError } from "../../base/errors.js";
import type { Matchers } from "./matcher.js";

export interface CompileContext {
  readonly id: string;
  /** The rule makes exactly one pass. */
  readonly once: boolean;
  /** The absolute folder of the main config: where commands run and packages are looked up. */
  readonly dir: string;
  /** Rejects the rule, naming its file, its id and this key. */
  fail(key: string, problem: string, hint?: string): never;
  /** Tells the user of something in the rule that is valid, but may be a mistake. */
  notice(text: string): void;
  /** Reads a data file beside the config as text. Rules then leave that file alone. */
  readText(key: string, path: string): string;
  /** Loads a JS or TS module beside the config, and returns its default export. Rules leave it alone. */
  importDefault(key: string, path: string): Promise<unknown>;
}

/**
 * A kind of rule. Its module loads on every run, so it imports heavy libraries on demand.
 * `keys` holds the kind's own key, which has its name, and the other keys that only it takes.
 */
export interface RuleKind<
  Keys extends v.ObjectEntries = v.ObjectEntries,
  Name extends string = string,
> {
  readonly name: Name;
  readonly keys: Keys;
  compile(
    rule: v.InferOutput<v.ObjectSchema<Keys, undefined>>,
    context: CompileContext,
  ): Matchers | Promise<Matchers>;
}

export function defineKind<const Keys extends v.ObjectEntries, Name extends string>(
  kind: RuleKind<Keys, Name>,
): RuleKind<Keys, Name> {
  return kind;
}

export function parseKey<T>(context: CompileContext, key: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof RepomendError)) throw error;
    return context.fail(key, `is not valid: ${error.message}`, error.hint);
  }
}
