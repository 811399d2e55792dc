import { addTo } from "../base/multimap.js";
import type { ProjectView } from "../files/sources/project-view.js";
import { mayHaveReferences } from "../project/file-kind/file-kind.js";
import { formatIn, loadProjectModel, originOf } from "../project/project-model.js";
import type { Reference } from "../syntax/reference/reference.js";
import { addClues, candidatesFor, stringSearch, type Clues } from "./find/candidates.js";
import { linksIn } from "./find/links.js";
import { locate } from "./find/locate.js";

/**
 * For each of `paths` (about to be deleted), the files outside `paths` that still refer to it.
 * A path that nothing refers to has no entry.
 */
export async function findImporters(
  project: ProjectView,
  paths: readonly string[],
): Promise<Map<string, string[]>> {
  const importers = new Map<string, string[]>();
  if (paths.length === 0) return importers;
  const doomed = new Set(paths);
  const layout = await loadProjectModel(project);
  const clues: Clues = { literals: new Set(), folders: new Set() };
  addClues(clues, layout, paths);
  const candidates = (await candidatesFor(project, clues)).filter(
    (path) => !doomed.has(path) && (formatIn(layout, path) ?? mayHaveReferences(path)),
  );
  const someString = stringSearch(clues);
  const read = await project.open(candidates);
  for (const path of candidates) {
    const text = read(path);
    if (text === undefined) continue;
    const origin = originOf(layout, path);
    const targetOf = (string: Reference): string => locate(origin, string)?.target.path ?? "";
    const isScript = formatIn(layout, path) === "script";
    if (isScript && !someString(path, text, (string) => doomed.has(targetOf(string)))) continue;
    const { links, failure } = await linksIn(layout, path, text);
    const targets = new Set(links.map((link) => link.target.path));
    if (failure?.isPastLimit) {
      // The file was not parsed, so any string that leads to a path may be an import of it.
      someString(path, text, (string) => {
        targets.add(targetOf(string));
        return false;
      });
    }
    for (const target of targets) if (doomed.has(target)) addTo(importers, target, path);
  }
  return importers;
}
