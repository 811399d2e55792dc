// Turns fixes that hold placeholders into a file's final edits. It spells each placeholder, adds and
// removes imports, and then analyses the result to check that every name means what it should.
import { editImports } from "../../../../syntax/modules/edit/edit-imports.js";
import { readImportStyle, usesCommonJs } from "../../../../syntax/modules/edit/style.js";
import { analyseEdited } from "../../../../syntax/modules/scopes.js";
import { composeRanges, mapSpanToOriginal } from "../../../../text/diff/changed-ranges.js";
import { byStart, type Span, type TextEdit } from "../../../../text/edits.js";
import { countAtMost } from "../../../../text/lines.js";
import { findNameProblem } from "./check-names.js";
import { findStyleModel, isCommonJs } from "./module-format.js";
import { fitToShorthand, mergeEdits } from "./placeholders.js";
import { type CompletionInput, type PartlyDeclined, planNames } from "./plan-names.js";

/** How one placeholder was spelt. The span is that of its edit. */
export interface SpeltName extends Span {
  readonly text: string;
  /** The module that it is newly taken from, if any. */
  readonly newModule?: string | undefined;
  /** It is a free name of the replacement, which an import of that name may have hidden. */
  readonly isFree?: boolean;
}

export interface Completion {
  /** These are in the file as it was, in order. */
  readonly edits: readonly TextEdit[];
  readonly names: readonly SpeltName[];
}

/** Returns a reason instead, if the result as a whole would not be right. */
export async function completeFixes(
  input: CompletionInput,
): Promise<Completion | PartlyDeclined | string> {
  const draft = await analyseEdited(input.script, input.edits);
  if (!("program" in draft)) return `the fixed file would not parse: ${draft.problem}`;
  const draftRanges = composeRanges([], input.edits);
  // The fixes may have taken away all that shows the style, or brought the rule's own.
  const model = await findStyleModel(input);
  const style = readImportStyle(model, false);
  const plan = planNames(input, { draft, ranges: draftRanges, style });
  if ("reasons" in plan) return plan;
  const { spelt, freeNames, changes } = plan;
  const { add, reExports } = changes;
  if (add.length > 0 && draft.blocks[0]?.language === "dts" && usesCommonJs(draft) !== false)
    return "an import would turn this file's global declarations into a module's";

  const isNew = (span: Span): boolean => {
    const range = draftRanges[countAtMost(draftRanges, span.start, ({ newStart }) => newStart) - 1];
    return range !== undefined && span.start < range.newEnd;
  };
  const nameEdits = [...spelt].map(([node, { edit }]) =>
    fitToShorthand(draft, node, edit, input.replacement.placeholderNames, isNew),
  );
  const importEdits = editImports(draft, changes, {
    ...style,
    isCommonJs: add.length > 0 && (await isCommonJs(input, model)),
  });
  const finalEdits = mergeEdits(draft.text, importEdits, nameEdits.sort(byStart));
  const result = await analyseEdited(draft, finalEdits);
  if (!("program" in result)) return `its imports would not parse: ${result.problem}`;
  const problem = findNameProblem(draft, result, add, freeNames);
  if (problem) return problem;

  const names = [
    ...[...spelt.values()].map(({ edit, ...origin }) => ({ ...edit, ...origin })),
    ...[...reExports].map(([{ start, end }, { imported, specifier }]) => ({
      start,
      end,
      text: imported,
      newModule: specifier,
    })),
  ];
  return {
    edits: composeRanges(draftRanges, finalEdits).map(({ start, end, newStart, newEnd }) => ({
      start,
      end,
      text: result.text.slice(newStart, newEnd),
    })),
    names: names
      .sort(byStart)
      .map((name) => ({ ...name, ...mapSpanToOriginal(draftRanges, name) })),
  };
}
