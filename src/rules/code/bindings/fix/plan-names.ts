// Decides what each placeholder of a fixed script becomes, and which imports come and go for that.
import type { Node } from "oxc-parser";
import { addToGroup } from "../../../../base/multimap.js";
import { importsOf } from "../../../../syntax/modules/bindings.js";
import type { ImportChanges, NeededImport } from "../../../../syntax/modules/edit/edit-imports.js";
import type { ImportStyle, NewImport } from "../../../../syntax/modules/edit/style.js";
import { positionOfName } from "../../../../syntax/modules/members.js";
import type { AnalysedScript, NameNode, Variable } from "../../../../syntax/modules/scopes.js";
import type { ChangedRange } from "../../../../text/diff/changed-ranges.js";
import type { TextEdit } from "../../../../text/edits.js";
import { fileId, packageId, ruleModuleId, specifierFrom } from "../modules/module-index.js";
import { indexOfPlaceholder } from "../rule/names.js";
import type { RuleReplacement } from "../rule/replacement.js";
import type { TargetReference } from "../search/references.js";
import { type FreeName, whyNameIsNotFree } from "./free-names.js";
import { planLazyLoad } from "./lazy-loads.js";
import { planImport } from "./new-imports.js";
import { findEditsOfPlaceholders, listPlaceholders } from "./placeholders.js";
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

/** Why the fixes that made some of the edits must be declined. The others may still be right. */
export interface PartlyDeclined {
  readonly reasons: ReadonlyMap<FixEdit, string>;
}

interface Spelling {
  readonly edit: TextEdit;
  readonly newModule?: string;
  readonly isFree?: boolean;
}

interface NamePlan {
  readonly spelt: ReadonlyMap<NameNode, Spelling>;
  readonly freeNames: readonly FreeName[];
  readonly changes: Required<ImportChanges>;
}

/** `draft` is the script with the input's edits made, and `ranges` are what those changed. */
export function planNames(
  input: CompletionInput,
  {
    draft,
    ranges,
    style,
  }: { draft: AnalysedScript; ranges: readonly ChangedRange[]; style: ImportStyle },
): NamePlan | PartlyDeclined {
  const { replacement } = input;
  const { imports, placeholderNames } = replacement;
  const context = { ...input, script: draft };
  const spelt = new Map<NameNode, Spelling>();
  const editOf = findEditsOfPlaceholders(input.edits);
  const freeNames: FreeName[] = [];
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
    uses: ranges.map(({ newStart }) => newStart),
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

  const isSameModule = (existing: string, added: string): boolean => {
    const idOf = (specifier: string): string =>
      fileId(input.project, input.path, specifier) ?? packageId(specifier);
    return idOf(existing) === idOf(added);
  };
  const versions = { before: input.script, draft, ranges };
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
  return { spelt, freeNames, changes: { add, remove: [...leaving], reExports, isSameModule } };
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
