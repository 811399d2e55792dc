// Rules whose one fix spans many files, as a symbol's rename does.
import { groupBy } from "../base/multimap.js";
import type { ProjectMatcher } from "../rules/contract/matcher.js";
import { pluralize } from "../text/messages/wording.js";
import { filesToCheck } from "./content-rules.js";
import { createSpanFilter, findCandidateRules } from "./file/filters.js";
import { type FixStatus, recordMatch } from "./file/finding-record.js";
import { violationMessage } from "./file/messages.js";
import { isApproved, isIncluded, passesTextFilters, type RulePass } from "./state/context.js";
import { createProjectView, editReferences, whyNotEditable } from "./state/project-view.js";

/** If any match is in scope, the whole fix is made, in the files that are out of scope too. */
export async function runProjectRule(context: RulePass, matcher: ProjectMatcher): Promise<void> {
  const { rule, pass, overlay, violations } = context;
  // An ad hoc rule always looks, so that a mistyped name is reported.
  if (!rule.adHoc && !(await mayFindMore(context))) return;
  const scope = overlay.filesInScope().map(({ path }) => path);
  const view = await createProjectView(context);
  const result = await matcher.find(view, context.selection.base, scope, context.progress);
  for (const [path, reason] of result.skipped ?? []) context.skipped.set(path, reason);
  for (const file of overlay.files) violations.forgetUnfixed(file, [rule], "text");

  const byFile = groupBy(result.matches, ({ path }) => overlay.getOrAdd(path));
  const files = [...byFile.keys()].filter((file) => file.inScope && isIncluded(context, file));
  const load = await overlay.openTexts(files);
  const reported = files.flatMap((file) => {
    const state = load(file);
    if (state.text === undefined || !passesTextFilters(context, file, state)) return [];
    const spans = byFile.get(file)?.filter(createSpanFilter(rule, state)) ?? [];
    return spans.map((span, index) => ({ file, state, span, index }));
  });
  if (reported.length > 0 || result.matches.length === 0)
    for (const notice of result.notices) context.notices.add(notice);
  const [first] = reported;
  if (!first) return;

  const edits = new Map(
    Array.from(result.edits ?? [], ([path, inFile]) => [overlay.getOrAdd(path), inFile]),
  );
  const whyNotFixed = [...edits.keys()].map((file) => whyNotEditable(context, file)).find(Boolean);
  const extent = `${pluralize(result.matches.length, "place")} in ${pluralize(edits.size, "file")}`;
  let status: FixStatus = result.edits && !whyNotFixed ? "fixed" : "unfixable";
  if (status === "fixed" && !(await isApproved(context, first.file, `${rule.summary}: ${extent}`)))
    status = "refused";
  const verdict = { rule, status, message: violationMessage(rule, undefined, whyNotFixed) };
  for (const { file, state, span, index } of reported)
    violations.add(file, pass, recordMatch(verdict, state, span, index));
  if (status === "fixed") await editReferences(context, edits);
}

/** True when a file in scope that the rule has not yet seen in its present state has its literals. */
async function mayFindMore(context: RulePass): Promise<boolean> {
  const rules = [context.rule];
  const files = filesToCheck(context, rules, context.pass);
  const load = await context.overlay.openTexts(files.filter((file) => !file.candidateRules));
  return files.some((file) => {
    const ids = file.candidateRules ?? findCandidateRules(rules, load(file).text ?? "");
    return ids.includes(context.rule.id);
  });
}
