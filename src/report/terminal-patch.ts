import { diffWordsWithSpace } from "diff";
import picocolors from "picocolors";
import { decodeFile } from "../files/encodings/encoding.js";
import { asBuffer, type Change, type Plan } from "../plan/types/plan.js";
import { splitLines } from "../text/lines.js";
import { escapeLeadingColons, escapeControls } from "../text/terminal-escapes.js";
import { type Block, decodeRewrite, type Hunk, hunksOf, wholeFileHunks } from "./hunks.js";
import { headerOf, inPatchOrder } from "./patch.js";

type Colors = ReturnType<typeof picocolors.createColors>;

/** Longer lines are cut, and longer blocks get no marks on their words. */
const LONG = 4000;

/** The patch for a person to read: decoded, with the changed words marked and nothing that a terminal obeys. */
export function formatTerminalPatch(plan: Plan, color: boolean): string {
  const colors = picocolors.createColors(color);
  const sections = inPatchOrder(plan).map((change) => {
    const { lines, sides } = headerOf(change, escapeControls);
    const hunks = hunksFor(change);
    const head = [...lines, ...(hunks?.length ? [`--- ${sides[0]}`, `+++ ${sides[1]}`] : [])];
    const body = hunks ? renderHunks(hunks, colors) : "(binary, or too large to show)\n";
    return head.map((line) => `${colors.bold(line)}\n`).join("") + body;
  });
  return sections.join("");
}

/** An edit among the lines around it. */
export function formatInContext(
  before: string,
  after: string,
  line: number,
  color: boolean,
): string {
  const [old, fresh] = [splitLines(before), splitLines(after)];
  const most = Math.min(old.length, fresh.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === fresh[head]) head++;
  while (head + tail < most && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  const blocks: Block[] = [
    { kept: old.slice(0, head) },
    { removed: old.slice(head, old.length - tail), added: fresh.slice(head, fresh.length - tail) },
    { kept: old.slice(old.length - tail) },
  ];
  return renderHunks(
    [{ header: `@@ line ${line + head} @@`, blocks }],
    picocolors.createColors(color),
  );
}

function hunksFor(change: Change): Hunk[] | undefined {
  if (change.kind === "edit" || change.kind === "rename") {
    if (!change.rewrite) return [];
    const { before, after, changes } = decodeRewrite(change.rewrite, false);
    return hunksOf(splitLines(before), splitLines(after), changes);
  }
  const text = change.content.bytes && decodeFile(asBuffer(change.content.bytes)).text;
  if (text === undefined) return undefined;
  return change.kind === "copy"
    ? wholeFileHunks([], splitLines(text))
    : wholeFileHunks(splitLines(text), []);
}

function renderHunks(hunks: readonly Hunk[], colors: Colors): string {
  return hunks
    .map(
      ({ header, blocks }) =>
        `${colors.cyan(header)}\n${blocks.map((block) => render(block, colors)).join("")}`,
    )
    .join("");
}

function render(block: Block, colors: Colors): string {
  const shown = (line: string, keepCr: boolean = false): string => {
    const bare = line.replace(keepCr ? /\n$/ : /\r?\n$/, "");
    return escapeControls(bare.length > LONG ? `${bare.slice(0, LONG)}…` : bare, "\t");
  };
  if ("kept" in block) {
    return block.kept.map((line) => ` ${escapeLeadingColons(shown(line), "\\x3a")}\n`).join("");
  }
  // A carriage return is shown only where it is what changes.
  const hasCr = (lines: readonly string[]): boolean => lines.some((line) => line.endsWith("\r\n"));
  const paired = block.removed.length > 0 && block.added.length > 0;
  const keepCr = paired && hasCr(block.removed) !== hasCr(block.added);
  const [removed, added] = [
    block.removed.map((line) => shown(line, keepCr)),
    block.added.map((line) => shown(line, keepCr)),
  ];
  const pairs: [string, string][] =
    removed.length === added.length
      ? removed.map((line, at) => [line, added[at] ?? ""])
      : [[removed.join("\n"), added.join("\n")]];
  const marked = pairs.map(([old, fresh]) =>
    paired ? markWords(old, fresh, colors) : [old, fresh],
  );
  const side = (at: 0 | 1, count: number, paint: (line: string) => string): string =>
    count === 0
      ? ""
      : marked
          .flatMap((pair) => (pair[at] ?? "").split("\n"))
          .map((line) => `${paint(line)}\n`)
          .join("");
  return (
    side(0, removed.length, (line) => colors.red(`-${line}`)) +
    side(1, added.length, (line) => colors.green(`+${line}`))
  );
}

function markWords(old: string, fresh: string, colors: Colors): [string, string] {
  const parts =
    colors.isColorSupported &&
    old.length + fresh.length < LONG &&
    diffWordsWithSpace(old, fresh, { maxEditLength: 200 });
  if (!parts) return [old, fresh];
  const join = (other: "added" | "removed"): string =>
    parts
      .filter((part) => !part[other])
      .map(({ value, added, removed }) =>
        added || removed ? value.replace(/[^\n]+/g, (words) => colors.inverse(words)) : value,
      )
      .join("");
  return [join("added"), join("removed")];
}
