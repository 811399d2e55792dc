// Looks for a rule's required text in the source. On real code, asking for whole tokens outside
// comments spares four in five of the files that hold the rule's literals from being parsed.
import { memoizeWeakly } from "../../../base/memoize.js";
import { applyEdits } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import type { RequiredLiterals } from "../../contract/matcher.js";
import { readOutline } from "../syntax/outline.js";
import type { Script } from "../syntax/script.js";
import type { CodeQuery } from "./query.js";
import { byMostSelective } from "./required-text.js";

// Nearly every file has these, so looking for them saves nothing.
const IN_EVERY_FILE = /^[(){}[\].=:]$/;

function longestOf(literals: readonly string[]): string {
  return literals.reduce((best, literal) => (literal.length > best.length ? literal : best), "");
}

/** Returns the literals that a file must hold for any of the queries to match. */
export function findRequiredLiterals(queries: readonly CodeQuery[]): RequiredLiterals {
  const [first = [], ...others] = queries.map(({ requiredText }) =>
    requiredText
      .flatMap((group) =>
        group.length === 1
          ? group.flatMap(({ literals }) => literals.map((literal) => [literal]))
          : [group.map(({ literals }) => longestOf(literals))],
      )
      .filter((group) => !group.some((literal) => IN_EVERY_FILE.test(literal)))
      .map((group) => [...new Set(group)].join("\0")),
  );
  const shared = new Set(first.filter((group) => others.every((groups) => groups.includes(group))));
  const groups = [...shared].map((group) => group.split("\0"));
  return { groups: groups.sort((a, b) => longestOf(b).length - longestOf(a).length) };
}

const tokenRegexesOf = memoizeWeakly(({ requiredText }: CodeQuery): RegExp[] =>
  requiredText
    .filter((group) => group.every(({ regex }) => regex !== undefined))
    .sort(byMostSelective)
    .map((group) => new RegExp(group.map(({ regex }) => regex).join("|"), "g")),
);

function* findOutsideComments(regex: RegExp, script: Script): Generator<number> {
  for (let from = 0; ;) {
    regex.lastIndex = from;
    const hit = regex.exec(script.text);
    if (!hit) return;
    const { comments } = readOutline(script);
    const next = countAtMost(comments, hit.index, ({ start }) => start);
    const commentEnd = comments[next - 1]?.end ?? 0;
    from = Math.max(hit.index + 1, commentEnd);
    if (commentEnd > hit.index) continue;
    if (/\/[/*]$/.test(hit[0])) {
      // The regex gave up at a comment. Trying again without the next few saves one parse in seven.
      const blanks = comments.slice(next, next + 8).map(({ start, end }) => {
        return { start: start - hit.index, end: end - hit.index, text: " " };
      });
      const ahead = script.text.slice(hit.index, comments[next + 8]?.end);
      if (blanks.length > 0 && applyEdits(ahead, blanks).search(regex) !== 0) continue;
    }
    yield hit.index;
  }
}

const offsetsByRegex = memoizeWeakly((regex: RegExp) =>
  memoizeWeakly((script: Script) => [...findOutsideComments(regex, script)]),
);

export function hasRequiredText(query: CodeQuery, script: Script): boolean {
  const regexes = tokenRegexesOf(query);
  const { text } = script;
  return (
    regexes.every((regex) => text.search(regex) !== -1) &&
    query.requiredText.every((group) =>
      group.some(({ literals, regex }) => regex ?? literals.every((word) => text.includes(word))),
    ) &&
    regexes.every((regex) => !findOutsideComments(regex, script).next().done)
  );
}

/** Returns where the rule's most selective JS tokens occur, or undefined if it requires none. */
export function findTokenOffsets(query: CodeQuery, script: Script): readonly number[] | undefined {
  const [regex] = tokenRegexesOf(query);
  return regex && offsetsByRegex(regex)(script);
}

/** Like `findTokenOffsets`, but any required word will do if the rule requires no JS tokens. */
export function findCandidateOffsets(
  query: CodeQuery,
  script: Script,
): readonly number[] | undefined {
  const { text } = script;
  return (
    findTokenOffsets(query, script) ??
    query.requiredText[0]?.flatMap(({ literals }) => {
      const word = longestOf(literals);
      const offsets: number[] = [];
      for (let at = text.indexOf(word); at !== -1; at = text.indexOf(word, at + 1))
        offsets.push(at);
      return offsets;
    })
  );
}
