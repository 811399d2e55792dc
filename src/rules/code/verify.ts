import type { ParserOptions } from "oxc-parser";
import { RepomendError } from "../../base/errors.js";
import { findMemoryShortage, sumEstimates, whenMemoryAllows } from "../../base/limits/memory.js";
import { isSurelyValid, parseWithinLimits } from "../../syntax/script/parse.js";
import {
  type ChangedRange,
  composeRanges,
  mapSpanToOriginal,
} from "../../text/diff/changed-ranges.js";
import type { Span, TextEdit } from "../../text/edits.js";
import { countAtMost, formatLocation } from "../../text/lines.js";
import type { TextFile } from "../contract/matcher.js";
import { type Coverage, findScripts } from "./languages/coverage.js";
import { findTreeErrors, type TreeError } from "./syntax/errors.js";
import { type Grammar, JAVASCRIPT, TSX } from "./syntax/grammars.js";
import { findParserLimit } from "./syntax/parser-limits.js";
import { estimateTree, releaseIfLarge, type Script, toFileOffsets } from "./syntax/script.js";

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
  const changes = composeRanges([], edits);
  const cannotCheck = `rule "${ruleId}" cannot check its fix of ${before.path}`;
  const estimate = sumEstimates(...scripts.map(estimateTree));
  const error = await whenMemoryAllows(estimate, () =>
    findNewError(findScripts(coverage, before), scripts, changes, cannotCheck),
  ).finally(() => releaseIfLarge(estimate, before, after));
  if (!error) return;

  const { start = 0, newStart = error.start } = findEditToBlame(changes, error) ?? {};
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
  changes: readonly ChangedRange[],
  cannotCheck: string,
): Promise<Span | undefined> {
  const verdict = await parseStrictly(after);
  if (verdict === "valid") return undefined;
  if (verdict !== "unknown" && (await parseStrictly(before)) === "valid") return verdict;

  // The strict parser cannot judge this file, so the errors in ast-grep's trees are compared.
  const errors = await listTreeErrors(after, cannotCheck);
  if (errors.length === 0) return undefined;
  const oldErrors = await listTreeErrors(before, cannotCheck);
  const unpaired = new Map<string, number>();
  for (const { signature } of oldErrors)
    unpaired.set(signature, (unpaired.get(signature) ?? 0) + 1);
  const toOldOffset = (at: number): number =>
    mapSpanToOriginal(changes, { start: at, end: at }).start;
  return errors.find((error) => {
    const count = unpaired.get(error.signature) ?? 0;
    unpaired.set(error.signature, count - 1);
    if (count > 0) return false;
    if (errors.length > oldErrors.length) return true;
    // A fix inside an old error changes its signature, but not its place.
    const [start, end] = [toOldOffset(error.start), toOldOffset(error.end)];
    return !oldErrors.some((old) => old.start <= end && start <= old.end);
  });
}

async function listTreeErrors(
  scripts: readonly Script[],
  cannotCheck: string,
): Promise<TreeError[]> {
  const fail = (reason: string, hint: string): never => {
    throw new RepomendError("rule", cannotCheck, { details: [reason], hint });
  };
  const lists: TreeError[][] = [];
  for (const script of scripts) {
    const limit = findParserLimit(script);
    if (limit) fail(limit, "Exclude the file.");
    const shortage = await findMemoryShortage(estimateTree(script));
    if (shortage)
      fail(`to parse it would take ${shortage}`, "Raise that limit, or exclude the file.");
    lists.push((await findTreeErrors(script)).map((error) => toFileOffsets(script, error)));
  }
  return lists.flat();
}

/** Returns the first edit that touches an error, or else the last one before it, or else the first. */
function findEditToBlame(edits: readonly ChangedRange[], error: Span): ChangedRange | undefined {
  const count = countAtMost(edits, error.start, ({ newStart }) => newStart);
  const [previous, next] = [edits[count - 1], edits[count]];
  if (previous && previous.newEnd >= error.start) return previous;
  return next && next.newStart <= error.end ? next : (previous ?? next);
}

/**
 * Checks JS with oxc, because ast-grep's grammars accept some code that JS forbids, and lack some
 * that it allows. Returns the first error's place in the file, or "unknown" for another language or
 * past oxc's limits.
 */
async function parseStrictly(scripts: readonly Script[]): Promise<Span | "valid" | "unknown"> {
  if (scripts.some(({ grammar }) => grammar.family !== "js")) return "unknown";
  for (const { grammar, text, offset } of scripts) {
    const parsed = await parseWithinLimits(text, optionsFor(grammar), true);
    if ("refused" in parsed) return "unknown";
    // CommonJS allows `return` outside a function.
    const error = parsed.errors.find(({ message }) => !message.includes("'return' statement"));
    const start = offset + (error?.labels[0]?.start ?? 0);
    if (error) return { start, end: start };
  }
  return "valid";
}

/** If this is true, `parseStrictly` would return "valid". It needs little time and memory. */
async function areSurelyValid(scripts: readonly Script[]): Promise<boolean> {
  for (const { grammar, text } of scripts)
    if (grammar.family !== "js" || !(await isSurelyValid(text, optionsFor(grammar)))) return false;
  return true;
}

function optionsFor(grammar: Grammar): ParserOptions {
  const lang = grammar === JAVASCRIPT ? "jsx" : grammar === TSX ? "tsx" : "ts";
  return { lang, sourceType: "unambiguous" };
}
