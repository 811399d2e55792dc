import type { Grammar } from "../syntax/grammars.js";
import type { Node } from "../syntax/node.js";
import { metavariableOf } from "./metavariable.js";

/** Something that the source of every match holds. */
export interface Clue {
  /** Texts that it holds exactly. */
  readonly literals: readonly string[];
  /** In JS, a regex for them as whole tokens in a row, with only blanks and comments between. */
  readonly regex?: string;
}

// A string can take other quotes, and these two are optional at the end of a list or statement.
const UNSURE = /^[,;'"]?$/;

// ast-grep lets nothing but comments come between the tokens of these, or after their last one.
const TIGHT = new Set([
  "arguments",
  "as_expression",
  "await_expression",
  "non_null_expression",
  "predefined_type",
  "subscript_expression",
  "binary_expression",
  "call_expression",
  "member_expression",
  "optional_chain",
  "unary_expression",
]);

/** The clues of a pattern: one for each run of its tokens that nothing can separate. */
export function cluesOf(grammar: Grammar, tree: Node): Clue[] {
  const runs: Node[][] = [];
  const clues: Clue[] = [];
  let run: Node[] | undefined;
  let afterVariadic = false;
  const visit = (node: Node): void => {
    const metavariable = metavariableOf(node);
    const loose =
      node.children.length > 0 && !TIGHT.has(node.kind) && node.last?.kind !== "arguments";
    // Elsewhere a word such as `async` may come before the first token.
    const opensAtOnce = !loose || node.kind === "object" || node.kind === "array";
    if (metavariable || !opensAtOnce || node.isComment) run = undefined;
    if (metavariable) afterVariadic = metavariable.variadic;
    if (metavariable || node.isComment) return;
    for (const child of node.children) {
      visit(child);
      if (loose) run = undefined;
    }
    if (node.children.length > 0) return;
    // ast-grep passes over the punctuation that follows a variadic capture.
    afterVariadic &&= !node.isNamed;
    if (afterVariadic || UNSURE.test(node.text) || node.kind === "escape_sequence") {
      run = undefined;
    } else if (
      grammar.family !== "js" ||
      !/^(?:[\w$]+|[^\w\s'"\\]+)$/.test(node.text) ||
      isProse(node)
    ) {
      run = undefined;
      // Keywords of other languages may match in any case.
      const words = node.isNamed || grammar.family === "js" ? node.text.split(/['"\\\s]+/) : [];
      clues.push(...words.filter(Boolean).map((word) => ({ literals: [word] })));
    } else {
      // A trailing comma may come before `)`.
      if (!run || node.text === ")") runs.push((run = []));
      run.push(node);
    }
  };
  visit(tree);
  for (const tokens of runs) {
    clues.push({ literals: tokens.map(({ text }) => text), regex: regexOf(tokens) });
  }
  return clues;
}

function isProse({ kind }: Node): boolean {
  return /^(?:string_fragment|jsx_text|regex_|html_)/.test(kind);
}

// The grammar's blanks, and the start of any comment, which ends the comparison.
const BLANKS = "[\\s\\u2060\\u200b]*";
const COMMENT = "/[/*]|<!--|-->";

/** Each token looks behind itself only once it is found, which lets the search skip ahead. */
function regexOf(tokens: readonly Node[]): string {
  return tokens
    .map(({ text }) => {
      const exact = text.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&");
      if (/^[A-Za-z_$]/.test(text)) return `${exact}(?<![A-Za-z_$]${exact})(?![\\w$])`;
      // `a!==b` is a strict comparison, so `==` never comes straight after `!`.
      return text === "==" || text === "!=" ? `${exact}(?<![=!]${exact})(?!=)` : exact;
    })
    .reduceRight((rest, token) => `${token}${BLANKS}(?:${COMMENT}|${rest})`);
}

export function weightOf({ literals }: Clue): number {
  return literals.join("").length;
}

/** What must hold when one of several rules matches: the best clue of one of them. */
export function alternatives(
  options: readonly (readonly (readonly Clue[])[])[],
): (readonly Clue[])[] {
  const weakest = (group: readonly Clue[]): number => Math.min(...group.map(weightOf));
  const best = options.map((groups) => groups.toSorted((a, b) => weakest(b) - weakest(a))[0]);
  return best.length > 0 && best.every((group) => group !== undefined) ? [best.flat()] : [];
}
