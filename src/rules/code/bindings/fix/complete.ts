// Turns fixes that hold placeholders into a file's final edits. It spells each placeholder, adds and
// removes imports, and then analyses the result to check that every name means what it should.
import type { Node } from "oxc-parser";
import { addToGroup } from "../../../../base/multimap.js";
import { importsOf } from "../../../../syntax/modules/bindings.js";
import { editImports, type NeededImport } from "../../../../syntax/modules/edit/edit-imports.js";
import {
  type NewImport,
  readImportStyle,
  usesCommonJs,
} from "../../../../syntax/modules/edit/style.js";
import { positionOfName } from "../../../../syntax/modules/members.js";
import {
  type AnalysedScript,
  analyseEdited,
  type NameNode,
  type Variable,
} from "../../../../syntax/modules/scopes.js";
import { composeRanges, mapSpanToOriginal } from "../../../../text/diff/changed-ranges.js";
import { byStart, type Span, type TextEdit } from "../../../../text/edits.js";
import { countAtMost } from "../../../../text/lines.js";
import { fileId, packageId, ruleModuleId, specifierFrom } from "../modules/module-index.js";
import { indexOfPlaceholder } from "../rule/names.js";
import type { RuleReplacement } from "../rule/replacement.js";
import type { TargetReference } from "../search/references.js";
import { findNameProblem } from "./check-names.js";
import { whyNameIsNotFree } from "./free-names.js";
import { planLazyLoad } from "./lazy-loads.js";
import { isCommonJs } from "./module-format.js";
import { planImport } from "./new-imports.js";
import {
  findEditsOfPlaceholders,
  fitToShorthand,
  listPlaceholders,
  mergeEdits,
} from "./placeholders.js";
import { findExistingSpelling, type SpellingContext } from "./spell-names.js";
import { findUnusedImports } from "./unused-imports.js";

/** An edit, and the reference through which its fix matched. */
export interface FixEdit extends TextEdit {
  readonly reference: TargetReference | undefined;
}

export interface CompletionInput extends SpellingContext {
  readonly replacement: RuleReplacement;
  /** Sorted. */
  readonly edits: readonly FixEdit[];
  /** Top-level imports that keep their names, and take these exports instead. */
  readonly rebound: ReadonlyMap<string, NewImport>;
}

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

/** Why the fixes that made some of the edits must be declined. The others may still be right. */
export interface PartlyDeclined {
  readonly reasons: ReadonlyMap<FixEdit, string>;
}

