import { baseName, folderOf, inFolder } from "../../base/paths.js";
import { formatIn, originOf } from "../../project/project-model.js";
import { packagesAround } from "../../project/resolve/packages.js";
import { beforeStar } from "../../project/resolve/routes.js";
import { addClues, literalIn, type Clues, type StringSearch } from "../find/candidates.js";
import { locate } from "../find/locate.js";
import { COMPUTED_LITERALS, MAY_COMPUTE } from "./computed.js";
import type { Change } from "./file-edits.js";

/** What a file must hold, or where it must lie, for the moves to concern it. */
export function cluesOf({ before, after, moves }: Change): Clues {
  const clues: Clues = { literals: new Set(), folders: new Set() };
  const moved = [...moves.moved.values()];
  if (moved.length > 0) for (const literal of COMPUTED_LITERALS) clues.literals.add(literal);
  addClues(
    clues,
    before,
    moved.map(({ from }) => from),
  );
  // A file that arrives can capture references that were meant for another.
  addClues(clues, after, [...moves.arrivals.keys()]);
  for (const folder of before.folders.keys()) {
    const isMoved = !after.folders.has(folder) || moves.movedFolders.has(folder);
    if (isMoved) clues.literals.add(literalIn(baseName(folder)));
  }
  // A config that comes or goes changes what the specifiers of the files around it mean.
  for (const { from, to, copy } of moves.all) {
    if (!before.texts.has(from)) continue;
    clues.folders.add(folderOf(to));
    if (copy) continue;
    clues.folders.add(folderOf(from));
    const routes = before.packages.byFolder.get(folderOf(from))?.exports.routes ?? [];
    for (const { key } of routes) clues.literals.add(literalIn(beforeStar(key)));
  }
  return clues;
}

/** Why a file is worth parsing, if it is. */
export function concernOf(
  change: Change,
  someString: StringSearch,
  path: string,
  text: string,
): "references" | "computed" | undefined {
  const { before, after, moves } = change;
  const isRelocated = moves.moved.has(path) || moves.copied.has(path);
  if (isRelocated || formatIn(before, path) !== "script") return "references";
  const [old, now] = [originOf(before, path), originOf(after, path)];
  const isAffected = someString(path, text, (string) => {
    const target = locate(old, string)?.target;
    if (!target) return locate(now, string) !== undefined;
    if (target.kind !== "file") return target.spelled !== "" && isDisplaced(change, target.spelled);
    return moves.moved.has(target.path) || locate(now, string)?.target.path !== target.path;
  });
  if (isAffected) return "references";
  return moves.moved.size > 0 && MAY_COMPUTE.test(text) ? "computed" : undefined;
}

/** True for a folder, or a path that the view lacks, which may go along with a move. */
function isDisplaced({ before, moves }: Change, path: string): boolean {
  const home = packagesAround(before.packages, `${path}/`)[0];
  const isRehomed = home !== undefined && moves.moved.has(inFolder(home.folder, "package.json"));
  return isRehomed || moves.movedFolders.has(path);
}
