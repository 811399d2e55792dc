// Prepares a rule's replacement: each name from `using` or `given` becomes a placeholder.
import { runInNewContext } from "node:vm";
import type { NewImport } from "../../../../syntax/modules/edit/style.js";
import type { CompileContext } from "../../../contract/kind.js";
import type { CompiledReplace } from "../../fix/fill/replacer.js";
import { findHoles } from "../../fix/parse/holes.js";
import type { CodeReplacer, CodeRule } from "../../types/code-rule.js";
import type { RuleImports } from "./declarations.js";
import { findNames, indexOfPlaceholder, insertPlaceholders } from "./names.js";
import type { RulePatterns } from "./patterns.js";

export interface RuleReplacement {
  readonly compiled: CompiledReplace;
  /** What each placeholder stands for, by its index, and the modules that are imported only to run. */
  readonly imports: readonly NewImport[];
  /** The import that is the whole replacement, if one is. */
  readonly soleImport: NewImport | undefined;
  /** The names in it that mean a global, and so must be free where it goes. */
  readonly globals: readonly string[];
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
  // If both have a name, the replacement takes it from `using`.
  const imports = [...using, ...given];
  const locals = imports.map(({ local }) => local);
  if (typeof replace === "function") {
    const withPlaceholders: CodeReplacer = (match) => {
      const result = replace(match);
      const isNewCode = typeof result === "string" && result !== match.text;
      return isNewCode ? insertPlaceholders(result, locals) : result;
    };
    const compiled = { id: context.id, replace: withPlaceholders };
    return { compiled, imports, soleImport: undefined, globals: [], names: undefined };
  }
  const text = insertPlaceholders(replace, locals);
  const names = new Set(findNames(replace).map(({ name }) => name));
  const builtIns = runInNewContext("Object.getOwnPropertyNames(globalThis)") as string[];
  const isGlobal = (name: string): boolean =>
    !locals.includes(name) &&
    (globals.includes(name) || (builtIns.includes(name) && !plainNames.has(name)));
  return {
    compiled: findHoles(text, captures, context),
    imports,
    soleImport: imports[indexOfPlaceholder(text.trim()) ?? -1],
    globals: [...names].filter(isGlobal),
    names,
  };
}
