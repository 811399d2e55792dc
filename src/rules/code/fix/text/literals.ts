import type { Span } from "../../../../text/edits.js";
import { CSS, type Grammar, HTML } from "../../syntax/grammars.js";
import type { SyntaxNode } from "../../syntax/node.js";
import {
  GO_STRING,
  jsString,
  markupText,
  otherString,
  pythonString,
  REGEX,
  TAGGED_TEMPLATE,
  type TextSyntax,
  verbatimText,
} from "./syntaxes.js";

/** A string, a template, a regex or a comment. Its span leaves out its delimiters. */
export interface Literal extends Span {
  readonly node: SyntaxNode;
  readonly syntax: TextSyntax;
}

export function isSubstitution({ kind }: SyntaxNode): boolean {
  return /substitution$|interpolation$(?<!escape_interpolation)|^template_type$/.test(kind);
}

export function readLiteral(grammar: Grammar, node: SyntaxNode): Literal {
  const { text, start, end } = node;
  if (node.isComment) {
    const close = /(?:\*\/|-->)$/.exec(/^(?:\/\/|#)/.test(text) ? "" : text)?.[0] ?? "";
    const ending = close ? /\*\/|-->/ : /[\r\n\u2028\u2029]/;
    return { node, start, end: end - close.length, syntax: verbatimText("a comment", ending) };
  }
  if (node.kind === "regex")
    return { node, start: start + 1, end: start + text.lastIndexOf("/"), syntax: REGEX };
  const opening = grammar.name === "python" ? /^\w*("""|'''|["'])/ : /^[^"'`]*(["'`])/;
  const [open = "", quote = ""] = opening.exec(text) ?? [];
  const syntax = stringSyntaxOf(grammar, node, open, quote);
  return { node, start: start + open.length, end: end - quote.length, syntax };
}

function stringSyntaxOf(
  grammar: Grammar,
  { kind, parent }: SyntaxNode,
  open: string,
  quote: string,
): TextSyntax {
  if (grammar === HTML || parent?.kind === "jsx_attribute")
    return markupText("an attribute", quote);
  if (grammar.family === "js")
    return parent?.kind === "call_expression" ? TAGGED_TEMPLATE : jsString(quote);
  if (grammar.name === "python") return pythonString(open);
  if (grammar.name === "go")
    return quote === "`" ? verbatimText("a raw string", /`|\r(?!\n)/) : GO_STRING;
  if (quote && /^(?:raw|verbatim)_/.test(kind)) return verbatimText("a raw string", RegExp(quote));
  return otherString(quote, grammar === CSS);
}
