import { once } from "../base/memoize.js";
import { baseName, folderOf, foldersAbove } from "../base/paths.js";
import { statPath } from "../files/disk/access.js";
import { sameFileFinder, listedPathFinder } from "../files/disk/listed-names.js";
import { truncateList } from "../text/wording.js";
import { departureTest, stayingUnder } from "./occupancy.js";
import type { Run } from "./run.js";
import type { Change } from "./types/plan.js";

/** Says what the changes leave as it is on disk, where a user would expect otherwise. */
export function noteLeftovers(run: Run, changes: readonly Change[]): void {
  noteUntrackedLeftovers(run, changes);
  noteKeptSpellings(run, changes);
}

/** Names each folder that is new to the project, but that the disk already has in another case. */
function noteKeptSpellings({ overlay, selection, notices }: Run, changes: readonly Change[]): void {
  const entered = new Set(changes.flatMap((one) => ("to" in one ? foldersAbove(one.to) : [])));
  const listedPathOf = listedPathFinder(selection.root);
  const amongKnown = once(() => {
    const folders = overlay.files.flatMap(({ source }) => foldersAbove(source.path));
    return sameFileFinder(selection.root, folders);
  });
  for (const folder of entered) {
    const listed = listedPathOf(folder) ?? folder;
    if (baseName(listed) === baseName(folder) || !statPath(selection.root, folder)?.isDirectory())
      continue;
    if (amongKnown()(folder) !== undefined) continue;
    notices.add(
      `this disk takes ${folder} for the existing folder ${listed}, which keeps its spelling`,
    );
  }
}

/** Names the files that stay in a folder that a move or a deletion otherwise empties. */
function noteUntrackedLeftovers(run: Run, changes: readonly Change[]): void {
  const { overlay, selection } = run;
  const gone = changes.filter(({ kind }) => kind === "rename" || kind === "delete");
  if (gone.length === 0 || !selection.repository) return;
  const inUse = new Set<string>();
  for (const file of overlay.files) {
    if (file.deleted || !(file.source.entry ?? file.changed)) continue;
    for (let at = folderOf(file.path); at && !inUse.has(at); at = folderOf(at)) inUse.add(at);
  }
  // On a disk that ignores case, a folder that is in use under another spelling is not emptied.
  const amongInUse = sameFileFinder(selection.root, inUse);
  const left = new Set(gone.flatMap(({ path }) => foldersAbove(path)));
  const unused = new Set([...left].filter((folder) => amongInUse(folder) === undefined));
  const emptied = [...unused].filter((folder) => !unused.has(folderOf(folder)));
  const departs = departureTest(run);
  for (const folder of emptied) {
    if (!statPath(selection.root, folder)?.isDirectory()) continue;
    const staying = stayingUnder(selection.root, folder, departs);
    if (staying.length === 0) continue;
    run.notices.add(
      `${folder} also holds untracked files, which stay where they are: ${truncateList(staying, 5).join(", ")}`,
    );
  }
}
