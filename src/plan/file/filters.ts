// Which files a rule applies to, and which of its matches count.
import { shortcutsEnabled } from "../../base/debug.js";
import { memoizeWeakly } from "../../base/memoize.js";
import { relativeTo } from "../../base/paths.js";
import { createLiteralScan, type RequiredLiterals } from "../../files/search/literal-scan.js";
import { passesContentFilters } from "../../files/sources/texts.js";
import type { Rule } from "../../rules/contract/rule.js";
import { mapSpanToOriginal } from "../../text/diff/changed-ranges.js";
import type { Span } from "../../text/edits.js";
import { countAtMost } from "../../text/lines.js";
import { encodingOf, type FileState, originalLineStarts } from "./file-state.js";
import { suppressionsOf } from "./suppression.js";

export function appliesToFile(rule: Rule, base: string, path: string): boolean {
  return rule.includesPath(relativeTo(base, path)) && (rule.content?.supportsPath?.(path) ?? true);
}

export function requiredLiteralsOf({ content, project }: Rule): RequiredLiterals {
  return (content ?? project)?.requiredLiterals ?? { groups: [] };
}

const literalScanFor = memoizeWeakly((rules: readonly Rule[]) =>
  createLiteralScan(rules.map(requiredLiteralsOf), true),
);

/** The ids of the rules that are worth running on the text. The other rules cannot match it. */
export function findCandidateRules(rules: readonly Rule[], text: string): string[] {
  return shortcutsEnabled() ? findRulesWithLiterals(rules, text) : rules.map(({ id }) => id);
}

/** Only for these rules is a text reported as skipped, whether or not shortcuts are on. */
export function findRulesWithLiterals(rules: readonly Rule[], text: string): string[] {
  return literalScanFor(rules)(Buffer.from(text)).map((index) => rules[index]?.id ?? "");
}

/** The rule's `containing` and `lacking`. Undefined if the file's unknown encoding hides the answer. */
export function passesRuleFilters(rule: Rule, file: FileState): boolean | undefined {
  if (rule.containing.length + rule.lacking.length === 0) return true;
  return passesContentFilters({ text: file.text, encoding: encodingOf(file) }, rule);
}

/** Accepts the matches that no comment suppresses and, if only changed lines count, that touch one. */
export function createSpanFilter(rule: Rule, file: FileState): (span: Span) => boolean {
  const suppressions = suppressionsOf(file);
  const { changedLines } = file.original;
  return (span) => {
    if (suppressions?.silencesMatch(rule.id, span)) return false;
    if (!changedLines) return true;
    const { start, end } = mapSpanToOriginal(file.ranges, span);
    const lineStarts = originalLineStarts(file, end);
    const firstLine = countAtMost(lineStarts, start);
    const lastLine = countAtMost(lineStarts, Math.max(start, end - 1));
    return countAtMost(changedLines, lastLine) > countAtMost(changedLines, firstLine - 1);
  };
}
