import { groupBy } from "../../base/multimap.js";
import type { ReferenceEdit } from "../../imports/index.js";
import type { PathMatcher } from "../../rules/contract/matcher.js";
import { isIncluded, markChanged, type RulePass } from "../state/context.js";
import { createProjectView, editReferences, whyNotEditable } from "../state/project-view.js";
import type { Transfer } from "./conflicts.js";
import { approveTransfers, deleteOverwritten, dropBlocked, recordTransfer } from "./transfers.js";

export async function moveFiles(
  context: RulePass,
  matcher: PathMatcher,
  requested: readonly Transfer[],
): Promise<void> {
  const { overlay } = context;
  const approved = await approveTransfers(context, requested, matcher.onConflict);
  const { moves, edits } = matcher.updateImports
    ? await followImports(context, approved)
    : { moves: approved, edits: [] };
  const editsByFile = groupBy(edits, ({ path }) => overlay.getOrAdd(path));
  for (const move of moves) {
    recordTransfer(context, move, "fixed");
    markChanged(context, move.file);
    // An untracked file that moves along with another may have its own references updated.
    move.file.readOnly = undefined;
  }
  await editReferences(context, editsByFile);
  deleteOverwritten(context, moves);
  overlay.move(moves);
}

/** A move that needs an edit which cannot be made is dropped, and the rest are followed again. */
async function followImports(
  context: RulePass,
  moves: readonly Transfer[],
): Promise<{ moves: readonly Transfer[]; edits: readonly ReferenceEdit[] }> {
  const { followRelocations } = await import("../../imports/index.js");
  while (moves.length > 0) {
    const { edits, notices } = await followRelocations(
      await createProjectView(context),
      moves.map(({ file, to }) => ({ from: file.path, to, copy: false })),
      (path, text, start) => isExpectedMention(context, path, text, start),
    );
    const whyBlocked = new Map<string, string>();
    for (const { path, causes } of edits) {
      const reason = whyNotEditable(context, context.overlay.getOrAdd(path));
      if (reason) for (const movedPath of causes) whyBlocked.set(movedPath, reason);
    }
    const possible = moves.filter((move) => {
      const reason = whyBlocked.get(move.file.path);
      if (reason) recordTransfer(context, move, "unfixable", reason);
      return !reason;
    });
    if (possible.length === moves.length) {
      for (const notice of notices) context.notices.add(notice);
      return { moves, edits };
    }
    moves = dropBlocked(context, possible);
  }
  return { moves, edits: [] };
}

const AFTER_MOVE_KEY = /\b(?:move|to)["']?\s*:\s*["'`]?$/;

/** An old path needs no notice in the rule's own `move` key, or in text that the rule will rewrite. */
function isExpectedMention(context: RulePass, path: string, text: string, start: number): boolean {
  const file = context.overlay.getOrAdd(path);
  if (file.readOnly === "config" && !context.rule.adHoc)
    return AFTER_MOVE_KEY.test(text.slice(Math.max(0, start - 40), start));
  return context.rule.content !== undefined && file.inScope && isIncluded(context, file);
}
