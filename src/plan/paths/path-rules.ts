// The entry to paths/: runs a rule that moves, copies, deletes or bans files by their names.
import { posix } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { compareNames, relativeTo } from "../../base/paths.js";
import { createPicker } from "../../files/pick.js";
import type { SourceFile } from "../../files/sources/source.js";
import type { PathContext, PathMatch, PathMatcher } from "../../rules/contract/matcher.js";
import { noticeForFiles } from "../../text/messages/notices.js";
import { truncateList } from "../../text/messages/wording.js";
import { ADVICE } from "../file/messages.js";
import { suppressionsOf } from "../file/suppression.js";
import {
  addPathViolation,
  isApproved,
  isIncluded,
  markChanged,
  markSkipped,
  passesTextFilters,
  type RulePass,
} from "../state/context.js";
import type { OverlayFile } from "../state/overlay.js";
import { createProjectView } from "../state/project-view.js";
import type { Transfer } from "./conflicts.js";
import { copyFiles } from "./copy-files.js";
import { createDestinationResolver } from "./destinations.js";
import { moveFiles } from "./move-files.js";

interface MatchedFile extends SourceFile, Pick<PathMatch, "target"> {
  readonly file: OverlayFile;
}

/** In every pass the rule sees all files in scope, as it would in a later run. */
export async function runPathRule(context: RulePass, matcher: PathMatcher): Promise<void> {
  const { rule, overlay } = context;
  let matched = matchNames(context, matcher);
  if (rule.containing.length + rule.lacking.length > 0) {
    const load = await overlay.openTexts(matched.map(({ file }) => file));
    matched = matched.filter(({ file }) => {
      const state = load(file);
      if (state.text === undefined) markSkipped(context, file, state.reason);
      return state.text !== undefined && passesTextFilters(context, file, state);
    });
  }
  // Suppression comments are read last, so that no file is read when all are in place already.
  let misplaced = await findMisplaced(context, matched);
  if (!rule.adHoc) {
    const load = await overlay.openTexts(misplaced.map(({ file }) => file));
    misplaced = misplaced.filter(({ file }) => {
      const state = load(file);
      return state.text === undefined || !suppressionsOf(state)?.silencesFile(rule.id);
    });
  }
  if (misplaced.length === 0) return;

  await overlay.addAllFiles();
  const files = misplaced.map(({ file }) => file);
  const isBan = matcher.action === "ban";
  let whyNotFixed = isBan ? undefined : checkSparseCheckout(context, files);
  if (matcher.action === "delete" && context.selection.source.kind === "index")
    whyNotFixed = `a staged file is never deleted; ${ADVICE.runOnDisk}`;
  if (isBan || whyNotFixed) {
    for (const file of files) addPathViolation(context, file, "unfixable", whyNotFixed);
    return;
  }
  if (matcher.action === "delete") return deleteFiles(context, files);

  const resolveDestination = createDestinationResolver(context);
  const transfers = misplaced.flatMap(({ file, destination }): Transfer[] => {
    const to = resolveDestination(file.path, destination);
    return to === file.path ? [] : [{ file, to }];
  });
  if (transfers.length === 0) return;
  await (matcher.action === "copy" ? copyFiles : moveFiles)(context, matcher, transfers);
}

function matchNames(context: RulePass, matcher: PathMatcher): MatchedFile[] {
  const { rule, overlay, violations } = context;
  const { base, source, inventory } = context.selection;
  const byRelativePath = new Map<string, OverlayFile>();
  for (const file of overlay.filesInScope()) {
    violations.forgetUnfixed(file, [rule], "path");
    const isOldPath = inventory.changedLines?.get(file.originalPath)?.isNewPath === false;
    if (!isOldPath && isIncluded(context, file))
      byRelativePath.set(relativeTo(base, file.path), file);
  }
  const pathContext: PathContext = {
    timeout: context.config.limits.ruleTimeout,
    exists: (relativePath) => {
      const path = posix.join(base, relativePath);
      return (
        !!overlay.get(path) || (!overlay.vacated.has(path) && !!source.workingTree.typeAt(path))
      );
    },
  };
  const matches = matcher.select([...byRelativePath.keys()].sort(compareNames), pathContext);
  return matches.flatMap(({ path, target }) => {
    const file = byRelativePath.get(path);
    if (!file) return [];
    const kind = source.entryType(file.source)?.kind;
    if (kind === "submodule") markSkipped(context, file, "it is a submodule: use git mv or git rm");
    else if (kind || source.isOutsideCheckout(file.source))
      return { file, path: file.path, entry: file.source.entry, target };
    else markSkipped(context, file, source.whyAbsent(file.source));
    return [];
  });
}

/** The files that are not yet where the rule wants them. Destinations start at the config's folder. */
async function findMisplaced(
  { overlay, selection, skipped, pick }: RulePass,
  matched: readonly MatchedFile[],
): Promise<{ file: OverlayFile; destination: string }[]> {
  // The picker may add files that are not in scope.
  if (pick) await overlay.addAllFiles();
  const picked = await (pick ?? createPicker({}))(matched, { ...selection, skipped });
  return picked.flatMap(({ item, file: { path }, n }) => {
    const file = overlay.getOrAdd(path);
    const relativePath = relativeTo(selection.base, path);
    const destination = item.target?.(relativePath, n);
    if (destination?.replace(/^\.\//, "") === relativePath || file.readOnly === "config") return [];
    return { file, destination: destination ?? relativePath };
  });
}

/** Deletes files in the overlay, and names the files that still import them. */
async function deleteFiles(context: RulePass, files: readonly OverlayFile[]): Promise<void> {
  const approved: OverlayFile[] = [];
  for (const file of files) {
    const deletes = await isApproved(context, file, "delete");
    addPathViolation(context, file, deletes ? "fixed" : "refused");
    if (deletes) approved.push(file);
  }
  if (approved.length === 0) return;

  const { findImporters } = await import("../../imports/index.js");
  const paths = approved.map(({ path }) => path);
  for (const [path, importers] of await findImporters(await createProjectView(context), paths)) {
    const describe = (list: string): string =>
      `${path} is deleted, but is still imported by ${list}`;
    context.notices.add(...noticeForFiles(importers, describe, 20));
  }
  for (const file of approved) {
    context.overlay.delete(file);
    markChanged(context, file);
  }
}

/**
 * A rule must not move half a folder. If some of its files are outside the sparse checkout, a plan
 * that could be written is refused. For a report, this returns why none of the files can be fixed.
 */
function checkSparseCheckout(context: RulePass, files: readonly OverlayFile[]): string | undefined {
  const outside = files.filter(({ source }) => context.selection.source.isOutsideCheckout(source));
  if (outside.length === 0) return undefined;
  const problem = "covers files that are outside the sparse checkout";
  if (context.reportOnly && !context.rule.adHoc) return `the rule ${problem}`;
  throw new RepomendError("conflict", `rule "${context.rule.id}" ${problem}`, {
    details: truncateList(outside.map(({ path }) => path)),
    hint: ADVICE.checkOutOrExclude,
  });
}
