import { baseName } from "../../base/paths.js";
import { fileKindOf } from "../../project/file-kind/file-kind.js";
import { buildProjectModel, type ProjectModel } from "../../project/project-model.js";
import { applyEdits } from "../../text/edits.js";
import { editFile, type LinkedFile, type Outcome } from "./file-edits.js";
import { placesOf, type Moves } from "./moves.js";

/** `exports` can decide what a tsconfig extends, that its `baseUrl`, and that its `paths`. */
const MAX_ROUNDS = 5;

/**
 * Edits the package.json and tsconfig files, and gives the layout that results. They come first
 * because an import whose alias has followed the move needs no edit of its own.
 */
export function followInConfigs(
  before: ProjectModel,
  moves: Moves,
  configs: readonly LinkedFile[],
): { after: ProjectModel; outcomes: Outcome[] } {
  let outcomes: Outcome[] = [];
  let after = layoutAfter(before, moves, configs, outcomes);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const change = { before, after, moves };
    const last = editsOf(outcomes);
    outcomes = configs.map((config) => editFile(change, config));
    if (editsOf(outcomes) === last) break;
    after = layoutAfter(before, moves, configs, outcomes);
  }
  return { after, outcomes };
}

function editsOf(outcomes: readonly Outcome[]): string {
  return JSON.stringify(
    outcomes.flatMap(({ edits }) => edits.map(({ path, start, text }) => [path, start, text])),
  );
}

function layoutAfter(
  before: ProjectModel,
  moves: Moves,
  configs: readonly LinkedFile[],
  outcomes: readonly Outcome[],
): ProjectModel {
  const texts = new Map<string, string>();
  const inherited = new Map<string, string>();
  configs.forEach(({ path, text }, index) => {
    for (const { to, copy } of placesOf(moves, path)) {
      if (fileKindOf(path) === "manifest" && baseName(to) !== baseName(path)) continue;
      const edits = outcomes[index]?.edits.filter(
        ({ copyTo }) => copyTo === (copy ? to : undefined),
      );
      texts.set(to, applyEdits(text, edits ?? []));
      const options = before.inherited.get(path);
      if (options !== undefined) inherited.set(to, options);
    }
  });
  const copies = new Set(moves.all.filter(({ copy }) => copy).map(({ to }) => to));
  return buildProjectModel(moves.tree, { texts, inherited }, copies);
}
