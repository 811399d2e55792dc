import { groupBy } from "../base/multimap.js";
import type { ProjectMatcher } from "../rules/contract/matcher.js";
import type { TextEdit } from "../text/edits.js";
import { pluralize } from "../text/wording.js";
import { filesDue } from "./content-stage.js";
import { Draft } from "./draft.js";
import type { Met } from "./ledger.js";
import { messageFor } from "./messages.js";
import type { OverlayFile } from "./overlay.js";
import { editReferences, projectView } from "./project-view.js";
import { admits, type Run, selects, type Turn, wanted, whyNotEditable } from "./run.js";

/** Runs a rule whose one fix spans files. It is made whole if any of its places is in scope. */
export async function runProjectRule(run: Run, turn: Turn, matcher: ProjectMatcher): Promise<void> {
  const { rule } = turn;
  const { overlay, ledger } = run;
  // A one-off always looks, so that a mistyped name is reported.
  if (!run.config.oneOff && !(await mayFindMore(run, turn))) return;
  const scope = overlay.inScope().map(({ path }) => path);
  const found = await matcher.find(await projectView(run), run.selection.base, scope);
  for (const [path, reason] of found.skipped ?? []) run.selection.skipped.set(path, reason);
  for (const file of overlay.files) ledger.reopen(file, [rule], "text");

  const inScope = found.matches.filter(({ path }) => {
    const file = overlay.at(path);
    return file?.inScope && selects(run, rule, file);
  });
  const byFile = groupBy(inScope, ({ path }) => overlay.adopt(path));
  const load = await overlay.open([...byFile.keys()]);
  const places = [...byFile].flatMap(([file, spans]) => {
    const draft = load(file);
    if (!(draft instanceof Draft) || !admits(run, rule, file, draft)) return [];
    return spans.filter(wanted(run, rule, file, draft)).map((span) => ({ file, draft, span }));
  });
  if (places.length > 0 || found.matches.length === 0) {
    for (const notice of found.notices) run.notices.add(notice);
  }
  const [first] = places;
  if (!first) return;

  const edits = new Map<OverlayFile, readonly TextEdit[]>();
  for (const [path, own] of found.edits ?? []) edits.set(overlay.adopt(path), own);
  const obstacle = [...edits.keys()].map((file) => whyNotEditable(run, file)).find(Boolean);
  let outcome: Met["outcome"] = found.edits && !obstacle ? "fixed" : "unfixable";
  if (outcome === "fixed" && run.reviewer) {
    const reach = `${pluralize(found.matches.length, "place")} in ${pluralize(edits.size, "file")}`;
    const proposal = { rule: rule.id, path: first.file.path, message: `${rule.summary}: ${reach}` };
    if (!(await run.reviewer(rule, first.file, -1, () => proposal))) outcome = "refused";
  }
  const message = messageFor(rule, undefined, obstacle);
  for (const { file, ...place } of places) ledger.add(file, { ...turn, message, outcome, place });
  if (outcome === "fixed") await editReferences(run, turn, edits);
}

/** False when no file in scope, or none that has changed since the rule last looked, has its literals. */
async function mayFindMore(run: Run, { rule, pass }: Turn): Promise<boolean> {
  const files = filesDue(run, [rule], pass);
  const load = await run.overlay.open(files.filter(({ hits }) => !hits));
  return files.some((file) => {
    file.hits ??= run.scan(Buffer.from(load(file).text ?? ""));
    return file.hits.includes(run.rules.indexOf(rule));
  });
}