/** Returns a reason instead, if the result as a whole would not be right. */
export async function completeFixes(
  input: CompletionInput,
): Promise<Completion | PartlyDeclined | string> {
  const { replacement } = input;
  const { imports, placeholderNames } = replacement;
  const draft = await analyseEdited(input.script, input.edits);
  if (!("program" in draft)) return `the fixed file would not parse: ${draft.problem}`;
  const context = { ...input, script: draft };
  const draftRanges = composeRanges([], input.edits);
  const spelt = new Map<NameNode, { edit: TextEdit; newModule?: string; isFree?: boolean }>();
  const editOf = findEditsOfPlaceholders(input.edits);
  const freeNames: { placeholder: NameNode; name: string }[] = [];
  const kept = new Set<Variable>();
  const unspelt = new Map<NewImport, NameNode[]>();
  const reExports = new Map<Node, NewImport>();
  const forFile = (item: NewImport): NewImport => ({
    ...item,
    specifier: specifierFrom(input.project, input.path, item.specifier),
  });
  for (const node of listPlaceholders(draft)) {
    const index = indexOfPlaceholder(node.name) ?? -1;
    const [wanted, name] = [imports[index], placeholderNames[index]];
    if (!wanted) {
      if (name) freeNames.push({ placeholder: node, name });
      continue;
    }
    if (positionOfName(draft, node) === "re-export") {
      reExports.set(node, forFile(wanted));
      continue;
    }
    const matchedName = editOf(node)?.reference?.binding?.variable.name;
    const existing = findExistingSpelling(context, node, wanted, matchedName);
    if (existing) spelt.set(node, existing);
    if (existing) kept.add(existing.binding.variable);
    else addToGroup(unspelt, wanted, node);
  }

  const leaving = findUnusedImports(input.script, draft, kept);
  const add: NeededImport[] = listMissingSideEffects(context).map((item) => ({
    ...forFile(item),
    uses: draftRanges.map(({ newStart }) => newStart),
  }));
  for (const { variable, isTypeOnly } of importsOf(draft).bindings) {
    const wanted =
      variable.scope === draft.moduleScope ? input.rebound.get(variable.name) : undefined;
    if (!wanted) continue;
    leaving.add(variable);
    const uses = [variable.identifiers[0]?.end ?? 0];
    add.push({
      ...forFile(wanted),
      local: variable.name,
      isTypeOnly: isTypeOnly || wanted.isTypeOnly,
      uses,
    });
  }
  // The fixes may have taken away all that shows the style, or brought the rule's own.
  const style = readImportStyle(input.script, false);
  const isSameModule = (existing: string, added: string): boolean => {
    const idOf = (specifier: string): string =>
      fileId(input.project, input.path, specifier) ?? packageId(specifier);
    return idOf(existing) === idOf(added);
  };
  const versions = { before: input.script, draft, ranges: draftRanges };
  const importing = {
    draft,
    style,
    leaving,
    isSameModule,
    matchedTypes: matchedOnlyTypes(input),
    lazyLoadFor: (node: NameNode) => planLazyLoad(versions, editOf(node)?.reference, node),
  };
  const reasons = new Map<FixEdit, string>();
  const decline = (node: NameNode, reason: string): void => {
    const edit = editOf(node);
    if (edit) reasons.set(edit, reason);
  };
  const write = ({ start, name }: NameNode, text: string): TextEdit => ({
    start,
    end: start + name.length,
    text,
  });
  for (const wanted of imports) {
    const nodes = unspelt.get(wanted);
    if (!nodes) continue;
    const item = forFile(wanted);
    const taken = new Set(add.flatMap(({ local }) => local ?? []));
    const plan = planImport({ ...importing, taken }, item, nodes);
    add.push(...plan.add);
    for (const [node, text] of plan.spellings)
      spelt.set(node, { edit: write(node, text), newModule: item.specifier });
    for (const node of plan.impossible)
      decline(
        node,
        `its module is loaded only on demand. Load "${item.specifier}" likewise, by hand`,
      );
  }
  for (const free of freeNames) {
    const why = whyNameIsNotFree(replacement, draft, free, leaving);
    if (why) decline(free.placeholder, why);
    spelt.set(free.placeholder, { edit: write(free.placeholder, free.name), isFree: true });
  }
  if (reasons.size > 0) return { reasons };

  if (add.length > 0 && draft.blocks[0]?.language === "dts" && usesCommonJs(draft) !== false)
    return "an import would turn this file's global declarations into a module's";

  const isNew = (span: Span): boolean => {
    const range = draftRanges[countAtMost(draftRanges, span.start, ({ newStart }) => newStart) - 1];
    return range !== undefined && span.start < range.newEnd;
  };
  const nameEdits = [...spelt].map(([node, { edit }]) =>
    fitToShorthand(draft, node, edit, placeholderNames, isNew),
  );
  const importEdits = editImports(
    draft,
    { add, remove: [...leaving], reExports, isSameModule },
    { ...style, isCommonJs: add.length > 0 && (await isCommonJs(input)) },
  );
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

function listMissingSideEffects({
  replacement,
  script,
  project,
  path,
}: CompletionInput): NewImport[] {
  const loaded = [
    ...script.program.body.flatMap((node) =>
      node.type === "ImportDeclaration" && node.importKind !== "type" ? node.source.value : [],
    ),
    ...importsOf(script).loads.map(({ specifier }) => specifier),
  ].flatMap((specifier) => [packageId(specifier), fileId(project, path, specifier)]);
  return replacement.imports.filter(
    ({ local, specifier }) => !local && !loaded.includes(ruleModuleId(project, specifier)),
  );
}

function matchedOnlyTypes({ script, matchedNames }: CompletionInput): boolean {
  const matched = importsOf(script).bindings.filter(({ variable }) =>
    matchedNames.has(variable.name),
  );
  return matched.length > 0 && matched.every(({ isTypeOnly }) => isTypeOnly);
}
