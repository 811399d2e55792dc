// A name of the replacement that the rule does not import means what it would mean without the matched
// import. So `fetch` is the global, even in a file that has `import fetch from "node-fetch"`.
import { isBuiltin } from "node:module";
import { importsOf } from "../../../../syntax/modules/bindings.js";
import { positionOfName } from "../../../../syntax/modules/members.js";
import {
  type AnalysedScript,
  lookUpName,
  type NameNode,
  type Scope,
  type Variable,
} from "../../../../syntax/modules/scopes.js";
import type { Span } from "../../../../text/edits.js";
import { contains } from "../../syntax/node.js";
import { packageId } from "../modules/module-index.js";
import type { RulePatterns } from "../rule/patterns.js";
import type { RuleReplacement } from "../rule/replacement.js";
import { type BoundFile, meansTarget } from "../search/references.js";

export interface FreeName {
  readonly placeholder: NameNode;
  readonly name: string;
}

/** The imports that the rule matches, and that have the name of one of the replacement's free names. */
export function findHidingImports(
  { targets }: RulePatterns,
  replacement: RuleReplacement | undefined,
  file: BoundFile,
): Set<Variable> {
  const hiding = importsOf(file.script).bindings.filter(
    (binding) =>
      replacement?.freeNames.includes(binding.variable.name) &&
      targets.some(
        (target) =>
          meansTarget(file, binding, target) ||
          meansTarget(file, binding, { ...target, members: [] }),
      ),
  );
  return new Set(hiding.map(({ variable }) => variable));
}

/** Says why a name in the replacement would mean something else at a match, if it would. */
export function whyMeaningChanges(
  replacement: RuleReplacement,
  script: AnalysedScript,
  hiding: ReadonlySet<Variable>,
  match: Span,
): string | undefined {
  const hidden = replacement.freeNames.find((name) => {
    let scope: Scope | null | undefined = lookUpName(script, name, match.start)?.scope;
    for (; scope; scope = scope.upper) {
      const variable = scope.set.get(name);
      if (!variable || hiding.has(variable)) continue;
      if (replacement.globals.includes(name)) return true;
      return replacement.isKnownGlobal(name) && !isGlobalFromNode(script, variable);
    }
    return false;
  });
  if (hidden) return `${hidden} is declared here, and hides the global of that name`;
  if (replacement.names) return undefined;
  // In a function's result, the names that it wrote cannot be told from those that it copied.
  const words = new Set(script.text.slice(match.start, match.end).match(/[\p{ID_Continue}$]+/gu));
  const imported = new Set(importsOf(script).bindings.map(({ variable }) => variable));
  const clash = replacement.imports.find(({ local = "" }) => {
    const isOwn = (variable: Variable): boolean =>
      variable.name === local &&
      !imported.has(variable) &&
      variable.references.some(({ identifier }) => contains(match, identifier));
    return words.has(local) && script.variables.some(isOwn);
  });
  return clash && `it holds a variable named ${clash.local}, as the import is`;
}

/** `import { URL } from "url"` and `import process from "process"` give what the globals hold. */
function isGlobalFromNode(script: AnalysedScript, variable: Variable): boolean {
  return importsOf(script).bindings.some(
    ({ variable: bound, specifier, path }) =>
      bound === variable &&
      isBuiltin(specifier) &&
      !specifier.endsWith("/promises") &&
      (path.findLast((name) => name !== "default") ?? packageId(specifier)) === variable.name,
  );
}

/** Says why a free name cannot be written at its placeholder, once the `leaving` imports are gone. */
export function whyNameIsNotFree(
  replacement: RuleReplacement,
  draft: AnalysedScript,
  { placeholder, name }: FreeName,
  leaving: ReadonlySet<Variable>,
): string | undefined {
  if (/export$/.test(positionOfName(draft, placeholder)))
    return `an export list cannot hold the global ${name}. Export it by hand`;
  const variable = lookUpName(draft, name, placeholder.start);
  if (!variable || draft.variableOf(placeholder)) return undefined;
  if (!leaving.has(variable))
    return `${name} would not mean the global, because its declaration is still needed`;
  return replacement.isKnownGlobal(name)
    ? undefined
    : `${name} would be left undeclared. If it is a global, add it to the rule's globals`;
}
