import type { Violation } from "../plan/types/plan.js";
import { applyEdits, type TextEdit } from "../text/edits.js";
import { type LineChange, lineChanges } from "../text/line-changes.js";
import { lineEndingOf, lineStarts, splitLines } from "../text/lines.js";
import type { ChangedRange } from "../text/ranges.js";
import { type Alignment, align, bare, isAlreadyMade, placeOf } from "./alignment.js";

/** What rules did to a staged text. */
export interface StagedFix {
  readonly staged: string;
  readonly fixed: string;
  readonly ranges: readonly ChangedRange[];
  /** The violations that were fixed, in `staged`. */
  readonly places: readonly Pick<Violation, "line" | "endLine">[];
}

/**
 * Makes in the working copy the fixes that turned `staged` into `fixed`, on the lines that the user
 * has not changed since staging. The working copy keeps its own line endings.
 */
export async function carryFixes(fix: StagedFix, working: string): Promise<string> {
  const { staged, fixed } = fix;
  if (working === staged) return fixed;
  const lines = splitLines(working);
  const changes = lineChanges(staged, fixed, fix.ranges);
  const alignment = await align(splitLines(staged), lines, changes);
  const torn = tornFixes(fix.places, changes, alignment);
  const starts = lineStarts(working);
  const usual = working.includes("\n") ? lineEndingOf(working) : lineEndingOf(fixed);
  const converted = usual !== lineEndingOf(staged.includes("\n") ? staged : fixed);

  const edits: TextEdit[] = [];
  for (const change of changes) {
    const at = placeOf(alignment, change);
    if (at === undefined || torn.has(change) || isAlreadyMade(alignment, change)) continue;
    const { removed, added } = change;
    const present = lines.slice(at, at + removed.length);
    const [start, old] = [starts[at] ?? working.length, present.join("")];
    const end = start + old.length;
    // Where the endings agree, the fix may be about them.
    const alike = old === removed.join("") && (old.includes("\n") || !converted);
    const last = added.length - 1;
    const ended = added.map((line, offset) => {
      if (alike && line.endsWith("\n")) return line;
      const own = present[offset === last ? present.length - 1 : offset];
      return bare(line) + (/\r?\n$/.exec(own ?? "")?.[0] ?? usual);
    });
    // The final newline is as the fix has it, unless the user has added or removed that.
    const theirs = old !== "" && isOpen(old) !== isOpen(removed.join(""));
    const open = end === working.length && isOpen(theirs ? old : added.join(""));
    const text = open ? bare(ended.join("")) : ended.join("");
    const appended = start === working.length && isOpen(working);
    edits.push({ start, end, text: appended ? usual + bare(text) : text });
  }
  return applyEdits(working, edits);
}

function isOpen(text: string): boolean {
  return text !== "" && !text.endsWith("\n");
}

/**
 * One fix may change several lines, such as an opening and a closing bracket. If the user has
 * changed one of them, the rest would leave broken code: these are the changes to hold back.
 */
function tornFixes(
  places: StagedFix["places"],
  changes: readonly LineChange[],
  alignment: Alignment,
): Set<LineChange> {
  const spans = places.flatMap(({ line, endLine }) =>
    line === null || endLine === null ? [] : [{ first: line - 1, last: endLine - 1 }],
  );
  const long = spans
    .filter(({ first, last }) => last > first)
    .sort((a, b) => a.last - a.first - (b.last - b.first));
  const short = new Set(spans.filter(({ first, last }) => first === last).map((one) => one.first));
  const touches = ({ line, removed }: LineChange, { first, last }: (typeof long)[0]): boolean =>
    line <= last && line + Math.max(1, removed.length) > first;
  const torn = new Set<(typeof long)[0]>();
  for (const change of changes) {
    if (placeOf(alignment, change) !== undefined) continue;
    const span = long.find((one) => touches(change, one));
    const inner = span && change.line > span.first && change.line < span.last;
    if (span && !(inner && short.has(change.line))) torn.add(span);
  }
  return new Set([...torn].flatMap((span) => changes.filter((change) => touches(change, span))));
}
