import { shortcutsEnabled } from "../base/debug.js";
import { compareNames } from "../base/paths.js";
import type { ProjectView } from "../files/sources/project-view.js";
import { createImporter } from "../project/importer.js";
import { fileKindIn, loadProjectModel } from "../project/project-model.js";
import { resolveReference, type ResolvedReference } from "../project/resolve/reference.js";
import type { Reference } from "../syntax/reference/reference.js";
import type { Span } from "../text/edits.js";
import type { NoticeGroup } from "../text/messages/notices.js";
import { followNames } from "./by-name/follow-names.js";
import { findCandidates } from "./find/candidates.js";
import { resolveFileReferences, type FileReferences } from "./find/file-references.js";
import {
  indexMoves,
  locationsAfter,
  type MoveContext,
  type MoveIndex,
  type Relocation,
} from "./moves/move-index.js";
import { createComputedPathCheck, MAY_COMPUTE_PATH } from "./notices/computed-paths.js";
import { createMentionCheck, type MentionCheck, type MentionFilter } from "./notices/mentions.js";
import { groupNotices, noticeAt, type MoveNotice } from "./notices/notice.js";
import { checkPublicPaths, checkWorkspaces } from "./notices/packages.js";
import { createAffectedTest, filterForMoves } from "./rewrite/affected-files.js";
import { updateConfigs } from "./rewrite/configs.js";
import {
  updateFile,
  type FileUpdate,
  type ReferenceEdit,
  type ResolvedFile,
} from "./rewrite/file-edits.js";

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
  const configs: ResolvedFile[] = [];
  const unparsed: MoveNotice[] = [];
  for (const [path, text] of before.configTexts) {
    const { resolved, failure } = await resolveFileReferences(before, path, text);
    configs.push({ path, text, resolved });
    if (failure) unparsed.push(unparsedNotice(path, text, failure));
  }
  const { after, updates: configUpdates } = updateConfigs(before, moves, configs);
  const context: MoveContext = { before, after, moves };
  const checkMentions = createMentionCheck(context, isExpected);
  const updates = [
    ...configUpdates,
    ...(await updateOtherFiles(project, context, checkMentions)),
    ...(await followNames(project, context)),
  ];
  return {
    edits: updates
      .flatMap(({ edits }) => edits)
      .sort((a, b) => compareNames(a.path, b.path) || a.start - b.start),
    notices: groupNotices([
      ...updates.flatMap(({ notices }) => notices),
      ...configs.flatMap(({ path, text, resolved }) =>
        checkMentions(path, text, handledSpans(moves, resolved)),
      ),
      ...unparsed,
      ...checkPublicPaths(context),
      ...(await checkWorkspaces(project, context)),
    ]),
  };
}

async function updateOtherFiles(
  project: ProjectView,
  context: MoveContext,
  checkMentions: MentionCheck,
): Promise<FileUpdate[]> {
  const { before, moves } = context;
  const checkComputedPaths = createComputedPathCheck(context);
  const filter = filterForMoves(context);
  const mayNeedEdits = createAffectedTest(context, filter);
  const relocated = moves.all.map(({ from }) => from);
  const candidates = new Set([...(await findCandidates(project, filter)), ...relocated]);
  const paths = (shortcutsEnabled() ? [...candidates] : project.paths).filter(
    (path) => !before.configTexts.has(path) && locationsAfter(moves, path).length > 0,
  );
  const read = await project.open(paths);
  const updates: FileUpdate[] = [];
  for (const path of paths) {
    const text = read(path);
    if (text === undefined) continue;
    const isAffected = candidates.has(path) && mayNeedEdits(path, text);
    const mayCompute =
      !isAffected &&
      moves.moved.size > 0 &&
      fileKindIn(before, path) !== "markdown" &&
      MAY_COMPUTE_PATH.test(text);
    if (shortcutsEnabled() && !isAffected && !mayCompute) {
      updates.push({ edits: [], notices: checkMentions(path, text, []) });
      continue;
    }
    const file = await resolveFileReferences(before, path, text);
    const { resolved, computed = [], failure } = file;
    const { edits, notices } = updateFile(context, { path, text, resolved });
    // A file that cannot be parsed is named only if the moves may matter to it.
    if (failure && (isAffected || (mayCompute && failure.isPastLimit))) {
      notices.push(unparsedNotice(path, text, failure));
    }
    const aboutComputed = checkComputedPaths(path, text, computed);
    const handled = handledSpans(moves, resolved).concat(aboutComputed.length > 0 ? computed : []);
    const aboutHidden = checkHiddenPackages(context, path, text, file.unresolved);
    const aboutMentions = checkMentions(path, text, handled);
    updates.push({ edits, notices: [notices, aboutComputed, aboutHidden, aboutMentions].flat() });
  }
  return updates;
}

function unparsedNotice(
  path: string,
  text: string,
  { start, message }: NonNullable<FileReferences["failure"]>,
): MoveNotice {
  const problem = `could not be parsed (${message}), so check that all its imports followed`;
  return noticeAt("unparsed", path, text, start, problem);
}

/** Under a `baseUrl`, a file's new name can hide the installed package of that name. */
function checkHiddenPackages(
  { after, moves }: MoveContext,
  path: string,
  text: string,
  unresolved: readonly Reference[],
): MoveNotice[] {
  if (unresolved.length === 0) return [];
  const importer = createImporter(after, moves.moved.get(path)?.to ?? path);
  return unresolved.flatMap((reference) => {
    const target = resolveReference(importer, reference)?.target;
    if (target?.alias?.key !== "*" || !moves.byNewPath.has(target.path)) return [];
    const message = `imports "${reference.raw}", which the tsconfig will now take for ${target.path}`;
    return noticeAt("stuck", path, text, reference.start, message);
  });
}

function handledSpans(moves: MoveIndex, resolved: readonly ResolvedReference[]): Span[] {
  return resolved
    .filter(({ target, reference }) => {
      if (target.kind !== "folder") return target.kind === "file" && !target.isGuess;
      const move = moves.movedFolders.get(target.path);
      return (
        move !== undefined && !move.merges && !(reference.isAliasFolder && move.files.length === 1)
      );
    })
    .map(({ reference }) => reference);
}
