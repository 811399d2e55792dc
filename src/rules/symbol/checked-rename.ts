import { RepomendError } from "../../base/errors.js";
import type { ProjectFindings } from "../contract/matcher.js";
import { refuseClashes } from "./clashes.js";
import type { ProgramLoader } from "./compiler/program.js";
import { toMatchesAndEdits } from "./edits.js";
import { includesAny } from "./search/grouping/rename-group.js";
import { mayBeKey, type NameUse } from "./search/meaning/uses.js";
import type { SymbolSearch } from "./search/search.js";
import { findKeysAtErrors } from "./verify/missed-keys.js";
import { findNewErrors, type NewError } from "./verify/new-errors.js";

/** Each further attempt costs a type check. */
const MAX_ATTEMPTS = 4;

export interface CheckedRename {
  readonly search: SymbolSearch;
  /** The uses that refer to the symbol. */
  readonly uses: NameUse[];
  readonly found: Pick<ProjectFindings, "matches" | "edits">;
  readonly errors: readonly NewError[];
}

/**
 * Turns a search into edits, and type-checks their result if members are involved. Where a new error
 * points at a key that was left, it tries again with that key, and keeps the result if it is better.
 */
export async function planCheckedRename(
  loader: ProgramLoader,
  search: SymbolSearch,
): Promise<CheckedRename> {
  const countErrors = ({ errors }: CheckedRename): number =>
    errors.filter(({ isChecked }) => isChecked).length;
  let latest = await attemptRename(loader, search);
  let best = latest;
  for (let attempt = 1; attempt < MAX_ATTEMPTS && countErrors(latest) > 0; attempt++) {
    const { members, group, uses } = latest.search;
    const left = uses.filter((use) => mayBeKey(use) && !includesAny(group, use.declarations));
    const errors = latest.errors.filter(({ isChecked }) => isChecked);
    const keys = findKeysAtErrors(
      loader.files,
      left.map(({ node }) => node),
      errors,
    );
    if (!members || keys.length === 0) break;
    const more = await members.withKeys(keys);
    try {
      latest = await attemptRename(loader, {
        ...search,
        group: more.group,
        uses: more.uses,
        members: more,
      });
    } catch (error) {
      if (error instanceof RepomendError && error.code === "conflict") break;
      throw error;
    }
    if (countErrors(latest) < countErrors(best)) best = latest;
  }
  return best;
}

async function attemptRename(loader: ProgramLoader, search: SymbolSearch): Promise<CheckedRename> {
  const { rule } = loader;
  const { newName } = rule;
  const { program, group, members } = search;
  const uses = search.uses.filter((use) => includesAny(group, use.declarations));
  if (newName) refuseClashes({ rule, newName, program, group, uses, flows: members?.flows });
  const found = toMatchesAndEdits(search, uses);
  const errors = found.edits && members ? await findNewErrors(loader, program, found.edits) : [];
  return { search, uses, found, errors };
}
