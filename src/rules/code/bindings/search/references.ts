// Finds where one file refers to the targets of a rule, and how it spells them.
import type { Node } from "oxc-parser";
import {
  type ImportBinding,
  importsOf,
  type ImportUse,
  type ModuleMember,
} from "../../../../syntax/modules/bindings.js";
import { type AnalysedScript, isName, type Variable } from "../../../../syntax/modules/scopes.js";
import { byStart, type TextEdit } from "../../../../text/edits.js";
import { SearchLimitError } from "../../syntax/parser-limits.js";
import {
  type ExportId,
  isFileId,
  isSameExport,
  packageId,
  type ProjectModules,
  ruleModuleId,
  toComparable,
  traceImport,
} from "../modules/module-index.js";
import { pathOf } from "../rule/declarations.js";
import type { Target } from "../rule/patterns.js";

/** One file, with all that is needed to tell what its names mean. */
export interface BoundFile {
  readonly path: string;
  readonly script: AnalysedScript;
  readonly project: ProjectModules;
}

export type TargetReference = Pick<ImportUse, "node" | "root" | "binding">;

export interface FileReferences {
  /** These two have a list for each target. */
  readonly references: readonly (readonly TargetReference[])[];
  readonly spellings: readonly (readonly string[])[];
  /** Sorted edits that disguise the other things that the file spells alike. They move no code. */
  readonly masks: readonly TextEdit[];
}

/** Throws a `SearchLimitError` if a search by spelling could confuse two things. */
export function findReferences(file: BoundFile, targets: readonly Target[]): FileReferences {
  const { text } = file.script;
  const references = targets.map((target) => findReferencesTo(file, target));
  const spellings = references.map((list) => [
    ...new Set(list.map(({ node }) => text.slice(node.start, node.end))),
  ]);
  return { references, spellings, masks: maskNamesakes(file.script, references.flat()) };
}

function exportOf({ project }: BoundFile, { given, members }: Target): ExportId | undefined {
  return (
    given && {
      module: ruleModuleId(project, given.specifier),
      path: [...pathOf(given), ...members],
    }
  );
}

/** Whether an import means a target. With `orOwner`, also whether it is something that holds it. */
export function meansTarget(
  file: BoundFile,
  member: ModuleMember & { readonly form?: ImportBinding["form"] | undefined },
  target: Target,
  orOwner = false,
): boolean {
  const wanted = exportOf(file, target);
  if (!wanted) return false;
  const comparable = toComparable(file.project, wanted);
  const { path } = comparable;
  const suffixes = orOwner ? [[], ...path.map((_, index) => path.slice(index))] : [[]];
  return suffixes.some((suffix) =>
    traceImport(file.project, file.path, { ...member, path: [...member.path, ...suffix] }).some(
      (id) =>
        // A file of the project is an ES module, if it is imported as one. Its default is not its namespace.
        isFileId(id) && path.length === 0 && member.form === "import"
          ? isSameExport(id, wanted)
          : isSameExport(toComparable(file.project, id), comparable),
    ),
  );
}

/** Whether an import means a direct member of a target, whichever that is. */
export function isMemberOfTarget(file: BoundFile, member: ModuleMember, target: Target): boolean {
  const wanted = exportOf(file, target);
  if (!wanted) return false;
  const owner = toComparable(file.project, wanted);
  return traceImport(file.project, file.path, member)
    .map((id) => toComparable(file.project, id))
    .some(
      ({ module, path }) =>
        path.length > 0 &&
        path.at(-1) !== "default" &&
        isSameExport({ module, path: path.slice(0, -1) }, owner),
    );
}

function findReferencesTo(file: BoundFile, target: Target): TargetReference[] {
  const { script } = file;
  if (!target.given) {
    const names = script.freeNames.filter(({ name }) => name === target.name);
    return [...new Set(names)].map((node) => ({ node, root: node, binding: undefined }));
  }
  const verdicts = new Map<string, boolean>();
  const matches = ({ specifier, path, binding, node, root }: ImportUse): boolean => {
    // `const a = module.b` is itself the use of `b`. What is later done with `a` is not.
    if (binding?.form === "alias" && node === root) return false;
    // `a?.b` is not `a.b`, unless `a` is a module, which is always there.
    if (node !== root && isOptional(node, root, path)) return false;
    const form = binding?.form ?? (isName(root) ? "import" : "load");
    const key = [form, specifier, ...path].join("\0");
    if (!verdicts.has(key)) verdicts.set(key, meansTarget(file, { specifier, path, form }, target));
    return verdicts.get(key) === true;
  };
  // In `module.default`, both `module` and the whole mean the module. The longer one comes later.
  return [
    ...new Map(
      importsOf(script)
        .uses.filter(matches)
        .map((use) => [use.root, use]),
    ).values(),
  ];
}

function isOptional(node: Node, root: Node, path: readonly string[]): boolean {
  let depth = path.length - (path[0] === "default" ? 1 : 0);
  for (let part = node; part !== root && part.type === "MemberExpression"; part = part.object) {
    if (part.optional && depth > 1) return true;
    depth--;
  }
  return false;
}

/** A letter that no program uses, for the first of each disguised name. */
const DISGUISE = "\u01c2";

/** The search goes by spelling, so each name that only looks like a reference gets another spelling. */
function maskNamesakes(script: AnalysedScript, references: readonly TargetReference[]): TextEdit[] {
  const names = new Set<string>();
  const genuine = new Set<Variable | string>();
  const meanings = new Map<string, string>();
  for (const { root, binding } of references) {
    const node = root.type === "CallExpression" ? root.callee : root;
    if (!isName(node)) continue;
    const { name } = node;
    if (/\$[A-Z_$]/.test(name))
      throw new SearchLimitError(`a pattern cannot hold its name ${name}`);
    names.add(name);
    // The `a` of `export { a } from` is no variable.
    if (!binding && script.parentOf(root)?.type === "ExportSpecifier") continue;
    genuine.add(script.variableOf(node) ?? name);
    const meaning = binding ? [packageId(binding.specifier), ...binding.path].join("\0") : "";
    if ((meanings.get(name) ?? meaning) !== meaning)
      throw new SearchLimitError(`it imports two things as ${name}`);
    meanings.set(name, meaning);
  }
  const namesakes: Node[] = script.freeNames.filter(
    ({ name }) => names.has(name) && !genuine.has(name),
  );
  for (const variable of script.variables.filter(({ name }) => names.has(name))) {
    for (const declared of variable.identifiers) namesakes.push(declared);
    if (!genuine.has(variable))
      for (const { identifier } of variable.references) namesakes.push(identifier);
  }
  return [...new Set(namesakes.sort(byStart).map(({ start }) => start))].map((start) => {
    const { length } = String.fromCodePoint(script.text.codePointAt(start) ?? 0);
    return { start, end: start + length, text: DISGUISE.repeat(length) };
  });
}
