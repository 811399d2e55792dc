import { applyEdits } from "../../text/edits.js";
import { createLfView, createRawView } from "../../text/lf-view.js";
import { lineEndingWithin, lineEndingOf, withLineEnding } from "../../text/lines.js";
import { accentSpellings, checkForMissedAccents } from "../../text/words/accents.js";
import { booleanKey, nonEmpty, replaceKey, withDescription } from "../contract/keys.js";
import { defineKind } from "../contract/kind.js";
import type { FindContext, Finding, Matchers, PathMatch, TextFile } from "../contract/matcher.js";
import { callForString } from "../contract/user-function.js";
import { createLiteralSearch, type LiteralOptions, type LiteralPair } from "./search.js";

export const literalKeys = {
  word: booleanKey("Match whole words only; with preserveCase, whole parts of identifiers."),
  ignoreCase: booleanKey("Match in any mix of upper and lower case."),
  preserveCase: booleanKey("Find the name in every casing, and answer in the same casing."),
  paths: booleanKey("Replace in file and folder names too. Imports follow."),
};

export const textKind = defineKind({
  name: "text",
  keys: {
    text: withDescription(nonEmpty, "The literal text to find."),
    replace: replaceKey<(match: string) => string>(
      "The literal new text. Without it, the rule is a ban.",
    ),
    ...literalKeys,
  },
  compile(rule, { id }) {
    const { text, replace } = rule;
    const summary = `"${text}" is not allowed`;
    if (typeof replace !== "function")
      return { summary, ...createLiteralMatchers([[text, replace]], rule) };
    const compute = (match: string, path: string): string =>
      callForString(id, path, () => replace(match));
    return { summary, ...createLiteralMatchers([[text, undefined]], { ...rule, compute }) };
  },
});

interface LiteralMatcherOptions extends LiteralOptions {
  readonly paths?: boolean | undefined;
  /** Computes the replacement for a pair that has none. */
  readonly compute?: ((match: string, path: string) => string) | undefined;
  /** Called with each text or path that has a match. It may throw to refuse the run. */
  readonly beforeFixing?: ((text: string, path: string) => void) | undefined;
}

export function createLiteralMatchers(
  pairs: readonly LiteralPair[],
  options: LiteralMatcherOptions,
): Omit<Matchers, "summary"> {
  const { compute } = options;
  const search = createLiteralSearch(pairs, options);
  const namesCr = pairs.some(([from]) => from.includes("\r"));
  // Line breaks in a replacement count too: it must be recognised again in a CRLF file.
  const isMultiline = ([from, to]: LiteralPair): boolean =>
    from.includes("\n") || (to?.includes("\n") === true && !to.includes("\r"));
  const viewOf = !namesCr && pairs.some(isMultiline) ? createLfView : createRawView;
  const mayAddLines = !namesCr && (!!compute || pairs.some(([, to]) => to?.includes("\n")));

  const find = (text: string, path: string): Finding[] => {
    const view = viewOf(text);
    const fileEnding = mayAddLines ? lineEndingOf(text) : "\n";
    const findings: Finding[] = [];
    for (const match of search.find(view.text)) {
      const [start, end] = [view.toFileOffset(match.start), view.toFileOffset(match.end)];
      const matched = text.slice(start, end);
      const to = match.to ?? compute?.(matched, path);
      const ending = (mayAddLines && lineEndingWithin(matched)) || fileEnding;
      const replacement = to && withLineEnding(to, ending);
      if (replacement === undefined) findings.push({ start, end });
      else if (replacement !== matched)
        findings.push({ start, end, replacement, edits: [{ start, end, text: replacement }] });
    }
    if (findings.length > 0) options.beforeFixing?.(view.text, path);
    return findings;
  };

  const hasAccents = pairs.some(([from]) => accentSpellings(from).length > 1);
  const findInFile = ({ text, path }: TextFile, context: FindContext): Finding[] => {
    const countMatches = (within: string): number => search.find(viewOf(within).text).length;
    const skipReason = hasAccents && checkForMissedAccents(text, countMatches);
    if (skipReason) context.skip(skipReason);
    return find(text, path).filter((finding) => context.shouldReport(finding));
  };
  const content = {
    requiredLiterals: { groups: [search.literals], ignoreCase: options.ignoreCase },
    hasNonAsciiPattern: search.literals.some((literal) => /\P{ASCII}/u.test(literal)),
    find: findInFile,
  };
  if (!options.paths) return { content };

  const action = !compute && pairs.every(([, to]) => to === undefined) ? "ban" : "rename";
  const target = (path: string): string => {
    const edits = find(path, path).flatMap((finding) => finding.edits ?? []);
    return applyEdits(path, edits);
  };
  const select = (paths: readonly string[]): PathMatch[] =>
    paths
      .filter((path) => find(path, path).length > 0)
      .map((path) => (action === "ban" ? { path } : { path, target }));
  return { content, paths: { action, onConflict: "error", updateImports: true, select } };
}
