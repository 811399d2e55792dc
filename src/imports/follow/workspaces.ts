import {
  baseName,
  stripFolder,
  folderOf,
  foldersAbove,
  inFolder,
  isWithin,
} from "../../base/paths.js";
import { joinPath } from "../../base/relative-paths.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import { fieldOf, parseJson, valuesIn } from "../../syntax/json.js";
import { capturingGlob } from "../../text/glob.js";
import type { Change } from "./file-edits.js";
import { lineAt, type Notice } from "./notices.js";

const PNPM = "pnpm-workspace.yaml";

/** V8 aborts the process when it compiles the regex for thousands of nested braces. */
const LONGEST_GLOB = 1000;

/**
 * A notice for each package that moves out of the globs that make it a workspace. Its importers
 * are still right, but the next install would no longer link it.
 */
export async function lostWorkspaces(
  project: ProjectView,
  { before, after, moves }: Change,
): Promise<Notice[]> {
  const notices: Notice[] = [];
  for (const { from, to } of moves.moved.values()) {
    if (baseName(from) !== "package.json" || baseName(to) !== "package.json") continue;
    const lists = [...foldersAbove(folderOf(from)), ""]
      .flatMap((folder) => [inFolder(folder, "package.json"), inFolder(folder, PNPM)])
      .filter((path) => path !== from && before.files.has(path));
    const read = await project.open(lists);
    for (const path of lists) {
      const text = read(path) ?? "";
      const now = moves.moved.get(path)?.to ?? path;
      if (!(await covers(path, text, from))) continue;
      if (await covers(now, after.texts.get(now) ?? text, to)) continue;
      const line = lineAt(text, Math.max(0, text.search(/"workspaces"|^packages:/m)));
      const says = `lists ${folderOf(from)} as a workspace, but not ${folderOf(to) || "."}, where it moves`;
      notices.push({ topic: "package", path, line, says });
    }
  }
  return notices;
}

async function covers(list: string, text: string, manifest: string): Promise<boolean> {
  const folder = folderOf(list);
  if (!isWithin(folder, manifest)) return false;
  const matches = (glob: string): boolean =>
    !!capturingGlob(`${joinPath("", glob)}/package.json`).match(stripFolder(folder, manifest));
  const globs = (await globsIn(list, text)).filter(({ length }) => length <= LONGEST_GLOB);
  return (
    globs.some((glob) => !glob.startsWith("!") && matches(glob)) &&
    !globs.some((glob) => glob.startsWith("!") && matches(glob.slice(1)))
  );
}

async function globsIn(list: string, text: string): Promise<string[]> {
  if (baseName(list) !== PNPM) {
    const workspaces = fieldOf(parseJson(text), "workspaces");
    return valuesIn(fieldOf(workspaces, "packages") ?? workspaces);
  }
  const { isScalar, isSeq, parseDocument } = await import("yaml");
  const packages = parseDocument(text).get("packages");
  if (!isSeq(packages)) return [];
  return packages.items.flatMap((item) => (isScalar(item) ? [String(item.value)] : []));
}
