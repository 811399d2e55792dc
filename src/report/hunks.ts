import { decodeTexts, type Rewrite } from "../plan/types/plan.js";
import { type LineChange, lineChanges } from "../text/line-changes.js";

/** Lines that stay, or lines that go together with those that come in their place. */
export type Block =
  | { readonly kept: readonly string[] }
  | { readonly removed: readonly string[]; readonly added: readonly string[] };

export interface Hunk {
  readonly header: string;
  readonly blocks: readonly Block[];
}

const CONTEXT = 3;

/** Both texts of a rewrite and the lines that differ. A BOM is part of the first line, as git sees it. */
export function decodeRewrite(
  rewrite: Rewrite,
  keepMark: boolean,
): { before: string; after: string; changes: LineChange[] } {
  const mark = keepMark && rewrite.encoding.endsWith("+bom") ? "\ufeff" : "";
  const texts = decodeTexts(rewrite);
  const [before, after] = [mark + texts.before, mark + texts.after];
  const ranges = mark
    ? rewrite.ranges.map(({ start, end, newStart, newEnd }) => ({
        start: start + 1,
        end: end + 1,
        newStart: newStart + 1,
        newEnd: newEnd + 1,
      }))
    : rewrite.ranges;
  return { before, after, changes: lineChanges(before, after, ranges) };
}

/** Takes only positions from `changes`, so the lines may be in any encoding. */
export function hunksOf(
  before: readonly string[],
  after: readonly string[],
  changes: readonly LineChange[],
): Hunk[] {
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
  let blocks: Block[] = [];
  let [start, newStart] = [0, 0];
  for (const [index, { from, to, newFrom, newTo }] of runs.entries()) {
    if (blocks.length === 0) {
      start = Math.max(0, from - CONTEXT);
      newStart = newFrom - (from - start);
      blocks.push({ kept: before.slice(start, from) });
    }
    blocks.push({ removed: before.slice(from, to), added: after.slice(newFrom, newTo) });
    const next = runs[index + 1]?.from ?? Infinity;
    const joined = next - to <= 2 * CONTEXT;
    const end = joined ? next : Math.min(before.length, to + CONTEXT);
    blocks.push({ kept: before.slice(to, end) });
    if (joined) continue;
    const header = `@@ -${rangeOf(start, end - start)} +${rangeOf(newStart, newTo + end - to - newStart)} @@`;
    hunks.push({ header, blocks });
    blocks = [];
  }
  return hunks;
}

/** The one hunk of a file that is made or deleted. */
export function wholeFileHunks(removed: readonly string[], added: readonly string[]): Hunk[] {
  return hunksOf(
    removed,
    added,
    removed.length + added.length > 0 ? [{ line: 0, removed, added }] : [],
  );
}

function rangeOf(start: number, count: number): string {
  return count === 1 ? String(start + 1) : `${count === 0 ? start : start + 1},${count}`;
}
