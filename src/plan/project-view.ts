import { compareNames } from "../base/paths.js";
import { literalScan } from "../files/search/literal-scan.js";
import { scanFiles } from "../files/search/scan-files.js";
import { isUnread, mayHaveLiterals } from "../files/search/scan-job.js";
import type { ProjectView } from "../files/sources/project-view.js";
import { SUBMODULE } from "../git/listing.js";
import type { TextEdit } from "../text/edits.js";
import { truncateList } from "../text/wording.js";
import { Draft } from "./draft.js";
import type { OverlayFile } from "./overlay.js";
import { editFile, type Run, skip, type Turn } from "./run.js";

/** Files that can refer to others, so that it is worth saying when one cannot be read. */
const REFERRING =
  /\.([cm]?[jt]sx?|vue|svelte|s?css|less|mdx?|html?)$|(package|[tj]sconfig.*)\.json$/;

/** The overlay as it now stands, for code that follows references. It is good until the next change. */
export async function projectView(run: Run): Promise<ProjectView> {
  const { overlay, selection } = run;
  await overlay.widen();
  const filesAt = (paths: readonly string[]): OverlayFile[] =>
    paths.flatMap((path) => overlay.at(path) ?? []);
  const unreadable = (file: OverlayFile, reason: string | undefined): void => {
    const why = REFERRING.test(file.path) && (reason ?? selection.source.whyAbsent(file.source));
    if (why) skip(run, file, `references in it were not followed: ${why}`);
  };

  return {
    root: selection.root,
    paths: [...overlay.paths()]
      .filter((path) => overlay.at(path)?.source.entry?.mode !== SUBMODULE)
      .sort(compareNames),
    open: async (paths) => {
      const load = await overlay.open(filesAt(paths));
      return (path) => {
        const file = overlay.at(path);
        const loaded = file && load(file);
        if (file && loaded && loaded.text === undefined) unreadable(file, loaded.reason);
        return loaded?.text;
      };
    },
    filterByLiterals: async (paths, literals) => {
      if (literals.length === 0) return [];
      const needs = [{ groups: [literals] }];
      const scan = literalScan(needs);
      const files = filesAt(paths);
      const results = await scanFiles(
        selection.source,
        files.map(({ source }) => source),
        needs,
        run.supervision,
      );
      const mentions = (file: OverlayFile, index: number): boolean => {
        const result = file.draft ? scan(Buffer.from(file.draft.text)) : (results[index] ?? []);
        if (!isUnread(result)) return mayHaveLiterals(result);
        unreadable(file, result.reason);
        return false;
      };
      return files.filter(mentions).map(({ path }) => path);
    },
  };
}

/** Makes the edits that keep references right, in every file that may be written. */
export async function editReferences(
  run: Run,
  turn: Turn,
  edits: ReadonlyMap<OverlayFile, readonly TextEdit[]>,
): Promise<void> {
  const load = await run.overlay.open([...edits.keys()]);
  const left: Record<"untracked" | "config" | "encoding", string[]> = {
    untracked: [],
    config: [],
    encoding: [],
  };
  for (const [file, own] of edits) {
    const draft = load(file);
    // A package.json that holds the config still has to name the package's own files.
    const barred =
      file.path.endsWith("package.json") && file.readOnly === "config" ? undefined : file.readOnly;
    if (barred) left[barred].push(file.path);
    else if (draft instanceof Draft && draft.canEncode(own)) editFile(run, turn, file, draft, own);
    else left.encoding.push(file.path);
  }
  const note = (paths: readonly string[], why: string): void => {
    if (paths.length > 0)
      run.notices.add(`still using the old name, ${why}: ${truncateList(paths).join(", ")}`);
  };
  note(left.untracked, "being untracked (--untracked updates them too)");
  note(left.config, "being part of the config, which rules never change");
  note(left.encoding, "as their encoding cannot hold the new one");
}
