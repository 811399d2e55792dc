// Go's compiler reads the `{` of `T{}` in the head of an `if`, a `for` or a `switch` as the start of the
// body. The grammar does not.
import type { SyntaxNode } from "./node.js";

const TYPE_NAME = /^(?:type_identifier|qualified_type|generic_type)$/;
const STATEMENT_WITH_HEAD = /^(?:if|for|expression_switch|type_switch)_statement$/;
/** Inside these, a `{` cannot be taken for the start of the body. */
const ENCLOSING_KIND =
  /^(?:parenthesized_expression|argument_list|literal_value|block|\w+_case|type_conversion_expression)$/;

/** True for a composite literal that needs parentheses to stay where it is. */
export function isBareLiteralInHead(literal: SyntaxNode): boolean {
  if (literal.kind !== "composite_literal" || !TYPE_NAME.test(literal.first?.kind ?? ""))
    return false;
  for (let node = literal; node.parent; node = node.parent) {
    const { kind, first } = node.parent;
    const isInBrackets = /^(?:index|slice)_expression$/.test(kind) && node !== first;
    if (isInBrackets || ENCLOSING_KIND.test(kind)) return false;
    if (STATEMENT_WITH_HEAD.test(kind)) return true;
  }
  return false;
}
