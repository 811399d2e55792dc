import { groupBy } from "../base/multimap.js";
import { NOT_DOWNLOADED, OUTSIDE_SPARSE_CHECKOUT } from "../files/sources/source.js";
import type { Plan, Violation } from "../plan/types/plan.js";
import { localPaths } from "../report/format.js";
import { FORMATS } from "../report/formats.js";
import { pluralize } from "../text/wording.js";
import type { ReportFlags } from "./flags.js";
import { notify, wantsColor, write } from "./output.js";
import { refuseOversizedPatch, refuseOversizedReport } from "./report-size.js";

export async function printReport(plan: Plan, flags: ReportFlags, applied: boolean): Promise<void> {
  if (!applied) refuseOversizedReport(plan.violations, flags.format);
  write((await FORMATS[flags.format]())(plan, { applied, color: wantsColor(process.stdout) }));
}

/** The patch: for a person on a terminal, and byte for byte anywhere else. */
export async function printPatch(plan: Plan): Promise<void> {
  if (plan.changes.length === 0) return;
  refuseOversizedPatch(plan.changes);
  const color = wantsColor(process.stdout);
  if (color || process.stdout.isTTY) {
    return write((await import("../report/terminal-patch.js")).formatTerminalPatch(plan, color));
  }
  write((await import("../report/patch.js")).formatPatch(plan));
  for (const { path } of plan.changes.filter(
    (change) => "content" in change && !change.content.bytes,
  )) {
    notify(
      `notice: ${path} is over maxFileSize, so the patch lacks its content, and git apply will refuse it`,
    );
  }
}

const MOST_LISTED = 10;

export function printAsides(plan: Pick<Plan, "root" | "cwd" | "skipped" | "notices">): void {
  const local = localPaths(plan);
  // A sparse checkout or a partial clone may lack most of a repository.
  const inBulk = (reason: string): boolean =>
    reason.endsWith(OUTSIDE_SPARSE_CHECKOUT) || reason.endsWith(NOT_DOWNLOADED);
  const byReason = groupBy(plan.skipped, ({ reason }) => reason);
  for (const skipped of plan.skipped) {
    const { path, reason } = skipped;
    const alike = byReason.get(reason) ?? [];
    if (alike.length <= MOST_LISTED || !inBulk(reason)) notify(`skipped ${local(path)}: ${reason}`);
    else if (skipped === alike[0])
      notify(`skipped ${local(path)} and ${alike.length - 1} more files like it: ${reason}`);
  }
  for (const notice of plan.notices) notify(`notice: ${notice}`);
}

/** `3 files edited, 1 renamed`. A file that is both counts in both. */
export function describeChanges({ changes }: Plan): string {
  const counts = { edited: 0, renamed: 0, copied: 0, deleted: 0 };
  for (const change of changes) {
    if ("rewrite" in change) counts.edited++;
    if (change.kind === "rename") counts.renamed++;
    if (change.kind === "copy") counts.copied++;
    if (change.kind === "delete") counts.deleted++;
  }
  return Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([verb, count], index) => `${index === 0 ? pluralize(count, "file") : count} ${verb}`)
    .join(", ");
}

/** 1 while an error stands or, under `--strict`, a file was skipped. */
export function exitCodeOf(
  standing: readonly Violation[],
  skipped: number,
  flags: { readonly strict?: boolean },
): number {
  if (flags.strict && skipped > 0) {
    notify(`${pluralize(skipped, "file")} had to be skipped, which fails the run under --strict.`);
    return 1;
  }
  return standing.some(({ severity }) => severity === "error") ? 1 : 0;
}
