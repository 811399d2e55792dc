import { applyEdits, type TextEdit } from "../text/edits.js";
import { lineChanges } from "../text/line-changes.js";
import { lineEdits } from "../text/line-edits.js";
import { countUpTo, lineEndingOf, lineStarts, splitLines } from "../text/lines.js";
import type { ChangedRange } from "../text/ranges.js";

const bare = (line: string): string => line.replace(/\r?\n$/, "");

/**
 * Makes in the working copy the fixes that turned `staged` into `fixed`, on the lines that the user
 * has not changed since staging. The working copy keeps its own line endings.
 */
export async function carryFixes(
  staged: string,
  fixed: string,
  ranges: readonly ChangedRange[],
  working: string,
): Promise<string> {
  if (working === staged) return fixed;
  const [stagedLines, lines] = [splitLines(staged), splitLines(working)];
  const twins = await twinLines(stagedLines, lines);
  const starts = lineStarts(working);
  const usual = lineEndingOf(working);
  const edits: TextEdit[] = [];
  for (const { line, removed, added } of lineChanges(staged, fixed, ranges)) {
    const above = line === 0 ? -1 : twins[line - 1];
    const at = removed.length > 0 || above === undefined ? twins[line] : above + 1;
    if (at === undefined || !removed.every((_, offset) => twins[line + offset] === at + offset))
      continue;
    const present = lines.slice(at, at + removed.length);
    const alike = present.length > 0 && present.join("") === removed.join("");
    let text = added.join("");
    if (!alike) {
      const endingAt = (offset: number): string =>
        /\r?\n$/.exec(present[offset] ?? "")?.[0] ?? usual;
      text = added.map((one, offset) => bare(one) + endingAt(offset)).join("");
      if (present.at(-1)?.endsWith("\n") === false) text = bare(text);
    }
    const start = starts[at] ?? working.length;
    const open = present.length === 0 && start > 0 && working[start - 1] !== "\n";
    edits.push({ start, end: start + present.join("").length, text: open ? usual + text : text });
  }
  return applyEdits(working, edits);
}

/** For each staged line that the user has not changed, its index in the working copy. */
async function twinLines(
  staged: readonly string[],
  working: readonly string[],
): Promise<(number | undefined)[]> {
  const plain = (lines: readonly string[]): string =>
    lines.map((line) => `${bare(line)}\n`).join("");
  const text = plain(staged);
  const starts = lineStarts(text);
  const twins: (number | undefined)[] = [];
  let next = 0;
  const pairUpTo = (line: number): void => {
    while (twins.length < line) twins.push(next++);
  };
  for (const edit of await lineEdits(text, plain(working))) {
    pairUpTo(countUpTo(starts, edit.start) - 1);
    while (twins.length < countUpTo(starts, edit.end) - 1) twins.push(undefined);
    next += splitLines(edit.text).length;
  }
  pairUpTo(staged.length);
  return twins;
}
