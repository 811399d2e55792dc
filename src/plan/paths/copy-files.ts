import { groupBy } from "../../base/multimap.js";
import type { PathMatcher } from "../../rules/contract/matcher.js";
import { applyEdits, byStart, overlaps, type Span, type TextEdit } from "../../text/edits.js";
import { createFileState, encodingOf, type FileState } from "../file/file-state.js";
import { markChanged, markSkipped, type RulePass } from "../state/context.js";
import type { OverlayFile } from "../state/overlay.js";
import { createProjectView } from "../state/project-view.js";
import type { Transfer } from "./conflicts.js";
import { linkAfter, planLinkChanges } from "./links.js";
import { approveTransfers, deleteOverwritten, recordTransfer } from "./transfers.js";

/** Makes copies in the overlay. A destination that already holds what its copy would is left alone. */
export async function copyFiles(
  context: RulePass,
  matcher: PathMatcher,
  requested: readonly Transfer[],
): Promise<void> {
  let texts = await computeCopyTexts(context, matcher, requested);
  let links = await computeCopyLinks(context, matcher, requested);
  const existing = await findExistingCopies(context, requested, texts, links);
  const missing = requested.filter((copy) => !existing.has(copy));
  const copies = await approveTransfers(context, missing, matcher.onConflict);
  // Copies refer to each other, so their texts depend on which of them are made, and where.
  if (copies.length !== missing.length || copies.some(({ to }, at) => to !== missing[at]?.to)) {
    texts = await computeCopyTexts(context, matcher, [...existing, ...copies]);
    links = await computeCopyLinks(context, matcher, [...existing, ...copies]);
  }
  deleteOverwritten(context, copies);
  for (const copy of copies) {
    recordTransfer(context, copy, "fixed");
    const file = { ...copy.file, link: links.get(copy.file) ?? copy.file.link };
    markChanged(context, context.overlay.copy(file, copy.to, texts.get(copy.file)));
  }
}

type CopyLinks = ReadonlyMap<OverlayFile, OverlayFile["link"]>;

/** What each copy of a symlink has to say, by the link that is copied. */
async function computeCopyLinks(
  context: RulePass,
  { updateImports }: PathMatcher,
  copies: readonly Transfer[],
): Promise<CopyLinks> {
  const changes = updateImports ? await planLinkChanges(context, copies, true) : [];
  return new Map(changes.map((change) => [change.file, linkAfter(change)]));
}

/** The text of each copy that is not simply the bytes of its source, by the file that is copied. */
async function computeCopyTexts(
  context: RulePass,
  { updateImports, substitute }: PathMatcher,
  copies: readonly Transfer[],
): Promise<Map<OverlayFile, FileState>> {
  let importEdits: ReadonlyMap<string | undefined, readonly TextEdit[]> = new Map();
  let importSpans: ReadonlyMap<string, readonly Span[]> = new Map();
  if (updateImports) {
    const { followRelocations, findPathSpans } = await import("../../imports/index.js");
    const view = await createProjectView(context);
    const relocations = copies.map(({ file, to }) => ({ from: file.path, to, copy: true }));
    const { edits, notices } = await followRelocations(view, relocations);
    importEdits = groupBy(edits, ({ copyTo }) => copyTo);
    for (const notice of notices) context.notices.add(notice);
    const sourcePaths = copies.map(({ file }) => file.path);
    if (substitute) importSpans = await findPathSpans(view, sourcePaths);
  }

  const edited = copies.filter(({ file, to }) => substitute ?? file.state ?? importEdits.get(to));
  const load = await context.overlay.openTexts(edited.map(({ file }) => file));
  const texts = new Map<OverlayFile, FileState>();
  const noteUnedited = (file: OverlayFile, reason: string | undefined): void =>
    markSkipped(context, file, reason && `it is copied as it is, since ${reason}`);
  for (const { file, to } of edited) {
    const state = load(file);
    if (state.text === undefined) {
      noteUnedited(file, state.reason);
      continue;
    }
    // Inserted text, such as the ` as name` of a Sass import, must agree with its substituted uses.
    const edits = (importEdits.get(to) ?? []).map((edit) =>
      edit.start === edit.end && edit.text.startsWith(" ")
        ? { ...edit, text: applyEdits(edit.text, substitute?.(edit.text) ?? []) }
        : edit,
    );
    const reserved = [...edits, ...(importSpans.get(file.path) ?? [])];
    for (const edit of substitute?.(state.text) ?? [])
      if (!reserved.some((span) => overlaps(span, edit))) edits.push(edit);
    const text = applyEdits(state.text, edits.sort(byStart));
    const bytes = encodingOf(state).encode(text);
    const copy = { ...state.original, path: to, text, changedLines: undefined };
    if (bytes) texts.set(file, createFileState({ ...copy, bytes }));
    else noteUnedited(file, "its encoding cannot hold the new text");
  }
  return texts;
}

async function findExistingCopies(
  { overlay, selection: { source } }: RulePass,
  copies: readonly Transfer[],
  texts: ReadonlyMap<OverlayFile, FileState>,
  links: CopyLinks,
): Promise<Set<Transfer>> {
  const { typeAt, blobId } = source.workingTree;
  const occupied = copies.flatMap((copy) => {
    const isOnDisk = !overlay.vacated.has(copy.to) && typeAt(copy.to) === "file";
    const occupant = isOnDisk ? overlay.getOrAdd(copy.to) : overlay.get(copy.to);
    return occupant && source.entryType(occupant.source) ? { copy, occupant } : [];
  });
  const read = await overlay.openContents(occupied.flatMap((at) => [at.copy.file, at.occupant]));
  const existing = new Set<Transfer>();
  for (const { copy, occupant } of occupied) {
    const wanted = read({
      ...copy.file,
      state: texts.get(copy.file),
      link: links.get(copy.file) ?? copy.file.link,
    });
    const actual = read(occupant);
    // Files that are too large to hold come without bytes, and are compared on disk.
    const hasSameBytes =
      wanted.bytes && actual.bytes
        ? Buffer.compare(wanted.bytes, actual.bytes) === 0
        : wanted.bytes === actual.bytes &&
          blobId(copy.file.source.path) === blobId(occupant.source.path);
    if (hasSameBytes && wanted.symlink === actual.symlink) existing.add(copy);
  }
  return existing;
}
