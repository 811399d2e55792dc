import type { Violation } from "../../plan/types/plan.js";
import type { ChangedRange } from "../../text/diff/changed-ranges.js";
import { type LineChange, toLineChanges } from "../../text/diff/line-changes.js";
import { applyEdits, type TextEdit } from "../../text/edits.js";
import { findLineStarts, lineEndingOf, splitLines, stripEnding } from "../../text/lines.js";
import { findWorkingLine, isAlreadyMade, type LinePairing, pairLines } from "./line-pairing.js";

interface StagedFix {
  readonly staged: string;
  readonly fixed: string;
  readonly ranges: readonly ChangedRange[];
  /** The violations that were fixed, with their lines in `staged`. */
  readonly violations: readonly Pick<Violation, "line" | "endLine">[];
}

/**
 * Returns the working copy with the fixes that turned `staged` into `fixed`, on the lines that the
 * user has not changed since staging. The working copy keeps its own line endings.
 */
export async function mergeFixes(fix: StagedFix, working: string): Promise<string> {
  const { staged, fixed } = fix;
  if (working === staged) return fixed;
  const lines = splitLines(working);
  const changes = toLineChanges(staged, fixed, fix.ranges);
  const pairing = await pairLines(splitLines(staged), lines, changes);
  const heldBack = findIncompleteFixes(fix.violations, changes, pairing);
  const starts = findLineStarts(working);
  const usualEnding = lineEndingOf(working.includes("\n") ? working : fixed);
  const endingsDiffer = usualEnding !== lineEndingOf(staged.includes("\n") ? staged : fixed);

  const edits: TextEdit[] = [];
  for (const change of changes) {
    const firstLine = findWorkingLine(pairing, change);
    if (firstLine === undefined || heldBack.has(change) || isAlreadyMade(pairing, change)) continue;
    const { removed, added } = change;
    const oldLines = lines.slice(firstLine, firstLine + removed.length);
    const [start, oldText] = [starts[firstLine] ?? working.length, oldLines.join("")];
    const end = start + oldText.length;
    // If both copies have the same endings here, use the fix's, as it may be meant to change them.
    const useFixEndings =
      oldText === removed.join("") && (oldText.includes("\n") || !endingsDiffer);
    const newLines = added.map((line, index) => {
      if (useFixEndings && line.endsWith("\n")) return line;
      const oldLine = index === added.length - 1 ? oldLines.at(-1) : oldLines[index];
      return stripEnding(line) + (/\r?\n$/.exec(oldLine ?? "")?.[0] ?? usualEnding);
    });
    // The fix decides whether there is a final newline, unless the user has added or removed it.
    const userDecides =
      oldText !== "" && isUnterminated(oldText) !== isUnterminated(removed.join(""));
    const dropsEnding =
      end === working.length && isUnterminated(userDecides ? oldText : added.join(""));
    const text = dropsEnding ? stripEnding(newLines.join("")) : newLines.join("");
    const followsUnterminated = start === working.length && isUnterminated(working);
    edits.push({ start, end, text: followsUnterminated ? usualEnding + stripEnding(text) : text });
  }
  return applyEdits(working, edits);
}

function isUnterminated(text: string): boolean {
  return text !== "" && !text.endsWith("\n");
}

/**
 * One fix may change several lines, such as an opening and a closing bracket. If the user has
 * changed one of them, changing the rest would leave broken code. Returns the changes to hold back.
 */
function findIncompleteFixes(
  violations: StagedFix["violations"],
  changes: readonly LineChange[],
  pairing: LinePairing,
): Set<LineChange> {
  const spans = violations.flatMap(({ line, endLine }) =>
    line === null || endLine === null ? [] : [{ first: line - 1, last: endLine - 1 }],
  );
  type LineSpan = (typeof spans)[number];
  const multiLine = spans
    .filter(({ first, last }) => last > first)
    .sort((a, b) => a.last - a.first - (b.last - b.first));
  const singleLines = new Set(spans.flatMap(({ first, last }) => (first === last ? first : [])));
  const touches = ({ line, removed }: LineChange, { first, last }: LineSpan): boolean =>
    line <= last && line + Math.max(1, removed.length) > first;
  const incomplete = new Set<LineSpan>();
  for (const change of changes) {
    if (findWorkingLine(pairing, change) !== undefined) continue;
    // The change belongs to the shortest violation around it, which may be a nested single line.
    const span = multiLine.find((candidate) => touches(change, candidate));
    const isInside = span && change.line > span.first && change.line < span.last;
    if (span && !(isInside && singleLines.has(change.line))) incomplete.add(span);
  }
  return new Set(
    [...incomplete].flatMap((span) => changes.filter((change) => touches(change, span))),
  );
}
