// How code that follows references, for a move or a symbol, reads and edits the overlay.
import { addToGroup } from "../../base/multimap.js";
import { compareNames } from "../../base/paths.js";
import { createLiteralScan } from "../../files/search/literal-scan.js";
import { scanFiles } from "../../files/search/scan-files.js";
import { isUnread, mayHaveLiterals } from "../../files/search/scan-job.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import { isSubmodule } from "../../files/sources/source.js";
import { fileKindOf } from "../../project/file-kind/file-kind.js";
import type { TextEdit } from "../../text/edits.js";
import { noticeForFiles } from "../../text/messages/notices.js";
import { canEncode, editFileState } from "../file/file-state.js";
import { ADVICE } from "../file/messages.js";
import { markChanged, markSkipped, type PlanContext, type RulePass } from "./context.js";
import type { OverlayFile } from "./overlay.js";

/** The overlay as it now stands. The view is valid until the next change. */
export async function createProjectView(context: PlanContext): Promise<ProjectView> {
  const { overlay, selection, progress } = context;
  await overlay.addAllFiles();
  const filesAt = (paths: readonly string[]): OverlayFile[] =>
    paths.flatMap((path) => overlay.get(path) ?? []);
  const markUnreadable = (file: OverlayFile, reason: string | undefined): void => {
    // A file of an unknown kind holds no reference that we would have followed.
    const why = fileKindOf(file.path) && (reason ?? selection.source.whyAbsent(file.source));
    if (why) markSkipped(context, file, `references in it were not followed: ${why}`);
  };
  return {
    root: selection.root,
    paths: filesAt(overlay.paths())
      .flatMap(({ path, source }) => (isSubmodule(source) ? [] : path))
      .sort(compareNames),
    open: async (paths) => {
      const load = await overlay.openTexts(filesAt(paths));
      return (path) => {
        const file = overlay.get(path);
        const loaded = file && load(file);
        if (file && loaded && loaded.text === undefined) markUnreadable(file, loaded.reason);
        return loaded?.text;
      };
    },
    filterByLiterals: async (paths, literals) => {
      if (literals.length === 0) return [];
      const anyLiteral = [{ groups: [literals] }];
      const scan = createLiteralScan(anyLiteral);
      const files = filesAt(paths);
      const sourceFiles = files.map(({ source }) => source);
      const results = await scanFiles(selection.source, sourceFiles, anyLiteral, progress);
      return files.flatMap((file, index) => {
        const result = file.state ? scan(Buffer.from(file.state.text)) : (results[index] ?? []);
        if (!isUnread(result)) return mayHaveLiterals(result) ? file.path : [];
        markUnreadable(file, result.reason);
        return [];
      });
    },
  };
}

/** Why a fix that spans several files cannot have the edit that it needs in this one. */
export function whyNotEditable(context: PlanContext, file: OverlayFile): string | undefined {
  // The hook must not pull a file that has no staged change into the commit.
  const { staged } = context.selection.inventory;
  if (staged && !file.isCopy && !staged.has(file.originalPath))
    return `it needs ${file.path}, which is not staged; ${ADVICE.runOnDisk}`;
  const reason = context.frozen.get(file.source.path);
  return reason && `it needs ${file.path}: ${reason}`;
}

const WHY_NOT_UPDATED = {
  untracked: `being untracked (${ADVICE.includeUntracked})`,
  config: "being part of the config, which rules never change",
  encoding: "as their encoding cannot hold the new one",
};

/** Makes the edits that keep references right. The files that cannot take them get a notice. */
export async function editReferences(
  context: RulePass,
  editsByFile: ReadonlyMap<OverlayFile, readonly TextEdit[]>,
): Promise<void> {
  const load = await context.overlay.openTexts([...editsByFile.keys()]);
  const notUpdated = new Map<string, string[]>();
  for (const [file, edits] of editsByFile) {
    const { path, readOnly } = file;
    const state = load(file);
    // A package.json that holds the config still has to name the package's own files.
    const isWritable = !readOnly || (readOnly === "config" && fileKindOf(path) === "manifest");
    if (isWritable && state.text !== undefined && canEncode(state, edits)) {
      const edited = editFileState(state, edits);
      context.violations.followEdit(file, edited.changed);
      Object.assign(file, { state: edited.file, candidateRules: undefined });
      markChanged(context, file);
    } else addToGroup(notUpdated, WHY_NOT_UPDATED[isWritable ? "encoding" : readOnly], path);
  }
  for (const [why, paths] of notUpdated)
    context.notices.add(
      ...noticeForFiles(paths, (list) => `still using the old name, ${why}: ${list}`),
    );
}
