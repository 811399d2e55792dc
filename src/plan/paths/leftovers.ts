// Notices about what the changes leave as it is on disk, where a user would expect otherwise.
import { once } from "../../base/memoize.js";
import { baseName, folderOf } from "../../base/paths.js";
import { noticeForFiles } from "../../text/messages/notices.js";
import type { PlanContext } from "../state/context.js";
import type { Change } from "../types/plan.js";
import { createLeavingTest, foldersHolding, listStayingFiles } from "./obstacles.js";

/** Names the files that stay in a folder that a move or a deletion otherwise empties. */
export function noteUntrackedFiles(context: PlanContext, changes: readonly Change[]): void {
  const { repository, workingTree: tree } = context.selection.source;
  const removals = changes.filter(({ kind }) => kind === "rename" || kind === "delete");
  if (removals.length === 0 || !repository) return;
  const projectFiles = context.overlay.files.flatMap(({ path, deleted, source, lastChange }) =>
    !deleted && (source.entry ?? lastChange) ? path : [],
  );
  // On a disk that ignores case, a folder that is in use under another spelling is not emptied.
  const findAmongUsed = tree.sameFileFinder(foldersHolding(projectFiles));
  const leftFolders = [...foldersHolding(removals.map(({ path }) => path))];
  const emptied = new Set(leftFolders.filter((folder) => findAmongUsed(folder) === undefined));
  const isLeaving = createLeavingTest(context);
  for (const folder of emptied) {
    if (emptied.has(folderOf(folder)) || tree.typeAt(folder) !== "folder") continue;
    const describe = (list: string): string =>
      `${folder} also holds untracked files, which stay where they are: ${list}`;
    context.notices.add(...noticeForFiles(listStayingFiles(tree, folder, isLeaving), describe, 5));
  }
}

/** Names each folder that is new to the project, but that the disk already has in another case. */
export function noteKeptSpellings(context: PlanContext, changes: readonly Change[]): void {
  const tree = context.selection.source.workingTree;
  const findAmongKnown = once(() =>
    tree.sameFileFinder(foldersHolding(context.overlay.files.map(({ source }) => source.path))),
  );
  const destinations = changes.flatMap((change) => ("to" in change ? change.to : []));
  for (const folder of foldersHolding(destinations)) {
    const listed = tree.listedPath(folder) ?? folder;
    if (baseName(listed) === baseName(folder) || tree.typeAt(folder) !== "folder") continue;
    if (findAmongKnown()(folder) !== undefined) continue;
    context.notices.add(
      `this disk takes ${folder} for the existing folder ${listed}, which keeps its spelling`,
    );
  }
}
