// Turns the overlay's differences from its source into the plan's changes.
import { compareNames } from "../base/paths.js";
import { UTF8 } from "../files/encodings/encoding.js";
import type { SourceFile } from "../files/sources/source.js";
import { openStoredForms } from "../files/sources/stored-form.js";
import { createHazardCheck, type HazardCheck } from "../files/sources/write-hazards.js";
import { noticeForFiles } from "../text/messages/notices.js";
import type { FileState } from "./file/file-state.js";
import type { PlanContext } from "./state/context.js";
import { encodeFile, type OverlayFile } from "./state/overlay.js";
import { asBuffer, type Change, type FileContent, type Rewrite } from "./types/plan.js";

const NO_BYTES = new Uint8Array();
const NO_CONTENT: FileContent = { symlink: false, mode: 0, bytes: undefined };

export class ChangeCollector {
  /** Why each change that must not be made now would do harm, by the file's path in the source. */
  readonly hazards = new Map<string, string>();
  readonly #rewrites = new Map<OverlayFile, Rewrite>();
  readonly #findHazard: HazardCheck;

  constructor(private readonly context: PlanContext) {
    const { source, inventory } = context.selection;
    this.#findHazard = createHazardCheck(source, inventory.candidates);
  }

  /** Keeps what the plan needs of a file that no rule will touch again, and frees its text. */
  async finishFile(file: OverlayFile): Promise<void> {
    this.context.violations.close(file);
    const { state, source, isCopy, deleted, path } = file;
    if (isCopy && deleted) return;
    const edit = !isCopy && !deleted && state?.text !== state?.original.text ? state : undefined;
    if (edit) this.#rewrites.set(file, this.#toRewrite(file, edit));
    const link = !isCopy && !deleted && file.link && toLinkRewrite(file.link);
    if (link) this.#rewrites.set(file, link);
    if (!isCopy) file.state = undefined;

    const kind = isCopy
      ? "copy"
      : deleted || path !== source.path
        ? "remove"
        : (edit ?? link) && "edit";
    const texts = edit && { ...edit, before: edit.original, after: edit.text };
    const hazard = kind && (await this.#findHazard({ file: source, kind, texts }));
    if (hazard) this.hazards.set(source.path, hazard);
  }

  /** Finishes the remaining files, and returns every change, in path order. */
  async collect(): Promise<Change[]> {
    const { overlay } = this.context;
    const readContent = await this.#openContents();
    const changes: Change[] = [];
    for (const file of overlay.files) {
      if (file.state || file.deleted || file.lastChange) await this.finishFile(file);
      else this.context.violations.close(file);
      const [path, to, rewrite] = [file.source.path, file.path, this.#rewrites.get(file)];
      if (file.isCopy && file.deleted) continue;
      if (file.isCopy) changes.push({ kind: "copy", path, to, content: readContent(file) });
      else if (file.deleted) changes.push({ kind: "delete", path, content: readContent(file) });
      else if (to !== path) changes.push({ kind: "rename", path, to, ...(rewrite && { rewrite }) });
      else if (rewrite) changes.push({ kind: "edit", path, rewrite });
    }
    this.#noteUnwatchedEdits();
    return changes.sort((a, b) => compareNames(a.path, b.path));
  }

  #toRewrite(file: OverlayFile, state: FileState): Rewrite {
    const { bytes: before, encoding, convertedByGit, expandsIdent } = state.original;
    // A report encodes the text too, so that it fails wherever a write would.
    const after = encodeFile(file, state);
    const contents = this.context.reportOnly
      ? { before: NO_BYTES, after: NO_BYTES, ranges: [] }
      : { before, after, ranges: state.ranges };
    const { hasImportFixes } = state;
    const flags = {
      ...(expandsIdent && { expandsIdent }),
      ...(hasImportFixes && { hasImportFixes }),
    };
    return { ...contents, encoding, convertedByGit, ...flags };
  }

  /** Reads a copy as it will be and a deleted file as it was, each also as git would store it. */
  async #openContents(): Promise<(file: OverlayFile) => FileContent> {
    const { overlay, selection, reportOnly } = this.context;
    if (reportOnly) return () => NO_CONTENT;
    const files = overlay.files.filter(({ isCopy, deleted }) => isCopy !== deleted);
    const storedAs = (file: OverlayFile): SourceFile =>
      file.isCopy ? { path: file.path } : file.source;
    const [read, toStoredForm] = await Promise.all([
      overlay.openContents(files),
      openStoredForms(selection.source, files.map(storedAs)),
    ]);
    return (file) => {
      const content = read(file);
      const { bytes, symlink } = content;
      if (!bytes && file.deleted)
        return { ...content, oid: selection.source.workingTree.blobId(file.source.path) };
      const stored = bytes && !symlink && toStoredForm(storedAs(file), asBuffer(bytes));
      return stored ? { ...content, stored } : content;
    };
  }

  /** Such an edit shows in no `git status` and goes into no `git commit -a`, so it is easily lost. */
  #noteUnwatchedEdits(): void {
    if (this.context.selection.source.kind !== "disk") return;
    const edited = Array.from(this.#rewrites.keys(), ({ source }) => source);
    const flags = { assumeUnchanged: "assume-unchanged", skipWorktree: "skip-worktree" };
    for (const key of ["assumeUnchanged", "skipWorktree"] as const) {
      const paths = edited.flatMap(({ path, entry }) => (entry?.[key] ? path : []));
      const describe = (list: string): string =>
        `git will not see the edits to files marked ${flags[key]}, until \`git update-index --no-${flags[key]}\`: ${list}`;
      this.context.notices.add(...noticeForFiles(paths.sort(compareNames), describe));
    }
  }
}

/** Returns undefined if the link says what it said at first. */
function toLinkRewrite({ before, after }: NonNullable<OverlayFile["link"]>): Rewrite | undefined {
  if (before.equals(after)) return undefined;
  const [oldText, newText] = [UTF8.decode(before), UTF8.decode(after)];
  const isUtf8 = oldText !== undefined && newText !== undefined;
  const [end, newEnd] = isUtf8 ? [oldText.length, newText.length] : [before.length, after.length];
  const ranges = [{ start: 0, end, newStart: 0, newEnd }];
  const encoding = isUtf8 ? UTF8.name : "unknown";
  return { before, after, encoding, ranges, convertedByGit: false, symlink: true };
}
