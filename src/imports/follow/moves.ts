import { addTo } from "../../base/multimap.js";
import { folderOf, foldersAbove } from "../../base/paths.js";
import { treeOf, type Tree } from "../../project/project-model.js";

/** A file that moves or is copied. Paths are relative to the root. */
export interface Relocation {
  readonly from: string;
  readonly to: string;
  readonly copy: boolean;
}

/** A folder all of whose files go to one other folder, each at its own depth. */
export interface FolderMove extends Relocation {
  /** True when the new folder holds other files too. */
  readonly merges: boolean;
  readonly files: readonly Relocation[];
}

/** Relocations that happen all at once, indexed. */
export interface Moves {
  readonly all: readonly Relocation[];
  /** The state afterwards. */
  readonly tree: Tree;
  readonly moved: ReadonlyMap<string, Relocation>;
  readonly copied: ReadonlyMap<string, readonly Relocation[]>;
  readonly arrivals: ReadonlyMap<string, Relocation>;
  readonly movedFolders: ReadonlyMap<string, FolderMove>;
  readonly copiedFolders: ReadonlyMap<string, readonly FolderMove[]>;
}

export function indexMoves(before: Tree, all: readonly Relocation[]): Moves {
  const moved = new Map(all.filter(({ copy }) => !copy).map((move) => [move.from, move]));
  const copies = all.filter(({ copy }) => copy);
  const copied = new Map<string, Relocation[]>();
  for (const copy of copies) addTo(copied, copy.from, copy);
  const staying = [...before.files].filter((path) => !moved.has(path));
  const tree = treeOf([...staying, ...all.map(({ to }) => to)]);
  const copiedFolders = new Map<string, FolderMove[]>();
  for (const folder of folderMoves(before, tree, copies)) addTo(copiedFolders, folder.from, folder);
  return {
    all,
    tree,
    moved,
    copied,
    arrivals: new Map(all.map((relocation) => [relocation.to, relocation])),
    movedFolders: new Map(
      folderMoves(before, tree, [...moved.values()]).map((folder) => [folder.from, folder]),
    ),
    copiedFolders,
  };
}

function folderMoves(before: Tree, after: Tree, relocations: readonly Relocation[]): FolderMove[] {
  const pairs = new Map<string, Relocation[]>();
  for (const relocation of relocations) {
    let to = relocation.to;
    for (const from of foldersAbove(relocation.from)) {
      if (to === "") break;
      to = folderOf(to);
      if (from === to) break;
      addTo(pairs, `${from}\0${to}`, relocation);
    }
  }
  return [...pairs].flatMap(([pair, files]) => {
    const [from = "", to = ""] = pair.split("\0");
    if (files.length !== before.folders.get(from)) return [];
    const merges = files.length !== after.folders.get(to);
    return [{ from, to, copy: files[0]?.copy === true, merges, files }];
  });
}

/** Each place where a file is afterwards: moved or not, and then its copies. */
export function placesOf(moves: Moves, path: string): Relocation[] {
  const copies = moves.copied.get(path) ?? [];
  const move = moves.moved.get(path);
  if (move) return [move, ...copies];
  const isOverwritten = moves.arrivals.has(path);
  return isOverwritten ? [...copies] : [{ from: path, to: path, copy: false }, ...copies];
}
