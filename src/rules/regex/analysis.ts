import { type AST, parseRegExpLiteral, visitRegExpAST } from "@eslint-community/regexpp";
import type { RequiredLiterals } from "../contract/matcher.js";

export interface RegexFacts {
  readonly needs: RequiredLiterals;
  /** It names a carriage return, so it wants to see raw line endings. */
  readonly namesCr: boolean;
  readonly seeksNonAscii: boolean;
}

export function analyseRegex(regex: RegExp): RegexFacts {
  const { pattern } = parseRegExpLiteral(regex);
  let namesCr = false;
  let seeksNonAscii = false;
  visitRegExpAST(pattern, {
    onCharacterEnter: ({ value, parent }) => {
      namesCr ||= value === 13 && !meansNoLineBreak(parent);
      seeksNonAscii ||= value > 127;
    },
    onCharacterSetEnter: ({ kind }) => {
      seeksNonAscii ||= kind === "property";
    },
  });
  const groups = requiredOf(pattern.alternatives, regex.ignoreCase);
  return { needs: { groups, ignoreCase: regex.ignoreCase }, namesCr, seeksNonAscii };
}

/** `[^\r\n]` says "within the line", and nothing about which ending the line has. */
function meansNoLineBreak(node: AST.Node): boolean {
  return (
    node.type === "CharacterClass" &&
    node.negate &&
    node.elements.some((element) => element.type === "Character" && element.value === 10)
  );
}

/** Groups of literals, of which every match holds one each. */
function requiredOf(alternatives: readonly AST.Alternative[], ignoreCase: boolean): string[][] {
  const each = alternatives.map(({ elements }) => requiredOfSequence(elements, ignoreCase));
  if (each.length === 1) return each.flat();
  if (each.some((groups) => groups.length === 0)) return [];
  const strength = (group: string[]): number => Math.min(...group.map(({ length }) => length));
  return [each.flatMap((groups) => groups.reduce((a, b) => (strength(b) > strength(a) ? b : a)))];
}

function requiredOfSequence(elements: readonly AST.Element[], ignoreCase: boolean): string[][] {
  const groups: string[][] = [];
  let run = "";
  for (const element of elements) {
    const character = element.type === "Character" ? String.fromCodePoint(element.value) : "";
    // Ignoring case, `k` also matches the Kelvin sign, and `s` the long s.
    if (character && !(ignoreCase && /[ks]/i.test(character))) {
      run += character;
      continue;
    }
    if (run) groups.push([run]);
    run = "";
    const inner = element.type === "Quantifier" && element.min > 0 ? element.element : element;
    if (inner.type === "CapturingGroup" || (inner.type === "Group" && !inner.modifiers)) {
      groups.push(...requiredOf(inner.alternatives, ignoreCase));
    }
  }
  return run ? [...groups, [run]] : groups;
}
