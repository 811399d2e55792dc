// The Python grammar accepts more than Python does. These tests cover the difference.
import type { SyntaxNode } from "../../syntax/node.js";

const TAKES_BARE_WALRUS =
  /^(?:parenthesized_expression|argument_list|list|set|tuple|(?:if|while)_statement|elif_clause|generator_expression|(?:list|set)_comprehension)$/;
const TAKES_ONLY_OPERANDS = /_operator$|^(?:for_in_clause|if_clause|await|attribute)$/;

/** True for an expression that the grammar reads as one node, but that Python would not. */
export function needsPythonParentheses(node: SyntaxNode): boolean {
  const { kind, parent, previous } = node;
  const outer = parent?.kind ?? "";
  if (kind === "named_expression") return !TAKES_BARE_WALRUS.test(outer);
  if (kind === "yield")
    return !/^(?:expression_statement|parenthesized_expression)$|assignment$/.test(outer);
  if (kind === "lambda" && outer === "interpolation") return true;
  const isLoose = kind === "lambda" || kind === "conditional_expression";
  if (isLoose && outer === "conditional_expression" && previous?.kind !== "else") return true;
  if (isLoose && TAKES_ONLY_OPERANDS.test(outer)) return true;
  const isUnpacked = outer.endsWith("_splat") && parent?.parent?.kind !== "argument_list";
  if (isUnpacked && (isLoose || /^(?:boolean|not|comparison)_operator$/.test(kind))) return true;
  if (outer === "await" && /_operator$|^await$/.test(kind)) return true;
  return hasBreakOutsideBrackets(node);
}

const HOLDS_TARGETS =
  /^(?:pattern_list|(?:tuple|list|list_splat)_pattern|as_pattern_target|delete_statement)$/;
const ASSIGNS_TO_FIRST = /^(?:(?:augmented_)?assignment|named_expression)$/;
const COMPUTES =
  /^(?:call|await|lambda|string|integer|float|true|false|none|dictionary|set|conditional_expression)$|_operator$|_comprehension$/;

/** False if `place` is assigned to or deleted, and `code` cannot be. */
export function fitsPythonTarget(code: SyntaxNode, place: SyntaxNode): boolean {
  const node = place.parent?.kind === "expression_list" ? place.parent : place;
  const outer = node.parent?.kind ?? "";
  const isTarget =
    HOLDS_TARGETS.test(outer) ||
    (ASSIGNS_TO_FIRST.test(outer) && !node.previous) ||
    node.previous?.kind === "for";
  return !isTarget || !COMPUTES.test(code.kind);
}

/** False if `place` takes a name, and `code` is neither that nor a list or a path that may stand there. */
export function fitsPythonName(code: SyntaxNode, place: SyntaxNode): boolean {
  if (/^(?:attribute|call|subscript)$/.test(code.kind))
    return (
      place.parent?.kind === "attribute" ||
      (place.parent?.kind === "dotted_name" && code.kind === "attribute")
    );
  return !COMPUTES.test(code.kind);
}

/** Before Python 3.12, the code in an f-string cannot hold its quotes or a backslash. */
export function breaksFormatString(node: SyntaxNode, replaced: SyntaxNode): boolean {
  if (!/["'\\\n]/.test(node.text)) return false;
  const old = findInterpolations(replaced).at(-1)?.text ?? "";
  return findInterpolations(node).some(({ parent }) => {
    const quotes = parent?.last?.text ?? "";
    const forbidden = [quotes, "\\", ...(quotes.length === 1 ? ["\n"] : [])];
    // Code that held such a character in an f-string before is written for a newer Python.
    return forbidden.some((text) => node.text.includes(text) && !old.includes(text));
  });
}

function findInterpolations(inner: SyntaxNode): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  for (let node = inner.parent; node; node = node.parent)
    if (node.kind === "interpolation") found.push(node);
  return found;
}

function isBracketed(node: SyntaxNode): boolean {
  return /^[)\]}]$/.test(node.last?.kind ?? "") || node.kind === "string";
}

/** The Python grammar accepts a line break after an operator, which Python does not. */
function hasBreakOutsideBrackets(expression: SyntaxNode): boolean {
  if (!expression.text.includes("\n")) return false;
  for (let node = expression.parent; node; node = node.parent) if (isBracketed(node)) return false;
  const pending = [expression];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isBracketed(node) && node.kind !== "subscript") continue;
    for (const [index, child] of node.children.entries()) {
      if (/^[([{]$/.test(child.kind)) break;
      const previous = node.children[index - 1];
      const gap = node.source.slice(previous?.end ?? child.start, child.start);
      if (previous?.kind !== "line_continuation" && /(?<!\\\r?)\n/.test(gap)) return true;
      pending.push(child);
    }
  }
  return false;
}
