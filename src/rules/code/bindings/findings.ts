// Which imports a file needs depends on which fixes are made. So each finding shows its own fix, and
// the edits are worked out again for those that the planner accepts.
import { RepomendError } from "../../../base/errors.js";
import { groupBy } from "../../../base/multimap.js";
import { applyEdits, byStart, type TextEdit } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import type { Finding, TextFile } from "../../contract/matcher.js";
import type { DraftFinding } from "./find.js";
import { type Completion, completeFixes, type SpeltName } from "./fix/complete.js";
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
  const fixable = drafts.filter(({ edits }) => edits?.length);
  if (!replacement) return [...drafts];
  const { imports, soleImport } = replacement;
  const completeAnew: Complete = (chosen) => {
    const edits = chosen
      .flatMap((draft) => (draft.rebinds ? [] : (draft.edits ?? [])))
      .sort(byStart);
    const rebound = new Map(
      chosen.flatMap(({ rebinds }) =>
        rebinds && soleImport ? [[rebinds, soleImport] as const] : [],
      ),
    );
    return completeFixes({ ...context, imports, edits, rebound });
  };
  const whole = fixable.length > 0 ? await completeAnew(fixable) : { edits: [], names: [] };
  const complete: Complete = async (chosen) =>
    chosen.length === fixable.length ? whole : completeAnew(chosen);
  const withRuleNames = (text: string): string =>
    text.replace(PLACEHOLDER, (_, index: string) => imports[Number(index)]?.local ?? "");

  return drafts.flatMap((draft): Finding[] => {
    const { start, end, edits, declined } = draft;
    if (!edits || typeof whole === "string")
      return [
        {
          start,
          end,
          declined: withRuleNames(declined ?? (typeof whole === "string" ? whole : "")),
        },
      ];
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
    if (isUnchanged && !newModule) return [];
    const shown =
      draft.replacement === undefined || names.length === 0
        ? draft.replacement && withRuleNames(draft.replacement)
        : newText;
    const finding = {
      start,
      end,
      edits: spelt,
      replacement: isUnchanged ? `${oldText} from "${newModule}"` : shown,
    };
    origins.set(finding, { draft, complete });
    return [finding];
  });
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
