// The core: rules and a file in, plain data out. It reads no file and keeps nothing between calls, so
// its result can be cached or come from another thread. The rest of plan/ decides when to call it.
import { requireMemoryForMatches } from "../base/limits/matches.js";
import { NEEDS_ENCODING } from "../files/sources/texts.js";
import type { FindContext, Finding } from "../rules/contract/matcher.js";
import type { Rule } from "../rules/contract/rule.js";
import { type ChangedRange, mapSpanToOriginal } from "../text/diff/changed-ranges.js";
import { byStart, overlaps, type Span, type TextEdit } from "../text/edits.js";
import { countAtMost } from "../text/lines.js";
import { didYouMean } from "../text/messages/did-you-mean.js";
import {
  canEncode,
  editFileState,
  encodingOf,
  type FileState,
  originalLineStarts,
} from "./file/file-state.js";
import {
  appliesToFile,
  createSpanFilter,
  findCandidateRules,
  findRulesWithLiterals,
  passesRuleFilters,
} from "./file/filters.js";
import { type FindingRecord, type FixStatus, recordMatch } from "./file/finding-record.js";
import { describeFix, violationMessage } from "./file/messages.js";
import { refuseRunawayGrowth } from "./file/settling.js";
import { suppressionsOf } from "./file/suppression.js";
import { cutEditContext, type Reviewer } from "./types/review.js";

export interface CheckOptions extends Pick<FindContext, "root" | "timeout" | "signal"> {
  /** The config's folder, from the root. */
  readonly base: string;
  /** Every id that a suppression comment may name. */
  readonly ruleIds: readonly string[];
  /** Counts from 1. A file that still grows in a late pass is refused. */
  readonly pass?: number;
  /** The ids of the rules whose literals the file holds, if a search has found that out already. */
  readonly candidateRules?: readonly string[] | undefined;
  /** Sorted spans that no rule may match. */
  readonly reserved?: readonly Span[] | undefined;
  /** If set, every fix is declined for this reason. */
  readonly whyFrozen?: string | undefined;
  /** If set, a pattern with non-ASCII text may miss a match here for this reason. */
  readonly whyMisread?: string | undefined;
  /** How many matches the caller holds, which count against memory too. */
  readonly earlierMatches?: number;
  readonly reviewer?: Reviewer | undefined;
}

/** What one rule found. Offsets are in the text as the rules before it left it. */
export interface RuleResult {
  readonly ruleId: string;
  readonly findings: readonly FindingRecord[];
  /** What its fixes changed. Absent if it fixed nothing. */
  readonly changed?: readonly ChangedRange[];
}

export interface FileResult {
  /** The file with the fixes made. */
  readonly file: FileState;
  /** One for each rule that found something, in order. */
  readonly results: readonly RuleResult[];
  readonly notices: readonly string[];
  /** Why the file, or a part of it, could not be examined. */
  readonly skipped: string | undefined;
}

/** Runs each rule once, in order, on the text that the rule before it left. Throws if a fix is invalid. */
export async function checkFile(
  rules: readonly Rule[],
  input: FileState,
  options: CheckOptions,
): Promise<FileResult> {
  const { root, timeout, signal, pass = 1, earlierMatches = 0 } = options;
  const results: RuleResult[] = [];
  const notices: string[] = [];
  let file = input;
  let candidates = options.candidateRules;
  let matchCount = 0;
  let skipped: string | undefined;

  for (const rule of rules) {
    const { id: ruleId, content: matcher } = rule;
    if (!matcher || candidates?.includes(ruleId) === false) continue;
    if (!appliesToFile(rule, options.base, file.path)) continue;
    candidates ??= findCandidateRules(rules, file.text);
    const skip = (reason: string | undefined): void => {
      if (reason && !skipped && findRulesWithLiterals(rules, file.text).includes(ruleId))
        skipped = reason;
    };
    const passes = candidates.includes(ruleId) && passesRuleFilters(rule, file);
    if (passes === undefined) skip(NEEDS_ENCODING);
    if (!passes) continue;
    if (matcher.hasNonAsciiPattern)
      skip(encodingOf(file).isUnknown ? NEEDS_ENCODING : options.whyMisread);

    const counts = createSpanFilter(rule, file);
    const shouldReport = (span: Span): boolean => counts(span) && !overlapsReserved(span, options);
    const matches = await matcher.find(file, { root, timeout, signal, shouldReport, skip });
    if (matches.length === 0) continue;
    if (!rule.adHoc) notices.push(...describeUnknownId(file, options.ruleIds));
    refuseRunawayGrowth(ruleId, pass, file, matches);
    requireMemoryForMatches(matches.length, earlierMatches + matchCount);

    const { findings, edits } = await chooseFixes(rule, file, matches, matchCount, options);
    matchCount += matches.length;
    const edited = edits.length > 0 ? editFileState(file, edits) : undefined;
    results.push({ ruleId, findings, changed: edited?.changed });
    if (!edited) continue;
    await matcher.verify?.(file, edited.file, edits);
    file = matcher.combine ? { ...edited.file, hasImportFixes: true } : edited.file;
    candidates = undefined;
  }
  return { file, results, notices, skipped };
}

