// Keeps relative symlinks pointing at their targets.
import { isAbsolute } from "node:path";
import { folderOf, foldersAbove, inFolder, isWithin, pathUnder } from "../../base/paths.js";
import { joinPath, relativePath } from "../../base/relative-paths.js";
import { createFileTree, type FileTree } from "../../project/project-model.js";
import {
  type FolderMove,
  indexMoves,
  type MoveIndex,
  type Relocation,
} from "../moves/move-index.js";

/** The state before the relocations. */
export interface LinkedFiles {
  readonly root: string;
  /** The tracked files, and any others that are relocated. */
  readonly paths: readonly string[];
  /** What each symlink says, with `/`. */
  readonly links: ReadonlyMap<string, string>;
  /** True also for an ignored file or folder. */
  readonly isOnDisk: (path: string) => boolean;
}

/** What the relocations mean for one link, or for a copy of it. */
export interface LinkUpdate {
  readonly link: Relocation;
  /** The path that it leads to, before and after. */
  readonly target: { readonly from: string; readonly to: string };
  /** What it has to say instead, if that changes. */
  readonly text?: string | undefined;
  /** The `from` of each relocation that makes the change necessary. */
  readonly causes: readonly string[];
  /** The rest of a sentence that starts with the link's path. */
  readonly problem?: string | undefined;
}

/** Systems give up on a path after about this many links. */
const MAX_LINKS_FOLLOWED = 40;

/** Returns an update for each link that stays or moves, and for each copy of one. */
export function followLinks(files: LinkedFiles, relocations: readonly Relocation[]): LinkUpdate[] {
  const before = createFileTree(files.paths);
  const moves = indexMoves(before, relocations);
  const updates = [...files.links].flatMap(([path, text]) => {
    const from = isAbsolute(text)
      ? pathUnder(files.root, text)
      : resolveLink(files.links, folderOf(path), text);
    if (from === undefined) return [];
    const isOverwritten = !moves.moved.has(path) && moves.byNewPath.has(path);
    const own = moves.moved.get(path) ?? { from: path, to: path, copy: false };
    return [...(isOverwritten ? [] : [own]), ...(moves.copied.get(path) ?? [])].map((link) => ({
      link,
      ...findNewTarget(files, before, moves, link, from),
    }));
  });
  const linksAfter = new Map(
    updates.map(({ link, target }) => [link.to, relativePath(folderOf(link.to), target.to)]),
  );
  return updates.map((update) => {
    const { link, target } = update;
    const old = files.links.get(link.from) ?? "";
    if (isAbsolute(old)) {
      const problem = `is an absolute symlink to ${target.from}, which moves to ${target.to}`;
      return target.from === target.to || link.copy ? update : { ...update, problem };
    }
    if (resolveLink(linksAfter, folderOf(link.to), old) === target.to) return update;
    const path = relativePath(folderOf(link.to), target.to) || ".";
    const prefix = old.startsWith("./") && !/^\.\.?(?:\/|$)/.test(path) ? "./" : "";
    return { ...update, text: prefix + path + (old.endsWith("/") ? "/" : "") };
  });
}

type NewTarget = Omit<LinkUpdate, "link">;

function findNewTarget(
  { isOnDisk }: LinkedFiles,
  before: FileTree,
  moves: MoveIndex,
  link: Relocation,
  from: string,
): NewTarget {
  const own = link.from === link.to ? [] : [link.from];
  const leadTo = (to: string, by: readonly Relocation[] = [], problem?: string): NewTarget => ({
    target: { from, to },
    causes: [...own, ...by.map((move) => move.from)],
    problem,
  });
  const folderMoveOf = (folder: string): FolderMove | undefined =>
    link.copy ? moves.copiedFolders.get(folder)?.[0] : moves.movedFolders.get(folder);
  const file = link.copy ? moves.copied.get(from)?.[0] : moves.moved.get(from);
  if (file) return leadTo(file.to, [file]);
  const folder = folderMoveOf(from);
  if (folder) {
    const problem = `now leads to ${folder.to}, which holds other files than those of ${from} too`;
    return leadTo(folder.to, folder.files, folder.merges ? problem : undefined);
  }
  if (before.folders.has(from) && !moves.treeAfter.folders.has(from))
    return leadTo(from, [], `is a symlink to ${from}, whose files move to different folders`);
  if (before.files.has(from) || before.folders.has(from)) return leadTo(from);

  // What git does not track stays where it is. A package's build output is made anew where the
  // package goes, and so is whatever a link within a moved folder still waits for.
  const home = foldersAbove(from)
    .filter((above) => isWithin(above, link.from))
    .flatMap((above) => folderMoveOf(above) ?? [])
    .find((move) => before.files.has(inFolder(move.from, "package.json")) || !isOnDisk(from));
  return leadTo(home ? joinPath(home.to, relativePath(home.from, from)) : from);
}

/**
 * Resolves a link's text as the system does: `..` after a linked folder leaves that folder's target.
 * The last name is not followed, so that a link to a link stays one. Returns undefined for a loop.
 */
export function resolveLink(
  links: ReadonlyMap<string, string>,
  folder: string,
  text: string,
): string | undefined {
  const pending = text.split("/").filter(Boolean);
  let path = folder;
  for (let followed = 0; pending.length > 0;) {
    path = joinPath(path, pending.shift() ?? "");
    const next = pending.length > 0 ? links.get(path) : undefined;
    if (next === undefined || isAbsolute(next)) continue;
    if (++followed > MAX_LINKS_FOLLOWED) return undefined;
    pending.unshift(...next.split("/").filter(Boolean));
    path = folderOf(path);
  }
  return path;
}
