// Finds the errors that edits gave some code. JS is judged by oxc, because ast-grep's grammars accept
// some code that JS forbids, and lack some that it allows.
import { findMemoryShortage } from "../../../base/limits/memory.js";
import { memoizeWeakly } from "../../../base/memoize.js";
import { isSurelyValid, parseWithinLimits } from "../../../syntax/script/parse.js";
import { type ChangedRange, mapSpanToOriginal } from "../../../text/diff/changed-ranges.js";
import type { Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { findTreeErrors, type TreeError } from "../syntax/errors.js";
import { oxcOptionsFor } from "../syntax/grammars.js";
import { findParserLimit, SearchLimitError } from "../syntax/parser-limits.js";
import { estimateTree, type Script, toFileOffsets } from "../syntax/script.js";

export interface CodeError {
  /** oxc's words. A tree has none. */
  readonly message?: string;
  /** In the file, in order. A redeclaration has two. */
  readonly places: readonly Span[];
}

/** Throws a `SearchLimitError` if the code cannot be parsed safely. */
export async function findNewErrors(
  before: readonly Script[],
  after: readonly Script[],
  changes: readonly ChangedRange[],
): Promise<CodeError[]> {
  if (await areSurelyValid(after)) return [];
  const toOldOffset = (at: number): number =>
    mapSpanToOriginal(changes, { start: at, end: at }).start;
  const verdict = await judge(after);
  if (verdict?.errors.length === 0) return [];
  const oldVerdict = verdict && (await judge(before));
  if (!verdict || !oldVerdict?.isComplete) return compareTrees(before, after, toOldOffset);

  // As with any other name in a replacement, one that is exported may be declared by a later step.
  const isNewExport = ({ message = "", places: [place] }: CodeError): boolean => {
    const change = place && changes[countAtMost(changes, place.end, (at) => at.newStart) - 1];
    return /^Export .* is not defined/.test(message) && !!change && change.newEnd >= place.start;
  };
  const errors = verdict.errors.filter((error) => !isNewExport(error));
  if (!verdict.isComplete) return errors.slice(-1);
  // An old error is known by its place, though a name in it changed, or else by its message.
  const byPlace = ({ message = "", places }: CodeError, map = (at: number) => at): string =>
    `${message.replace(/([`']).*?\1/g, "")} ${map(places.at(-1)?.start ?? 0)}`;
  const byMessage = ({ message = "" }: CodeError): string => message;
  const byOldPlace = (error: CodeError): string => byPlace(error, toOldOffset);
  const moved = subtract(oldVerdict.errors, byPlace, errors.map(byOldPlace));
  const unplaced = subtract(
    errors,
    byOldPlace,
    oldVerdict.errors.map((error) => byPlace(error)),
  );
  return subtract(unplaced, byMessage, moved.map(byMessage));
}

/** Each of `keys` cancels one item. */
function subtract<T>(items: readonly T[], keyOf: (item: T) => string, keys: string[]): T[] {
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return items.filter((item) => {
    const count = counts.get(keyOf(item)) ?? 0;
    counts.set(keyOf(item), count - 1);
    return count <= 0;
  });
}

interface Verdict {
  readonly errors: readonly CodeError[];
  /** False if oxc gave up at the last of the errors. */
  readonly isComplete: boolean;
}

/** Returns undefined for another language, or past oxc's limits. */
async function judge(scripts: readonly Script[]): Promise<Verdict | undefined> {
  const errors: CodeError[] = [];
  for (const script of scripts) {
    const verdict = await judgeScript(script);
    if (!verdict?.isComplete) return verdict;
    for (const error of verdict.errors) errors.push(error);
  }
  return { errors, isComplete: true };
}

const judgeScript = memoizeWeakly(async (script: Script): Promise<Verdict | undefined> => {
  if (script.grammar.family !== "js") return undefined;
  const parsed = await parseWithinLimits(script.text, strictOptionsFor(script), true);
  if ("refused" in parsed) return undefined;
  // CommonJS and Astro allow `return` outside a function.
  const errors = parsed.errors
    .filter(({ message }) => !message.includes("'return' statement"))
    .map(({ message, labels }) => {
      const places = labels.map(({ start, end }) => toFileOffsets(script, { start, end }));
      return { message, places: places.sort((a, b) => a.start - b.start) };
    });
  return { errors, isComplete: errors.length === 0 || parsed.program.body.length > 0 };
});

/** If this is true, `judge` would find no error. It needs little time and memory. */
async function areSurelyValid(scripts: readonly Script[]): Promise<boolean> {
  for (const script of scripts) {
    const isJs = script.grammar.family === "js";
    if (!isJs || !(await isSurelyValid(script.text, strictOptionsFor(script)))) return false;
  }
  return true;
}

function strictOptionsFor({ grammar }: Script): ReturnType<typeof oxcOptionsFor> {
  return { ...oxcOptionsFor(grammar), showSemanticErrors: true };
}

/** Returns the first new error at most, because one error can cause others far from it. */
async function compareTrees(
  before: readonly Script[],
  after: readonly Script[],
  toOldOffset: (at: number) => number,
): Promise<CodeError[]> {
  const errors = await listTreeErrors(after);
  if (errors.length === 0) return [];
  const oldErrors = await listTreeErrors(before);
  const signatureOf = ({ signature }: TreeError): string => signature;
  const error = subtract(errors, signatureOf, oldErrors.map(signatureOf)).find((unpaired) => {
    if (errors.length > oldErrors.length) return true;
    // A fix inside an old error changes its signature, but not its place.
    const [start, end] = [toOldOffset(unpaired.start), toOldOffset(unpaired.end)];
    return !oldErrors.some((old) => old.start <= end && start <= old.end);
  });
  return error ? [{ places: [error] }] : [];
}

async function listTreeErrors(scripts: readonly Script[]): Promise<TreeError[]> {
  const lists: TreeError[][] = [];
  for (const script of scripts) {
    const limit = findParserLimit(script);
    if (limit) throw new SearchLimitError(limit);
    const shortage = await findMemoryShortage(estimateTree(script));
    if (shortage) throw new SearchLimitError(`to parse it would take ${shortage}`);
    lists.push((await findTreeErrors(script)).map((error) => toFileOffsets(script, error)));
  }
  return lists.flat();
}
