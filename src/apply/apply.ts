// Writes a plan; undo.ts reverts one. transaction/ and staged/ turn the changes into a transaction,
// and write/ checks it, journals it and makes it, with the atomic operations in disk/.
import type { ProgressOptions } from "../base/concurrency.js";
import { RepomendError, rethrowSystemError } from "../base/errors.js";
import { findRunLocation, type RunLocation } from "../files/disk/run-location.js";
import { listChangedFiles } from "../git/changes.js";
import { isMerging } from "../git/revisions.js";
import { hasAbandonedRun, requireJournalFolder, pendingRollbackError } from "../journal/journal.js";
import { withLock } from "../journal/lock.js";
import { type Plan, rewriteOf } from "../plan/types/plan.js";
import { buildWorktreeTransaction, type WritableChange } from "./transaction/from-changes.js";
import { replaceLinks } from "./transaction/links.js";
import { rollBackUnfinished } from "./write/rollback.js";
import { runTransaction } from "./write/run-transaction.js";

export interface ApplyOptions extends ProgressOptions {
  /** @internal The location of the plan's folder, if the caller already has it. */
  readonly location?: RunLocation | undefined;
  /** @internal Changes that no rule made, to add to the same write. Not for a staged plan. */
  readonly extraChanges?: readonly WritableChange[] | undefined;
}

export interface ApplyResult {
  /** True if the plan was for the index, and its fixes reverted everything that was staged. */
  readonly nothingStaged: boolean;
  readonly notices: readonly string[];
}

/** Writes all of a plan, as one step that `undo` can revert, or changes nothing and throws. */
export async function apply(plan: Plan, options: ApplyOptions = {}): Promise<ApplyResult> {
  if (plan.reportOnly) {
    throw new RepomendError("usage", "a plan made with reportOnly cannot be applied", {
      hint: "Plan again without it.",
    });
  }
  const location = options.location ?? (await findRunLocation(plan.cwd));
  const { repository } = location;
  if (location.root !== plan.root || (plan.target !== "folder" && !repository)) {
    throw new RepomendError("usage", `the plan was made for ${plan.root}, which has moved`, {
      hint: "Plan again.",
    });
  }
  const stagedIn = plan.target === "index" ? repository : undefined;
  if (stagedIn && options.extraChanges?.length) throw new Error("extra changes cannot be staged");
  const changes = [...plan.changes, ...(options.extraChanges ?? [])];
  const needsRollback = hasAbandonedRun(location);
  if (stagedIn && needsRollback) throw pendingRollbackError();
  if (changes.length === 0 && !needsRollback) return { nothingStaged: false, notices: [] };
  const notices: string[] = [];
  await withWriteLock(location, options, async () => {
    if (changes.length === 0) return;
    const staging = stagedIn && (await import("./staged/staged-transaction.js"));
    const transaction = staging
      ? await staging.buildStagedTransaction(plan, stagedIn, notices)
      : await buildWorktreeTransaction(location, changes, plan);
    const links = new Set(plan.changes.flatMap((one) => (rewriteOf(one)?.symlink ? one.path : [])));
    await runTransaction(location, replaceLinks(plan.root, transaction, links), options);
  });

  // A merge is worth committing even if it changes no file, because it records its parents.
  const staged =
    stagedIn && !isMerging(stagedIn)
      ? await listChangedFiles(stagedIn, { staged: true })
      : undefined;
  return { nothingStaged: staged?.length === 0, notices };
}

/** @internal Like `apply`, for a write that holds only changes that no rule made. */
export function applyWithoutPlan(
  changes: readonly WritableChange[],
  location: RunLocation,
  options: ProgressOptions,
): Promise<void> {
  return withWriteLock(location, options, async () =>
    runTransaction(location, await buildWorktreeTransaction(location, changes), options),
  );
}

/** If a killed run has to be rolled back first, throws: the changes were planned on its files. */
function withWriteLock(
  location: RunLocation,
  { signal }: ProgressOptions,
  write: () => Promise<void>,
): Promise<void> {
  return withLock(requireJournalFolder(location), signal, async () => {
    const details = await rollBackUnfinished(location);
    if (!details) return write();
    const message = "an earlier run was rolled back, so the plan is out of date";
    throw new RepomendError("conflict", message, { details, hint: "Run this again." });
  }).catch(rethrowSystemError);
}

export interface RecoverOptions {
  readonly cwd?: string | undefined;
  readonly signal?: AbortSignal | undefined;
  /** @internal The location of `cwd`, if the caller already has it. */
  readonly location?: RunLocation | undefined;
}

export interface Recovery {
  /** Each names a file that changed after the crash, and so was left as it is. */
  readonly notices: readonly string[];
}

/** Rolls back a run that was killed while writing, if any. Call it before planning a write. */
export async function recover(options: RecoverOptions = {}): Promise<Recovery | undefined> {
  const location = options.location ?? (await findRunLocation(options.cwd));
  if (!hasAbandonedRun(location)) return undefined;
  const notices = await withLock(requireJournalFolder(location), options.signal, () =>
    rollBackUnfinished(location),
  ).catch(rethrowSystemError);
  return notices && { notices };
}
