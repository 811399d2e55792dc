import { forEachItem } from "../base/concurrency.js";
import { requireRoomForMatches } from "../base/limits/matches.js";
import { isUnknownEncoding } from "../files/encodings/encoding.js";
import { gitConvertsAlike } from "../files/encodings/git-conversion.js";
import { NEEDS_ENCODING } from "../files/sources/texts.js";
import type { ContentMatcher, Finding } from "../rules/contract/matcher.js";
import type { Rule } from "../rules/contract/rule.js";
import { didYouMean } from "../text/did-you-mean.js";
import { byStart, overlaps, type Span, type TextEdit } from "../text/edits.js";
import { countAtMost } from "../text/lines.js";
import { Draft } from "./draft.js";
import type { Met } from "./ledger.js";
import { describeFix, messageFor } from "./messages.js";
import type { DraftLoader, OverlayFile } from "./overlay.js";
import { admits, editFile, type Run, selects, skip, type Turn, wanted, whyFrozen } from "./run.js";
import { refuseRunaway } from "./settle.js";
import { suppressionsOf } from "./suppression.js";
import { contextOf } from "./types/review.js";

/** Files under way at once: enough to keep the parser's threads and piped commands busy. */
const WIDTH = 8;
/** In characters. */
const VERY_LARGE = 2 ** 21;

export function reads(run: Run, rule: Rule, file: OverlayFile): boolean {
  return selects(run, rule, file) && (rule.content?.supportsPath?.(file.path) ?? true);
}

/** The files in which one of the rules may find something that it has not seen yet. */
export function filesDue(run: Run, rules: readonly Rule[], pass: number): OverlayFile[] {
  const members = new Set(rules);
  return run.overlay.inScope().filter((file) => {
    if (pass > 1) return (file.changed?.pass ?? 0) >= pass - 1;
    const likely = file.hits?.map((index) => run.rules[index]) ?? rules;
    return likely.some((rule) => rule && members.has(rule) && reads(run, rule, file));
  });
}

/** Opens the files, and visits several at a time. */
export async function visitFiles(
  run: Run,
  files: readonly OverlayFile[],
  visit: (file: OverlayFile, load: DraftLoader) => Promise<void>,
): Promise<void> {
  const load = await run.overlay.open(files);
  const concurrency = run.reviewer ? 1 : WIDTH;
  // No file is started while a very large one is under way, so that each is weighed against memory alone.
  let veryLarge: Promise<void> | undefined;
  await forEachItem(files, { ...run.supervision, phase: "matching", concurrency }, async (file) => {
    while (veryLarge) await veryLarge;
    let length = 0;
    const visited = visit(file, (one) => {
      const loaded = load(one);
      length = loaded.text?.length ?? 0;
      return loaded;
    });
    if (length >= VERY_LARGE) {
      const release = (): void => (veryLarge = undefined);
      veryLarge = visited.then(release, release);
    }
    return visited;
  });
}

/** Runs rules on one file, in order. `reserved` are sorted spans that they must leave alone. */
export async function runOnFile(
  run: Run,
  rules: readonly Rule[],
  pass: number,
  file: OverlayFile,
  load: DraftLoader,
  reserved: readonly Span[] = [],
): Promise<void> {
  run.ledger.reopen(file, rules, "text");
  let loaded: ReturnType<DraftLoader> | undefined;
  for (const rule of rules) {
    const index = run.rules.indexOf(rule);
    if (!rule.content || file.hits?.includes(index) === false || !reads(run, rule, file)) continue;
    loaded ??= load(file);
    const text = loaded instanceof Draft ? loaded.text : loaded.guess;
    if (text !== undefined) file.hits ??= run.scan(Buffer.from(text));
    if (file.hits?.includes(index) === false) continue;
    if (!(loaded instanceof Draft)) return skip(run, file, loaded.reason);
    if (!admits(run, rule, file, loaded)) continue;
    await runRule(run, { rule, pass }, rule.content, file, loaded, reserved);
  }
}

