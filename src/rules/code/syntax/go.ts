// Go's compiler reads the `{` of `T{}` in the head of an `if`, a `for` or a `switch` as the start of the
// body. The grammar does not.
import type { SyntaxNode } from "./node.js";

const TYPE_NAME = /^(?:type_identifier|qualified_type|generic_type)$/;
const HAS_HEAD = /^(?:if|for|expression_switch|type_switch)_statement$/;
const SHIELDS =
  /^(?:parenthesized_expression|argument_list|literal_value|block|\w+_case|type_conversion_expression)$/;

/** True for a composite literal that needs parentheses to stay where it is. */
export function isBareLiteralInHead(literal: SyntaxNode): boolean {
  if (literal.kind !== "composite_literal" || !TYPE_NAME.test(literal.first?.kind ?? ""))
    return false;
  for (let node = literal; node.parent; node = node.parent) {
    const { kind, first } = node.parent;
    const isInBrackets = /^(?:index|slice)_expression$/.test(kind) && node !== first;
    if (isInBrackets || SHIELDS.test(kind)) return false;
    if (HAS_HEAD.test(kind)) return true;
  }
  return false;
}
