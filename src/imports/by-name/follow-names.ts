import { memoize } from "../../base/memoize.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import { fileKindOf } from "../../project/file-kind/file-kind.js";
import { isNuxtConfig } from "../../project/nuxt.js";
import { overlaps } from "../../text/edits.js";
import { findLineStarts, positionAt } from "../../text/lines.js";
import type { MoveContext } from "../moves/move-index.js";
import type { FileUpdate } from "../rewrite/file-edits.js";

type NameFollower = (project: ProjectView, context: MoveContext) => Promise<FileUpdate[]>;

const PYTHON = /\.py[ix]?$/;

/** Each loads its code only if a moved file can matter to it. */
const FOLLOWERS: readonly NameFollower[] = [
  async (project, context) =>
    context.moves.moved.size > 0 && project.paths.some(isNuxtConfig)
      ? (await import("./nuxt/follow-nuxt.js")).followNuxt(project, context)
      : [],
  async (project, context) =>
    context.moves.all.some(({ from, to }) => PYTHON.test(from) || PYTHON.test(to))
      ? (await import("./python/follow-python.js")).followPython(project, context)
      : [],
  // An HTML file may be a server's template.
  async (project, context) =>
    [...context.moves.moved.keys()].some((path) => (fileKindOf(path) ?? "html") === "html")
      ? (await import("./languages/check-languages.js")).checkOtherLanguages(project, context)
      : [],
];

/** Follows, or reports, the references that reach a file by a name that its path gives it. */
export async function followNames(
  project: ProjectView,
  context: MoveContext,
): Promise<FileUpdate[]> {
  const updates: FileUpdate[][] = [];
  for (const follow of FOLLOWERS) updates.push(await follow(project, context));
  return leaveToTextRule(project, updates.flat());
}

/** A name that the rule itself is about to replace must not be replaced twice, and needs no notice. */
async function leaveToTextRule(project: ProjectView, updates: FileUpdate[]): Promise<FileUpdate[]> {
  if (!project.findComingEdits) return updates;
  const places = updates.flatMap(({ edits, notices }) => [...edits, ...notices]);
  const paths = [...new Set(places.map(({ path }) => path))];
  const [coming, read] = [await project.findComingEdits(paths), await project.open(paths)];
  const comingLines = memoize((path) => {
    const starts = findLineStarts(read(path) ?? "");
    return new Set(coming.get(path)?.map(({ start }) => positionAt(starts, start).line));
  });
  return updates.map(({ edits, notices }) => ({
    edits: edits.filter((edit) => !coming.get(edit.path)?.some((span) => overlaps(span, edit))),
    notices: notices.filter(({ path, line }) => !comingLines(path).has(line)),
  }));
}
