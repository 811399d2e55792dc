// Which imports a file needs depends on which fixes are made. So each finding shows its own fix, and
// the edits are worked out again for those that the planner accepts.
import { RepomendError } from "../../../base/errors.js";
import { groupBy } from "../../../base/multimap.js";
import type { NewImport } from "../../../syntax/modules/edit/style.js";
import { applyEdits, byStart, type TextEdit } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import type { Finding, TextFile } from "../../contract/matcher.js";
import { contains } from "../syntax/node.js";
import type { DraftFinding } from "./find.js";
import { type Completion, completeFixes, type SpeltName } from "./fix/complete.js";
import type { FixEdit } from "./fix/plan-names.js";
import type { SpellingContext } from "./fix/spell-names.js";
import { specifierFrom } from "./modules/module-index.js";
import { PLACEHOLDER } from "./rule/names.js";
import type { RuleReplacement } from "./rule/replacement.js";

type Complete = (drafts: readonly DraftFinding[]) => Promise<Completion | string>;

const origins = new WeakMap<Finding, { draft: DraftFinding; complete: Complete }>();

export async function toFindings(
  drafts: readonly DraftFinding[],
  replacement: RuleReplacement | undefined,
  context: SpellingContext,
): Promise<Finding[]> {
  if (!replacement) return drafts.map(({ start, end }) => ({ start, end }));
  const { placeholderNames, soleImport } = replacement;
  const declinedLater = new Map<DraftFinding, string>();
  let fixable = drafts.filter(({ edits }) => edits?.length);
  let attempt = await completeDrafts(fixable, replacement, context);
  // A declined fix keeps the old code and its import, which may in turn stand in the way of others.
  while (attempt instanceof Map) {
    for (const [outer, reason] of attempt)
      for (const draft of drafts.filter((inner) => inner.edits && contains(outer, inner)))
        declinedLater.set(draft, reason);
    fixable = fixable.filter((draft) => !declinedLater.has(draft));
    attempt = await completeDrafts(fixable, replacement, context);
  }
  const whole = attempt;
  const complete: Complete = async (chosen) => {
    if (chosen.length === fixable.length) return whole;
    const result = await completeDrafts(chosen, replacement, context);
    return result instanceof Map ? ([...result.values()][0] ?? "") : result;
  };
  const withRuleNames = (text: string): string =>
    text.replace(PLACEHOLDER, (_, index: string) => placeholderNames[Number(index)] ?? "");

  return drafts.flatMap((draft): Finding[] => {
    const { start, end, edits } = draft;
    const declined = draft.declined ?? declinedLater.get(draft);
    if (!edits || declined !== undefined || typeof whole === "string") {
      const reason = declined ?? (typeof whole === "string" ? whole : "");
      return [{ start, end, declined: withRuleNames(reason) }];
    }
    const spelt = edits.map((edit) => spellEdit(edit, whole.names));
    const names = spelt.flatMap((edit) => edit.names);
    const newModule =
      draft.rebinds && soleImport
        ? specifierFrom(context.project, context.path, soleImport.specifier)
        : names.find((name) => name.newModule)?.newModule;
    const oldText = context.script.text.slice(start, end);
    const own = spelt.filter((edit) => edit.start >= start && edit.start < end && edit.end <= end);
    const newText = applyEdits(
      oldText,
      own.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start })),
    );
    const isUnchanged =
      edits.length > 0 && newText === oldText && (own.length === spelt.length || names.length > 0);
    // The file already says what the rule would write.
    if (isUnchanged && !newModule && !names.some(({ isFree }) => isFree)) return [];
    const shown =
      draft.replacement === undefined || names.length === 0
        ? draft.replacement && withRuleNames(draft.replacement)
        : newText;
    const source = newModule ? `from "${newModule}"` : "without its import";
    const finding = {
      start,
      end,
      edits: spelt,
      replacement: isUnchanged ? `${oldText} ${source}` : shown,
    };
    origins.set(finding, { draft, complete });
    return [finding];
  });
}

/** Returns a map if only some of the drafts must be declined, with the reason for each. */
async function completeDrafts(
  drafts: readonly DraftFinding[],
  replacement: RuleReplacement,
  context: SpellingContext,
): Promise<Completion | Map<DraftFinding, string> | string> {
  if (drafts.length === 0) return { edits: [], names: [] };
  const owners = new Map<FixEdit, DraftFinding>();
  const rebound = new Map<string, NewImport>();
  for (const draft of drafts) {
    const { rebinds, edits = [], reference } = draft;
    if (!rebinds) for (const edit of edits) owners.set({ ...edit, reference }, draft);
    else if (replacement.soleImport) rebound.set(rebinds, replacement.soleImport);
  }
  const edits = [...owners.keys()].sort(byStart);
  const result = await completeFixes({ ...context, replacement, edits, rebound });
  if (typeof result === "string" || !("reasons" in result)) return result;
  const declined = new Map<DraftFinding, string>();
  for (const [edit, draft] of owners) {
    const reason = result.reasons.get(edit);
    if (reason) declined.set(draft, reason);
  }
  return declined;
}

/** Puts the names that were chosen for an edit in the place of its placeholders, to show it. */
function spellEdit(edit: TextEdit, all: readonly SpeltName[]): TextEdit & { names: SpeltName[] } {
  const names: SpeltName[] = [];
  const first = countAtMost(all, edit.start - 1, ({ start }) => start);
  const text = edit.text.replace(new RegExp(`${PLACEHOLDER.source}`, "g"), () => {
    const name = all[first + names.length];
    if (name) names.push(name);
    return name?.text ?? "";
  });
  return { start: edit.start, end: edit.end, text, names };
}

/** Returns all the edits for the findings that are to be fixed, those of the imports included. */
export async function combineFixes(file: TextFile, fixed: readonly Finding[]): Promise<TextEdit[]> {
  const chosen = fixed.flatMap((finding) => origins.get(finding) ?? []);
  const edits: TextEdit[][] = [];
  for (const [complete, group] of groupBy(chosen, (origin) => origin.complete)) {
    const result = await complete(group.map(({ draft }) => draft));
    if (typeof result !== "string") edits.push([...result.edits]);
    else {
      throw new RepomendError(
        "rule",
        `these fixes of ${file.path} cannot be made without the others`,
        {
          details: [result],
          hint: "Accept all of the rule's fixes in this file, or none.",
        },
      );
    }
  }
  return edits.flat().sort(byStart);
}
