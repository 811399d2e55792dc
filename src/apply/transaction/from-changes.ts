import { statPath } from "../../files/disk/access.js";
import type { RunLocation } from "../../files/disk/run-location.js";
import {
  type IndexChange,
  type IndexState,
  createIntentToAddState,
  readIndexStates,
} from "../../git/index-edit.js";
import { filterIgnored } from "../../git/listing.js";
import type { Repository } from "../../git/repository.js";
import { type Change, type CreateChange, type Plan, rewriteOf } from "../../plan/types/plan.js";
import type { FileCreation, Transaction } from "./transaction.js";

/** @internal Any change that a write can make: those of a plan, and a new file. */
export type WritableChange = Change | CreateChange;

/** @internal Turns working tree changes, and any plan that they came from, into a transaction. */
export async function buildWorktreeTransaction(
  { root, repository }: RunLocation,
  changes: readonly WritableChange[],
  plan?: Plan,
): Promise<Transaction> {
  return {
    metadata: { rules: plan ? listFixingRules(plan) : [] },
    rewrites: changes.flatMap((change) => {
      const rewrite = change.kind !== "create" && rewriteOf(change);
      return rewrite ? [{ path: change.path, before: rewrite.before, after: rewrite.after }] : [];
    }),
    // A tracked file that is overwritten may already be gone from the disk.
    removals: changes.flatMap((change) =>
      change.kind === "delete" && statPath(root, change.path)
        ? [{ path: change.path, before: change.content.bytes }]
        : [],
    ),
    moves: movesOf(changes),
    creations: creationsOf(changes),
    index:
      repository && plan?.target !== "folder" ? await planIndexChanges(repository, changes) : [],
  };
}

export function listFixingRules({ violations }: Plan): string[] {
  return [...new Set(violations.filter(({ fixable }) => fixable).map(({ rule }) => rule))];
}

/** @internal */
export function movesOf(changes: readonly WritableChange[]): Transaction["moves"] {
  return changes.flatMap((change) =>
    change.kind === "rename" ? [{ from: change.path, to: change.to }] : [],
  );
}

/** @internal */
export function creationsOf(changes: readonly WritableChange[]): FileCreation[] {
  return changes.flatMap((change) => {
    if (change.kind !== "copy" && change.kind !== "create") return [];
    const { mode, symlink, bytes } = change.content;
    const path = change.kind === "copy" ? change.to : change.path;
    return [{ path, mode, symlink, content: bytes ?? change.path }];
  });
}

/** @internal */
export function pathsOf(changes: readonly WritableChange[]): string[] {
  return changes.flatMap((change) => ("to" in change ? [change.path, change.to] : [change.path]));
}

/**
 * @internal Does as `git mv`, `git rm` and `git add -N`: an entry moves with its staged content,
 * a copy or a new file becomes intent-to-add unless it is ignored, and edits stay unstaged.
 */
export async function planIndexChanges(
  repository: Repository,
  allChanges: readonly WritableChange[],
): Promise<IndexChange[]> {
  const changes = allChanges.filter(({ kind }) => kind !== "edit");
  if (changes.length === 0) return [];
  const createdPaths = creationsOf(changes).map(({ path }) => path);
  const [before, ignored] = await Promise.all([
    readIndexStates(repository, pathsOf(changes)),
    filterIgnored(repository, createdPaths),
  ]);
  const after = new Map<string, IndexState | null>();
  for (const { kind, path } of changes) if (kind !== "copy") after.set(path, null);
  const movedAway = new Set(movesOf(changes).map(({ from }) => from));
  for (const change of changes) {
    if (change.kind === "delete") continue;
    const to = "to" in change ? change.to : change.path;
    const moved = change.kind === "rename" ? before.get(change.path) : undefined;
    // A new or untracked file at a tracked path shows as modified: the entry may hold staged work.
    const kept = movedAway.has(to) ? undefined : before.get(to);
    const added =
      change.kind !== "rename" && !ignored.has(to) ? createIntentToAddState(repository) : null;
    after.set(to, moved ?? kept ?? added);
  }
  return diffIndexStates(before, after);
}

/** Returns a change for each path in `after` whose entry differs. Null means no entry. */
export function diffIndexStates(
  before: ReadonlyMap<string, IndexState>,
  after: ReadonlyMap<string, IndexState | null>,
): IndexChange[] {
  return [...after]
    .map(([path, state]) => ({ path, before: before.get(path) ?? null, after: state }))
    .filter((change) => JSON.stringify(change.before) !== JSON.stringify(change.after));
}
