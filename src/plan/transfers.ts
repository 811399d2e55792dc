import type { PathMatcher } from "../rules/contract/matcher.js";
import { resolveConflicts, type Transfer } from "./conflicts.js";
import type { Met } from "./ledger.js";
import { messageFor } from "./messages.js";
import { type Run, skip, type Turn, whyFrozen } from "./run.js";

export function recordTransfer(
  run: Run,
  turn: Turn,
  { file, to }: Transfer,
  outcome: Met["outcome"],
  obstacle?: string,
): void {
  const message = messageFor(turn.rule, describe(turn, { file, to }), obstacle);
  run.ledger.add(file, { ...turn, message, outcome });
}

function describe({ rule }: Turn, { to, replaces }: Transfer): string {
  const verb = rule.paths?.action === "copy" ? "copy" : "move";
  return `${verb} to ${to}${replaces === undefined ? "" : ", overwriting it"}`;
}

/** The transfers that can be made: conflicts resolved, and those barred or refused taken out. */
export async function clearTransfers(
  run: Run,
  turn: Turn,
  matcher: PathMatcher,
  wanted: readonly Transfer[],
): Promise<readonly Transfer[]> {
  const { rule } = turn;
  const { transfers, stuck } = resolveConflicts(run, rule, wanted, matcher.onConflict);
  for (const { file, to, reason } of stuck)
    skip(run, file, `rule "${rule.id}" cannot put it at ${to}: ${reason}`);
  const kept: Transfer[] = [];
  for (const transfer of transfers) {
    const { file, replaces } = transfer;
    const proposal = { rule: rule.id, path: file.path, message: describe(turn, transfer) };
    const frozen = whyFrozen(run, file);
    if (frozen) recordTransfer(run, turn, transfer, "unfixable", frozen);
    else if (run.selection.source.kind === "index" && replaces !== undefined) {
      recordTransfer(
        run,
        turn,
        transfer,
        "unfixable",
        `it overwrites ${replaces}; run \`repomend apply\``,
      );
    } else if (run.reviewer && !(await run.reviewer(rule, file, -1, () => proposal))) {
      recordTransfer(run, turn, transfer, "refused");
    } else kept.push(transfer);
  }
  return kept.length === transfers.length ? kept : stillPossible(run, turn, kept);
}

/** After some transfers were dropped: those whose destination is free all the same. */
export function stillPossible(
  run: Run,
  turn: Turn,
  kept: readonly Transfer[],
): readonly Transfer[] {
  const { transfers, stuck } = resolveConflicts(run, turn.rule, kept, "skip");
  for (const one of stuck) recordTransfer(run, turn, one, "unfixable", one.reason);
  return transfers;
}

export function removeReplaced(run: Run, transfers: readonly Transfer[]): void {
  for (const { replaces } of transfers) {
    if (replaces !== undefined) run.overlay.delete(run.overlay.adopt(replaces));
  }
}
