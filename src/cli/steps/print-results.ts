import { groupBy } from "../../base/multimap.js";
import { NOT_DOWNLOADED, OUTSIDE_SPARSE_CHECKOUT } from "../../files/sources/source.js";
import type { Plan, Skipped, Violation } from "../../plan/types/plan.js";
import { FORMATS } from "../../report/formats.js";
import { createPathLocalizer, formatViolationPlace } from "../../report/violations/formatter.js";
import { pluralize } from "../../text/messages/wording.js";
import type { ReportFlags, ScopeFlags } from "../options/flags.js";
import { notify, printRaw, shouldUseColor, timeStep } from "../terminal/output.js";
import { refuseOversizedPatch, refuseOversizedReport } from "./report-size.js";

/** Lists the violations in the chosen format; after a write (`applied`), only those that remain. */
export async function printReport(plan: Plan, flags: ReportFlags, applied: boolean): Promise<void> {
  if (!applied) refuseOversizedReport(plan.violations, flags.format);
  const options = { applied, color: shouldUseColor(process.stdout) };
  await timeStep("report", async () => printRaw((await FORMATS[flags.format]())(plan, options)));
}

/** Prints a patch for reading on a terminal or in colour, and otherwise one for `git apply`. */
export async function printPatch(plan: Plan): Promise<void> {
  if (plan.changes.length === 0) return;
  refuseOversizedPatch(plan.changes);
  const color = shouldUseColor(process.stdout);
  if (color || process.stdout.isTTY) {
    const { formatTerminalPatch } = await import("../../report/patch/terminal-patch.js");
    return timeStep("report", () => printRaw(formatTerminalPatch(plan, color)));
  }
  const { formatPatch } = await import("../../report/patch/patch.js");
  await timeStep("report", () => printRaw(formatPatch(plan)));
  for (const change of plan.changes) {
    if (!("content" in change) || change.content.bytes) continue;
    notify(
      `notice: ${change.path} is over maxFileSize, so the patch lacks its content, and git apply will refuse it`,
    );
  }
}

export async function printPreview(plan: Plan, flags: ReportFlags): Promise<number> {
  if (flags.format !== "pretty") await printReport(plan, flags, false);
  else {
    await printPatch(plan);
    const showPath = createPathLocalizer(plan);
    for (const violation of plan.violations.filter(({ fixable }) => !fixable))
      notify(`${formatViolationPlace(showPath(violation.path), violation)}  ${violation.message}`);
  }
  printNotices(plan);
  return decideExitCode(flags, plan.skipped);
}

const MAX_LISTED = 10;

export function printNotices(plan: Pick<Plan, "root" | "cwd" | "skipped" | "notices">): void {
  const showPath = createPathLocalizer(plan);
  // A sparse checkout or a partial clone may lack most of a repository, so such files share a line.
  const isMissingLocally = (reason: string): boolean =>
    reason.endsWith(OUTSIDE_SPARSE_CHECKOUT) || reason.endsWith(NOT_DOWNLOADED);
  const byReason = groupBy(plan.skipped, ({ reason }) => reason);
  for (const skipped of plan.skipped) {
    const { path, reason } = skipped;
    const group = byReason.get(reason) ?? [];
    if (group.length <= MAX_LISTED || !isMissingLocally(reason))
      notify(`skipped ${showPath(path)}: ${reason}`);
    else if (skipped === group[0])
      notify(`skipped ${showPath(path)} and ${group.length - 1} more files like it: ${reason}`);
  }
  for (const notice of plan.notices) notify(`notice: ${notice}`);
}

/** For example, `3 files edited, 1 renamed`. A file that is edited and renamed counts in both. */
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

/** Returns 1 if an error remains or, with a message, if a file was skipped under `--strict`. */
export function decideExitCode(
  flags: ScopeFlags,
  skipped: readonly Skipped[],
  remaining: readonly Violation[] = [],
): number {
  if (flags.strict && skipped.length > 0) {
    const count = pluralize(skipped.length, "file");
    notify(`${count} had to be skipped, which fails the run under --strict.`);
    return 1;
  }
  return remaining.some(({ severity }) => severity === "error") ? 1 : 0;
}
