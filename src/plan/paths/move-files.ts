import { groupBy } from "../../base/multimap.js";
import type { ReferenceEdit } from "../../imports/index.js";
import type { PathMatcher } from "../../rules/contract/matcher.js";
import { noticeForFiles } from "../../text/messages/notices.js";
import { isIncluded, markChanged, type RulePass } from "../state/context.js";
import { createProjectView, editReferences, whyNotEditable } from "../state/project-view.js";
import type { Transfer } from "./conflicts.js";
import { type LinkChange, planLinkChanges, retargetLinks } from "./links.js";

import { approveTransfers, deleteOverwritten, dropBlocked, recordTransfer } from "./transfers.js";
import type { TwinPlanner } from "./twin-moves.js";

/** Moves, with the changes that keep everything leading to the moved files. */
interface FollowedMoves {
  readonly moves: readonly Transfer[];
  readonly edits?: readonly ReferenceEdit[];
  readonly links?: readonly LinkChange[];
}

export async function moveFiles(
  context: RulePass,
  { updateImports, onConflict }: PathMatcher,
  requested: readonly Transfer[],
): Promise<void> {
  const { overlay } = context;
  const twins = updateImports
    ? (await import("./twin-moves.js")).createTwinPlanner(context, requested, onConflict)
    : undefined;
  const approved = await approveTransfers(context, requested, onConflict, twins?.tied);
  const followed: FollowedMoves = twins
    ? await followMoves(context, approved, twins)
    : { moves: approved };
  const { moves, edits = [], links = [] } = followed;
  const editsByFile = groupBy(edits, ({ path }) => overlay.getOrAdd(path));
  const matched = new Set(requested.map(({ file }) => file));
  for (const move of moves) {
    // A twin that only follows its owner breaks no rule itself.
    if (matched.has(move.file)) recordTransfer(context, move, "fixed");
    markChanged(context, move.file);
    // An untracked file that moves along with another may have its own references updated.
    move.file.readOnly = undefined;
  }
  const moved = new Set(moves.map(({ file }) => file));
  for (const move of approved.filter(({ file }) => twins?.tied.has(file) && !moved.has(file))) {
    if (context.reviewer) recordTransfer(context, move, "refused");
    else
      recordTransfer(context, move, "unfixable", "it moves only with the file that it belongs to");
  }
  await editReferences(context, editsByFile);
  retargetLinks(context, links);
  deleteOverwritten(context, moves);
  overlay.move(moves);
}

/** A move that needs a change which cannot be made is dropped, and the rest are followed again. */
async function followMoves(
  context: RulePass,
  approved: readonly Transfer[],
  twins: TwinPlanner,
): Promise<FollowedMoves> {
  const { expandLinkedFolders, followRelocations } = await import("../../imports/index.js");
  for (let own = approved.filter(({ file }) => !twins.tied.has(file)); own.length > 0;) {
    const { moves, ownerOf, problems, ...blocked } = await twins.addTwins(own);
    const links = await planLinkChanges(context, moves, false);

    const { project, relocations, realCauses } = expandLinkedFolders(
      { ...(await createProjectView(context)), findComingEdits: context.findComingEdits },
      moves.map(({ file, to }) => ({ from: file.path, to, copy: false })),
      links,
    );
    const { edits, notices } = await followRelocations(project, relocations, (path, text, start) =>
      isExpectedMention(context, path, text, start),
    );
    const whyBlocked = new Map(blocked.whyBlocked);
    const linkEdits = links.flatMap(({ file: { path }, text, causes }) =>
      text === undefined ? [] : { path, causes },
    );
    for (const { path, causes } of [...edits, ...linkEdits]) {
      const reason = whyNotEditable(context, context.overlay.getOrAdd(path));
      if (!reason) continue;
      for (const cause of causes.flatMap(realCauses))
        whyBlocked.set(ownerOf.get(cause) ?? cause, reason);
    }
    const possible = own.filter((move) => {
      const reason = whyBlocked.get(move.file.path);
      if (reason) recordTransfer(context, move, "unfixable", reason);
      return !reason;
    });
    if (possible.length === own.length) {
      for (const notice of notices) context.notices.add(notice);
      for (const [path, problem] of problems)
        context.notices.add(...noticeForFiles([path], () => `${path} ${problem}`));
      return { moves, edits, links };
    }
    own = dropBlocked(context, possible);
  }
  return { moves: [] };
}

const AFTER_MOVE_KEY = /\b(?:move|to)["']?\s*:\s*["'`]?$/;

/** An old path needs no notice in the rule's own `move` key, or in text that the rule will rewrite. */
function isExpectedMention(context: RulePass, path: string, text: string, start: number): boolean {
  const file = context.overlay.getOrAdd(path);
  if (file.readOnly === "config" && !context.rule.adHoc)
    return AFTER_MOVE_KEY.test(text.slice(Math.max(0, start - 40), start));
  return context.rule.content !== undefined && file.inScope && isIncluded(context, file);
}
