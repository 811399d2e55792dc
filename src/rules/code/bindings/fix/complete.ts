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
import { indexOfPlaceholder, PLACEHOLDER } from "../rule/names.js";
import { fitToShorthand, listPlaceholders, mergeEdits } from "./placeholders.js";
import { chooseFreeName, findExistingSpelling, type SpellingContext } from "./spell-names.js";
import { findUnusedImports } from "./unused-imports.js";

export interface CompletionInput extends SpellingContext {
  /** What each placeholder stands for, by its index. */
  readonly imports: readonly NewImport[];
  /** Sorted. */
  readonly edits: readonly TextEdit[];
  /** Top-level imports that keep their names, and take these exports instead. */
  readonly rebound: ReadonlyMap<string, NewImport>;
}

/** How one placeholder was spelt. The span is that of its edit. */
export interface SpeltName extends Span {
  readonly text: string;
  /** The module that it is newly taken from, if any. */
  readonly newModule: string | undefined;
}

export interface Completion {
  /** These are in the file as it was, in order. */
  readonly edits: readonly TextEdit[];
  readonly names: readonly SpeltName[];
}

/** Returns a reason instead, if the result would not be right. */
export async function completeFixes(input: CompletionInput): Promise<Completion | string> {
  const draft = await analyseEdited(input.script, input.edits);
  if (!("program" in draft)) return `the fixed file would not parse: ${draft.problem}`;
  const context = { ...input, script: draft };
  const draftRanges = composeRanges([], input.edits);
  const spelt = new Map<NameNode, { edit: TextEdit; newModule?: string }>();
  const kept = new Set<Variable>();
  const unspelt = new Map<NewImport, NameNode[]>();
  const reExports = new Map<Node, NewImport>();
  const forFile = (item: NewImport): NewImport => ({
    ...item,
    specifier: specifierFrom(input.project, input.path, item.specifier),
  });
  for (const node of listPlaceholders(draft)) {
    const wanted = input.imports[indexOfPlaceholder(node.name) ?? -1];
    if (!wanted) continue;
    if (positionOfName(draft, node) === "re-export") {
      reExports.set(node, forFile(wanted));
      continue;
    }
    const existing = findExistingSpelling(context, node, wanted);
    if (existing) spelt.set(node, existing);
    if (existing) kept.add(existing.binding.variable);
    else addToGroup(unspelt, wanted, node);
  }

  const leaving = findUnusedImports(input.script, draft, kept);
  const add: NeededImport[] = listMissingSideEffects(context).map((item) => ({
    ...forFile(item),
    uses: [input.edits[0]?.start ?? 0],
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
  for (const [wanted, nodes] of [...unspelt].sort(
    ([a], [b]) => input.imports.indexOf(a) - input.imports.indexOf(b),
  )) {
    const uses = nodes.map(({ start }) => start);
    const taken = new Set(add.flatMap(({ local }) => local ?? []));
    const local = chooseFreeName(draft, wanted.local ?? "", uses, { leaving, taken });
    const item = {
      ...forFile(wanted),
      local,
      uses,
      isTypeOnly: isOnlyForTypes(input, draft, wanted, nodes),
    };
    add.push(item);
    for (const node of nodes)
      spelt.set(node, {
        edit: { start: node.start, end: node.start + node.name.length, text: local },
        newModule: item.specifier,
      });
  }

  if (add.length > 0 && draft.blocks[0]?.language === "dts" && usesCommonJs(draft) !== false)
    return "an import would turn this file's global declarations into a module's";

  const isNew = (span: Span): boolean => {
    const range = draftRanges[countAtMost(draftRanges, span.start, ({ newStart }) => newStart) - 1];
    return range !== undefined && span.start < range.newEnd;
  };
  const nameEdits = [...spelt].map(([node, { edit }]) =>
    fitToShorthand(draft, node, edit, input.imports, isNew),
  );
  const style = readImportStyle(draft, add.length > 0 && (await isCommonJs(input)));
  const isSameModule = (existing: string, added: string): boolean => {
    const idOf = (specifier: string): string =>
      fileId(input.project, input.path, specifier) ?? packageId(specifier);
    return idOf(existing) === idOf(added);
  };
  const importEdits = editImports(
    draft,
    { add, remove: [...leaving], reExports, isSameModule },
    style,
  );
  const finalEdits = mergeEdits(draft.text, importEdits, nameEdits.sort(byStart));
  const result = await analyseEdited(draft, finalEdits);
  if (!("program" in result)) return `its imports would not parse: ${result.problem}`;
  const problem = findNameProblem(draft, result, add);
  if (problem) return problem;

  const names = [
    ...[...spelt.values()].map(({ edit, newModule }) => ({ ...edit, newModule })),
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

function listMissingSideEffects({ imports, script, project, path }: CompletionInput): NewImport[] {
  const loaded = [
    ...script.program.body.flatMap((node) =>
      node.type === "ImportDeclaration" && node.importKind !== "type" ? node.source.value : [],
    ),
    ...importsOf(script).loads.map(({ specifier }) => specifier),
  ].flatMap((specifier) => [packageId(specifier), fileId(project, path, specifier)]);
  return imports.filter(
    ({ local, specifier }) => !local && !loaded.includes(ruleModuleId(project, specifier)),
  );
}

/** An import is for types if `using` says so, or if it takes over from one that was. */
function isOnlyForTypes(
  { script, matchedNames }: CompletionInput,
  draft: AnalysedScript,
  wanted: NewImport,
  uses: readonly NameNode[],
): boolean {
  const matched = importsOf(script).bindings.filter(({ variable }) =>
    matchedNames.has(variable.name),
  );
  const wereTypes = matched.length > 0 && matched.every(({ isTypeOnly }) => isTypeOnly);
  const positions = uses.map((use) => positionOfName(draft, use));
  return (
    (wanted.isTypeOnly || wereTypes) &&
    !positions.some((position) => position === "value" || position === "jsx-tag")
  );
}

async function isCommonJs({ path, script, project }: CompletionInput): Promise<boolean> {
  if (/\.(?:cjs|m[jt]s|vue|svelte|astro)$/.test(path)) return path.endsWith(".cjs");
  // With no sign of either, Node and the bundlers take `import`, unless the package forbids it.
  return (
    usesCommonJs(script) ??
    (!/\.(?:c?ts|[jt]sx)$/.test(path) && (await project.isInCommonJsPackage?.(path)) === true)
  );
}

function findNameProblem(
  draft: AnalysedScript,
  result: AnalysedScript,
  added: readonly NeededImport[],
): string | undefined {
  const countPlaceholders = (text: string): number => text.match(PLACEHOLDER)?.length ?? 0;
  if (countPlaceholders(result.text) > 0) return "an imported name would not stand as a name here";
  const wasFree = new Set(["require", ...draft.freeNames.map(({ name }) => name)]);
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
