import { groupBy } from "../base/multimap.js";
import type { ReferenceEdit } from "../imports/index.js";
import type { PathMatcher } from "../rules/contract/matcher.js";
import type { Transfer } from "./conflicts.js";
import { editReferences, projectView } from "./project-view.js";
import { type Run, selects, type Turn, whyNotEditable } from "./run.js";
import { clearTransfers, recordTransfer, removeReplaced, stillPossible } from "./transfers.js";

/** A config names an old path on purpose where it says what to move. */
const MOVE_KEY = /\b(?:move|to)["']?\s*:\s*["'`]?$/;

/** Moves files in the overlay, together with the edits that keep references to them right. */
export async function moveFiles(
  run: Run,
  turn: Turn,
  matcher: PathMatcher,
  wanted: readonly Transfer[],
): Promise<void> {
  const { overlay } = run;
  let moves = await clearTransfers(run, turn, matcher, wanted);
  let edits: readonly ReferenceEdit[] = [];
  const excused = (path: string, text: string, start: number): boolean => {
    const file = overlay.adopt(path);
    if (file.readOnly === "config" && !run.config.oneOff) {
      return MOVE_KEY.test(text.slice(Math.max(0, start - 40), start));
    }
    return turn.rule.content !== undefined && file.inScope && selects(run, turn.rule, file);
  };
  while (matcher.updateImports && moves.length > 0) {
    const { followRelocations } = await import("../imports/index.js");
    const relocations = moves.map(({ file, to }) => ({ from: file.path, to, copy: false }));
    const followed = await followRelocations(await projectView(run), relocations, excused);
    const obstacles = new Map<string, string>();
    for (const { path, causes } of followed.edits) {
      const obstacle = whyNotEditable(run, overlay.adopt(path));
      if (obstacle) for (const cause of causes) obstacles.set(cause, obstacle);
    }
    const free = moves.filter((move) => {
      const obstacle = obstacles.get(move.file.path);
      if (obstacle) recordTransfer(run, turn, move, "unfixable", obstacle);
      return !obstacle;
    });
    if (free.length === moves.length) {
      edits = followed.edits;
      for (const notice of followed.notices) run.notices.add(notice);
      break;
    }
    moves = stillPossible(run, turn, free);
  }

  const byFile = groupBy(edits, ({ path }) => overlay.adopt(path));
  for (const move of moves) {
    recordTransfer(run, turn, move, "fixed");
    // An untracked companion that moves may have its own references mended.
    Object.assign(move.file, { changed: turn, readOnly: undefined });
  }
  await editReferences(run, turn, byFile);
  removeReplaced(run, moves);
  overlay.move(moves);
}
