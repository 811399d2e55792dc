import { blobIdAt } from "../files/body.js";
import { statOf } from "../files/disk.js";
import { aliasFinder, listedPathFinder } from "../files/listed-names.js";
import { baseName, compareNames, folderOf, foldersAbove } from "../files/names.js";
import { once } from "../once.js";
import { firstFew } from "../text/wording.js";
import { departureTest, stayingUnder } from "./occupancy.js";
import { encodeDraft, type OverlayFile } from "./overlay.js";
import type { Change, FileContent, Rewrite } from "./plan.js";
import type { Run } from "./run.js";

const NO_BYTES = new Uint8Array();
const NO_CONTENT: FileContent = { symlink: false, mode: 0, bytes: undefined };

/** No rule will touch the file again: lets go of its text, and keeps what the plan needs. */
export function closeFile(run: Run, file: OverlayFile): void {
  run.ledger.close(file);
  const { draft } = file;
  if (!draft || file.copy) return;
  file.draft = undefined;
  if (file.deleted || draft.text === draft.original.text) return;
  const { bytes, convertedByGit } = draft.original;
  const rewrite: Rewrite = {
    before: bytes,
    after: encodeDraft(file, draft),
    encoding: draft.encoding.name,
    ranges: draft.ranges,
    convertedByGit,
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
  const contentOf = await run.overlay.openContents(whole);
  const changes: Change[] = [];
  for (const file of files) {
    if (file.draft) closeFile(run, file);
    const { path } = file.source;
    const { rewrite, path: to } = file;
    if (file.copy && file.deleted) continue;
    if (file.copy || file.deleted) {
      const content = reportOnly ? NO_CONTENT : await contentOf(file, file.copy ? "now" : "first");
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

/** Says what the changes leave as it is on disk, where a user would expect otherwise. */
export function noteLeftovers(run: Run, changes: readonly Change[]): void {
  noteUntrackedLeftovers(run, changes);
  noteKeptSpellings(run, changes);
}

/** Names each folder that is new to the project, but that the disk already has in another case. */
function noteKeptSpellings({ overlay, selection, notices }: Run, changes: readonly Change[]): void {
  const entered = new Set(changes.flatMap((one) => ("to" in one ? foldersAbove(one.to) : [])));
  const listedPathOf = listedPathFinder(selection.root);
  const amongKnown = once(() => {
    const folders = overlay.files.flatMap(({ source }) => foldersAbove(source.path));
    return aliasFinder(selection.root, folders);
  });
  for (const folder of entered) {
    const listed = listedPathOf(folder) ?? folder;
    if (baseName(listed) === baseName(folder) || !statOf(selection.root, folder)?.isDirectory())
      continue;
    if (amongKnown()(folder) !== undefined) continue;
    notices.add(
      `this disk takes ${folder} for the existing folder ${listed}, which keeps its spelling`,
    );
  }
}

/** Names the files that stay in a folder that a move or a deletion otherwise empties. */
function noteUntrackedLeftovers(run: Run, changes: readonly Change[]): void {
  const { overlay, selection } = run;
  const gone = changes.filter(({ kind }) => kind === "rename" || kind === "delete");
  if (gone.length === 0 || !selection.repository) return;
  const inUse = new Set<string>();
  for (const file of overlay.files) {
    if (file.deleted || !(file.source.entry ?? file.changed)) continue;
    for (let at = folderOf(file.path); at && !inUse.has(at); at = folderOf(at)) inUse.add(at);
  }
  // On a disk that ignores case, a folder that is in use under another spelling is not emptied.
  const amongInUse = aliasFinder(selection.root, inUse);
  const left = new Set(gone.flatMap(({ path }) => foldersAbove(path)));
  const unused = new Set([...left].filter((folder) => amongInUse(folder) === undefined));
  const emptied = [...unused].filter((folder) => !unused.has(folderOf(folder)));
  const departs = departureTest(run);
  for (const folder of emptied) {
    if (!statOf(selection.root, folder)?.isDirectory()) continue;
    const staying = stayingUnder(selection.root, folder, departs);
    if (staying.length === 0) continue;
    run.notices.add(
      `${folder} also holds untracked files, which stay where they are: ${firstFew(staying, 5).join(", ")}`,
    );
  }
}
