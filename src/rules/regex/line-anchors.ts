import { type AST, parseRegExpLiteral, visitRegExpAST } from "@eslint-community/regexpp";
import { applyEdits, byStart, type TextEdit } from "../../text/edits.js";

/** A line starts only where a character follows, and never between the halves of a CRLF. */
const LINE_START = String.raw`^(?=[\s\S])(?!(?<=\r)\n)`;
const NOT_AFTER_LAST_LINE = String.raw`(?!(?![\s\S])^)`;

/**
 * Makes `^` and `$` match on the lines that sed and grep see. JavaScript also sees an empty line
 * after the last line break, and in an empty file.
 *
 * A pattern can still match there on purpose: `$(?![\s\S])` asks for the end of the file, and
 * `\n+$` or `[\s\S]*$` may run up to it.
 */
export function anchorToRealLines(regex: RegExp): RegExp {
  const { pattern } = parseRegExpLiteral(regex);
  const edits: TextEdit[] = [];
  const replace = (start: number, end: number, text: string): void =>
    void edits.push({ start: start - pattern.start, end: end - pattern.start, text });

  for (const branch of pattern.alternatives) {
    const anchors: AST.EdgeAssertion[] = [];
    visitRegExpAST(branch, {
      onAssertionEnter: (node) => {
        if (node.kind !== "start" && node.kind !== "end") return;
        if (!isNegated(node) && !isMeantForFileEdge(node, regex)) anchors.push(node);
      },
    });
    const mayRunToEnd =
      anchors.some(({ kind }) => kind === "end") && mayMatchLineBreak(branch, regex);
    if (mayRunToEnd) replace(branch.start, branch.start, NOT_AFTER_LAST_LINE);
    for (const { kind, start, end } of anchors) {
      if (kind === "start") replace(start, end, LINE_START);
      else if (!mayRunToEnd) replace(start, end, `$${NOT_AFTER_LAST_LINE}`);
    }
  }
  return new RegExp(applyEdits(pattern.raw, edits.sort(byStart)), regex.flags);
}

/** True inside a negative lookaround, as in `\n(?!$)`, where a stricter anchor adds matches. */
function isNegated({ parent }: AST.Node): boolean {
  return parent !== null && ((isLookaround(parent) && parent.negate) || isNegated(parent));
}

function isLookaround(node: AST.Node): node is AST.LookaroundAssertion {
  return node.type === "Assertion" && (node.kind === "lookahead" || node.kind === "lookbehind");
}

/** True if a lookaround beside the anchor shows that it means the start or end of the file. */
function isMeantForFileEdge(anchor: AST.EdgeAssertion, regex: RegExp): boolean {
  const siblings: readonly AST.Node[] = "elements" in anchor.parent ? anchor.parent.elements : [];
  const at = siblings.indexOf(anchor);
  const outward = anchor.kind === "start" ? "lookbehind" : "lookahead";
  return siblings.some((node, index) => {
    const between = siblings.slice(Math.min(at, index), Math.max(at, index));
    if (!isLookaround(node) || between.some(({ type }) => type !== "Assertion")) return false;
    const body = node.alternatives.map(({ raw }) => raw).join("|");
    if (!node.negate)
      return anchor.kind === "end" && node.kind === "lookbehind" && /\\n$/.test(body);
    return matchesEach(body, node.kind === outward ? "\n" : ANY_CHARACTER, regex);
  });
}

function mayMatchLineBreak(branch: AST.Alternative, regex: RegExp): boolean {
  let mayMatch = false;
  const visitSet = (node: AST.Node): void => {
    mayMatch ||= !isNegated(node) && matchesEach(node.raw, ANY_CHARACTER, regex);
  };
  visitRegExpAST(branch, {
    onCharacterEnter: (node) => {
      const isExcluded =
        isNegated(node) || (node.parent.type === "CharacterClass" && node.parent.negate);
      mayMatch ||= (node.value === 10 || node.value === 13) && !isExcluded;
    },
    onCharacterClassEnter: (node) => {
      if (!node.negate || node.elements.length === 0) visitSet(node);
    },
    onCharacterSetEnter: (node) => {
      if (node.kind === "any") visitSet(node);
    },
  });
  return mayMatch;
}

/** A set that matches each of these samples is assumed to match every character. */
const ANY_CHARACTER = "\n a0;";

function matchesEach(source: string, characters: string, { flags }: RegExp): boolean {
  try {
    const part = new RegExp(source, flags);
    return [...characters].every((character) => character.match(part)?.[0] === character);
  } catch {
    // This part of the regex cannot compile alone, because it refers to a group outside it.
    return false;
  }
}
