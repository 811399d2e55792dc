// Rules that work file by file: loads each file, calls `checkFile`, and stores what it returns.
import { forEachItem } from "../base/concurrency.js";
import { once } from "../base/memoize.js";
import { scanFiles } from "../files/search/scan-files.js";
import { isUnread } from "../files/search/scan-job.js";
import { whyGitReadsOtherwise } from "../files/sources/texts.js";
import type { Rule } from "../rules/contract/rule.js";
import type { Span } from "../text/edits.js";
import { checkFile } from "./check-file.js";
import type { FileState } from "./file/file-state.js";
import { appliesToFile, findRulesWithLiterals, requiredLiteralsOf } from "./file/filters.js";
import { markSkipped, type PlanContext } from "./state/context.js";
import type { OverlayFile } from "./state/overlay.js";
import { createProjectView } from "./state/project-view.js";

/** Enough files at once to keep the parser's threads and piped commands busy. */
const CONCURRENT_FILES = 8;
/** In characters. */
const VERY_LARGE_FILE = 2 ** 21;

/** Searches the bytes of every file for the literals of every rule. Only hits are ever decoded. */
export async function searchForLiterals(
  context: PlanContext,
  rules: readonly Rule[],
): Promise<void> {
  const { source, base } = context.selection;
  const readers = rules.filter(({ content, project }) => content ?? project);
  const inScope = context.overlay.filesInScope();
  const isRead = (path: string): boolean => readers.some((rule) => appliesToFile(rule, base, path));
  const files = inScope.filter(({ path }) => isRead(path));
  const sourceFiles = files.map((file) => file.source);
  const literals = readers.map(requiredLiteralsOf);
  const results = await scanFiles(source, sourceFiles, literals, context.progress);
  const none: readonly string[] = [];
  for (const file of inScope) file.candidateRules = none;
  files.forEach((file, index) => {
    const result = results[index] ?? "unsure";
    if (result === "unsure") file.candidateRules = undefined;
    else if (isUnread(result))
      markSkipped(context, file, result.reason ?? source.whyAbsent(file.source));
    else if (result.length > 0) file.candidateRules = result.map((at) => readers[at]?.id ?? "");
  });
}

/** The files in which one of the rules may find something that it has not seen yet. */
export function filesToCheck(
  { overlay, selection }: PlanContext,
  rules: readonly Rule[],
  pass: number,
): OverlayFile[] {
  const byId = new Map(rules.map((rule) => [rule.id, rule]));
  return overlay.filesInScope().filter(({ path, lastChange, candidateRules }) => {
    if (pass > 1) return (lastChange?.pass ?? 0) >= pass - 1;
    const applies = (rule?: Rule): boolean => !!rule && appliesToFile(rule, selection.base, path);
    return candidateRules?.some((id) => applies(byId.get(id))) ?? rules.some(applies);
  });
}

/** Lets the rules that depend on other files read those now, so that `checkFile` need not. */
export async function bindToProject(
  context: PlanContext,
  rules: readonly Rule[],
  files: readonly OverlayFile[],
): Promise<readonly Rule[]> {
  const { source, base } = context.selection;
  // A rule's examples have no project around them.
  if (files.length === 0 || source.kind === "memory") return rules;
  const openProject = once(() => createProjectView(context));
  const notice = (text: string): void => void context.notices.add(text);
  const bound: Rule[] = [];
  for (const rule of rules) {
    const { content } = rule;
    const listPaths = (): string[] =>
      files.flatMap(({ path }) => (appliesToFile(rule, base, path) ? path : []));
    const find = await content?.forProject?.({ base, paths: listPaths(), openProject, notice });
    bound.push(content && find ? { ...rule, content: { ...content, find } } : rule);
  }
  return bound;
}

/** Visits the files that are text, several at a time. Others are skipped if a rule may match them. */
export async function forEachText(
  context: PlanContext,
  rules: readonly Rule[],
  files: readonly OverlayFile[],
  visit: (file: OverlayFile, state: FileState) => Promise<void>,
): Promise<void> {
  const load = await context.overlay.openTexts(files);
  const concurrency = context.reviewer ? 1 : CONCURRENT_FILES;
  // No file starts while a very large one is under way, so that the memory checks see it alone.
  let veryLargeFile: Promise<void> | undefined;
  const release = (): void => (veryLargeFile = undefined);
  const options = { ...context.progress, phase: "matching", concurrency } as const;
  await forEachItem(files, options, async (file) => {
    while (veryLargeFile) await veryLargeFile;
    const loaded = load(file);
    if (loaded.text === undefined) {
      const { guess, reason } = loaded;
      const ids = guess === undefined ? file.candidateRules : findRulesWithLiterals(rules, guess);
      const mayMatch = (rule: Rule): boolean =>
        (ids?.includes(rule.id) ?? true) && appliesToFile(rule, context.selection.base, file.path);
      return markSkipped(context, file, rules.some(mayMatch) ? reason : undefined);
    }
    const visited = visit(file, loaded);
    if (loaded.text.length >= VERY_LARGE_FILE) veryLargeFile = visited.then(release, release);
    return visited;
  });
}

/** Runs one pass of the rules on one file. `reserved` are sorted spans that they must leave alone. */
export async function checkAndStore(
  context: PlanContext,
  { rules, pass, reserved }: { rules: readonly Rule[]; pass: number; reserved?: readonly Span[] },
  file: OverlayFile,
  state: FileState,
): Promise<void> {
  const { selection, config, violations } = context;
  const mayBeMisread =
    state.original.convertedByGit && rules.some(({ content }) => content?.hasNonAsciiPattern);
  const checked = await checkFile(rules, state, {
    root: selection.root,
    base: selection.base,
    timeout: config.limits.ruleTimeout,
    signal: context.progress.signal,
    ruleIds: config.ruleIds,
    pass,
    candidateRules: file.candidateRules,
    reserved,
    whyFrozen: context.frozen.get(file.source.path),
    whyMisread: mayBeMisread
      ? await whyGitReadsOtherwise(selection.source, state.original)
      : undefined,
    earlierMatches: violations.size,
    reviewer: context.reviewer,
  });

  markSkipped(context, file, checked.skipped);
  for (const notice of checked.notices) context.notices.add(notice);
  violations.forgetUnfixed(file, rules, "text");
  for (const { ruleId, findings, changed } of checked.results) {
    for (const finding of findings) violations.add(file, pass, finding);
    if (!changed) continue;
    violations.followEdit(file, changed);
    file.state = checked.file;
    file.candidateRules = undefined;
    file.lastChange = { ruleId, pass };
  }
}
