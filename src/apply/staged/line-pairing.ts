import type { LineChange } from "../../text/diff/line-changes.js";
import { findKeptLines } from "../../text/diff/line-edits.js";
import { stripEnding } from "../../text/lines.js";

/** Which line of the working copy each staged line has become. Lines here have no endings. */
export interface LinePairing {
  readonly staged: readonly string[];
  readonly working: readonly string[];
  /** For each staged line, its index in the working copy, or undefined if the user changed it. */
  readonly toWorking: readonly (number | undefined)[];
  /** The indexes of the staged lines that a fix replaces. */
  readonly replaced: ReadonlySet<number>;
}

export async function pairLines(
  stagedLines: readonly string[],
  workingLines: readonly string[],
  changes: readonly LineChange[],
): Promise<LinePairing> {
  const [staged, working] = [stagedLines.map(stripEnding), workingLines.map(stripEnding)];
  const kept = new Map(await findKeptLines(staged, working));
  const toWorking = staged.map((_, line) => kept.get(line));
  const replaced = changes.flatMap(({ line, removed }) => removed.map((_, n) => line + n));
  return { staged, working, toWorking, replaced: new Set(replaced) };
}

/** Returns where a change goes in the working copy, or undefined if the user changed its lines. */
export function findWorkingLine(
  { toWorking }: LinePairing,
  change: LineChange,
): number | undefined {
  const { line, removed } = change;
  const start = toWorking[line];
  if (removed.length > 0) {
    const isIntact =
      start !== undefined && removed.every((_, n) => toWorking[line + n] === start + n);
    return isIntact ? start : undefined;
  }
  // Inserted lines stay with the line below them or, at the end of the text, with the line above.
  if (line < toWorking.length) return line === 0 && start !== undefined ? 0 : start;
  const above = line === 0 ? -1 : toWorking[line - 1];
  return above === undefined ? undefined : above + 1;
}

/** Among equal lines, a diff may put a change elsewhere. This is how far to look each way. */
const MAX_SHIFT = 200;

/**
 * True if the working copy already has the change, as it does after `apply` or an aborted commit. A
 * change that only adds or only removes lines leaves the others paired, so it would be made twice.
 */
export function isAlreadyMade(pairing: LinePairing, change: LineChange): boolean {
  const { staged, working, toWorking, replaced } = pairing;
  const addedCounts = countEach(change.added.map(stripEnding));
  const gains = new Map(addedCounts);
  for (const line of change.removed.map(stripEnding)) gains.set(line, (gains.get(line) ?? 0) - 1);
  const netGains = [...gains].filter(([, gain]) => gain !== 0);
  const onlyAdds = netGains.every(([, gain]) => gain > 0);
  if (netGains.length === 0 || (!onlyAdds && netGains.some(([, gain]) => gain > 0))) return false;

  // Widen the change over the lines that are unpaired or equal to one of its own. Then compare how
  // often each of its lines occurs in that region, in the staged text and in the working copy.
  const isAmbiguous = (line: number): boolean =>
    toWorking[line] === undefined || gains.has(staged[line] ?? "");
  let [from, to] = [change.line, change.line + change.removed.length];
  for (const min = Math.max(0, from - MAX_SHIFT); from > min && isAmbiguous(from - 1);) from--;
  for (const max = Math.min(staged.length, to + MAX_SHIFT); to < max && isAmbiguous(to);) to++;
  const paired = toWorking.slice(from, to).filter((line) => line !== undefined);
  const above = from === 0 ? -1 : (toWorking[from - 1] ?? (paired[0] ?? 0) - 1);
  const below =
    to === staged.length ? working.length : (toWorking[to] ?? (paired.at(-1) ?? above) + 1);
  const inWorking = countEach(working.slice(above + 1, below));
  const inStaged = countEach(
    staged.slice(from, to).filter((_, n) => onlyAdds || !replaced.has(from + n)),
  );
  return netGains.every(([line, gain]) => {
    const surplus = (inWorking.get(line) ?? 0) - (inStaged.get(line) ?? 0);
    return onlyAdds ? surplus >= gain : surplus <= (addedCounts.get(line) ?? 0);
  });
}

function countEach(lines: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}
