// A framework decides much by name alone: whether a tag is a component, or a word a prop or a loop's
// variable. So the templates are read again as a rename would leave them, and must decide the same.
import type { NameLookup, Translation } from "../../../syntax/templates/code/translation.js";
import { applyEdits, type TextEdit } from "../../../text/edits.js";
import type { Templates } from "./templates.js";

export interface TemplateConflict {
  readonly path: string;
  readonly offset: number;
  readonly reason: string;
}

export interface PlannedRename {
  readonly name: string;
  readonly newName: string;
  readonly edits: ReadonlyMap<string, readonly TextEdit[]>;
}

/** `paths` are the sources whose meaning the rename may change. */
export function findChangedMeanings(
  templates: Templates,
  textOf: (path: string) => string | undefined,
  rename: PlannedRename,
  paths: Iterable<string>,
): TemplateConflict[] {
  const translated = [...new Set(paths)].flatMap((path) => {
    const translation = templates.translationOf(path);
    return translation ? { path, translation } : [];
  });
  if (translated.length === 0) return [];
  const texts = [...rename.edits].map(
    ([path, edits]) => [path, applyEdits(textOf(path) ?? "", edits)] as const,
  );
  const edited = templates.withTexts(new Map(texts));
  return translated.flatMap(({ path, translation }) =>
    compare(path, translation, edited.translationOf(path), rename),
  );
}

function compare(
  path: string,
  before: Translation,
  after: Translation | undefined,
  { name, newName }: PlannedRename,
): TemplateConflict[] {
  const unread = after?.unread.find(
    ({ reason }) => !before.unread.some((part) => part.reason === reason),
  );
  if (unread)
    return [
      {
        path: unread.path,
        offset: unread.start,
        reason: `the template could no longer be read: ${unread.reason}`,
      },
    ];
  const lookups = after?.lookups ?? [];
  const isSame = (old: NameLookup, next: NameLookup | undefined): boolean =>
    old.meaning === next?.meaning &&
    (old.found === next.found || (old.found === name && next.found === newName));
  if (lookups.length !== before.lookups.length) {
    const first = before.lookups.find(
      (old, index) => !isSame(old, lookups[index]) || old.names.includes(name),
    );
    return [
      { path, offset: 0, ...first, reason: `${newName} has a meaning of its own in this template` },
    ];
  }
  return before.lookups.flatMap((old, index) => {
    const next = lookups[index];
    if (!next || isSame(old, next)) return [];
    const meaning = old.meaning === next.meaning ? next.found : next.meaning;
    return { ...old, reason: `this ${old.names[0]} would come to mean ${meaning}` };
  });
}
