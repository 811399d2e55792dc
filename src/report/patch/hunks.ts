import { decodeTexts, type Rewrite } from "../../plan/types/plan.js";
import { type LineChange, toLineChanges } from "../../text/diff/line-changes.js";

/** Either unchanged lines, or removed lines together with the lines that replace them. */
export type HunkBlock =
  | { readonly kept: readonly string[] }
  | { readonly removed: readonly string[]; readonly added: readonly string[] };

export interface Hunk {
  readonly header: string;
  readonly blocks: readonly HunkBlock[];
}

const CONTEXT_LINES = 3;

/** Decodes a rewrite and finds the changed lines. `keepBom` counts a BOM as text, as git does. */
export function decodeRewrite(
  rewrite: Rewrite,
  keepBom: boolean,
): { before: string; after: string; changes: LineChange[] } {
  const bom = keepBom && rewrite.encoding.endsWith("+bom") ? "\ufeff" : "";
  const texts = decodeTexts(rewrite);
  const [before, after] = [bom + texts.before, bom + texts.after];
  const ranges = rewrite.ranges.map(({ start, end, newStart, newEnd }) => ({
    start: start + bom.length,
    end: end + bom.length,
    newStart: newStart + bom.length,
    newEnd: newEnd + bom.length,
  }));
  return { before, after, changes: toLineChanges(before, after, ranges) };
}

/**
 * Takes only positions from `changes`, so the lines may be in any encoding. By default every line
 * changes, as in a file that is created or deleted.
 */
export function buildHunks(
  before: readonly string[],
  after: readonly string[],
  changes: readonly LineChange[] = [{ line: 0, removed: before, added: after }],
): Hunk[] {
  if (before.length + after.length === 0) return [];
  // Changes that touch are joined into one run of lines.
  const runs: { from: number; to: number; newFrom: number; newTo: number }[] = [];
  let shift = 0;
  for (const { line, removed, added } of changes) {
    const newFrom = line + shift;
    shift += added.length - removed.length;
    const ends = { to: line + removed.length, newTo: newFrom + added.length };
    const last = runs.at(-1);
    if (last?.to === line) Object.assign(last, ends);
    else runs.push({ from: line, newFrom, ...ends });
  }

  const hunks: Hunk[] = [];
  let blocks: HunkBlock[] = [];
  let [start, newStart] = [0, 0];
  for (const [index, { from, to, newFrom, newTo }] of runs.entries()) {
    if (blocks.length === 0) {
      start = Math.max(0, from - CONTEXT_LINES);
      newStart = newFrom - (from - start);
      blocks.push({ kept: before.slice(start, from) });
    }
    blocks.push({ removed: before.slice(from, to), added: after.slice(newFrom, newTo) });
    const next = runs[index + 1]?.from ?? Infinity;
    const joinsNext = next - to <= 2 * CONTEXT_LINES;
    const end = joinsNext ? next : Math.min(before.length, to + CONTEXT_LINES);
    blocks.push({ kept: before.slice(to, end) });
    if (joinsNext) continue;
    const header = `@@ -${formatRange(start, end - start)} +${formatRange(newStart, newTo + end - to - newStart)} @@`;
    hunks.push({ header, blocks });
    blocks = [];
  }
  return hunks;
}

function formatRange(start: number, count: number): string {
  return count === 1 ? String(start + 1) : `${count === 0 ? start : start + 1},${count}`;
}
