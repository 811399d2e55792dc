import type { Grammar } from "../syntax/grammars.js";
import type { SyntaxNode } from "../syntax/node.js";

/** Something that the source of every match contains. */
interface RequiredText {
  /** Strings that it contains exactly. */
  readonly literals: readonly string[];
  /** In JS, a regex for those strings as adjacent, whole tokens. It also matches up to a comment. */
  readonly regex?: string;
}

/** Alternatives, of which the source contains at least one. */
export type RequiredGroup = readonly RequiredText[];

// The source may use the other quotes, and may leave out a final `,` or `;`.
const OPTIONAL_TOKEN = /^[,;'"]?$/;

// ast-grep lets nothing but comments come between the tokens of these, or after their last one.
const TIGHT_KINDS = new Set([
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

/** Returns a group of one for each run of a pattern's tokens that no other code can interrupt. */
export function findRequiredText(grammar: Grammar, tree: SyntaxNode): RequiredGroup[] {
  const runs: SyntaxNode[][] = [];
  const required: RequiredText[] = [];
  let run: SyntaxNode[] | undefined;
  let followsVariadic = false;
  const visit = (node: SyntaxNode): void => {
    const { metavariable } = node;
    const isLoose =
      node.children.length > 0 && !TIGHT_KINDS.has(node.kind) && node.last?.kind !== "arguments";
    // Elsewhere a word such as `async` may come before the first token.
    const continuesRun = !isLoose || node.kind === "object" || node.kind === "array";
    if (metavariable || !continuesRun || node.isComment) run = undefined;
    if (metavariable) followsVariadic = metavariable.isVariadic;
    if (metavariable || node.isComment) return;
    for (const child of node.children) {
      visit(child);
      if (isLoose) run = undefined;
    }
    if (node.children.length > 0) return;
    // ast-grep passes over the punctuation that follows a variadic capture.
    followsVariadic &&= !node.isNamed;
    if (followsVariadic || OPTIONAL_TOKEN.test(node.text) || node.kind === "escape_sequence") {
      run = undefined;
    } else if (
      grammar.family !== "js" ||
      !/^(?:[\w$]+|[^\w\s'"\\]+)$/.test(node.text) ||
      isFreeText(node)
    ) {
      run = undefined;
      // Keywords of other languages may match in any case.
      const words = node.isNamed || grammar.family === "js" ? node.text.split(/['"\\\s]+/) : [];
      required.push(...words.filter(Boolean).map((word) => ({ literals: [word] })));
    } else {
      // A trailing comma may come before `)`.
      if (!run || node.text === ")") runs.push((run = []));
      run.push(node);
    }
  };
  visit(tree);
  for (const tokens of runs) {
    required.push({ literals: tokens.map(({ text }) => text), regex: createRegex(tokens) });
  }
  return required.map((text) => [text]);
}

function isFreeText({ kind }: SyntaxNode): boolean {
  return /^(?:string_fragment|jsx_text|regex_|html_)/.test(kind);
}

// The grammar's white space, and the start of any comment.
const BLANKS = "[\\s\\u2060\\u200b]*";
const COMMENT = "/[/*]|<!--|-->";

/** Each look-behind comes after its token, which lets the regex engine skip ahead to the token. */
function createRegex(tokens: readonly SyntaxNode[]): string {
  return tokens
    .map(({ text }) => {
      const exact = text.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&");
      if (/^[A-Za-z_$][\w$]*$/.test(text)) return `${exact}(?<![A-Za-z_$]${exact})(?![\\w$])`;
      // `a!==b` is a strict comparison, so `==` never comes straight after `!`.
      return text === "==" || text === "!=" ? `${exact}(?<![=!]${exact})(?!=)` : exact;
    })
    .reduceRight((rest, token) => `${token}${BLANKS}(?:${COMMENT}|${rest})`);
}

/** A group is taken to be as selective as its shortest member is long. */
export function byMostSelective(a: RequiredGroup, b: RequiredGroup): number {
  const shortest = (group: RequiredGroup): number =>
    Math.min(...group.map(({ literals }) => literals.join("").length));
  return shortest(b) - shortest(a);
}

/** Returns what is required if any of several rules matches: the best group of one or another. */
export function requireAnyOf(rules: readonly (readonly RequiredGroup[])[]): RequiredGroup[] {
  const best = rules.map((groups) => groups.toSorted(byMostSelective)[0]);
  return best.length > 0 && best.every((group) => group !== undefined) ? [best.flat()] : [];
}
