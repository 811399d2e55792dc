import { memoizeWeakly } from "../../../base/memoize.js";
import { applyEdits } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import type { RequiredLiterals } from "../../contract/matcher.js";
import { type Script } from "../syntax/script.js";
import { skim } from "../syntax/skim.js";
import { type Clue, weightOf } from "./clues.js";
import type { Query } from "./query.js";

// Nearly every file has these, so looking for them saves nothing.
const EVERYWHERE = /^[(){}[\].=:]$/;

function longest(literals: readonly string[]): string {
  return literals.reduce((best, literal) => (literal.length > best.length ? literal : best), "");
}

/** The literals that a file needs for a match in any of the grammars that the queries are for. */
export function needsOf(queries: readonly Query[]): RequiredLiterals {
  const [first = [], ...others] = queries.map(({ clues }) =>
    clues
      .flatMap((group) =>
        group.length === 1
          ? group.flatMap(({ literals }) => literals.map((literal) => [literal]))
          : [group.map(({ literals }) => longest(literals))],
      )
      .filter((group) => !group.some((literal) => EVERYWHERE.test(literal)))
      .map((group) => [...new Set(group)].join("\0")),
  );
  const shared = new Set(first.filter((group) => others.every((groups) => groups.includes(group))));
  const groups = [...shared].map((group) => group.split("\0"));
  return { groups: groups.sort((a, b) => longest(b).length - longest(a).length) };
}

const testsOf = memoizeWeakly((query: Query): RegExp[] =>
  query.clues
    .filter((group) => group.every(({ regex }) => regex !== undefined))
    .toSorted((a, b) => Math.min(...b.map(weightOf)) - Math.min(...a.map(weightOf)))
    .map((group) => new RegExp(group.map(({ regex }) => regex).join("|"), "g")),
);

const withoutComments = memoizeWeakly((script: Script): string => {
  const blanks = skim(script).comments.map((one) => ({
    ...one,
    text: " ".repeat(one.end - one.start),
  }));
  return applyEdits(script.text, blanks);
});

/** Where a test's tokens start, outside comments. */
function* hitsOf(test: RegExp, script: Script): Generator<number> {
  for (let from = 0; ;) {
    test.lastIndex = from;
    const hit = test.exec(script.text);
    if (!hit) return;
    const at = hit.index;
    const { comments } = skim(script);
    const commentEnd = comments[countAtMost(comments, at, ({ start }) => start) - 1]?.end ?? 0;
    from = Math.max(at + 1, commentEnd);
    if (commentEnd > at) continue;
    // A test gives up at a comment, which leaves open whether the other tokens follow it.
    if (!/\/[/*]$/.test(hit[0]) || standsAt(test, withoutComments(script), at)) yield at;
  }
}

const stickyOf = memoizeWeakly((test: RegExp) => new RegExp(test, "y"));

function standsAt(test: RegExp, text: string, at: number): boolean {
  return Object.assign(stickyOf(test), { lastIndex: at }).test(text);
}

/** False when a script cannot hold a match. It costs about a hundredth of a parse. */
export function mayMatch(query: Query, script: Script): boolean {
  const tests = testsOf(query);
  return (
    tests.every((test) => script.text.search(test) !== -1) &&
    tests.every((test) => !hitsOf(test, script).next().done)
  );
}

/** Offsets, one of which every match covers; nothing where that is not known. */
export function anchorsOf(query: Query, script: Script): number[] | undefined {
  const [test] = testsOf(query);
  return test && [...hitsOf(test, script)];
}

/** Where the rule's most telling words occur; nothing for a rule that has none. */
export function likelyPlaces(query: Query, script: Script): number[] | undefined {
  const anchors = anchorsOf(query, script);
  if (anchors) return anchors;
  const words = query.clues[0]?.map(({ literals }: Clue) => longest(literals));
  return words?.flatMap((word) => {
    const places: number[] = [];
    const { text } = script;
    for (let at = text.indexOf(word); at !== -1; at = text.indexOf(word, at + 1)) places.push(at);
    return places;
  });
}
