// A fix and its import lie far apart, so a working copy may get one without the other. Its unstaged
// work may also need an import that the fix removed.
import { fileKindOf, scriptLanguageOf } from "../../project/file-kind/file-kind.js";
import { commandLanguage } from "../../project/file-kind/shebang.js";
import { findAstroScripts, findScriptBlocks } from "../../syntax/components.js";
import { type ImportBinding, importsOf } from "../../syntax/modules/bindings.js";
import { findDeclaringStatement } from "../../syntax/modules/edit/declarations.js";
import { editImports, type NeededImport } from "../../syntax/modules/edit/edit-imports.js";
import { readImportStyle } from "../../syntax/modules/edit/style.js";
import { changesMeaning } from "../../syntax/modules/meanings.js";
import { namesUsedUnseen } from "../../syntax/modules/other-uses.js";
import {
  type AnalysedScript,
  analyseEdited,
  analyseScript,
  type CodeBlock,
  type Variable,
} from "../../syntax/modules/scopes.js";

type Version = "staged" | "fixed" | "working" | "merged";

/**
 * `merged` is the working copy with the fixes carried into it. Returns it with the imports that it
 * lacks, or undefined if it is not sure that each name would then mean what it should.
 */
export async function keepImports(
  path: string,
  texts: Readonly<Record<Version, string>>,
): Promise<string | undefined> {
  const [staged, fixed, working, merged] = await Promise.all(
    [texts.staged, texts.fixed, texts.working, texts.merged].map((text) => analyse(path, text)),
  );
  if (!staged || !fixed || !working || !merged) return undefined;
  const imported = importsOf(fixed).bindings.map(({ variable }) => variable.name);
  // The unstaged work may have declared a name that the fixes rely on.
  const countOthers = (script: AnalysedScript, name: string): number =>
    script.variables.filter((variable) => variable.name === name).length -
    importsOf(script).bindings.filter((binding) => isAlso(binding, name, [staged, fixed])).length;
  if (imported.some((name) => countOthers(working, name) > countOthers(staged, name)))
    return undefined;
  if (await changesMeaning(staged, working, fixed)) return undefined;

  // Where the fixes gave up an import for the global of its name, its name is meant to be free. A use
  // that only the unstaged work has may still mean the import.
  const freed = importsOf(staged)
    .bindings.map(({ variable }) => variable.name)
    .filter((name) => countFree(fixed, name) > countFree(staged, name));
  if (freed.some((name) => countFree(merged, name) > countFree(fixed, name))) return undefined;
  const findLacking = (script: AnalysedScript): ImportBinding[] =>
    findLackingImports(script, [fixed, working]).filter(
      ({ variable }) => !freed.includes(variable.name),
    );

  const lacking = findLacking(merged);
  const add = lacking.flatMap((binding) => toNeededImport(merged, binding) ?? []);
  const remove = findNeedlessImports(merged, working);
  const style = readImportStyle(
    working,
    lacking.some(({ load }) => load?.type === "CallExpression"),
  );
  const edits = editImports(merged, { add, remove, isSameModule: (a, b) => a === b }, style);
  const result = await analyseEdited(merged, edits);
  if (!("program" in result) || findLacking(result).length > 0) return undefined;
  if (await changesMeaning(fixed, result, staged)) return undefined;
  const isDeclaredTwice = ({ variable }: ImportBinding): boolean =>
    variable.identifiers.length >
    (working.moduleScope.set.get(variable.name)?.identifiers.length ?? 1);
  return importsOf(result).bindings.some(isDeclaredTwice) ? undefined : result.text;
}

async function analyse(path: string, text: string): Promise<AnalysedScript | undefined> {
  const kind = fileKindOf(path);
  const language = kind === "script" ? scriptLanguageOf(path) : commandLanguage(path, text);
  const blocks: CodeBlock[] = kind === "component" ? findScriptBlocks(text) : [];
  // Astro's scripts are modules of their own, which cannot be analysed as one.
  const [frontMatter, ...scripts] = kind === "astro" ? findAstroScripts(text) : [];
  if (frontMatter && scripts.length === 0) blocks.push(frontMatter);
  if (language) blocks.push({ start: 0, end: text.length, language });
  const script = blocks.length > 0 ? await analyseScript(text, blocks) : undefined;
  return script && "program" in script ? script : undefined;
}

function countFree({ freeNames }: AnalysedScript, name: string): number {
  return freeNames.filter((free) => free.name === name).length;
}

/** The imports that the fixes brought into `merged`, without any of the code that uses them. */
function findNeedlessImports(merged: AnalysedScript, working: AnalysedScript): Variable[] {
  const own = new Set(importsOf(working).bindings.map(({ variable }) => variable.name));
  return importsOf(merged)
    .bindings.map(({ variable }) => variable)
    .filter(
      ({ name, references, identifiers }) =>
        !own.has(name) &&
        references.every((reference) => reference.isWrite()) &&
        !namesUsedUnseen(merged).has(name) &&
        identifiers.every((declared) => findDeclaringStatement(merged, declared)),
    );
}

/** Whether a binding has this name, and one of `scripts` imports the same thing under it. */
function isAlso(binding: ImportBinding, name: string, scripts: readonly AnalysedScript[]): boolean {
  const keyOf = ({ variable, specifier, path }: ImportBinding): string =>
    [variable.name, specifier, ...path].join("\0");
  return (
    binding.variable.name === name &&
    scripts.some((script) =>
      importsOf(script).bindings.some((other) => keyOf(other) === keyOf(binding)),
    )
  );
}

/** The imports of `sources` whose names `script` uses without declaring them. The first source wins. */
function findLackingImports(
  script: AnalysedScript,
  sources: readonly AnalysedScript[],
): ImportBinding[] {
  const free = new Set(script.freeNames.map(({ name }) => name));
  const lacking = new Map<string, ImportBinding>();
  for (const binding of sources.toReversed().flatMap((source) => importsOf(source).bindings)) {
    const { name } = binding.variable;
    const isUsed = free.has(name) || namesUsedUnseen(script).has(name);
    if (isUsed && !script.moduleScope.set.has(name)) lacking.set(name, binding);
  }
  return [...lacking.values()];
}

/** Returns undefined for what one plain import statement cannot declare. */
function toNeededImport(script: AnalysedScript, binding: ImportBinding): NeededImport | undefined {
  const { variable, specifier, path, isTypeOnly, form, load } = binding;
  const isTopLevel =
    variable.scope.block.type === "Program" && !/^(?:Await|Import)/.test(load?.type ?? "");
  if (!isTopLevel || path.length > 1 || form === "alias" || specifier.endsWith(".json"))
    return undefined;
  const uses = script.freeNames.flatMap(({ name, start }) => (name === variable.name ? start : []));
  return {
    specifier,
    imported: path[0] ?? "*",
    local: variable.name,
    isTypeOnly,
    attributes: "",
    uses: uses.sort((a, b) => a - b),
  };
}
