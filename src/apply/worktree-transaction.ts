import { statPath } from "../files/disk/access.js";
import {
  type IndexChange,
  type IndexState,
  intentToAdd,
  readIndexStates,
} from "../git/index-edit.js";
import { filterIgnored } from "../git/listing.js";
import type { Repository } from "../git/repository.js";
import { type Change, type Plan, rewriteOf } from "../plan/types/plan.js";
import type { Creation, Transaction } from "./transaction.js";

/** The disk operations of a plan, and its renames, deletions and copies as git would record them. */
export async function worktreeTransaction(
  plan: Plan,
  repository: Repository | undefined,
): Promise<Transaction> {
  const { changes } = plan;
  return {
    about: { rules: rulesOf(plan) },
    rewrites: changes.flatMap((change) => {
      const rewrite = rewriteOf(change);
      return rewrite ? [{ path: change.path, before: rewrite.before, after: rewrite.after }] : [];
    }),
    // A tracked file that is overwritten may already be gone from the disk.
    removals: changes.flatMap((change) =>
      change.kind === "delete" && statPath(plan.root, change.path)
        ? [{ path: change.path, before: change.content.bytes }]
        : [],
    ),
    moves: movesOf(changes),
    creations: creationsOf(changes),
    index: repository && plan.target === "worktree" ? await recordInIndex(repository, changes) : [],
    standbyIndex: [],
  };
}

export function rulesOf({ violations }: Plan): string[] {
  const ids = new Set<string>();
  for (const { rule, fixable } of violations) if (fixable) ids.add(rule);
  return [...ids];
}

export function movesOf(changes: readonly Change[]): Transaction["moves"] {
  return changes.flatMap((change) =>
    change.kind === "rename" ? [{ from: change.path, to: change.to }] : [],
  );
}

export function creationsOf(changes: readonly Change[]): Creation[] {
  return changes.flatMap((change) => {
    if (change.kind !== "copy") return [];
    const { mode, symlink, bytes } = change.content;
    return [{ path: change.to, mode, symlink, content: bytes ?? change.path }];
  });
}

export function pathsOf(changes: readonly Change[]): string[] {
  return changes.flatMap((change) => ("to" in change ? [change.path, change.to] : [change.path]));
}

/**
 * As `git mv`, `git rm` and `git add -N`: an entry moves with what was staged in it, a copy becomes
 * intent-to-add unless it is ignored, and content edits stay unstaged.
 */
export async function recordInIndex(
  repository: Repository,
  all: readonly Change[],
): Promise<IndexChange[]> {
  const changes = all.filter(({ kind }) => kind !== "edit");
  if (changes.length === 0) return [];
  const [states, ignored] = await Promise.all([
    readIndexStates(repository, pathsOf(changes)),
    filterIgnored(
      repository,
      creationsOf(changes).map(({ path }) => path),
    ),
  ]);
  const after = new Map<string, IndexState | null>();
  for (const { kind, path } of changes) if (kind !== "copy") after.set(path, null);
  const deleted = new Set(changes.filter(({ kind }) => kind === "delete").map(({ path }) => path));
  for (const change of changes) {
    if (!("to" in change)) continue;
    // A tracked file that is overwritten by a copy, or by an untracked file, shows as modified.
    const replaced = deleted.has(change.to) ? states.get(change.to) : undefined;
    const fresh =
      change.kind === "copy" && !ignored.has(change.to) ? intentToAdd(repository) : null;
    const carried = change.kind === "rename" ? states.get(change.path) : undefined;
    after.set(change.to, carried ?? replaced ?? fresh);
  }
  return differences(states, after);
}

export function differences(
  before: ReadonlyMap<string, IndexState>,
  after: ReadonlyMap<string, IndexState | null>,
): IndexChange[] {
  return [...after]
    .map(([path, state]) => ({ path, before: before.get(path) ?? null, after: state }))
    .filter((change) => JSON.stringify(change.before) !== JSON.stringify(change.after));
}
