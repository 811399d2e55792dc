import { groupBy } from "../base/multimap.js";
import { statPath } from "../files/disk/access.js";
import { digestAt } from "../files/disk/file-bytes.js";
import type { PathMatcher } from "../rules/contract/matcher.js";
import { applyEdits, byStart, overlaps, type Span, type TextEdit } from "../text/edits.js";
import type { Transfer } from "./conflicts.js";
import { Draft } from "./draft.js";
import type { OverlayFile } from "./overlay.js";
import { projectView } from "./project-view.js";
import { type Run, skip, type Turn } from "./run.js";
import { clearTransfers, recordTransfer, removeReplaced } from "./transfers.js";

/** Makes copies in the overlay. A destination that already holds what the copy would is done. */
export async function copyFiles(
  run: Run,
  turn: Turn,
  matcher: PathMatcher,
  wanted: readonly Transfer[],
): Promise<void> {
  let drafts = await draftCopies(run, matcher, wanted);
  const done = await alreadyDone(run, wanted, drafts);
  const due = wanted.filter((one) => !done.has(one));
  const copies = await clearTransfers(run, turn, matcher, due);
  // Copies refer to each other, so their texts depend on which are made, and where.
  if (copies.length !== due.length || copies.some(({ to }, index) => to !== due[index]?.to)) {
    drafts = await draftCopies(run, matcher, [...done, ...copies]);
  }
  removeReplaced(run, copies);
  for (const copy of copies) {
    recordTransfer(run, turn, copy, "fixed");
    run.overlay.copy(copy.file, copy.to, drafts.get(copy.file)).changed = turn;
  }
}

/** The text of each copy that differs from the bytes of its source. */
async function draftCopies(
  run: Run,
  matcher: PathMatcher,
  copies: readonly Transfer[],
): Promise<Map<OverlayFile, Draft>> {
  let followed: ReadonlyMap<string | undefined, readonly TextEdit[]> = new Map();
  let reserved: ReadonlyMap<string, readonly Span[]> = new Map();
  if (matcher.updateImports) {
    const { followRelocations, pathSpans } = await import("../imports/index.js");
    const view = await projectView(run);
    const relocations = copies.map(({ file, to }) => ({ from: file.path, to, copy: true }));
    const { edits, notices } = await followRelocations(view, relocations);
    followed = groupBy(edits, ({ copyTo }) => copyTo);
    for (const notice of notices) run.notices.add(notice);
    if (matcher.substitute)
      reserved = await pathSpans(
        view,
        relocations.map(({ from }) => from),
      );
  }
  const textual = copies.filter(
    ({ file, to }) => matcher.substitute ?? file.draft ?? followed.get(to),
  );
  const load = await run.overlay.open(textual.map(({ file }) => file));
  const drafts = new Map<OverlayFile, Draft>();
  for (const { file, to } of textual) {
    const draft = load(file);
    if (!(draft instanceof Draft)) {
      skip(run, file, draft.reason && `it is copied as it is, since ${draft.reason}`);
      continue;
    }
    // What is inserted, such as a Sass namespace, has to agree with its substituted uses.
    const own = (followed.get(to) ?? []).map((edit) =>
      edit.start === edit.end && edit.text.startsWith(" ")
        ? { ...edit, text: applyEdits(edit.text, matcher.substitute?.(edit.text) ?? []) }
        : edit,
    );
    const taken = [...own, ...(reserved.get(file.path) ?? [])];
    const substituted = (matcher.substitute?.(draft.text) ?? []).filter(
      (edit) => !taken.some((span) => overlaps(span, edit)),
    );
    const text = applyEdits(draft.text, [...own, ...substituted].sort(byStart));
    const bytes = draft.encoding.encode(text);
    if (bytes) drafts.set(file, new Draft(to, { ...draft.original, text, bytes }));
    else skip(run, file, "it is copied as it is, since its encoding cannot hold the new text");
  }
  return drafts;
}

async function alreadyDone(
  run: Run,
  wanted: readonly Transfer[],
  drafts: ReadonlyMap<OverlayFile, Draft>,
): Promise<Set<Transfer>> {
  const { overlay, selection } = run;
  const pairs = wanted.flatMap((copy) => {
    const onDisk =
      !overlay.isVacated(copy.to) && statPath(selection.root, copy.to)?.isDirectory() === false;
    const there = overlay.at(copy.to) ?? (onDisk ? overlay.adopt(copy.to) : undefined);
    return there && selection.source.entryType(there.source) ? [{ copy, there }] : [];
  });
  const contentOf = await overlay.openContents(
    pairs.flatMap(({ copy, there }) => [copy.file, there]),
  );
  const done = new Set<Transfer>();
  for (const { copy, there } of pairs) {
    const made = await contentOf({ ...copy.file, draft: drafts.get(copy.file) }, "now");
    const found = await contentOf(there, "now");
    const same =
      made.bytes && found.bytes
        ? Buffer.compare(made.bytes, found.bytes) === 0
        : !made.bytes &&
          !found.bytes &&
          digestAt(selection.root, copy.file.source.path) ===
            digestAt(selection.root, there.source.path);
    if (same && made.symlink === found.symlink) done.add(copy);
  }
  return done;
}
