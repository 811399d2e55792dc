import type { ProgressOptions } from "../base/concurrency.js";
import { RepomendError, rethrowSystemError } from "../base/errors.js";
import { findRunLocation, type RunLocation } from "../files/disk/run-location.js";
import { changedFiles } from "../git/changes.js";
import { isMerging } from "../git/revisions.js";
import { withLock } from "../journal/lock.js";
import { hasAbandonedRun, journalFolder, pendingRollback } from "../journal/store.js";
import type { Plan } from "../plan/types/plan.js";
import { commit } from "./commit.js";
import { rollBackUnfinished } from "./rollback.js";
import { worktreeTransaction } from "./worktree-transaction.js";

export interface ApplyOptions extends ProgressOptions {
  /** @internal Already opened for the plan's folder. */
  readonly location?: RunLocation | undefined;
}

export interface ApplyResult {
  /** The plan was about the index, and its fixes undid all that was staged. */
  readonly nothingStaged: boolean;
  readonly notices: readonly string[];
}

/** Writes a plan whole, as one step that `undo` can take back, or changes nothing and throws. */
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
  const index = plan.target === "index" ? repository : undefined;
  const abandoned = hasAbandonedRun(location);
  if (index && abandoned) throw pendingRollback();
  if (plan.changes.length === 0 && !abandoned) return { nothingStaged: false, notices: [] };
  const notices: string[] = [];
  await withLock(journalFolder(location), options.signal, async () => {
    const recovered = await rollBackUnfinished(location);
    if (recovered) throw outdatedByRollback(recovered);
    if (plan.changes.length === 0) return;
    const transaction = index
      ? await (await import("./staged-transaction.js")).stagedTransaction(plan, index, notices)
      : await worktreeTransaction(plan, repository);
    await commit(location, transaction, options);
  }).catch(rethrowSystemError);

  // A merge that changes no file still records its parents.
  const staged =
    index && !isMerging(index) ? await changedFiles(index, { staged: true }) : undefined;
  return { nothingStaged: staged?.length === 0, notices };
}

/** A plan made on half-written files lacks the changes that the rollback has just taken back. */
function outdatedByRollback(notices: readonly string[]): RepomendError {
  return new RepomendError(
    "conflict",
    "an earlier run was rolled back, so the plan is out of date",
    {
      details: notices,
      hint: "Run this again.",
    },
  );
}

export interface RecoverOptions {
  readonly cwd?: string | undefined;
  readonly signal?: AbortSignal | undefined;
  /** @internal Already opened for `cwd`. */
  readonly location?: RunLocation | undefined;
}

export interface Recovery {
  /** Files that were edited after the crash, and so were left as they are. */
  readonly notices: readonly string[];
}

/** Rolls back a run that was killed while writing, if there is one. Call it before planning a write. */
export async function recover(options: RecoverOptions = {}): Promise<Recovery | undefined> {
  const location = options.location ?? (await findRunLocation(options.cwd));
  if (!hasAbandonedRun(location)) return undefined;
  const notices = await withLock(journalFolder(location), options.signal, () =>
    rollBackUnfinished(location),
  ).catch(rethrowSystemError);
  return notices && { notices };
}
