// Decides how a file spells each name of the replacement: by a binding that it has, or by a new import.
import { isBuiltin } from "node:module";
import { type ImportBinding, importsOf } from "../../../../syntax/modules/bindings.js";
import { type NewImport, usesCommonJs } from "../../../../syntax/modules/edit/style.js";
import { listMemberAccesses, positionOfName } from "../../../../syntax/modules/members.js";
import { namesInMarkupCode } from "../../../../syntax/modules/other-uses.js";
import { isInitialisedAt } from "../../../../syntax/modules/run-order.js";
import {
  type AnalysedScript,
  lookUpName,
  type NameNode,
  type Variable,
} from "../../../../syntax/modules/scopes.js";
import type { TextEdit } from "../../../../text/edits.js";
import {
  type ExportId,
  isSameExport,
  ruleModuleId,
  traceImport,
  withoutDefault,
} from "../modules/module-index.js";
import { pathOf } from "../rule/declarations.js";
import type { BoundFile } from "../search/references.js";

export interface SpellingContext extends BoundFile {
  /** The file before any rule changed it. */
  readonly originalText: string;
  /** The rule's `given`. */
  readonly given: readonly NewImport[];
  /** The names of the bindings through which the rule matched. */
  readonly matchedNames: ReadonlySet<string>;
}

export interface ExistingSpelling {
  readonly binding: ImportBinding;
  /** It replaces the placeholder, and any members that the binding already stands for. */
  readonly edit: TextEdit;
}

/**
 * Finds the shortest way to write `wanted` at a placeholder with the bindings that are in reach there.
 * `matchedName` is the binding that the replaced code used, and so relied on to have its value.
 */
export function findExistingSpelling(
  context: SpellingContext,
  placeholder: NameNode,
  wanted: NewImport,
  matchedName: string | undefined,
): ExistingSpelling | undefined {
  const { script, project, matchedNames } = context;
  const position = positionOfName(script, placeholder);
  const accesses = listMemberAccesses(script, placeholder);
  const own = pathOf(wanted);
  const module = ruleModuleId(project, wanted.specifier);
  const exact = { module, path: [...own, ...accesses.map(({ key }) => key)] };
  const spellings = importsOf(script).bindings.flatMap((binding): ExistingSpelling[] => {
    const { name } = binding.variable;
    // Most packages do not have their exports on their default export too, so that needs some proof.
    const isAlike =
      isBuiltin(module) ||
      matchedNames.has(name) ||
      (binding.form === "load" && usesCommonJs(script));
    const id = isAlike ? withoutDefault(project, exact) : exact;
    const ownLength = id.path.length - accesses.length;
    for (let held = id.path.length; held >= (id.path[0] === "default" ? 1 : 0); held--) {
      const member = {
        specifier: binding.specifier,
        path: [...binding.path, ...id.path.slice(held)],
      };
      const trace = traceImport(project, context.path, member);
      const steps = isAlike ? trace.map((step) => withoutDefault(project, step)) : trace;
      if (!leadsTo(context, steps, id)) continue;
      const text = [name, ...id.path.slice(held, ownLength)].join(".");
      const end =
        accesses[held - ownLength - 1]?.node.end ?? placeholder.start + placeholder.name.length;
      const isWritable =
        /^[\p{ID_Continue}$.]+$/u.test(text) &&
        !(position === "export" && text.includes(".")) &&
        !(
          position === "jsx-tag" &&
          end === (accesses.at(-1)?.node.end ?? end) &&
          /^[a-z][^.]*$/.test(text)
        );
      if (isWritable && isInReach(script, binding, placeholder, name === matchedName))
        return [{ binding, edit: { start: placeholder.start, end, text } }];
    }
    return [];
  });
  const rank = ({ binding, edit }: ExistingSpelling): number =>
    2 * (edit.end - edit.text.split(".").length) + Number(matchedNames.has(binding.variable.name));
  return spellings.sort((a, b) => rank(b) - rank(a))[0];
}

/** An import that leads to `wanted` only by way of a file in `given` is what the rule replaces. */
function leadsTo(
  { project, given }: SpellingContext,
  trace: readonly ExportId[],
  wanted: ExportId,
): boolean {
  const index = trace.findIndex((id) => isSameExport(id, wanted));
  const isGiven = ({ module }: ExportId): boolean =>
    given.some(({ specifier }) => ruleModuleId(project, specifier) === module);
  return index !== -1 && !trace.slice(0, index).some(isGiven);
}

function isInReach(
  script: AnalysedScript,
  binding: ImportBinding,
  use: NameNode,
  wasUsedHere: boolean,
): boolean {
  const { variable, form, isTypeOnly, isRest } = binding;
  if (form === "alias" || isRest || lookUpName(script, variable.name, use.start) !== variable)
    return false;
  const position = positionOfName(script, use);
  if (form === "import") return !isTypeOnly || position === "type" || position === "typeof-type";
  // A variable holds no types.
  const [declared] = variable.identifiers;
  if (position === "type" || !declared) return false;
  // A branch may skip an assignment.
  const isAssigned = variable.references.some(
    (other) => other.isWrite() && other.identifier !== declared,
  );
  return wasUsedHere || (!isAssigned && isInitialisedAt(script, declared, [use.start]));
}

/** Returns `name`, or else `name2` and so on, whichever nothing has that matters at `uses`. */
export function chooseFreeName(
  script: AnalysedScript,
  name: string,
  uses: readonly number[],
  { leaving, taken }: { leaving: ReadonlySet<Variable>; taken: ReadonlySet<string> },
): string {
  const isFree = (candidate: string): boolean =>
    !taken.has(candidate) &&
    !namesInMarkupCode(script).has(candidate) &&
    !script.freeNames.some((free) => free.name === candidate) &&
    [
      script.moduleScope.set.get(candidate),
      ...uses.map((use) => lookUpName(script, candidate, use)),
    ].every((variable) => !variable || leaving.has(variable));
  let candidate = name;
  for (let count = 2; !isFree(candidate); count++) candidate = `${name}${count}`;
  return candidate;
}
