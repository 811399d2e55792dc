import { baseName, compareNames, folderOf, inFolder } from "../../files/names.js";
import type { ProjectView } from "../../files/project-view.js";
import { addClues, candidatesFor, literalIn, someString } from "../candidates.js";
import type { Clues } from "../candidates.js";
import { linksIn } from "../links.js";
import type { FileLinks } from "../links.js";
import { formatIn, loadLayout, originOf } from "../resolve/layout.js";
import { locate } from "../resolve/locate.js";
import { packagesAround } from "../resolve/packages.js";
import { beforeStar } from "../resolve/routes.js";
import { COMPUTED_LITERALS, MAY_COMPUTE, computedPathCheck } from "./computed.js";
import { followInConfigs } from "./configs.js";
import { editFile } from "./file-edits.js";
import type { Change, LinkedFile, ReferenceEdit } from "./file-edits.js";
import { mentionCheck } from "./mentions.js";
import { indexMoves, placesOf } from "./moves.js";
import type { Relocation } from "./moves.js";
import { lineAt, summarise } from "./notices.js";
import type { Notice } from "./notices.js";

/**
 * The edits that keep every reference leading to its file, sorted by path and offset. `project` is
 * the state before the relocations, which happen all at once (swaps and chains included).
 */
export async function followRelocations(
  project: ProjectView,
  relocations: readonly Relocation[],
): Promise<{ edits: ReferenceEdit[]; notices: string[] }> {
  const real = relocations.filter(({ from, to }) => from !== to);
  if (real.length === 0) return { edits: [], notices: [] };
  const before = await loadLayout(project);
  const moves = indexMoves(before, real);
  const configs: LinkedFile[] = [];
  for (const [path, text] of before.texts) {
    configs.push({ path, text, links: (await linksIn(before, path, text)).links });
  }
  const { after, outcomes } = followInConfigs(before, moves, configs);
  const change: Change = { before, after, moves };
  const mentionsIn = mentionCheck(change);
  const computedIn = computedPathCheck(change);
  const notices: Notice[][] = configs.map(({ path, text, links }) =>
    mentionsIn(
      path,
      text,
      links.filter(isSettled).map(({ reference }) => reference),
    ),
  );

  const found = await candidatesFor(project, cluesOf(change));
  const paths = [...new Set([...found, ...real.map(({ from }) => from)])].filter(
    (path) => !before.texts.has(path) && placesOf(moves, path).length > 0,
  );
  const read = await project.open(paths);
  for (const path of paths) {
    const text = read(path);
    if (text === undefined) {
      if (formatIn(before, path) === "script") notices.push([unreadable(path)]);
      continue;
    }
    const concern = concernOf(change, path, text);
    const file: FileLinks = concern ? await linksIn(before, path, text) : { links: [] };
    outcomes.push(editFile(change, { path, text, links: file.links }));
    if (file.failure && concern === "references") {
      const { start, message } = file.failure;
      const says = `could not be parsed (${message}), so check that all its imports were followed`;
      notices.push([{ topic: "unparsed", path, line: lineAt(text, start), says }]);
    }
    const followed = file.links.filter(isSettled).map(({ reference }) => reference);
    notices.push(computedIn(path, text, file.computed ?? []), mentionsIn(path, text, followed));
  }
  return {
    edits: outcomes
      .flatMap(({ edits }) => edits)
      .sort((a, b) => compareNames(a.path, b.path) || a.start - b.start),
    notices: summarise([...outcomes.flatMap((outcome) => outcome.notices), ...notices.flat()]),
  };

  /** False for a link that may name an old path in a way that was not understood or followed. */
  function isSettled({ target, reference }: FileLinks["links"][number]): boolean {
    if (target.kind !== "folder") return target.kind === "file";
    const move = moves.movedFolders.get(target.path);
    return move !== undefined && !move.merges && !(reference.aliased && move.files.length === 1);
  }
}

function cluesOf({ before, after, moves }: Change): Clues {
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
    for (const { key } of routes) clues.literals.add(beforeStar(key));
  }
  return clues;
}

/** Why a file is worth parsing, if it is. */
function concernOf(
  change: Change,
  path: string,
  text: string,
): "references" | "computed" | undefined {
  const { before, after, moves } = change;
  const isRelocated = moves.moved.has(path) || moves.copied.has(path);
  if (isRelocated || formatIn(before, path) !== "script") return "references";
  const [old, now] = [originOf(before, path), originOf(after, path)];
  const isAffected = someString(text, (string) => {
    const target = locate(old, string)?.target;
    if (!target) return false;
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

function unreadable(path: string): Notice {
  const says = "is too large or not text, so its imports were not followed";
  return { topic: "unparsed", path, line: 1, says };
}
