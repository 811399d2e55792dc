import { type AST, parseRegExpLiteral, visitRegExpAST } from "@eslint-community/regexpp";
import type { ContentMatcher } from "../contract/matcher.js";

interface RegexAnalysis extends Pick<ContentMatcher, "requiredLiterals" | "hasNonAsciiPattern"> {
  /** It mentions a carriage return, so it must see the file's real line endings. */
  readonly namesCr: boolean;
}

export function analyseRegex(regex: RegExp): RegexAnalysis {
  const { pattern } = parseRegExpLiteral(regex);
  const { ignoreCase } = regex;
  let namesCr = false;
  let hasNonAsciiPattern = false;
  visitRegExpAST(pattern, {
    onCharacterEnter: ({ value, parent }) => {
      namesCr ||= value === 13 && !excludesLineFeed(parent);
      hasNonAsciiPattern ||= value > 127;
    },
    onCharacterSetEnter: ({ kind }) => {
      hasNonAsciiPattern ||= kind === "property";
    },
  });
  const groups = findRequiredGroups(pattern.alternatives, ignoreCase);
  return { requiredLiterals: { groups, ignoreCase }, namesCr, hasNonAsciiPattern };
}

/** The `\r` in `[^\r\n]` only means "within the line", whichever ending the line has. */
function excludesLineFeed(node: AST.Node): boolean {
  return (
    node.type === "CharacterClass" &&
    node.negate &&
    node.elements.some((element) => element.type === "Character" && element.value === 10)
  );
}

/** Returns groups of literals. Every match contains at least one literal from each group. */
function findRequiredGroups(alternatives: AST.Alternative[], ignoreCase: boolean): string[][] {
  const branches = alternatives.map(({ elements }) => findGroupsInSequence(elements, ignoreCase));
  if (branches.length === 1) return branches.flat();
  if (branches.some((groups) => groups.length === 0)) return [];
  // Any branch may match, so join the most selective group of each into one group.
  const shortest = (group: string[]): number => Math.min(...group.map(({ length }) => length));
  const better = (a: string[], b: string[]): string[] => (shortest(b) > shortest(a) ? b : a);
  return [branches.flatMap((groups) => groups.reduce(better))];
}

function findGroupsInSequence(elements: readonly AST.Element[], ignoreCase: boolean): string[][] {
  const groups: string[][] = [];
  let literal = "";
  for (const element of elements) {
    const character = element.type === "Character" ? String.fromCodePoint(element.value) : "";
    // Ignoring case, `k` also matches the Kelvin sign, and `s` the long s.
    if (character && !(ignoreCase && /[ks]/i.test(character))) {
      literal += character;
      continue;
    }
    if (literal) groups.push([literal]);
    literal = "";
    const inner = element.type === "Quantifier" && element.min > 0 ? element.element : element;
    if (inner.type === "CapturingGroup" || (inner.type === "Group" && !inner.modifiers)) {
      groups.push(...findRequiredGroups(inner.alternatives, ignoreCase));
    }
  }
  return literal ? [...groups, [literal]] : groups;
}
