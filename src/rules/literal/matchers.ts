import { accentSpellings, checkForMissedAccents } from "../../text/accents.js";
import { applyEdits, type TextEdit } from "../../text/edits.js";
import { lfView, rawView } from "../../text/lf-view.js";
import { lineEndingWithin, lineEndingOf, withLineEnding } from "../../text/lines.js";
import { booleanKey } from "../contract/keys.js";
import type { FindContext, Finding, Matchers, PathMatch, TextFile } from "../contract/matcher.js";
import { type LiteralOptions, type LiteralPair, literalSearch } from "./search.js";

/** The keys that `text` and `map` share. */
export const literalKeys = {
  word: booleanKey("Match whole words only; with preserveCase, whole parts of identifiers."),
  ignoreCase: booleanKey("Match in any mix of upper and lower case."),
  preserveCase: booleanKey("Find the name in every casing, and answer in the same casing."),
  paths: booleanKey("Replace in file and folder names too. Imports follow."),
};

/** Computes the replacement of a match whose pair has none. */
export type Compute = (match: string, path: string) => string;

interface MatcherOptions extends LiteralOptions {
  readonly paths?: boolean | undefined;
  /** Is given each text or path that has a match, and may refuse the run. */
  readonly beforeFixing?: ((text: string, path: string) => void) | undefined;
}

export function literalMatchers(
  pairs: readonly LiteralPair[],
  options: MatcherOptions,
  compute?: Compute,
): Omit<Matchers, "summary"> {
  const search = literalSearch(pairs, options);
  const raw = pairs.some(([from]) => from.includes("\r"));
  // A replacement's own lines count too: a literal inside them must be known again in a CRLF file.
  const spansLines = ([from, to]: LiteralPair): boolean =>
    from.includes("\n") || (to?.includes("\n") === true && !to.includes("\r"));
  const viewOf = !raw && pairs.some(spansLines) ? lfView : rawView;
  const addsLines = !raw && (compute !== undefined || pairs.some(([, to]) => to?.includes("\n")));

  const find = (text: string, path: string): Finding[] => {
    const view = viewOf(text);
    const ending = addsLines ? lineEndingOf(text) : "\n";
    const findings: Finding[] = [];
    for (const match of search.find(view.text)) {
      const [start, end] = [view.toReal(match.start), view.toReal(match.end)];
      const to = match.to ?? compute?.(text.slice(start, end), path);
      const replacement =
        to && withLineEnding(to, (addsLines && lineEndingWithin(text.slice(start, end))) || ending);
      if (replacement === undefined) findings.push({ start, end });
      else if (replacement !== text.slice(start, end)) {
        findings.push({ start, end, replacement, edits: [{ start, end, text: replacement }] });
      }
    }
    if (findings.length > 0) options.beforeFixing?.(view.text, path);
    return findings;
  };

  const hasAccents = pairs.some(([from]) => accentSpellings(from).length > 1);
  const findInFile = ({ text, path }: TextFile, context: FindContext): Finding[] => {
    const count = (within: string): number => search.find(viewOf(within).text).length;
    const missed = hasAccents && checkForMissedAccents(text, count);
    if (missed) context.skip(missed);
    return find(text, path).filter((one) => context.shouldReport(one));
  };

  const ban = !compute && pairs.every(([, to]) => to === undefined);
  const renamed = (path: string): string => applyEdits(path, editsOf(find(path, path)));
  const select = (path: string): PathMatch[] =>
    find(path, path).length === 0 ? [] : [ban ? { path } : { path, target: renamed }];
  return {
    content: {
      requiredLiterals: { groups: [search.literals], ignoreCase: options.ignoreCase },
      hasNonAsciiPattern: search.literals.some((literal) => /\P{ASCII}/u.test(literal)),
      find: findInFile,
    },
    paths: options.paths
      ? {
          action: ban ? "ban" : "rename",
          onConflict: "error",
          updateImports: true,
          select: (paths) => paths.flatMap(select),
        }
      : undefined,
  };
}

function editsOf(findings: readonly Finding[]): TextEdit[] {
  return findings.flatMap(({ edits }) => edits ?? []);
}
