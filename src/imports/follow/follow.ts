import { compareNames } from "../../base/paths.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import { loadProjectModel, originOf } from "../../project/project-model.js";
import type { Reference } from "../../syntax/reference/reference.js";
import type { Span } from "../../text/edits.js";
import { candidatesFor, stringSearch } from "../find/candidates.js";
import { linksIn, type FileLinks } from "../find/links.js";
import { locate, type Link } from "../find/locate.js";
import { cluesOf, concernOf } from "./affected-files.js";
import { computedPathCheck } from "./computed.js";
import { followInConfigs } from "./configs.js";
import {
  editFile,
  type Change,
  type LinkedFile,
  type Outcome,
  type ReferenceEdit,
} from "./file-edits.js";
import { mentionCheck, type Excuse } from "./mentions.js";
import { indexMoves, placesOf, type Moves, type Relocation } from "./moves.js";
import { lineAt, summarise, type Notice } from "./notices.js";
import { lostPublicPaths } from "./public-paths.js";
import { lostWorkspaces } from "./workspaces.js";

/**
 * The edits that keep every reference leading to its file, sorted by path and offset. `project` is
 * the state before the relocations, which happen all at once (swaps and chains included). Other mentions
 * of an old path get a notice, unless they are `excused`.
 */
export async function followRelocations(
  project: ProjectView,
  relocations: readonly Relocation[],
  excused: Excuse = () => false,
): Promise<{ edits: ReferenceEdit[]; notices: string[] }> {
  const real = relocations.filter(({ from, to }) => from !== to);
  if (real.length === 0) return { edits: [], notices: [] };
  const before = await loadProjectModel(project);
  const moves = indexMoves(before, real);
  const configs: LinkedFile[] = [];
  const unparsed: Notice[] = [];
  for (const [path, text] of before.texts) {
    const { links, failure } = await linksIn(before, path, text);
    configs.push({ path, text, links });
    if (failure) unparsed.push(unparsedNotice(path, text, failure));
  }
  const { after, outcomes: inConfigs } = followInConfigs(before, moves, configs);
  const change: Change = { before, after, moves };
  const mentionsIn = mentionCheck(change, excused);
  const outcomes = [...inConfigs, ...(await followInFiles(project, change, mentionsIn))];
  return {
    edits: outcomes
      .flatMap(({ edits }) => edits)
      .sort((a, b) => compareNames(a.path, b.path) || a.start - b.start),
    notices: summarise([
      ...outcomes.flatMap(({ notices }) => notices),
      ...configs.flatMap(({ path, text, links }) => mentionsIn(path, text, settled(moves, links))),
      ...unparsed,
      ...lostPublicPaths(change),
      ...(await lostWorkspaces(project, change)),
    ]),
  };
}

async function followInFiles(
  project: ProjectView,
  change: Change,
  mentionsIn: ReturnType<typeof mentionCheck>,
): Promise<Outcome[]> {
  const { before, moves } = change;
  const computedIn = computedPathCheck(change);
  const clues = cluesOf(change);
  const someString = stringSearch(clues);
  const found = await candidatesFor(project, clues);
  const paths = [...new Set([...found, ...moves.all.map(({ from }) => from)])].filter(
    (path) => !before.texts.has(path) && placesOf(moves, path).length > 0,
  );
  const read = await project.open(paths);
  const outcomes: Outcome[] = [];
  for (const path of paths) {
    const text = read(path);
    if (text === undefined) continue;
    const concern = concernOf(change, someString, path, text);
    const file: FileLinks = concern ? await linksIn(before, path, text) : { links: [] };
    const { links, strays = [], computed = [], failure } = file;
    const outcome = editFile(change, { path, text, links });
    if (failure && (concern === "references" || failure.isPastLimit)) {
      outcome.notices.push(unparsedNotice(path, text, failure));
    }
    const doubts = computedIn(path, text, computed);
    const handled = [...settled(moves, links), ...(doubts.length > 0 ? computed : [])];
    const others = [capturesIn(change, path, text, strays), mentionsIn(path, text, handled)];
    outcomes.push(outcome, { edits: [], notices: [doubts, ...others].flat() });
  }
  return outcomes;
}

function unparsedNotice(
  path: string,
  text: string,
  { start, message }: NonNullable<FileLinks["failure"]>,
): Notice {
  const says = `could not be parsed (${message}), so check that all its imports followed`;
  return { topic: "unparsed", path, line: lineAt(text, start), says };
}

/** Under a `baseUrl`, a file that arrives can hide the installed package of its name. */
function capturesIn(
  { after, moves }: Change,
  path: string,
  text: string,
  strays: readonly Reference[],
): Notice[] {
  if (strays.length === 0) return [];
  const origin = originOf(after, moves.moved.get(path)?.to ?? path);
  return strays.flatMap((stray) => {
    const target = locate(origin, stray)?.target;
    if (target?.route?.key !== "*" || !moves.arrivals.has(target.path)) return [];
    const says = `imports "${stray.raw}", which the tsconfig will now take for ${target.path}`;
    return [{ topic: "stuck", path, line: lineAt(text, stray.start), says }];
  });
}

/** The spans of the links that were understood and, if need be, followed. */
function settled(moves: Moves, links: readonly Link[]): Span[] {
  return links
    .filter(({ target, reference }) => {
      if (target.kind !== "folder") return target.kind === "file";
      const move = moves.movedFolders.get(target.path);
      return move !== undefined && !move.merges && !(reference.aliased && move.files.length === 1);
    })
    .map(({ reference }) => reference);
}
