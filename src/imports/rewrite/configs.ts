import { baseName, folderOf, inFolder } from "../../base/paths.js";
import { fileKindOf } from "../../project/file-kind/file-kind.js";
import { buildProjectModel, type ProjectModel } from "../../project/project-model.js";
import { findHomeOf, readToolConfig, type ToolConfig } from "../../project/tool-config.js";
import { untrackedFilesAfter } from "../../project/untracked-files.js";
import { applyEdits, byStart } from "../../text/edits.js";
import type { ResolvedFile } from "../find/file-references.js";
import { locationsAfter, type MoveIndex } from "../moves/move-index.js";
import { updateFile, type FileUpdate } from "./file-edits.js";

/** One edit can cause another: `exports` affects `extends`, then `baseUrl`, then `paths`. */
const MAX_ROUNDS = 5;

/**
 * Edits the package.json files, tsconfigs and tools' configs, and returns the model that results. They come first,
 * because an import whose alias has followed the move needs no edit of its own.
 */
export async function updateConfigs(
  before: ProjectModel,
  moves: MoveIndex,
  configs: readonly ResolvedFile[],
): Promise<{ after: ProjectModel; updates: FileUpdate[] }> {
  let updates: FileUpdate[] = [];
  let after = await buildModelAfter(before, moves, configs, updates);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const previous = serializeEdits(updates);
    updates = configs.map((config) => updateFile({ before, after, moves }, config));
    if (serializeEdits(updates) === previous) break;
    after = await buildModelAfter(before, moves, configs, updates);
  }
  return { after, updates };
}

function serializeEdits(updates: readonly FileUpdate[]): string {
  return JSON.stringify(
    updates.flatMap(({ edits }) => edits.map(({ path, start, text }) => [path, start, text])),
  );
}

async function buildModelAfter(
  before: ProjectModel,
  moves: MoveIndex,
  configs: readonly ResolvedFile[],
  updates: readonly FileUpdate[],
): Promise<ProjectModel> {
  const texts = new Map<string, string>();
  const oldPaths = new Map<string, string>();
  const tools: ToolConfig[] = [];
  for (const [index, { path, text }] of configs.entries()) {
    for (const { to, copy } of locationsAfter(moves, path)) {
      if (fileKindOf(path) === "manifest" && baseName(to) !== baseName(path)) continue;
      const edits = updates[index]?.edits.filter(
        ({ copyTo }) => copyTo === (copy ? to : undefined),
      );
      const newText = applyEdits(text, (edits ?? []).sort(byStart));
      const tool = before.toolConfigs.get(path);
      if (tool) tools.push(await moveToolConfig(moves, tool, to, newText));
      if (!before.configTexts.has(path)) continue;
      texts.set(to, newText);
      oldPaths.set(to, path);
    }
  }
  const copies = new Set(moves.all.filter(({ copy }) => copy).map(({ to }) => to));
  const untracked = untrackedFilesAfter(before.untracked, moves.moved, oldPaths);
  return buildProjectModel(moves.treeAfter, texts, tools, untracked, copies);
}

async function moveToolConfig(
  moves: MoveIndex,
  old: ToolConfig,
  to: string,
  text: string,
): Promise<ToolConfig> {
  if (to === old.path && text === old.text) return old;
  // A config that moves alone is still run from where it was.
  const manifest = moves.moved.get(inFolder(old.home, "package.json"));
  const isAlone = moves.moved.has(old.path) && !manifest && !moves.movedFolders.has(old.home);
  const staysPut = isAlone || folderOf(to) === folderOf(old.path);
  return readToolConfig(to, text, staysPut ? old.home : findHomeOf(moves.treeAfter.files, to));
}
