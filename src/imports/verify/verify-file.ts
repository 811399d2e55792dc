// verify/ checks the plan's own result. Each file is read again as it will be, against the project
// as it will be, and every reference that led to a file must lead to that file still.
import { once } from "../../base/memoize.js";
import { createImporter, createPathOwner } from "../../project/importer.js";
import { resolveReference } from "../../project/resolve/reference.js";
import { isMirrored } from "../../project/resolve/resolve.js";
import type { ComputedPath } from "../../syntax/computed/computed-path.js";
import type { FileContents } from "../../syntax/computed/find-computed.js";
import { applyEdits, byStart, type Span, type TextEdit } from "../../text/edits.js";
import { countAtMost } from "../../text/lines.js";
import { adjustImporter, readFileReferences, type ResolvedFile } from "../find/file-references.js";
import { locationsAfter, type MoveContext, type Relocation } from "../moves/move-index.js";
import type { MentionCheck, MentionFilter } from "../notices/mentions.js";
import { noticeAt, type MoveNotice } from "../notices/notice.js";
import { checkOwnPaths } from "../notices/own-paths.js";
import type { MoveGuesser } from "../notices/unresolved.js";
import { resolveFixedPart } from "../rewrite/computed-targets.js";
import type { FileUpdate } from "../rewrite/file-edits.js";
import { findNewTarget } from "../rewrite/new-target.js";
import { checkComputedPaths } from "./computed.js";

export interface FileChecks {
  readonly checkMentions: MentionCheck;
  readonly guessMove: MoveGuesser;
  readonly isExpected: MentionFilter;
}

/** Returns a notice for each place that `update` leaves wrong or in doubt, unless it has one already. */
export async function verifyFile(
  context: MoveContext,
  checks: FileChecks,
  file: ResolvedFile,
  update: FileUpdate,
): Promise<MoveNotice[]> {
  const { path, text, computed = [] } = file;
  const notices: MoveNotice[] = [];
  const reported = new Set(update.notices.map(({ offset }) => offset));
  for (const location of locationsAfter(context.moves, path)) {
    const copyTo = location.copy ? location.to : undefined;
    const edits = update.edits.filter((edit) => edit.copyTo === copyTo).sort(byStart);
    const next =
      edits.length > 0 && file.reader
        ? await readFileReferences(context.after, location.to, applyEdits(text, edits), file.reader)
        : undefined;
    for (const { start, message } of next
      ? compareReferences(context, location, file, next, edits)
      : [])
      if (!reported.has(start)) notices.push(noticeAt("stuck", path, text, start, message));
    const pair = [computed, next ? (next.computed ?? []) : computed] as const;
    for (const {
      path: { start },
      message,
    } of checkComputedPaths(context, location, text, pair))
      notices.push(noticeAt("computed", path, text, start, message));
  }
  const handled = [...listHandledSpans(context, file), ...update.edits];
  return notices.concat(
    checkUnresolved(context, checks, file),
    checks.checkMentions(path, text, handled),
    checkOwnPaths(context, path, text, [
      ...handled,
      ...file.resolved.map(({ reference }) => reference),
    ]),
  );
}

function checkUnresolved(
  { after, moves }: MoveContext,
  { guessMove, isExpected }: FileChecks,
  file: ResolvedFile,
): MoveNotice[] {
  const { path, text, unresolved } = file;
  if (unresolved.length === 0) return [];
  const importer = createImporter(after, moves.moved.get(path)?.to ?? path);
  return unresolved.flatMap((reference) => {
    const { start, raw } = reference;
    const target = resolveReference(importer, reference)?.target;
    // Under a `baseUrl`, a file's new name can hide the installed package of that name.
    if (target?.alias?.key === "*" && moves.byNewPath.has(target.path)) {
      const message = `imports "${raw}", which the tsconfig will now take for ${target.path}`;
      return noticeAt("stuck", path, text, start, message);
    }
    const move = target || isExpected(path, text, start) ? undefined : guessMove(path, reference);
    const message = `imports "${raw}", which does not resolve, but may be ${move?.from}. That moves to ${move?.to}`;
    return move ? noticeAt("unresolved", path, text, start, message) : [];
  });
}

/** The places that have been followed or checked, so that they are no mere mentions. */
function listHandledSpans({ before, moves }: MoveContext, file: ResolvedFile): Span[] {
  const followed = file.resolved.filter(({ target, reference }) => {
    if (target.kind !== "folder")
      return target.kind === "file" && (!target.isGuess || isMirrored(target));
    const move = moves.movedFolders.get(target.path);
    return (
      move !== undefined && !move.merges && !(reference.isAliasFolder && move.files.length === 1)
    );
  });
  const owner = once(() => createPathOwner(before, file.path));
  const leadsSomewhere = (path: ComputedPath): boolean =>
    (resolveFixedPart(before, owner(), path)?.target.kind ?? "missing") !== "missing";
  return [
    ...followed.map(({ reference }) => reference),
    ...(file.keys ?? []),
    ...file.unresolved.filter(({ lookup }) => lookup === "module" || lookup === "style"),
    ...(file.computed ?? []).filter(leadsSomewhere).flatMap(({ literals }) => literals),
  ];
}

function compareReferences(
  context: MoveContext,
  location: Relocation,
  file: ResolvedFile,
  next: FileContents,
  edits: readonly TextEdit[],
): { start: number; message: string }[] {
  let growth = 0;
  const growths = edits.map(({ start, end, text }) => (growth += text.length - (end - start)));
  const shift = (offset: number): number =>
    offset + (growths[countAtMost(edits, offset - 1, ({ start }) => start) - 1] ?? 0);
  const references = next.references.toSorted(byStart);
  const importer = createImporter(context.after, location.to);
  return file.resolved.flatMap((old) => {
    const { kind, isGuess, path } = old.target;
    if (kind !== "file" || isGuess) return [];
    // An edit may have put a quote before the path.
    const start = shift(old.reference.start);
    const reference = references[countAtMost(references, start + 1, (one) => one.start) - 1];
    const isThere = reference !== undefined && reference.end > start;
    // A spelling that stays was resolved in the new state when it was kept.
    if (isThere && reference.raw === old.reference.raw) return [];
    const wanted = findNewTarget(context, location, old)?.path;
    const found = isThere
      ? resolveReference(adjustImporter(context.after, importer, reference), reference)?.target
      : undefined;
    if (!wanted || found?.path === wanted) return [];
    const result = found?.kind === "file" ? `to ${found.path}` : "nowhere";
    const message = `says "${old.reference.raw}", which led to ${path}, and will lead ${result}`;
    return { start: old.reference.start, message };
  });
}