function overlapsReserved(span: Span, { reserved = [] }: CheckOptions): boolean {
  const nearest = reserved[countAtMost(reserved, span.end - 1, ({ start }) => start) - 1];
  return nearest !== undefined && overlaps(nearest, span);
}

/** Decides for each match whether it is fixed, and gathers the edits of those that are. */
async function chooseFixes(
  rule: Rule,
  file: FileState,
  matches: readonly Finding[],
  earlierInFile: number,
  { whyFrozen, reviewer }: CheckOptions,
): Promise<{ findings: FindingRecord[]; edits: TextEdit[] }> {
  const findings: FindingRecord[] = [];
  const fixed: Finding[] = [];
  // The last outermost match with edits. The matches nested in it are fixed if and only if it is.
  let outer: { end: number; status: FixStatus } | undefined;
  for (const match of matches) {
    const fix = describeFix(file.text, match);
    const fixEdits = match.edits;
    const whyNotFixed =
      (fixEdits && (canEncode(file, fixEdits) ? whyFrozen : describeUnencodable(file))) ??
      match.declined;
    let status: FixStatus = fixEdits && whyNotFixed === undefined ? "fixed" : "unfixable";
    if (fixEdits?.length === 0 && outer && match.start < outer.end) status = outer.status;
    else if (fixEdits && status === "fixed") {
      if (reviewer && !(await askReviewer(reviewer, rule, file, match, fix))) status = "refused";
      else fixed.push(match);
    }
    if (fixEdits?.length && !(outer && match.end <= outer.end)) outer = { end: match.end, status };
    const verdict = { rule, status, message: violationMessage(rule, fix, whyNotFixed) };
    findings.push(recordMatch(verdict, file, match, earlierInFile + findings.length));
  }
  const combined = fixed.length > 0 ? await rule.content?.combine?.(file, fixed) : undefined;
  return { findings, edits: combined ?? fixed.flatMap(({ edits = [] }) => edits).sort(byStart) };
}

function describeUnencodable(file: FileState): string {
  const { encoding, checkoutEncoding = encoding, convertedByGit } = file.original;
  return encodingOf(file).isUnknown
    ? "the file is not UTF-8, so a non-ASCII replacement needs the rule's encoding"
    : `${convertedByGit ? encoding : checkoutEncoding} cannot hold the replacement`;
}

function askReviewer(
  reviewer: Reviewer,
  rule: Rule,
  file: FileState,
  match: Finding,
  fix: string | undefined,
): Promise<boolean> {
  const toOriginal = (start: number): number =>
    mapSpanToOriginal(file.ranges, { start, end: start }).start;
  const context = cutEditContext(file.text, match.edits ?? [], (offset) =>
    countAtMost(originalLineStarts(file, toOriginal(offset)), toOriginal(offset)),
  );
  const proposal = {
    rule: rule.id,
    path: file.path,
    message: violationMessage(rule, fix),
    context,
  };
  return reviewer(proposal, `${file.original.path}\0${toOriginal(match.start)}`);
}

/** A suppression comment with a mistyped id silences nothing, and its author will want to know. */
function describeUnknownId(file: FileState, ruleIds: readonly string[]): string[] {
  const id = suppressionsOf(file)?.ids.find((named) => !ruleIds.includes(named));
  if (id === undefined) return [];
  const hint = didYouMean(id, ruleIds) ?? 'Put " -- " before a reason.';
  return [
    `${file.original.path}: a suppression comment names "${id}", which is not a rule. ${hint}`,
  ];
}
