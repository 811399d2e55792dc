// A report or a patch is built in memory before it is printed, so check first that it will fit.
import { RepomendError } from "../../base/errors.js";
import { findMemoryShortageSync } from "../../base/limits/memory.js";
import { asBuffer, type Change, rewriteOf, type Violation } from "../../plan/types/plan.js";
import type { FormatName } from "../../report/formats.js";
import { pluralize } from "../../text/messages/wording.js";

/** Call this before writing files, so that a refusal leaves them unchanged. */
export function refuseOversizedReport(violations: readonly Violation[], format: FormatName): void {
  const heap = violations.length * (format === "sarif" ? 2500 : 800);
  requireMemory(`to report ${pluralize(violations.length, "violation")}`, heap, 2 * heap);
}

export function refuseOversizedPatch(changes: readonly Change[]): void {
  let [peakPerFile, patchSize] = [0, 0];
  for (const change of changes) {
    const rewrite = rewriteOf(change);
    const bytes = "content" in change ? change.content.bytes : rewrite?.before;
    if (!bytes) continue;
    const lines = countLines(asBuffer(bytes));
    const changedLines = rewrite ? Math.min(lines, rewrite.ranges.length) : lines;
    // Only one file at a time is split into lines, but the patch text of every file is kept.
    peakPerFile = Math.max(peakPerFile, 4 * bytes.length + 100 * lines + 400 * changedLines);
    patchSize += 4 * Math.min(bytes.length, (4 * changedLines * bytes.length) / lines);
  }
  requireMemory("to print the patch", peakPerFile, 1.5 * peakPerFile + patchSize);
}

function countLines(bytes: Buffer): number {
  // An estimate is good enough for a small file.
  if (bytes.length < 2 ** 16) return Math.ceil(bytes.length / 16) + 1;
  let lines = 1;
  for (let at = bytes.indexOf(10); at !== -1; at = bytes.indexOf(10, at + 1)) lines++;
  return lines;
}

function requireMemory(purpose: string, heap: number, total: number): void {
  const shortage = total > 2 ** 22 && findMemoryShortageSync({ heap, total });
  if (!shortage) return;
  throw new RepomendError("rule", `${purpose} would take ${shortage}`, {
    hint: "Raise that limit, or take fewer files at a time.",
  });
}
