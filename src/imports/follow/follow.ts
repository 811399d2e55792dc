import { compareNames } from "../../files/names.js";
import type { ProjectView } from "../../files/project-view.js";
import type { Span } from "../../text/edits.js";
import { candidatesFor } from "../candidates.js";
import { linksIn } from "../links.js";
import type { FileLinks } from "../links.js";
import { formatIn, loadLayout } from "../resolve/layout.js";
import type { Link } from "../resolve/locate.js";
import { computedPathCheck } from "./computed.js";
import { cluesOf, concernOf } from "./concern.js";
import { followInConfigs } from "./configs.js";
import { editFile } from "./file-edits.js";
import type { Change, LinkedFile, Outcome, ReferenceEdit } from "./file-edits.js";
import { mentionCheck } from "./mentions.js";
import { indexMoves, placesOf } from "./moves.js";
import type { Moves, Relocation } from "./moves.js";
import { lineAt, summarise } from "./notices.js";
import type { Notice } from "./notices.js";
import { lostPublicPaths } from "./public-paths.js";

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
  const { after, outcomes: inConfigs } = followInConfigs(before, moves, configs);
  const change: Change = { before, after, moves };
  const mentionsIn = mentionCheck(change);
  const outcomes = [...inConfigs, ...(await followInFiles(project, change, mentionsIn))];
  return {
    edits: outcomes
      .flatMap(({ edits }) => edits)
      .sort((a, b) => compareNames(a.path, b.path) || a.start - b.start),
    notices: summarise([
      ...outcomes.flatMap(({ notices }) => notices),
      ...configs.flatMap(({ path, text, links }) => mentionsIn(path, text, settled(moves, links))),
      ...lostPublicPaths(change),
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
  const found = await candidatesFor(project, cluesOf(change));
  const paths = [...new Set([...found, ...moves.all.map(({ from }) => from)])].filter(
    (path) => !before.texts.has(path) && placesOf(moves, path).length > 0,
  );
  const read = await project.open(paths);
  const outcomes: Outcome[] = [];
  for (const path of paths) {
    const text = read(path);
    if (text === undefined) {
      if (formatIn(before, path) === "script")
        outcomes.push({ edits: [], notices: [unread(path)] });
      continue;
    }
    const concern = concernOf(change, path, text);
    const file: FileLinks = concern ? await linksIn(before, path, text) : { links: [] };
    const { links, computed = [], failure } = file;
    const outcome = editFile(change, { path, text, links });
    if (failure && concern === "references") {
      const says = `could not be parsed (${failure.message}), so check that all its imports followed`;
      outcome.notices.push({ topic: "unparsed", path, line: lineAt(text, failure.start), says });
    }
    const doubts = computedIn(path, text, computed);
    const handled = [...settled(moves, links), ...(doubts.length > 0 ? computed : [])];
    outcome.notices.push(...doubts, ...mentionsIn(path, text, handled));
    outcomes.push(outcome);
  }
  return outcomes;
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

function unread(path: string): Notice {
  const says = "is too large or not text, so its imports were not followed";
  return { topic: "unparsed", path, line: 1, says };
}
