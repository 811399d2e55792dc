import { shortcutsEnabled } from "../base/debug.js";
import { addToGroup } from "../base/multimap.js";
import type { ProjectView } from "../files/sources/project-view.js";
import { mayHaveReferences } from "../project/file-kind/file-kind.js";
import { createImporter } from "../project/importer.js";
import { fileKindIn, loadProjectModel } from "../project/project-model.js";
import { resolveReference } from "../project/resolve/reference.js";
import { filesOf } from "../project/resolve/resolve.js";
import { filterForPaths, findCandidates, createStringSearch } from "./find/candidates.js";
import { resolveFileReferences } from "./find/file-references.js";

/**
 * For each of `paths` (about to be deleted), finds the files outside `paths` that still refer to it.
 * A path that nothing refers to has no entry.
 */
export async function findImporters(
  project: ProjectView,
  paths: readonly string[],
): Promise<Map<string, string[]>> {
  const importers = new Map<string, string[]>();
  if (paths.length === 0) return importers;
  const deleted = new Set(paths);
  const model = await loadProjectModel(project);
  const filter = filterForPaths(model, paths);
  const candidates = (
    shortcutsEnabled() ? await findCandidates(project, filter) : project.paths
  ).filter((path) => !deleted.has(path) && (fileKindIn(model, path) ?? mayHaveReferences(path)));
  const findStrings = createStringSearch(filter);
  const read = await project.open(candidates);
  for (const path of candidates) {
    const text = read(path);
    if (text === undefined) continue;
    // A search for strings cannot tell how each is loaded.
    const importer = { ...createImporter(model, path), loader: undefined };
    const findStringTargets = (): string[] =>
      [...findStrings(path, text)]
        .flatMap((string) => filesOf(resolveReference(importer, string)?.target))
        .map((file) => file.path)
        .filter((target) => deleted.has(target));
    const maySkip = shortcutsEnabled() && fileKindIn(model, path) === "script";
    if (maySkip && findStringTargets().length === 0) continue;
    const { resolved, failure } = await resolveFileReferences(model, path, text);
    const targets = new Set([
      ...resolved.flatMap(({ target }) => filesOf(target)).map((file) => file.path),
      // If the file was not parsed, any string that leads to a path may be an import of it.
      ...(failure?.isPastLimit ? findStringTargets() : []),
    ]);
    for (const target of targets) if (deleted.has(target)) addToGroup(importers, target, path);
  }
  return importers;
}
