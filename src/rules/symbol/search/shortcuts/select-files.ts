// Picks the files that a search must load even though they do not contain the name.
import { ts } from "ts-morph";
import { addTo } from "../../../../base/multimap.js";
import type { ProjectView } from "../../../../files/sources/project-view.js";
import { isScriptFile, scriptLanguageOf } from "../../../../project/file-kind/file-kind.js";
import type { FileHost } from "../../compiler/file-host.js";
import type { ProgramLoader } from "../../compiler/program.js";

/** Matches `export * from`, but not `export * as`. It only picks files, which are then parsed. */
export const STAR_EXPORT = /\bexport\s*(?:type\s*)?\*(?!\s*as\b)/;
const MODULE_SYNTAX = /^(?:import|export)\b|\brequire\(|\bexports\b/m;
const AMBIENT_BLOCK = /\bdeclare\s+(?:global\b|module\s*["'])/;

/** Finds the files that re-export any of `paths` with `export *`. A new name may clash in them. */
export async function findBarrels(
  project: ProjectView,
  loader: ProgramLoader,
  paths: readonly string[],
): Promise<string[]> {
  const { files } = loader;
  const barrelsByTarget = new Map<string | undefined, string[]>();
  const literals = ["export *", "export*", "export type *"];
  for (const barrel of await project.filterByLiterals(files.sources, literals)) {
    const file = STAR_EXPORT.test(files.textOf(barrel) ?? "") ? loader.parse(barrel) : undefined;
    for (const statement of file?.statements.filter(ts.isExportDeclaration) ?? []) {
      const { exportClause, moduleSpecifier } = statement;
      if (exportClause || !moduleSpecifier || !ts.isStringLiteral(moduleSpecifier)) continue;
      const target = loader.resolve(moduleSpecifier.text, files.fileNameOf(barrel));
      if (target) addTo(barrelsByTarget, files.pathOf(target.resolvedFileName), barrel);
    }
  }
  const all = new Set(paths);
  for (const path of all) for (const barrel of barrelsByTarget.get(path) ?? []) all.add(barrel);
  return [...all].slice(new Set(paths).size);
}

/**
 * Finds the files that affect types without being imported: those with global or ambient
 * declarations and, for a member, those in which a class may join its base to an interface.
 */
export function findTypeSources(files: FileHost, isMember: boolean): string[] {
  return files.sources.filter((path) => {
    const text = files.textOf(path) ?? "";
    if (isMember && text.includes("implements") && text.includes("extends")) return true;
    const isTypeScript = isScriptFile(path) && scriptLanguageOf(path) !== "jsx";
    return isTypeScript && (AMBIENT_BLOCK.test(text) || !MODULE_SYNTAX.test(text));
  });
}
