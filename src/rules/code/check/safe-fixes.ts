// Parses a script as its fixes would leave it, and declines those that break it.
import { memoizeWeakly } from "../../../base/memoize.js";
import { composeRanges, mapSpanToOriginal } from "../../../text/diff/changed-ranges.js";
import { applyEdits, byStart, type Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import type { Finding, TextFile } from "../../contract/matcher.js";
import { contains } from "../syntax/node.js";
import { SearchLimitError } from "../syntax/parser-limits.js";
import { type Script, toFileOffsets } from "../syntax/script.js";
import type { CodeError } from "./code-error.js";
import { findNewErrors } from "./new-errors.js";

/** For each script of a file, by its offset, the fixed text that was last found to be sound. */
export const checkedTextsOf = memoizeWeakly<TextFile, Map<number, string>>(() => new Map());

/** The search for the fixes to decline ends after it has parsed this many characters, or this often. */
const MAX_CHARACTERS = 20_000_000;
const MIN_CHECKS = 16;

/** In a component, these would end the script itself. */
const ENDS_BLOCK = /<\/script|^[ \t]*---/gim;

interface FixJob<Match> {
  readonly file: TextFile;
  readonly script: Script;
  /** In source order, outer before inner. All offsets here are in the script. */
  readonly matches: readonly Match[];
  /** Returns the findings that there would be if these were the only matches. */
  readonly fix: (matches: readonly Match[]) => Promise<Finding[]>;
  /** True if the replacement that broke the code at this match would be invalid anywhere. */
  readonly isRuleToBlame: (match: Span) => Promise<boolean>;
}

type Check = (fixes: readonly Finding[]) => Promise<CodeError[]>;

/**
 * Returns findings whose fixes, made together, give the script no error that it did not have. The
 * fixes of a rule that is itself invalid are returned as they are, for `verifySyntax` to refuse.
 */
export async function makeSafeFixes<Match extends Span>(job: FixJob<Match>): Promise<Finding[]> {
  const { matches, fix } = job;
  const check = createCheck(job);
  const declined = new Map<string, Finding>();
  const keyOf = ({ start, end }: Span): string => `${start} ${end}`;
  const decline = ({ start, end }: Span, reason: string): void =>
    void declined.set(keyOf({ start, end }), { start, end, declined: reason });
  const withDeclined = (findings: Finding[]): Finding[] =>
    declined.size === 0
      ? findings
      : [...findings, ...declined.values()].sort((a, b) => a.start - b.start || b.end - a.end);

  // Neighbouring fixes share commas and semicolons, so after some are declined the rest are made again.
  for (;;) {
    const findings = await fix(matches.filter((match) => !declined.has(keyOf(match))));
    try {
      const count = declined.size;
      for await (const [outer, error] of findGuiltyFixes(findings, check)) {
        if (declined.size === 0 && (await job.isRuleToBlame(outer))) return findings;
        const culprits = new Map<Span, CodeError>();
        // The edits of a match include those of the matches in it, one of which may be the cause.
        for (const inner of findings.filter(
          (at) => at.edits?.length === 0 && contains(outer, at),
        )) {
          const [own] = await check(await fix(matches.filter((at) => keyOf(at) === keyOf(inner))));
          if (own) culprits.set(inner, own);
        }
        if (culprits.size === 0) culprits.set(outer, error);
        for (const [span, cause] of culprits) decline(span, describeError(cause));
      }
      if (declined.size === count) return withDeclined(findings);
    } catch (thrown) {
      if (!(thrown instanceof SearchLimitError)) throw thrown;
      for (const finding of findings.filter((at) => at.edits && !declined.has(keyOf(at))))
        decline(finding, `the fixed file could not be checked: ${thrown.message}`);
      return withDeclined(findings.filter(({ edits }) => !edits));
    }
  }
}

function describeError({ message }: CodeError): string {
  const name = /^Identifier (`.*`) has already been declared/.exec(message ?? "")?.[1];
  if (name) return `the fix would declare ${name} twice`;
  return `the fix would leave a syntax error${message ? `: ${message.replace(/\.$/, "")}` : ""}`;
}

/** The errors' places are in the script as it was before the fixes. */
function createCheck<Match>({ file, script, matches }: FixJob<Match>): Check {
  const { grammar, offset } = script;
  // Each match costs about as much as parsing this many characters.
  const cost = script.text.length + 100 * matches.length + 2000;
  let checksLeft = Math.max(MIN_CHECKS, MAX_CHARACTERS / cost);
  const countEnds = (text: string): number => text.match(ENDS_BLOCK)?.length ?? 0;
  return async (fixes) => {
    const edits = fixes.flatMap((finding) => finding.edits ?? []).sort(byStart);
    if (edits.length === 0) return [];
    if (checksLeft-- <= 0) throw new SearchLimitError("too many of the fixes in it break it");
    const text = applyEdits(script.text, edits);
    if (offset > 0 && countEnds(text) > countEnds(script.text))
      return [{ message: "it would end the script block", places: [] }];
    const inFile = edits.map((edit) => toFileOffsets(script, edit));
    const changes = composeRanges([], inFile);
    const errors = await findNewErrors({
      path: file.path,
      before: [script],
      after: [{ grammar, offset, text }],
      changes,
    });
    if (errors.length === 0) checkedTextsOf(file).set(offset, text);
    return errors.map((error) => {
      const places = error.places.map((place) => mapSpanToOriginal(changes, place));
      return {
        ...error,
        places: places.map((at) => ({ start: at.start - offset, end: at.end - offset })),
      };
    });
  };
}

/** Takes fixes away until the rest are sound. Of two that clash, the later one goes. */
async function* findGuiltyFixes(
  findings: readonly Finding[],
  check: Check,
): AsyncGenerator<[Finding, CodeError]> {
  for (let fixes = findings.filter(({ edits }) => edits?.length); ;) {
    const errors = await check(fixes);
    if (!errors[0]) return;
    const guilty = new Map<Finding, CodeError>();
    for (const error of errors) {
      const fix = error.places.flatMap((place) => findFixAt(fixes, place) ?? []).at(-1);
      if (fix && !guilty.has(fix)) guilty.set(fix, error);
    }
    if (guilty.size === 0) guilty.set(...(await bisect(fixes, errors[0], check)));
    yield* guilty;
    fixes = fixes.filter((fix) => !guilty.has(fix));
  }
}

function findFixAt(fixes: readonly Finding[], place: Span): Finding | undefined {
  const fix = fixes[countAtMost(fixes, place.start, ({ start }) => start) - 1];
  return fix && place.start < fix.end && contains(fix, place) ? fix : undefined;
}

/** A fix can break code far from it, by dropping an `async` for example. This finds the first that does. */
async function bisect(
  fixes: readonly Finding[],
  errorOfAll: CodeError,
  check: Check,
): Promise<[Finding, CodeError]> {
  let [sound, broken, error] = [0, fixes.length, errorOfAll];
  while (broken - sound > 1) {
    const middle = (sound + broken) >> 1;
    const [found] = await check(fixes.slice(0, middle));
    if (found) [broken, error] = [middle, found];
    else sound = middle;
  }
  return [fixes[sound] as Finding, error];
}
