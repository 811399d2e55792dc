import type { LineChange } from "../text/line-changes.js";
import { lineEdits } from "../text/line-edits.js";
import { countAtMost, lineStarts, splitLines } from "../text/lines.js";

/** The lines of a staged text and of its working copy, less their endings, side by side. */
export interface Alignment {
  readonly staged: readonly string[];
  readonly working: readonly string[];
  /** For each staged line that the user has not changed, its index in the working copy. */
  readonly twins: readonly (number | undefined)[];
  /** The staged lines that a fix replaces. */
  readonly replaced: ReadonlySet<number>;
}

export function bare(line: string): string {
  return line.endsWith("\n") ? line.slice(0, line.endsWith("\r\n") ? -2 : -1) : line;
}

export async function align(
  stagedLines: readonly string[],
  workingLines: readonly string[],
  changes: readonly LineChange[],
): Promise<Alignment> {
  const [staged, working] = [stagedLines.map(bare), workingLines.map(bare)];
  const plain = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join("");
  const text = plain(staged);
  const starts = lineStarts(text);
  const twins: (number | undefined)[] = [];
  let next = 0;
  const pairUpTo = (line: number): void => {
    while (twins.length < line) twins.push(next++);
  };
  for (const edit of await lineEdits(text, plain(working))) {
    pairUpTo(countAtMost(starts, edit.start) - 1);
    while (twins.length < countAtMost(starts, edit.end) - 1) twins.push(undefined);
    next += splitLines(edit.text).length;
  }
  pairUpTo(staged.length);
  const replaced = changes.flatMap(({ line, removed }) => removed.map((_, at) => line + at));
  return { staged, working, twins, replaced: new Set(replaced) };
}

/** The line of the working copy at which a change goes; nothing if the user has changed that place. */
export function placeOf({ twins }: Alignment, { line, removed }: LineChange): number | undefined {
  const at = twins[line];
  if (removed.length > 0) {
    const intact = at !== undefined && removed.every((_, n) => twins[line + n] === at + n);
    return intact ? at : undefined;
  }
  // New lines belong to the line below them, and at the end of the text to the line above.
  if (line < twins.length) return line === 0 && at !== undefined ? 0 : at;
  const above = line === 0 ? -1 : twins[line - 1];
  return above === undefined ? undefined : above + 1;
}

/** How many lines either way to look for a change that has slid along lines like its own. */
const REACH = 200;

/**
 * True when the working copy has the change already, as it does after `apply` or a commit that was
 * called off. One that only adds or only drops lines leaves its place looking untouched, so it
 * would be made twice.
 */
export function isAlreadyMade(alignment: Alignment, change: LineChange): boolean {
  const { staged, working, twins, replaced } = alignment;
  const gains = tally(change.added.map(bare));
  for (const line of change.removed.map(bare)) gains.set(line, (gains.get(line) ?? 0) - 1);
  const net = [...gains].filter(([, gain]) => gain !== 0);
  const grows = net.every(([, gain]) => gain > 0);
  if (net.length === 0 || (!grows && net.some(([, gain]) => gain > 0))) return false;

  const loose = (at: number): boolean => twins[at] === undefined || gains.has(staged[at] ?? "");
  let [from, to] = [change.line, change.line + change.removed.length];
  for (const least = Math.max(0, from - REACH); from > least && loose(from - 1);) from--;
  for (const most = Math.min(staged.length, to + REACH); to < most && loose(to);) to++;
  const found = twins.slice(from, to).filter((twin) => twin !== undefined);
  const above = from === 0 ? -1 : (twins[from - 1] ?? (found[0] ?? 0) - 1);
  const below = to === staged.length ? working.length : (twins[to] ?? (found.at(-1) ?? above) + 1);
  const now = tally(working.slice(above + 1, below));
  const then = tally(staged.slice(from, to).filter((_, at) => grows || !replaced.has(from + at)));
  const kept = tally(change.added.map(bare));
  return net.every(([line, gain]) => {
    const more = (now.get(line) ?? 0) - (then.get(line) ?? 0);
    return grows ? more >= gain : more <= (kept.get(line) ?? 0);
  });
}

function tally(lines: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}
