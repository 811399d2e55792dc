import { compareNames, isInNodeModules } from "../base/paths.js";
import { scanFiles } from "../files/search/scan-files.js";
import { mayHaveLiterals } from "../files/search/scan-job.js";
import type { ProjectView } from "../files/sources/project-view.js";
import type { Source } from "../files/sources/source.js";
import { openTexts } from "../files/sources/texts.js";
import { changedFiles } from "../git/changes.js";
import { findHiddenWork } from "../git/hidden-work.js";
import { listIndex, listUntracked, SUBMODULE } from "../git/listing.js";
import type { Repository } from "../git/repository.js";
import { truncateList } from "../text/wording.js";

/**
 * A move that is planned in the index cannot see an import that only the disk has. These notices
 * name the files that have one. `carried` holds the texts that are about to be written.
 */
export async function staleReferences(
  repository: Repository,
  disk: Source,
  moved: readonly string[],
  carried: ReadonlyMap<string, string>,
): Promise<string[]> {
  if (moved.length === 0) return [];
  const [entries, modified, untracked, hiddenWork] = await Promise.all([
    listIndex(repository),
    changedFiles(repository, { staged: false }),
    listUntracked(repository),
    findHiddenWork(repository),
  ]);
  // Of work that a hook manager has taken off the disk, the lines that it adds stand for the file.
  // JSON has to stay whole, as it says how imports resolve.
  const hidden = new Map(
    hiddenWork
      .filter(({ path }) => !path.endsWith(".json"))
      .map(({ path, added }) => [
        path,
        Buffer.from(added.map(({ text }) => `${text}\n`).join(""), "latin1").toString(),
      ]),
  );
  const loose = untracked.filter((path) => !isInNodeModules(path));
  const unstaged = new Set([...modified.map(({ path }) => path), ...loose, ...hidden.keys()]);
  if (unstaged.size === 0) return [];

  const tracked = entries.filter(({ mode }) => mode !== SUBMODULE).map(({ path }) => path);
  const view: ProjectView = {
    root: repository.root,
    paths: [...tracked, ...loose].sort(compareNames),
    open: async (paths) => {
      const load = await openTexts(
        disk,
        paths.map((path) => ({ path })),
      );
      return (path) => hidden.get(path) ?? carried.get(path) ?? load({ path }).text;
    },
    filterByLiterals: async (paths, literals) => {
      const files = paths.filter((path) => unstaged.has(path)).map((path) => ({ path }));
      const results = await scanFiles(disk, files, [{ groups: [literals] }], {});
      return files
        .filter(({ path }, at) => hidden.has(path) || mayHaveLiterals(results[at]))
        .map(({ path }) => path);
    },
  };
  const { findImporters } = await import("../imports/index.js");
  return [...(await findImporters(view, moved))].flatMap(([path, importers]) => {
    const stale = importers.filter((one) => unstaged.has(one)).sort(compareNames);
    return stale.length > 0
      ? `unstaged work still uses the old path ${path}: ${truncateList(stale).join(", ")}`
      : [];
  });
}
