import { collectMatch } from "../../base/limits/matches.js";
import { createLfView, createRawView, type TextView } from "../../text/lf-view.js";
import { lineEndingWithin, lineEndingOf } from "../../text/lines.js";
import { accentSpellings, checkForMissedAccents } from "../../text/words/accents.js";
import { booleanKey, replaceKey } from "../contract/keys.js";
import { defineKind } from "../contract/kind.js";
import type { FindContext, Finding, TextFile } from "../contract/matcher.js";
import { compileRegex, regexSchema, formatRegex, restrictToWholeWords } from "./pattern.js";
import { compileReplacement, type RegexReplacer } from "./replacement.js";
import { mapWithTimeLimit } from "./time-limit.js";

export const regexKind = defineKind({
  name: "regex",
  keys: {
    regex: regexSchema("A JavaScript regex. It is global, and ^ and $ match on every line."),
    replace: replaceKey<RegexReplacer>(
      "The new text, with $1, $<name>, $&, $$ and $<1|kebab>. Without it, the rule is a ban.",
    ),
    word: booleanKey("Match whole words only."),
    ignoreCase: booleanKey("Match in any mix of upper and lower case."),
    dotAll: booleanKey("Let . match a line break."),
  },
  async compile(rule, context) {
    const compiled = compileRegex("regex", rule.regex, { ...rule, multiline: true }, context);
    const { namesCr, ...requirements } = (await import("./analysis.js")).analyseRegex(compiled);
    const anchored = (await import("./line-anchors.js")).anchorToRealLines(compiled);
    const regex = rule.word ? restrictToWholeWords(anchored) : anchored;
    const hasAccents = accentSpellings(compiled.source).length > 1;
    const replace =
      rule.replace === undefined ? undefined : compileReplacement(rule.replace, compiled, context);

    const find = ({ path, text }: TextFile, findContext: FindContext): Finding[] => {
      const view = namesCr ? createRawView(text) : createLfView(text);
      const hidesCr = view.text.length !== text.length;
      const fileEnding = hidesCr ? lineEndingOf(text) : "\n";
      const search = hidesCr ? new RegExp(regex, `${regex.flags}d`) : regex;
      const limit = { id: context.id, timeout: findContext.timeout };
      const matchAll = (within: string): RegExpExecArray[] =>
        mapWithTimeLimit([path], () => collectMatches(within, search), limit)[0] ?? [];
      const matches = matchAll(view.text);
      const skipReason =
        hasAccents && checkForMissedAccents(view.text, (other) => matchAll(other).length);
      if (skipReason) findContext.skip(skipReason);
      const findings: Finding[] = [];
      for (const match of matches) {
        const start = view.toFileOffset(match.index);
        const end = view.toFileOffset(match.index + match[0].length);
        if (!findContext.shouldReport({ start, end })) continue;
        if (hidesCr) restoreLineEndings(match, text, view);
        const ending = (hidesCr && lineEndingWithin(match[0])) || fileEnding;
        const replacement = replace?.(match, path, ending);
        if (replacement === undefined) findings.push({ start, end });
        else if (replacement !== match[0]) {
          findings.push({ start, end, replacement, edits: [{ start, end, text: replacement }] });
        }
      }
      return findings;
    };
    return { summary: `matches ${formatRegex(rule.regex)}`, content: { ...requirements, find } };
  },
});

function collectMatches(text: string, regex: RegExp): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  for (const match of text.matchAll(regex)) collectMatch(matches, match);
  return matches;
}

/** Puts the real line endings back in each group, so that a replacement copies it exactly. */
function restoreLineEndings(match: RegExpExecArray, text: string, view: TextView): void {
  const realText = ([start, end]: [number, number]): string =>
    text.slice(view.toFileOffset(start), view.toFileOffset(end));
  match.indices?.forEach((span, group) => {
    if (span) match[group] = realText(span);
  });
  for (const [name, span] of Object.entries(match.indices?.groups ?? {})) {
    if (span && match.groups) match.groups[name] = realText(span);
  }
}
