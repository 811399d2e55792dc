// Finds the errors that edits gave some code. JS is judged by oxc, because ast-grep's grammars accept
// some code that JS forbids, and lack some that it allows.
import { findMemoryShortage } from "../../../base/limits/memory.js";
import { type ChangedRange, mapSpanToOriginal } from "../../../text/diff/changed-ranges.js";
import type { Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { readOxcTree } from "../repair/oxc-tree.js";
import { findTreeErrors, type TreeError } from "../syntax/errors.js";
import { JAVASCRIPT } from "../syntax/grammars.js";
import { findParserLimit, SearchLimitError } from "../syntax/parser-limits.js";
import { estimateTree, type Script, toFileOffsets } from "../syntax/script.js";
import { type CodeError, inFile } from "./code-error.js";
import { findForbiddenCode } from "./grammar-gaps.js";
import { areSurelyValid, judge } from "./judge.js";
import { DECLARING_WORD, findModuleErrors } from "./typescript.js";

/** A file's scripts, before and after some changes. */
interface ChangedCode {
  readonly path: string;
  readonly before: readonly Script[];
  readonly after: readonly Script[];
  readonly changes: readonly ChangedRange[];
}

/** The errors' places are in the changed file. Throws a `SearchLimitError` if it cannot be parsed safely. */
export async function findNewErrors(code: ChangedCode): Promise<CodeError[]> {
  if (await areSurelyValid(code.path, code.after)) return findNewModuleErrors(code);
  return compareVerdicts(code, true);
}

async function compareVerdicts(code: ChangedCode, isStrict: boolean): Promise<CodeError[]> {
  const { path, before, after, changes } = code;
  const verdict = await judge(path, after, isStrict);
  if (verdict?.errors.length === 0) return findNewModuleErrors(code);
  const oldVerdict = verdict && (await judge(path, before, isStrict));
  if (!verdict) return compareTrees(code);
  if (!oldVerdict?.isComplete) return isStrict ? compareVerdicts(code, false) : compareTrees(code);

  // As with any other name in a replacement, one that is exported may be declared by a later step.
  const isNewExport = ({ message = "", places: [place] }: CodeError): boolean => {
    const change = place && changes[countAtMost(changes, place.end, (at) => at.newStart) - 1];
    return /^Export .* is not defined/.test(message) && !!change && change.newEnd >= place.start;
  };
  const errors = verdict.errors.filter((error) => !isNewExport(error));
  if (!verdict.isComplete) return errors.slice(-1);
  const added = withoutOld(errors, oldVerdict.errors, changes);
  if (added.length > 0) return added;
  // What is an error only in a module, such as a repeated parameter, may have become one in a script too.
  return isStrict ? compareVerdicts(code, false) : findNewModuleErrors(code);
}

async function findNewModuleErrors({ before, after, changes }: ChangedCode): Promise<CodeError[]> {
  const mayDeclare = ({ grammar, offset, text }: Script): boolean =>
    grammar !== JAVASCRIPT &&
    changes.some(({ newStart, newEnd }) => {
      const [start, end] = [Math.max(0, newStart - offset), Math.max(0, newEnd - offset)];
      const lead =
        text
          .slice(Math.max(0, start - 100), start)
          .split(/[=;(]/)
          .at(-1) ?? "";
      return DECLARING_WORD.test(lead + text.slice(start, end));
    });
  const find = async (scripts: readonly Script[]): Promise<CodeError[]> => {
    const lists: CodeError[][] = [];
    for (const script of scripts.filter(({ grammar }) => grammar !== JAVASCRIPT)) {
      const tree = await readOxcTree(script.grammar, script.text);
      const errors = typeof tree === "string" ? [] : findModuleErrors(tree);
      lists.push(errors.map((error) => inFile(script, error)));
    }
    return lists.flat();
  };
  const errors = after.some(mayDeclare) ? await find(after) : [];
  return errors.length > 0 ? withoutOld(errors, await find(before), changes) : [];
}

function toOldOffset(changes: readonly ChangedRange[], at: number): number {
  return mapSpanToOriginal(changes, { start: at, end: at }).start;
}

/** An old error is known by its place, though a name in it changed, or else by its message. */
function withoutOld(
  errors: readonly CodeError[],
  oldErrors: readonly CodeError[],
  changes: readonly ChangedRange[],
): CodeError[] {
  const keyOf = ({ message = "", places }: CodeError, mapping: typeof changes): string =>
    `${message.replace(/([`']).*?\1/g, "")} ${toOldOffset(mapping, places.at(-1)?.start ?? 0)}`;
  const byPlace = (error: CodeError): string => keyOf(error, []);
  const byOldPlace = (error: CodeError): string => keyOf(error, changes);
  const byMessage = ({ message = "" }: CodeError): string => message;
  const moved = subtract(oldErrors, byPlace, errors.map(byOldPlace));
  const unplaced = subtract(errors, byOldPlace, oldErrors.map(byPlace));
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

/** Returns only the first new syntax error, because one can cause others far from it. */
async function compareTrees(code: ChangedCode): Promise<CodeError[]> {
  const { before, after, changes } = code;
  const errors = await listTreeErrors(after);
  if (errors.length === 0) return findNewForbiddenCode(code);
  const oldErrors = await listTreeErrors(before);
  const signatureOf = ({ signature }: TreeError): string => signature;
  const error = subtract(errors, signatureOf, oldErrors.map(signatureOf)).find((unpaired) => {
    if (errors.length > oldErrors.length) return true;
    // A fix inside an old error changes its signature, but not its place.
    const [start, end] = [toOldOffset(changes, unpaired.start), toOldOffset(changes, unpaired.end)];
    return !oldErrors.some((old) => old.start <= end && start <= old.end);
  });
  return error ? [{ places: [error] }] : findNewForbiddenCode(code);
}

async function findNewForbiddenCode({ before, after, changes }: ChangedCode): Promise<CodeError[]> {
  const find = async (scripts: readonly Script[], spans: readonly Span[]): Promise<CodeError[]> =>
    (await Promise.all(scripts.map((script) => findForbiddenCode(script, spans)))).flat();
  const newSpans = changes.map(({ newStart, newEnd }) => ({ start: newStart, end: newEnd }));
  const errors = await find(after, newSpans);
  if (errors.length === 0) return [];
  const whole = [{ start: 0, end: Infinity }];
  const messages = new Set(errors.map(({ message }) => message));
  const allErrors = (await find(after, whole)).filter(({ message }) => messages.has(message));
  return withoutOld(allErrors, await find(before, whole), changes);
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
