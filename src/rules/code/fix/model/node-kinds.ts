// Tests on nodes that work in every language.
import type { SyntaxNode } from "../../syntax/node.js";

export const LITERAL_KINDS = [
  "string",
  "template_string",
  "template_literal_type",
  "string_literal",
  "raw_string_literal",
  "interpreted_string_literal",
  "verbatim_string_literal",
  "multiline_string_literal",
  "multi_line_string_literal",
  "string_value",
  "quoted_attribute_value",
  "text_block",
  "heredoc_body",
];

const LIST_KINDS =
  /^(?:arguments|array|object|named_imports|export_clause|argument_list|list|set|dictionary|literal_value)$|parameters$|_pattern$/;
const STATEMENT_LIKE_KINDS =
  /statement|declaration|definition|block|clause|comment|_item$|_list$(?<!expression_list)/;

export function isListItem({ parent }: SyntaxNode): boolean {
  return LIST_KINDS.test(parent?.kind ?? "") && /^[([{<]$/.test(parent?.first?.kind ?? "");
}

export function isStatementLike({ kind }: SyntaxNode): boolean {
  return STATEMENT_LIKE_KINDS.test(kind);
}

export function isLineComment(node: SyntaxNode | undefined): boolean {
  return node?.isComment === true && /^(?:\/\/|#)/.test(node.text);
}

/** The statement that consists of this node alone, or else the node itself. */
export function widenToStatement(node: SyntaxNode): SyntaxNode {
  const { parent } = node;
  return parent?.kind === "expression_statement" && node.isNamed && !node.isComment ? parent : node;
}