async function runRule(
  run: Run,
  turn: Turn,
  matcher: ContentMatcher,
  file: OverlayFile,
  draft: Draft,
  reserved: readonly Span[],
): Promise<void> {
  const { rule } = turn;
  if (matcher.hasNonAsciiPattern && isUnknownEncoding(draft.encoding))
    skip(run, file, NEEDS_ENCODING);
  if (matcher.hasNonAsciiPattern && draft.original.convertedByGit)
    await noteMisreading(run, file, draft);
  const before = draft.at(file.path);
  const counts = wanted(run, rule, file, draft);
  const isReserved = (span: Span): boolean => {
    const nearest = reserved[countAtMost(reserved, span.end - 1, ({ start }) => start) - 1];
    return nearest !== undefined && overlaps(nearest, span);
  };
  const findings = await matcher.find(before, {
    root: run.selection.root,
    timeout: run.config.limits.ruleTimeout,
    signal: run.supervision.signal,
    shouldReport: (span) => counts(span) && !isReserved(span),
    skip: (reason) => skip(run, file, reason),
  });
  if (findings.length === 0) return;
  noteUnknownIds(run, file, draft);
  refuseRunaway(turn, file, draft, findings);
  requireRoomForMatches(findings.length, run.ledger.size);

  const edits: TextEdit[] = [];
  let outer: { end: number; outcome: Met["outcome"] } | undefined;
  for (const finding of findings) {
    const fix = describeFix(before.text, finding);
    const own = finding.edits;
    const obstacle =
      (own && (draft.canEncode(own) ? whyFrozen(run, file) : cannotEncode(draft))) ??
      finding.declined;
    let outcome: Met["outcome"] = own && obstacle === undefined ? "fixed" : "unfixable";
    if (own?.length === 0 && outer && finding.start < outer.end) outcome = outer.outcome;
    else if (own && outcome === "fixed") {
      if (run.reviewer && !(await ask(run, rule, file, draft, finding, fix))) outcome = "refused";
      else for (const edit of own) edits.push(edit);
    }
    if (own?.length && !(outer && finding.end <= outer.end)) outer = { end: finding.end, outcome };
    const message = messageFor(rule, fix, obstacle);
    run.ledger.add(file, {
      rule,
      pass: turn.pass,
      message,
      outcome,
      place: { draft, span: finding },
    });
  }
  if (edits.length === 0) return;
  editFile(run, turn, file, draft, edits.sort(byStart));
  await matcher.verify?.(before, draft.at(file.path), edits);
}

/** A pattern that is written as git shows the file could miss a character that we read otherwise. */
async function noteMisreading(run: Run, file: OverlayFile, draft: Draft): Promise<void> {
  const { repository, source } = run.selection;
  const { path } = file.source;
  const encodingName = (await source.attributes([file.source])).get(path)?.workingTreeEncoding;
  if (!repository || !encodingName) return;
  if (await gitConvertsAlike(repository, { path, encodingName }, draft.original.text)) return;
  skip(
    run,
    file,
    `git reads some of its ${encodingName} characters otherwise, so a match may be missed`,
  );
}

function cannotEncode(draft: Draft): string {
  return isUnknownEncoding(draft.encoding)
    ? "the file is not UTF-8, so a non-ASCII replacement needs the rule's encoding"
    : `${draft.original.checkoutEncoding ?? draft.encoding.name} cannot hold the replacement`;
}

async function ask(
  run: Run,
  rule: Rule,
  file: OverlayFile,
  draft: Draft,
  finding: Finding,
  fix: string | undefined,
): Promise<boolean> {
  const lineAt = (offset: number): number => {
    const { start } = draft.spanInOriginal({ start: offset, end: offset });
    return countAtMost(draft.originalLines(start), start);
  };
  const answer = await run.reviewer?.(rule, file, draft.spanInOriginal(finding).start, () => ({
    rule: rule.id,
    path: file.path,
    message: messageFor(rule, fix),
    context: contextOf(draft.text, finding.edits ?? [], lineAt),
  }));
  return answer ?? true;
}

/** A comment that names no rule silences nothing, which its author will want to know. */
function noteUnknownIds(run: Run, file: OverlayFile, draft: Draft): void {
  const { ruleIds, oneOff } = run.config;
  const id = suppressionsOf(draft.at(file.path))?.ids.find((one) => !ruleIds.includes(one));
  if (oneOff || id === undefined) return;
  const hint = didYouMean(id, ruleIds) ?? 'Put " -- " before a reason.';
  run.notices.add(
    `${file.firstPath}: a suppression comment names "${id}", which is not a rule. ${hint}`,
  );
}
