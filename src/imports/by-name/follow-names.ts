import type { ProjectView } from "../../files/sources/project-view.js";
import { fileKindOf } from "../../project/file-kind/file-kind.js";
import { isNuxtConfig } from "../../project/nuxt.js";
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
  return updates.flat();
}
