import * as v from "valibot";
import { collectMatch } from "../../base/limits/matches.js";
import { accentSpellings, checkForMissedAccents } from "../../text/accents.js";
import { lfView, rawView, type TextView } from "../../text/lf-view.js";
import { lineEndingWithin, lineEndingOf } from "../../text/lines.js";
import { booleanKey, stringOrFunction } from "../contract/keys.js";
import { defineKind } from "../contract/kind.js";
import type { FindContext, Finding, TextFile } from "../contract/matcher.js";
import { compileRegex, regexSource, showRegex, wholeWords } from "./pattern.js";
import { compileReplacement, type RegexReplacer } from "./replacement.js";
import { eachWithinLimit } from "./time-limit.js";

export const regexKind = defineKind({
  name: "regex",
  keys: {
    regex: regexSource("A JavaScript regex. It is global, and ^ and $ match on every line."),
    replace: v.optional(
      stringOrFunction<RegexReplacer>(
        "The new text, with $1, $<name>, $&, $$ and $<1|kebab>. Without it, the rule is a ban.",
      ),
    ),
    word: booleanKey("Match whole words only."),
    ignoreCase: booleanKey("Match in any mix of upper and lower case."),
    dotAll: booleanKey("Let . match a line break."),
  },
  async compile(rule, context) {
    const plain = compileRegex("regex", rule.regex, { ...rule, multiline: true }, context);
    const {
      needs: requiredLiterals,
      namesCr,
      seeksNonAscii: hasNonAsciiPattern,
    } = (await import("./analyse.js")).analyseRegex(plain);
    const anchored = (await import("./line-anchors.js")).anchorToRealLines(plain);
    const regex = rule.word ? wholeWords(anchored) : anchored;
    const hasAccents = accentSpellings(plain.source).length > 1;
    const replace =
      rule.replace === undefined ? undefined : compileReplacement(rule.replace, plain, context);

    const find = ({ path, text }: TextFile, scope: FindContext): Finding[] => {
      const view = namesCr ? rawView(text) : lfView(text);
      const shifted = view.text.length !== text.length;
      const ending = shifted ? lineEndingOf(text) : "\n";
      const search = shifted ? new RegExp(regex, `${regex.flags}d`) : regex;
      const limit = { id: context.id, timeout: scope.timeout, name: () => path };
      const matchAll = (within: string): RegExpExecArray[] =>
        eachWithinLimit([within], () => allMatches(within, search), limit)[0] ?? [];
      const matches = matchAll(view.text);
      const missed =
        hasAccents && checkForMissedAccents(view.text, (other) => matchAll(other).length);
      if (missed) scope.skip(missed);
      const findings: Finding[] = [];
      for (const match of matches) {
        const [start, end] = [view.toReal(match.index), view.toReal(match.index + match[0].length)];
        if (!scope.shouldReport({ start, end })) continue;
        if (shifted) restoreEndings(match, text, view);
        const replacement = replace?.(
          match,
          path,
          (shifted && lineEndingWithin(match[0])) || ending,
        );
        if (replacement === undefined) findings.push({ start, end });
        else if (replacement !== match[0]) {
          findings.push({ start, end, replacement, edits: [{ start, end, text: replacement }] });
        }
      }
      return findings;
    };
    return {
      summary: `matches ${showRegex(rule.regex)}`,
      content: { requiredLiterals, hasNonAsciiPattern, find },
    };
  },
});

function allMatches(text: string, regex: RegExp): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  for (const match of text.matchAll(regex)) collectMatch(matches, match);
  return matches;
}

/** Gives each group its real text, so that what a replacement keeps, it keeps byte for byte. */
function restoreEndings(match: RegExpExecArray, text: string, view: TextView): void {
  const real = ([start, end]: [number, number]): string =>
    text.slice(view.toReal(start), view.toReal(end));
  match.indices?.forEach((span, group) => {
    if (span) match[group] = real(span);
  });
  for (const [name, span] of Object.entries(match.indices?.groups ?? {})) {
    if (span && match.groups) match.groups[name] = real(span);
  }
}
