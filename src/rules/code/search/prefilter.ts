import type { Needs } from "../../matcher.js";
import { TYPESCRIPT } from "../syntax/grammars.js";
import { cached, type Script } from "../syntax/script.js";
import { blankComments } from "./blank-comments.js";
import { type Clue, weightOf } from "./clues.js";
import type { Query } from "./query.js";

// Nearly every file has these, so looking for them saves nothing.
const EVERYWHERE = /^[(){}[\].=:]$/;

function longest(literals: readonly string[]): string {
  return literals.reduce((best, literal) => (literal.length > best.length ? literal : best), "");
}

/** The literals that a file needs for a match in any of the grammars that the queries are for. */
export function needsOf(queries: readonly Query[]): Needs {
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

const testsOf = cached((query: Query): RegExp[] =>
  query.clues
    .filter((group) => group.every(({ regex }) => regex !== undefined))
    .toSorted((a, b) => Math.min(...b.map(weightOf)) - Math.min(...a.map(weightOf)))
    .map((group) => new RegExp(group.map(({ regex }) => regex).join("|"))),
);

const codeOf = cached(({ text, grammar }: Script) => blankComments(text, grammar !== TYPESCRIPT));

/** False when a script cannot hold a match. It costs about a hundredth of a parse. */
export function mayMatch(query: Query, script: Script): boolean {
  const tests = testsOf(query);
  return (
    tests.every((test) => test.test(script.text)) &&
    tests.every((test) => test.test(codeOf(script)))
  );
}

/** Where the rule's most telling words occur; nothing for a rule that has none. */
export function likelyPlaces(query: Query, script: Script): number[] | undefined {
  const [test] = testsOf(query);
  if (test) return [...script.text.matchAll(new RegExp(test, "g"))].map(({ index }) => index);
  const words = query.clues[0]?.map(({ literals }: Clue) => longest(literals));
  return words?.flatMap((word) => {
    const places: number[] = [];
    const { text } = script;
    for (let at = text.indexOf(word); at !== -1; at = text.indexOf(word, at + 1)) places.push(at);
    return places;
  });
}
