// Reads what a rule needs to know of the project: where its relative specifiers lead, and which files
// pass those files' exports on.
import { shortcutsEnabled } from "../../../../base/debug.js";
import { memoize, once } from "../../../../base/memoize.js";
import { isRelativeSpecifier } from "../../../../base/relative-paths.js";
import type { ProjectView } from "../../../../files/sources/project-view.js";
import { isScriptFile, scriptLanguageOf } from "../../../../project/file-kind/file-kind.js";
import { createImporter, resolveImport } from "../../../../project/importer.js";
import { loadProjectModel } from "../../../../project/project-model.js";
import { packagesAround } from "../../../../project/resolve/packages.js";
import { stringFieldOf } from "../../../../syntax/json.js";
import { findReExports, type ReExports } from "../../../../syntax/modules/re-exports.js";
import { analyseScript } from "../../../../syntax/modules/scopes.js";
import type { ProjectRequest } from "../../../contract/matcher.js";
import { fileId, type ProjectModules, ruleModuleId } from "./module-index.js";

/** Every string that could be a specifier, and some more. */
const SPECIFIER = /(?:\bfrom|\bimport|\(|\*\/|\n)\s*(["'`])([^"'`\n]+)\1/g;
const MAY_RE_EXPORT =
  /\bexport\s*(?:type\s*)?[*{=/]|\bexport\s+(?:import\b|(?:const|let|var)\s*(?:\{|[\w$]+\s*=\s*require\b))|\bexport\s+default\b(?!\s+(?:function|class)\b)|\bexports\b/;

/** The project is read only if one of `specifiers` is relative, or if a file's package is asked for. */
export async function loadProjectModules(
  request: ProjectRequest,
  specifiers: readonly string[],
): Promise<ProjectModules> {
  const loadModel = once(async () => loadProjectModel(await request.openProject()));
  const packageTypeOf = async (path: string): Promise<string | undefined> => {
    const [home] = packagesAround((await loadModel()).packages, path);
    return home && stringFieldOf(home.json, "type");
  };
  const relative = specifiers.filter(isRelativeSpecifier);
  if (relative.length === 0) return { base: request.base, packageTypeOf };

  const model = await loadModel();
  const resolverFor = memoize((from) => {
    const importer = createImporter(model, from);
    return memoize((specifier) => resolveImport(importer, specifier)[0]?.path);
  });
  const project: ProjectModules = {
    base: request.base,
    resolve: (from, specifier) => resolverFor(from)(specifier),
    packageTypeOf,
  };
  const listImports = (path: string, text: string): string[] =>
    [...text.matchAll(SPECIFIER)].flatMap(
      ([, , specifier = ""]) => fileId(project, path, specifier) ?? [],
    );
  const barrels = await findPossibleBarrels(
    await request.openProject(),
    request.paths,
    listImports,
  );

  // Only a file that imports one of the rule's files, or a file that passes one on, is parsed.
  const sources = new Set(relative.map((specifier) => ruleModuleId(project, specifier)));
  const reExports = await readDefaultExporters(await request.openProject(), [...sources]);
  for (const source of sources) {
    for (const [path, { text, imports }] of barrels) {
      if (!imports.includes(source) || (sources.has(`/${path}`) && reExports.has(path))) continue;
      const found = reExports.get(path) ?? (await readReExports(path, text, request));
      reExports.set(path, found);
      const members = [...found.byName.values(), ...found.spread];
      if (members.some(({ specifier }) => fileId(project, path, specifier) === source))
        sources.add(`/${path}`);
    }
  }
  const mayImportRuleFile = (path: string, text: string): boolean =>
    !shortcutsEnabled() || listImports(path, text).some((id) => sources.has(id));
  return { ...project, reExports, mayImportRuleFile };
}

/** Reads those of the rule's files that may have a default export. `ids` may name missing files. */
async function readDefaultExporters(
  view: ProjectView,
  ids: readonly string[],
): Promise<Map<string, ReExports>> {
  const paths = ids.map((id) => id.slice(1)).filter(isScriptFile);
  const read = await view.open(paths);
  const found = new Map<string, ReExports>();
  for (const path of paths) {
    const text = read(path) ?? "";
    const script = text.includes("default") ? await analyseFile(path, text) : undefined;
    if (script && "program" in script) found.set(path, findReExports(script));
  }
  return found;
}

function analyseFile(path: string, text: string): ReturnType<typeof analyseScript> {
  return analyseScript(text, [{ start: 0, end: text.length, language: scriptLanguageOf(path) }]);
}

/** Finds the files that `paths` import and that may re-export something, then theirs, and so on. */
async function findPossibleBarrels(
  view: ProjectView,
  paths: readonly string[],
  listImports: (path: string, text: string) => string[],
): Promise<Map<string, { text: string; imports: string[] }>> {
  const barrels = new Map<string, { text: string; imports: string[] }>();
  const seen = new Set(paths);
  for (let level = paths; level.length > 0;) {
    const read = await view.open(level);
    const next: string[] = [];
    for (const path of level) {
      const text = read(path) ?? "";
      const isBarrel = isScriptFile(path) && MAY_RE_EXPORT.test(text);
      const imports = isBarrel || level === paths ? listImports(path, text) : [];
      if (isBarrel && imports.length > 0) barrels.set(path, { text, imports });
      for (const file of imports.map((id) => id.slice(1))) {
        if (isScriptFile(file) && !seen.has(file)) next.push(file);
        seen.add(file);
      }
    }
    level = next;
  }
  return barrels;
}

async function readReExports(
  path: string,
  text: string,
  request: ProjectRequest,
): Promise<ReExports> {
  const script = await analyseFile(path, text);
  if ("program" in script) return findReExports(script);
  request.notice(`${path} cannot be parsed (${script.problem}), so imports through it are missed`);
  return { byName: new Map(), spread: [], ownNames: new Set() };
}
