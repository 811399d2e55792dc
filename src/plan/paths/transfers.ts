// The steps that moving and copying share.
import type { ConflictPolicy } from "../../rules/contract/matcher.js";
import type { FixStatus } from "../file/finding-record.js";
import { ADVICE } from "../file/messages.js";
import { addPathViolation, isApproved, markSkipped, type RulePass } from "../state/context.js";
import type { OverlayFile } from "../state/overlay.js";
import { resolveConflicts, type Transfer, transferVerb } from "./conflicts.js";

export function recordTransfer(
  context: RulePass,
  transfer: Transfer,
  status: FixStatus,
  whyNotFixed?: string,
): void {
  const fix = describeTransfer(context, transfer);
  addPathViolation(context, transfer.file, status, whyNotFixed, fix);
}

function describeTransfer({ rule }: RulePass, { to, replaces }: Transfer): string {
  return `${transferVerb(rule)} to ${to}${replaces === undefined ? "" : ", overwriting it"}`;
}

/**
 * Resolves conflicts, and takes out the transfers that must not be made or that the reviewer refuses.
 * The reviewer is not asked about the files in `unasked`.
 */
export async function approveTransfers(
  context: RulePass,
  requested: readonly Transfer[],
  policy: ConflictPolicy,
  unasked?: ReadonlySet<OverlayFile>,
): Promise<readonly Transfer[]> {
  const transfers = resolveConflicts(context, requested, policy, ({ file, to }, reason) =>
    markSkipped(context, file, `rule "${context.rule.id}" cannot put it at ${to}: ${reason}`),
  );
  const approved: Transfer[] = [];
  for (const transfer of transfers) {
    const { file, replaces } = transfer;
    const overwritesStaged = context.selection.source.kind === "index" && replaces !== undefined;
    const whyNotFixed =
      context.frozen.get(file.source.path) ??
      (overwritesStaged ? `it overwrites ${replaces}; ${ADVICE.runOnDisk}` : undefined);
    if (whyNotFixed) recordTransfer(context, transfer, "unfixable", whyNotFixed);
    else if (
      unasked?.has(file) ||
      (await isApproved(context, file, describeTransfer(context, transfer)))
    )
      approved.push(transfer);
    else recordTransfer(context, transfer, "refused");
  }
  return approved.length === transfers.length ? approved : dropBlocked(context, approved);
}

/** Call this after dropping some transfers: a file that now stays may be in the way of the others. */
export function dropBlocked(context: RulePass, remaining: readonly Transfer[]): Transfer[] {
  return resolveConflicts(context, remaining, "skip", (transfer, reason) =>
    recordTransfer(context, transfer, "unfixable", reason),
  );
}

export function deleteOverwritten({ overlay }: RulePass, transfers: readonly Transfer[]): void {
  for (const { replaces } of transfers)
    if (replaces !== undefined) overlay.delete(overlay.getOrAdd(replaces));
}
