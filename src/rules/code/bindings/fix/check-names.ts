// Checks a fixed script for names that lost their declaration, or never got one.
import { importsOf } from "../../../../syntax/modules/bindings.js";
import type { NeededImport } from "../../../../syntax/modules/edit/edit-imports.js";
import type { AnalysedScript } from "../../../../syntax/modules/scopes.js";
import { PLACEHOLDER } from "../rule/names.js";

/** `freed` are the names that are meant to lose their import, and to mean a global. */
export function findNameProblem(
  draft: AnalysedScript,
  result: AnalysedScript,
  added: readonly NeededImport[],
  freed: readonly { readonly name: string }[],
): string | undefined {
  const countPlaceholders = (text: string): number => text.match(PLACEHOLDER)?.length ?? 0;
  if (countPlaceholders(result.text) > 0) return "an imported name would not stand as a name here";
  const wasFree = new Set(["require", ...[...draft.freeNames, ...freed].map(({ name }) => name)]);
  const lost = result.freeNames.find(({ name }) => !wasFree.has(name));
  if (lost) return `${lost.name} would be left undeclared`;
  const { bindings } = importsOf(result);
  const misbound = added.find(({ local }) => {
    const binding = bindings.find(
      ({ variable }) => variable.name === local && variable.identifiers.length === 1,
    );
    return local !== undefined && !binding;
  });
  return misbound && `${misbound.local} could not be imported`;
}
