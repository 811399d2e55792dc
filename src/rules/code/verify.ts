import { RepomendError } from "../../base/errors.js";
import { findMemoryShortage, sumEstimates, whenMemoryAllows } from "../../base/limits/memory.js";
import type { Span, TextEdit } from "../../text/edits.js";
import { countAtMost, formatLocation } from "../../text/lines.js";
import type { TextFile } from "../contract/matcher.js";
import { type Coverage, findScripts } from "./languages/coverage.js";
import { estimateTree, releaseIfLarge } from "./limits/memory.js";
import { findParserLimit } from "./limits/parser-limits.js";
import { findTreeErrors, type TreeError } from "./syntax/errors.js";
import { type Script, toFileOffsets } from "./syntax/script.js";
import { areSurelyValid, parseStrictly } from "./syntax/strict-parse.js";

interface AppliedEdit extends TextEdit {
  /** Where the edit's text starts in the edited file. */
  readonly newStart: number;
}

type ThrowUnchecked = (reason: string, hint: string) => never;

/**
 * Throws if edits gave a file a syntax error that it did not have. The whole file is parsed, even
 * for a report, because a fix can break code far from it: by dropping an `async`, for example.
 */
export async function verifySyntax(
  ruleId: string,
  coverage: Coverage,
  [before, after]: readonly [TextFile, TextFile],
  edits: readonly TextEdit[],
): Promise<void> {
  const scripts = findScripts(coverage, after);
  if (await areSurelyValid(scripts)) return;
  let growth = 0;
  const applied = edits.map(({ start, end, text }) => {
    const newStart = start + growth;
    growth += text.length - (end - start);
    return { start, end, text, newStart };
  });
  const throwUnchecked: ThrowUnchecked = (reason, hint) => {
    const message = `rule "${ruleId}" cannot check its fix of ${before.path}`;
    throw new RepomendError("rule", message, { details: [reason], hint });
  };
  const estimate = sumEstimates(...scripts.map(estimateTree));
  const error = await whenMemoryAllows(estimate, () =>
    findNewError(findScripts(coverage, before), scripts, applied, throwUnchecked),
  ).finally(() => releaseIfLarge(estimate, before, after));
  if (!error) return;

  const { start = 0, newStart = error.start } = findEditToBlame(applied, error) ?? {};
  const excerptStart = Math.max(after.text.lastIndexOf("\n", newStart - 1) + 1, newStart - 60);
  const [line = ""] = after.text.slice(excerptStart, newStart + 100).split(/\r?\n/);
  const location = formatLocation(before.path, before.text, start);
  throw new RepomendError("rule", `rule "${ruleId}" would leave a syntax error at ${location}`, {
    details: [line.trim()],
    hint: "Correct its replace, or narrow the rule with where, language or exclude.",
  });
}

async function findNewError(
  before: readonly Script[],
  after: readonly Script[],
  edits: readonly AppliedEdit[],
  throwUnchecked: ThrowUnchecked,
): Promise<Span | undefined> {
  const verdict = await parseStrictly(after);
  if (verdict === "valid") return undefined;
  if (verdict !== "unknown" && (await parseStrictly(before)) === "valid") return verdict;

  // The strict parser cannot judge this file, so the errors in ast-grep's trees are compared.
  const errors = await listTreeErrors(after, throwUnchecked);
  if (errors.length === 0) return undefined;
  const oldErrors = await listTreeErrors(before, throwUnchecked);
  const unpaired = new Map<string, number>();
  for (const { signature } of oldErrors)
    unpaired.set(signature, (unpaired.get(signature) ?? 0) + 1);
  return errors.find((error) => {
    const count = unpaired.get(error.signature) ?? 0;
    unpaired.set(error.signature, count - 1);
    if (count > 0) return false;
    if (errors.length > oldErrors.length) return true;
    // A fix inside an old error changes its signature, but not its place.
    const [start, end] = [toOldOffset(edits, error.start), toOldOffset(edits, error.end)];
    return !oldErrors.some((old) => old.start <= end && start <= old.end);
  });
}

async function listTreeErrors(
  scripts: readonly Script[],
  throwUnchecked: ThrowUnchecked,
): Promise<TreeError[]> {
  const lists: TreeError[][] = [];
  for (const script of scripts) {
    const limit = findParserLimit(script);
    if (limit) throwUnchecked(limit, "Exclude the file.");
    const shortage = await findMemoryShortage(estimateTree(script));
    if (shortage)
      throwUnchecked(
        `to parse it would take ${shortage}`,
        "Raise that limit, or exclude the file.",
      );
    lists.push((await findTreeErrors(script)).map((error) => toFileOffsets(script, error)));
  }
  return lists.flat();
}

function toOldOffset(edits: readonly AppliedEdit[], newOffset: number): number {
  const edit = edits[countAtMost(edits, newOffset, ({ newStart }) => newStart) - 1];
  if (!edit) return newOffset;
  const pastEdit = newOffset - edit.newStart - edit.text.length;
  return pastEdit < 0 ? edit.start : edit.end + pastEdit;
}

/** Returns the first edit that touches an error, or else the last one before it, or else the first. */
function findEditToBlame(edits: readonly AppliedEdit[], error: Span): AppliedEdit | undefined {
  const count = countAtMost(edits, error.start, ({ newStart }) => newStart);
  const [previous, next] = [edits[count - 1], edits[count]];
  if (previous && previous.newStart + previous.text.length >= error.start) return previous;
  return next && next.newStart <= error.end ? next : (previous ?? next);
}
