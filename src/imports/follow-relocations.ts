import { shortcutsEnabled } from "../base/debug.js";
import { compareNames } from "../base/paths.js";
import type { ProjectView } from "../files/sources/project-view.js";
import { loadProjectModel } from "../project/project-model.js";
import { mayComputePath } from "../syntax/computed/signs.js";
import type { NoticeGroup } from "../text/messages/notices.js";
import { followNames } from "./by-name/follow-names.js";
import { findCandidates } from "./find/candidates.js";
import { readerFor, resolveFileReferences, type ResolvedFile } from "./find/file-references.js";
import {
  indexMoves,
  locationsAfter,
  type MoveContext,
  type Relocation,
} from "./moves/move-index.js";
import { createMentionCheck, type MentionFilter } from "./notices/mentions.js";
import { groupNotices, noticeAt, type MoveNotice } from "./notices/notice.js";
import { checkPublicPaths, checkWorkspaces } from "./notices/packages.js";
import { createMoveGuesser } from "./notices/unresolved.js";
import { createAffectedTest, filterForMoves } from "./rewrite/affected-files.js";
import { updateConfigs } from "./rewrite/configs.js";
import { updateFile, type FileUpdate, type ReferenceEdit } from "./rewrite/file-edits.js";
import { checkMovedFiles } from "./verify/moved-files.js";
import { verifyFile, type FileChecks } from "./verify/verify-file.js";

/**
 * Returns the edits that keep every reference leading to its file, sorted by path and offset. `project`
 * is the state before the relocations, which happen all at once, so swaps and chains work. Any other
 * mention of an old path gets a notice, unless `isExpected` accepts it.
 */
export async function followRelocations(
  project: ProjectView,
  relocations: readonly Relocation[],
  isExpected: MentionFilter = () => false,
): Promise<{ edits: ReferenceEdit[]; notices: NoticeGroup[] }> {
  const effective = relocations.filter(({ from, to }) => from !== to);
  if (effective.length === 0) return { edits: [], notices: [] };
  const before = await loadProjectModel(project);
  const moves = indexMoves(before, effective);
  const configTexts = new Map(before.configTexts);
  for (const { path, text } of before.toolConfigs.values()) configTexts.set(path, text);
  const configs: ResolvedFile[] = [];
  for (const [path, text] of configTexts)
    configs.push(await resolveFileReferences(before, path, text));

  const { after, updates: configUpdates } = await updateConfigs(before, moves, configs);
  const context: MoveContext = { before, after, moves };
  const checks: FileChecks = {
    checkMentions: createMentionCheck(context, isExpected),
    guessMove: createMoveGuesser(context),
    isExpected,
  };
  const updates: FileUpdate[] = [];
  for (const [at, config] of configs.entries()) {
    const { edits, notices } = configUpdates[at] ?? { edits: [], notices: [] };
    const found = await verifyFile(context, checks, config, { edits, notices });
    updates.push({ edits, notices: [...notices, ...found, ...describeFailure(config)] });
  }
  const others = await updateOtherFiles(project, context, checks, configTexts);
  const all = updates.concat(others, await followNames(project, context));
  return {
    edits: all
      .flatMap(({ edits }) => edits)
      .sort((a, b) => compareNames(a.path, b.path) || a.start - b.start),
    notices: groupNotices([
      ...all.flatMap(({ notices }) => notices),
      ...checkMovedFiles(context),
      ...checkPublicPaths(context),
      ...(await checkWorkspaces(project, context)),
    ]),
  };
}

async function updateOtherFiles(
  project: ProjectView,
  context: MoveContext,
  checks: FileChecks,
  configs: ReadonlyMap<string, unknown>,
): Promise<FileUpdate[]> {
  const { before, moves } = context;
  const filter = filterForMoves(context);
  const mayNeedEdits = createAffectedTest(context, filter, checks.guessMove);
  const relocated = moves.all.map(({ from }) => from);
  const candidates = new Set([...(await findCandidates(project, filter)), ...relocated]);
  const paths = (shortcutsEnabled() ? [...candidates] : project.paths).filter(
    (path) => !configs.has(path) && locationsAfter(moves, path).length > 0,
  );
  const read = await project.open(paths);
  const updates: FileUpdate[] = [];
  for (const path of paths) {
    const text = read(path);
    if (text === undefined) continue;
    const reader = readerFor(before, path, text, moves.moved.has(path) || moves.copied.has(path));
    const isAffected = candidates.has(path) && mayNeedEdits(path, text);
    const mayCompute =
      !isAffected &&
      moves.moved.size > 0 &&
      /^(?:script|component|astro)$/.test(reader?.kind ?? "") &&
      mayComputePath(text);
    // What looks like a mention may be an import of a package, which only a parse tells.
    const isRead = isAffected || mayCompute || !shortcutsEnabled();
    if (!isRead && checks.checkMentions(path, text, []).length === 0) continue;
    const file = await resolveFileReferences(before, path, text, reader);
    const { edits, notices } = updateFile(context, file);
    const found = await verifyFile(context, checks, file, { edits, notices });
    // A file that cannot be parsed is named only if the moves may matter to it.
    const mayMatter = isAffected || (mayCompute && file.failure?.isPastLimit);
    updates.push({ edits, notices: notices.concat(found, mayMatter ? describeFailure(file) : []) });
  }
  return updates;
}

function describeFailure({ path, text, failure }: ResolvedFile): MoveNotice[] {
  const problem = `could not be parsed (${failure?.message}), so check that all its imports followed`;
  return failure ? [noticeAt("unparsed", path, text, failure.start, problem)] : [];
}
