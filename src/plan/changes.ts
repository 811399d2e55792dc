import { compareNames } from "../base/paths.js";
import { blobIdAt } from "../files/disk/file-bytes.js";
import type { SourceFile } from "../files/sources/source.js";
import { openStoredForms } from "../files/sources/stored-form.js";
import { encodeDraft, type OverlayFile } from "./overlay.js";
import type { Run } from "./run.js";
import { asBuffer, type Change, type FileContent, type Rewrite } from "./types/plan.js";

const NO_BYTES = new Uint8Array();
const NO_CONTENT: FileContent = { symlink: false, mode: 0, bytes: undefined };

/** No rule will touch the file again: lets go of its text, and keeps what the plan needs. */
export function closeFile(run: Run, file: OverlayFile): void {
  run.ledger.close(file);
  const { draft } = file;
  if (!draft || file.copy) return;
  file.draft = undefined;
  if (file.deleted || draft.text === draft.original.text) return;
  const { bytes, convertedByGit, expandsIdent } = draft.original;
  const rewrite: Rewrite = {
    before: bytes,
    after: encodeDraft(file, draft),
    encoding: draft.encoding.name,
    ranges: draft.ranges,
    convertedByGit,
    ...(expandsIdent && { expandsIdent }),
  };
  file.rewrite = run.reportOnly
    ? { ...rewrite, before: NO_BYTES, after: NO_BYTES, ranges: [] }
    : rewrite;
}

/** What the overlay has that the source does not, in path order. */
export async function collectChanges(run: Run): Promise<Change[]> {
  const { reportOnly } = run;
  const { files } = run.overlay;
  const whole = reportOnly ? [] : files.filter(({ copy, deleted }) => copy !== deleted);
  const contentOf = await openPatchContents(run, whole);
  const changes: Change[] = [];
  for (const file of files) {
    if (file.draft) closeFile(run, file);
    const { path } = file.source;
    const { rewrite, path: to } = file;
    if (file.copy && file.deleted) continue;
    if (file.copy || file.deleted) {
      const content = reportOnly ? NO_CONTENT : await contentOf(file);
      if (file.copy) changes.push({ kind: "copy", path, to, content });
      else if (reportOnly || content.bytes) changes.push({ kind: "delete", path, content });
      else {
        const { root, repository } = run.selection;
        const oid = blobIdAt(root, path, repository?.objectFormat ?? "sha1");
        changes.push({ kind: "delete", path, content: { ...content, oid } });
      }
    } else if (to !== path) changes.push({ kind: "rename", path, to, ...(rewrite && { rewrite }) });
    else if (rewrite) changes.push({ kind: "edit", path, rewrite });
  }
  return changes.sort((a, b) => compareNames(a.path, b.path));
}

/** Gives a copy as it will be, and a deleted file as it was; each also as git would store it. */
async function openPatchContents(
  { overlay, selection: { repository, source } }: Run,
  files: readonly OverlayFile[],
): Promise<(file: OverlayFile) => Promise<FileContent>> {
  const placeOf = (file: OverlayFile): SourceFile =>
    file.copy ? { path: file.path } : file.source;
  const [contentOf, storedFormOf] = await Promise.all([
    overlay.openContents(files),
    repository && source.kind === "disk"
      ? openStoredForms(repository, source, files.map(placeOf))
      : undefined,
  ]);
  return async (file) => {
    const content = await contentOf(file, file.copy ? "now" : "first");
    const stored =
      content.bytes && !content.symlink && storedFormOf?.(placeOf(file), asBuffer(content.bytes));
    return stored ? { ...content, stored } : content;
  };
}
