import type { ProjectView } from "../files/project-view.js";
import { addClues, candidatesFor, stringSearch } from "./candidates.js";
import type { Clues } from "./candidates.js";
import { mayRefer } from "./find/formats.js";
import { linksIn } from "./links.js";
import { addTo } from "../multimap.js";
import { formatIn, loadLayout, originOf } from "./resolve/layout.js";
import { locate } from "./resolve/locate.js";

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
  const layout = await loadLayout(project);
  const clues: Clues = { literals: new Set(), folders: new Set() };
  addClues(clues, layout, paths);
  const candidates = (await candidatesFor(project, clues)).filter(
    (path) => !doomed.has(path) && (formatIn(layout, path) ?? mayRefer(path)),
  );
  const someString = stringSearch(clues);
  const read = await project.open(candidates);
  for (const path of candidates) {
    const text = read(path);
    if (text === undefined) continue;
    if (formatIn(layout, path) === "script") {
      const origin = originOf(layout, path);
      if (!someString(path, text, (s) => doomed.has(locate(origin, s)?.target.path ?? "")))
        continue;
    }
    const { links } = await linksIn(layout, path, text);
    for (const target of new Set(links.map((link) => link.target.path))) {
      if (doomed.has(target)) addTo(importers, target, path);
    }
  }
  return importers;
}
