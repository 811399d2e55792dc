import { addToGroup, groupBy } from "../../base/multimap.js";
import { folderOf, foldersAbove } from "../../base/paths.js";
import { withoutExtension } from "../../base/relative-paths.js";
import { createFileTree, type FileTree, type ProjectModel } from "../../project/project-model.js";

/** A file that moves or is copied. Paths are relative to the root. */
export interface Relocation {
  readonly from: string;
  readonly to: string;
  readonly copy: boolean;
}

/** A folder whose files all go to one other folder, and stay as deep in it as they were. */
export interface FolderMove extends Relocation {
  /** True when the new folder holds other files too. */
  readonly merges: boolean;
  readonly files: readonly Relocation[];
}

/** Relocations that happen all at once. Every map but `byNewPath` is keyed by the old path. */
export interface MoveIndex {
  readonly all: readonly Relocation[];
  readonly treeAfter: FileTree;
  readonly moved: ReadonlyMap<string, Relocation>;
  /** The same, by the path without its extension. */
  readonly movedByStem: ReadonlyMap<string, Relocation>;
  readonly copied: ReadonlyMap<string, readonly Relocation[]>;
  readonly byNewPath: ReadonlyMap<string, Relocation>;
  readonly movedFolders: ReadonlyMap<string, FolderMove>;
  readonly copiedFolders: ReadonlyMap<string, readonly FolderMove[]>;
}

export interface MoveContext {
  readonly before: ProjectModel;
  readonly after: ProjectModel;
  readonly moves: MoveIndex;
}

export function indexMoves(before: FileTree, all: readonly Relocation[]): MoveIndex {
  const moved = new Map(all.filter(({ copy }) => !copy).map((move) => [move.from, move]));
  const copies = all.filter(({ copy }) => copy);
  const staying = [...before.files].filter((path) => !moved.has(path));
  const treeAfter = createFileTree([...staying, ...all.map(({ to }) => to)]);
  const movedFolders = findFolderMoves(before, treeAfter, [...moved.values()]);
  return {
    all,
    treeAfter,
    moved,
    movedByStem: new Map(Array.from(moved, ([from, move]) => [withoutExtension(from), move])),
    copied: groupBy(copies, ({ from }) => from),
    byNewPath: new Map(all.map((relocation) => [relocation.to, relocation])),
    movedFolders: new Map(movedFolders.map((folder) => [folder.from, folder])),
    copiedFolders: groupBy(findFolderMoves(before, treeAfter, copies), ({ from }) => from),
  };
}

function findFolderMoves(
  before: FileTree,
  after: FileTree,
  relocations: readonly Relocation[],
): FolderMove[] {
  const byFolderPair = new Map<string, Relocation[]>();
  for (const relocation of relocations) {
    let to = relocation.to;
    for (const from of foldersAbove(relocation.from)) {
      if (to === "") break;
      to = folderOf(to);
      if (from === to) break;
      addToGroup(byFolderPair, `${from}\0${to}`, relocation);
    }
  }
  return [...byFolderPair].flatMap(([pair, files]) => {
    const [from = "", to = ""] = pair.split("\0");
    if (files.length !== before.folders.get(from)) return [];
    const merges = files.length !== after.folders.get(to);
    return [{ from, to, copy: files[0]?.copy === true, merges, files }];
  });
}

/** Lists where a file ends up: the file itself, unless it is overwritten, and then its copies. */
export function locationsAfter(moves: MoveIndex, path: string): Relocation[] {
  const copies = moves.copied.get(path) ?? [];
  const move = moves.moved.get(path);
  if (move) return [move, ...copies];
  const isOverwritten = moves.byNewPath.has(path);
  return isOverwritten ? [...copies] : [{ from: path, to: path, copy: false }, ...copies];
}
