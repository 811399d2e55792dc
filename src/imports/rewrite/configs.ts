import { baseName } from "../../base/paths.js";
import { fileKindOf } from "../../project/file-kind/file-kind.js";
import { buildProjectModel, type ProjectModel } from "../../project/project-model.js";
import { untrackedFilesAfter } from "../../project/untracked-files.js";
import { applyEdits } from "../../text/edits.js";
import { locationsAfter, type MoveIndex } from "../moves/move-index.js";
import { updateFile, type FileUpdate, type ResolvedFile } from "./file-edits.js";

/** One edit can cause another: `exports` affects `extends`, then `baseUrl`, then `paths`. */
const MAX_ROUNDS = 5;

/**
 * Edits the package.json and tsconfig files, and returns the model that results. They come first,
 * because an import whose alias has followed the move needs no edit of its own.
 */
export function updateConfigs(
  before: ProjectModel,
  moves: MoveIndex,
  configs: readonly ResolvedFile[],
): { after: ProjectModel; updates: FileUpdate[] } {
  let updates: FileUpdate[] = [];
  let after = buildModelAfter(before, moves, configs, updates);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const previous = serializeEdits(updates);
    updates = configs.map((config) => updateFile({ before, after, moves }, config));
    if (serializeEdits(updates) === previous) break;
    after = buildModelAfter(before, moves, configs, updates);
  }
  return { after, updates };
}

function serializeEdits(updates: readonly FileUpdate[]): string {
  return JSON.stringify(
    updates.flatMap(({ edits }) => edits.map(({ path, start, text }) => [path, start, text])),
  );
}

function buildModelAfter(
  before: ProjectModel,
  moves: MoveIndex,
  configs: readonly ResolvedFile[],
  updates: readonly FileUpdate[],
): ProjectModel {
  const texts = new Map<string, string>();
  const oldPaths = new Map<string, string>();
  configs.forEach(({ path, text }, index) => {
    for (const { to, copy } of locationsAfter(moves, path)) {
      if (fileKindOf(path) === "manifest" && baseName(to) !== baseName(path)) continue;
      const edits = updates[index]?.edits.filter(
        ({ copyTo }) => copyTo === (copy ? to : undefined),
      );
      texts.set(to, applyEdits(text, edits ?? []));
      oldPaths.set(to, path);
    }
  });
  const copies = new Set(moves.all.filter(({ copy }) => copy).map(({ to }) => to));
  const untracked = untrackedFilesAfter(before.untracked, moves.moved, oldPaths);
  return buildProjectModel(moves.treeAfter, texts, untracked, copies);
}
