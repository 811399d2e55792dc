import { RepomendError } from "../../base/errors.js";
import { memoryShortage, sumEstimates, whenMemoryAllows } from "../../base/limits/memory.js";
import { type Span, type TextEdit } from "../../text/edits.js";
import { countAtMost, formatLocation } from "../../text/lines.js";
import type { TextFile } from "../contract/matcher.js";
import { type Coverage, scriptsIn } from "./languages.js";
import { needForTree, releaseIfLarge } from "./memory.js";
import { reasonNotToParse } from "./syntax/depth.js";
import { faultsOf, type SyntaxFault } from "./syntax/errors.js";
import { inFile, type Script } from "./syntax/script.js";
import { strictVerdict } from "./syntax/strict-parse.js";

/** Edits, and where each starts in the text that they made. */
interface Change {
  readonly edits: readonly TextEdit[];
  readonly starts: readonly number[];
}

type Refuse = (reason: string, hint: string) => never;

/** Throws when edits gave a file a syntax error that it did not have. */
export async function verifySyntax(
  id: string,
  coverage: Coverage,
  [before, after]: readonly [TextFile, TextFile],
  edits: readonly TextEdit[],
): Promise<void> {
  let growth = 0;
  const starts = edits.map(({ start, end, text }) => {
    const moved = start + growth;
    growth += text.length - (end - start);
    return moved;
  });
  const change = { edits, starts };
  const need = sumEstimates(...scriptsIn(coverage, after).map(needForTree));
  const fault = await whenMemoryAllows(need, async () => {
    const refuse = (reason: string, hint: string): never => {
      throw new RepomendError("rule", `rule "${id}" cannot check its fix of ${before.path}`, {
        details: [reason],
        hint,
      });
    };
    return newFault(scriptsIn(coverage, before), scriptsIn(coverage, after), change, refuse);
  }).finally(() => releaseIfLarge(need, before, after));
  if (!fault) return;

  const blamed = blame(change, fault);
  const at = starts[blamed] ?? fault.start;
  const from = Math.max(after.text.lastIndexOf("\n", at - 1) + 1, at - 60);
  const [line = ""] = after.text.slice(from, at + 100).split(/\r?\n/);
  const place = formatLocation(before.path, before.text, edits[blamed]?.start ?? 0);
  throw new RepomendError("rule", `rule "${id}" would leave a syntax error at ${place}`, {
    details: [line.trim()],
    hint: "Correct its replace, or narrow the rule with where, language or exclude.",
  });
}

async function faultsIn(scripts: readonly Script[], refuse: Refuse): Promise<SyntaxFault[]> {
  const lists: SyntaxFault[][] = [];
  for (const script of scripts) {
    const reason = reasonNotToParse(script);
    if (reason) refuse(reason, "Exclude the file.");
    const shortage = await memoryShortage(needForTree(script));
    if (shortage)
      refuse(`to parse it would take ${shortage}`, "Raise that limit, or exclude the file.");
    lists.push((await faultsOf(script)).map((fault) => inFile(script, fault)));
  }
  return lists.flat();
}

async function newFault(
  before: readonly Script[],
  after: readonly Script[],
  change: Change,
  refuse: Refuse,
): Promise<Span | undefined> {
  const verdict = await strictVerdict(after);
  if (verdict === "valid") return undefined;
  if (verdict !== "unknown" && (await strictVerdict(before)) === "valid") {
    return { start: verdict, end: verdict };
  }

  const faults = await faultsIn(after, refuse);
  if (faults.length === 0) return undefined;
  const old = await faultsIn(before, refuse);

  const unmatched = new Map<string, number>();
  for (const { signature } of old) unmatched.set(signature, (unmatched.get(signature) ?? 0) + 1);
  return faults.find((fault) => {
    const left = unmatched.get(fault.signature) ?? 0;
    unmatched.set(fault.signature, left - 1);
    if (left > 0) return false;
    // An old error reads differently once a fix inside it is made, but there are no more errors.
    const [start, end] = [formerly(change, fault.start), formerly(change, fault.end)];
    return faults.length > old.length || !old.some((was) => was.start <= end && start <= was.end);
  });
}

/** Where an offset of the new text was in the old. */
function formerly({ edits, starts }: Change, offset: number): number {
  const index = countAtMost(starts, offset) - 1;
  const edit = edits[index];
  if (!edit) return offset;
  const past = offset - (starts[index] ?? 0) - edit.text.length;
  return past < 0 ? edit.start : edit.end + past;
}

/** The index of the first edit that touches a fault, or else of the last one before it. */
function blame({ edits, starts }: Change, fault: Span): number {
  const index = countAtMost(starts, fault.start) - 1;
  const touches = (starts[index] ?? -1) + (edits[index]?.text.length ?? 0) >= fault.start;
  const nextInside = (starts[index + 1] ?? Infinity) <= fault.end;
  return Math.max(0, !touches && nextInside ? index + 1 : index);
}
