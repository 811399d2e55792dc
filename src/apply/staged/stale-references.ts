import { shortcutsEnabled } from "../../base/debug.js";
import { compareNames, isInNodeModules } from "../../base/paths.js";
import { scanFiles } from "../../files/search/scan-files.js";
import { mayHaveLiterals } from "../../files/search/scan-job.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import type { Source } from "../../files/sources/source.js";
import { openTexts } from "../../files/sources/texts.js";
import { listChangedFiles } from "../../git/changes.js";
import { findHiddenWork } from "../../git/hooks/hidden-work.js";
import { listIndex, listUntracked, SUBMODULE } from "../../git/listing.js";
import type { Repository } from "../../git/repository.js";
import { truncateList } from "../../text/messages/wording.js";

/**
 * A move that is planned in the index misses any import that is only in unstaged work. Returns
 * notices that name the files with one. `newTexts` holds the texts that are about to be written.
 */
export async function findStaleReferences(
  repository: Repository,
  disk: Source,
  moved: readonly string[],
  newTexts: ReadonlyMap<string, string>,
): Promise<string[]> {
  if (moved.length === 0) return [];
  const [entries, modified, allUntracked, hiddenWork] = await Promise.all([
    listIndex(repository),
    listChangedFiles(repository, { staged: false }),
    listUntracked(repository),
    findHiddenWork(repository),
  ]);
  // A hook manager may have hidden unstaged work in a patch. The patch's added lines are searched
  // in place of the file, except for JSON, which is needed whole to resolve imports.
  const hidden = new Map(
    hiddenWork
      .filter(({ path }) => !path.endsWith(".json"))
      .map(({ path, added }) => [
        path,
        Buffer.from(added.map(({ text }) => `${text}\n`).join(""), "latin1").toString(),
      ]),
  );
  const untracked = allUntracked.filter((path) => !isInNodeModules(path));
  const unstaged = new Set([...modified.map(({ path }) => path), ...untracked, ...hidden.keys()]);
  if (unstaged.size === 0) return [];

  const tracked = entries.filter(({ mode }) => mode !== SUBMODULE).map(({ path }) => path);
  const view: ProjectView = {
    root: repository.root,
    paths: [...tracked, ...untracked].sort(compareNames),
    open: async (paths) => {
      const files = paths.map((path) => ({ path }));
      const load = await openTexts(disk, files);
      return (path) => hidden.get(path) ?? newTexts.get(path) ?? load({ path }).text;
    },
    filterByLiterals: async (paths, literals) => {
      if (!shortcutsEnabled()) return [...paths];
      const files = paths.filter((path) => unstaged.has(path)).map((path) => ({ path }));
      const results = await scanFiles(disk, files, [{ groups: [literals] }], {});
      return files
        .filter(({ path }, index) => hidden.has(path) || mayHaveLiterals(results[index]))
        .map(({ path }) => path);
    },
  };
  const { findImporters } = await import("../../imports/index.js");
  return [...(await findImporters(view, moved))].flatMap(([path, importers]) => {
    const stale = importers.filter((importer) => unstaged.has(importer)).sort(compareNames);
    return stale.length > 0
      ? `unstaged work still uses the old path ${path}: ${truncateList(stale).join(", ")}`
      : [];
  });
}
