// Prepares a rule's replacement: each name from `using` or `given` becomes a placeholder.
import { runInNewContext } from "node:vm";
import { memoize } from "../../../../base/memoize.js";
import type { NewImport } from "../../../../syntax/modules/edit/style.js";
import type { CompileContext } from "../../../contract/kind.js";
import type { CompiledReplace } from "../../fix/fill/replacer.js";
import { findHoles } from "../../fix/parse/holes.js";
import type { CodeReplacer, CodeRule } from "../../types/code-rule.js";
import type { RuleImports } from "./declarations.js";
import { findNames, indexOfPlaceholder, insertPlaceholders } from "./names.js";
import type { RulePatterns } from "./patterns.js";

export interface RuleReplacement {
  /**
   * `hidden` are those of `freeNames` that a file imports from `given`. They get placeholders too, or
   * else `fetch` for `fetch` would look like no change.
   */
  compile(hidden: readonly string[]): CompiledReplace;
  /** The imports that it can name, and the modules that are imported only to run. */
  readonly imports: readonly NewImport[];
  /** Its names that are neither imported nor plain names of the pattern. */
  readonly freeNames: readonly string[];
  /** The rule's name for each placeholder, by its index: those of `imports`, then `freeNames`. */
  readonly placeholderNames: readonly string[];
  /** The import that is the whole replacement, if one is. */
  readonly soleImport: NewImport | undefined;
  /** The names in it that mean a global, and so must be free where it goes. */
  readonly globals: readonly string[];
  /** True for a name in the rule's `globals`, and for one of Node's, such as `fetch`. */
  isKnownGlobal(name: string): boolean;
  /** The names in it that come from `given` or `globals` or `using`. Undefined for a function. */
  readonly names: ReadonlySet<string> | undefined;
}

export function readReplacement(
  { replace }: CodeRule,
  { given, using, globals }: RuleImports,
  { plainNames }: RulePatterns,
  captures: ReadonlyMap<string, boolean>,
  context: CompileContext,
): RuleReplacement | undefined {
  if (replace === undefined) return undefined;
  // The replacement takes a name from `using` first, then from `globals`, and then from `given`.
  const imports = [...using, ...given.filter(({ local = "" }) => !globals.includes(local))];
  const locals = imports.map(({ local }) => local);
  const names =
    typeof replace === "string" ? new Set(findNames(replace).map(({ name }) => name)) : undefined;
  const freeNames = [...(names ?? globals)].filter(
    (name) => !locals.includes(name) && !plainNames.has(name),
  );
  const compileWith = memoize((hidden): CompiledReplace => {
    const marked = freeNames.map((name) => (hidden.split(",").includes(name) ? name : undefined));
    const mark = (code: string): string => insertPlaceholders(code, [...locals, ...marked]);
    if (typeof replace === "string") return findHoles(mark(replace), captures, context);
    const withPlaceholders: CodeReplacer = (match) => {
      const result = replace(match);
      return typeof result === "string" && result !== match.text ? mark(result) : result;
    };
    return { id: context.id, replace: withPlaceholders };
  });
  // A mistake in the replacement is reported with the config, and not with the first file.
  compileWith("");
  const builtIns = runInNewContext("Object.getOwnPropertyNames(globalThis)") as string[];
  const text = typeof replace === "string" ? insertPlaceholders(replace, locals).trim() : "";
  return {
    compile: (hidden) => compileWith(hidden.join()),
    imports,
    freeNames,
    placeholderNames: [...locals.map((local) => local ?? ""), ...freeNames],
    soleImport: imports[indexOfPlaceholder(text) ?? -1],
    globals: freeNames.filter(
      (name) => names !== undefined && (globals.includes(name) || builtIns.includes(name)),
    ),
    isKnownGlobal: (name) => globals.includes(name) || Object.hasOwn(globalThis, name),
    names,
  };
}
