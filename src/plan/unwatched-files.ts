// Files that git is told not to compare with the disk: those outside a sparse checkout, and those
// marked assume-unchanged or skip-worktree by hand.
import { RepomendError } from "../base/errors.js";
import { OUTSIDE_SPARSE_CHECKOUT } from "../files/sources/source.js";
import { truncateList } from "../text/wording.js";
import { messageFor } from "./messages.js";
import type { OverlayFile } from "./overlay.js";
import type { Run, Turn } from "./run.js";

export function isOutsideCheckout({ selection }: Run, { source }: OverlayFile): boolean {
  return (
    source.entry?.skipWorktree === true &&
    selection.source.whyAbsent(source) === OUTSIDE_SPARSE_CHECKOUT
  );
}

/**
 * A rule about paths must not take half a folder. When some of its files are outside the sparse
 * checkout, a run that could write is refused. A mere check lists them all as violations that have
 * no fix, and then this gives true.
 */
export function refuseOutsideCheckout(
  run: Run,
  turn: Turn,
  files: readonly OverlayFile[],
): boolean {
  const outside = files.filter((file) => isOutsideCheckout(run, file)).map(({ path }) => path);
  if (outside.length === 0) return false;
  const problem = "covers files that are outside the sparse checkout";
  if (!run.reportOnly || run.config.oneOff) {
    throw new RepomendError("conflict", `rule "${turn.rule.id}" ${problem}`, {
      details: truncateList(outside),
      hint: "Check them out with `git sparse-checkout add`, or leave them out with --exclude.",
    });
  }
  const message = messageFor(turn.rule, undefined, `the rule ${problem}`);
  for (const file of files) run.ledger.add(file, { ...turn, message, outcome: "unfixable" });
  return true;
}

/** Such an edit is in no `git status`, `git diff` or `git commit -a`, so it would be left behind. */
export function noteUnwatchedEdits({ overlay, selection, notices }: Run): void {
  if (selection.source.kind !== "disk") return;
  const edited = overlay.files.filter(({ rewrite }) => rewrite);
  const flags = { assumeUnchanged: "assume-unchanged", skipWorktree: "skip-worktree" } as const;
  for (const key of ["assumeUnchanged", "skipWorktree"] as const) {
    const paths = edited.filter(({ source }) => source.entry?.[key]).map(({ path }) => path);
    if (paths.length === 0) continue;
    notices.add(
      `git will not see the edits to files marked ${flags[key]}, until \`git update-index --no-${flags[key]}\`: ${truncateList(paths).join(", ")}`,
    );
  }
}
