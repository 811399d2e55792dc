import { diffWordsWithSpace } from "diff";
import picocolors from "picocolors";
import type { Colors } from "picocolors/types.js";
import { decodeFile } from "../../files/encodings/encoding.js";
import { asBuffer, type Change, type Plan } from "../../plan/types/plan.js";
import { splitLines } from "../../text/lines.js";
import { escapeLeadingColons, escapeControls } from "../../text/messages/terminal-escapes.js";
import { buildFileHeader, sortForPatch } from "./file-header.js";
import { type HunkBlock, decodeRewrite, type Hunk, buildHunks } from "./hunks.js";

/** Longer lines are cut, and longer blocks get no highlighting of their changed words. */
const MAX_LENGTH = 4000;

/** Formats the patch for a person: decoded, with changed words highlighted and controls escaped. */
export function formatTerminalPatch(plan: Plan, color: boolean): string {
  const colors = picocolors.createColors(color);
  const sections = sortForPatch(plan).map((change) => {
    const { lines, sides } = buildFileHeader(change, escapeControls);
    const hunks = buildDecodedHunks(change);
    const head = [...lines, ...(hunks?.length ? [`--- ${sides[0]}`, `+++ ${sides[1]}`] : [])];
    const body = hunks?.map((hunk) => formatHunk(hunk, colors)).join("");
    return paintLines(head, colors.bold) + (body ?? "(binary, or too large to show)\n");
  });
  return sections.join("");
}

/** Formats one edit with the lines around it. `line` is the number of the first line of `before`. */
export function formatEditInContext(
  before: string,
  after: string,
  line: number,
  color: boolean,
): string {
  const [oldLines, newLines] = [splitLines(before), splitLines(after)];
  const limit = Math.min(oldLines.length, newLines.length);
  let [head, tail] = [0, 0];
  while (head < limit && oldLines[head] === newLines[head]) head++;
  while (head + tail < limit && oldLines.at(-1 - tail) === newLines.at(-1 - tail)) tail++;
  const sliceChanged = (lines: string[]): string[] => lines.slice(head, lines.length - tail);
  const blocks: HunkBlock[] = [
    { kept: oldLines.slice(0, head) },
    { removed: sliceChanged(oldLines), added: sliceChanged(newLines) },
    { kept: oldLines.slice(oldLines.length - tail) },
  ];
  const header = `@@ line ${line + head} @@`;
  return formatHunk({ header, blocks }, picocolors.createColors(color));
}

/** Returns undefined for a file that is binary or too large to load. */
function buildDecodedHunks(change: Change): Hunk[] | undefined {
  if (change.kind === "edit" || change.kind === "rename") {
    if (!change.rewrite) return [];
    const { before, after, changes } = decodeRewrite(change.rewrite, false);
    return buildHunks(splitLines(before), splitLines(after), changes);
  }
  const text = change.content.bytes && decodeFile(asBuffer(change.content.bytes)).text;
  if (text === undefined) return undefined;
  return change.kind === "copy"
    ? buildHunks([], splitLines(text))
    : buildHunks(splitLines(text), []);
}

function formatHunk({ header, blocks }: Hunk, colors: Colors): string {
  return `${colors.cyan(header)}\n${blocks.map((block) => formatBlock(block, colors)).join("")}`;
}

function formatBlock(block: HunkBlock, colors: Colors): string {
  if ("kept" in block)
    return paintLines(block.kept, (line) => ` ${escapeLeadingColons(toPrintable(line), "\\x3a")}`);
  // A carriage return is shown only if adding or removing it is part of the change.
  const hasCr = (lines: readonly string[]): boolean => lines.some((line) => line.endsWith("\r\n"));
  const isReplacement = block.removed.length > 0 && block.added.length > 0;
  const keepCr = isReplacement && hasCr(block.removed) !== hasCr(block.added);
  let removed = block.removed.map((line) => toPrintable(line, keepCr));
  let added = block.added.map((line) => toPrintable(line, keepCr));
  if (isReplacement) {
    // Words are compared line by line if the lines pair up, and otherwise across the whole block.
    const pairs =
      removed.length === added.length
        ? removed.map((line, index) => highlightWords(line, added[index] ?? "", colors))
        : [highlightWords(removed.join("\n"), added.join("\n"), colors)];
    removed = pairs.flatMap(([before]) => before.split("\n"));
    added = pairs.flatMap(([, after]) => after.split("\n"));
  }
  return (
    paintLines(removed, (line) => colors.red(`-${line}`)) +
    paintLines(added, (line) => colors.green(`+${line}`))
  );
}

function toPrintable(line: string, keepCr: boolean = false): string {
  const text = line.replace(keepCr ? /\n$/ : /\r?\n$/, "");
  return escapeControls(text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text, "\t");
}

function paintLines(lines: readonly string[], paint: (line: string) => string): string {
  return lines.map((line) => `${paint(line)}\n`).join("");
}

function highlightWords(before: string, after: string, colors: Colors): [string, string] {
  if (!colors.isColorSupported || before.length + after.length >= MAX_LENGTH)
    return [before, after];
  const parts = diffWordsWithSpace(before, after, { maxEditLength: 200 });
  if (!parts) return [before, after];
  const joinWithout = (side: "added" | "removed"): string =>
    parts
      .filter((part) => !part[side])
      .map(({ value, added, removed }) =>
        added || removed ? value.replace(/[^\n]+/g, (words) => colors.inverse(words)) : value,
      )
      .join("");
  return [joinWithout("added"), joinWithout("removed")];
}
