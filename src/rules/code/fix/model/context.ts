// Says which context a piece of code is in. convert/table.ts says what a change of context does.
import { type Grammar, HTML } from "../../syntax/grammars.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { isExpression, isOperand } from "../js/precedence.js";
import { isStatement, isStatementKind } from "../js/statements.js";
import { type Literal, readLiteral } from "../text/literals.js";
import { isStatementLike, LITERAL_KINDS } from "./node-kinds.js";

export type ContextKind =
  | "expression"
  | "type"
  | "statement"
  /** A name that is being declared, or a JSX tag's or attribute's. */
  | "name"
  /** Part of a name, as in `get$A`. */
  | "word"
  /** After a `.`, or as a key. */
  | "property name"
  /** What stands between the commas of an object: a pair, a shorthand, a method or a spread. */
  | "property"
  /** An argument that is not a value: a spread, or `key=value`. */
  | "special argument"
  /** Inside a string, a template, a JSX attribute's quotes, a regex or a comment. */
  | "text"
  /** JSX text, an element or `{…}`, between two tags. */
  | "JSX child"
  | "JSX attribute"
  /** What follows an attribute's `=`. */
  | "JSX value"
  /** Text and elements between two HTML tags. */
  | "HTML content"
  | "other";

export interface CodeContext {
  readonly kind: ContextKind;
  /** For text, the literal that holds it. */
  readonly literal?: Literal;
}

export function isLiteral(node: SyntaxNode): boolean {
  return (LITERAL_KINDS.includes(node.kind) || node.kind === "regex") && node.isNamed;
}

/** The context of some children of `parent`. There may be none, as in an empty string. */
export function contextOf(
  grammar: Grammar,
  nodes: readonly SyntaxNode[],
  parent = nodes[0]?.parent,
): CodeContext {
  const holder = parent?.kind === "string_content" ? parent.parent : parent;
  if (holder && isLiteral(holder) && nodes[0]?.kind !== "regex_flags")
    return { kind: "text", literal: readLiteral(grammar, holder) };
  const node = nodes.find(({ isComment }) => !isComment);
  if (grammar === HTML && /^(?:text|entity|element|attribute_value)$/.test(node?.kind ?? ""))
    return { kind: "HTML content" };
  if (!node || !parent || grammar.family === "data") return { kind: "other" };
  if (grammar.family === "js" && /^object(?:_pattern)?$/.test(parent.kind))
    return { kind: "property" };
  if (
    !/^(?:jsx_expression|dictionary)$/.test(parent.kind) &&
    nodes.some(({ kind }) => SPECIAL_ARGUMENT.test(kind))
  )
    return { kind: "special argument" };
  return { kind: grammar.family === "js" ? jsContextOf(node, parent) : otherContextOf(node) };
}

/** The context of a match or a hole. An expression that is a whole statement can become any. */
export function contextOfPlace(grammar: Grammar, node: SyntaxNode): CodeContext {
  const { parent, previous, next } = node;
  const isAlone = parent?.kind === "expression_statement" && !previous && next?.kind !== ",";
  return isAlone ? { kind: "statement" } : contextOf(grammar, [node]);
}

export function isJsxElement({ kind }: SyntaxNode): boolean {
  return kind === "jsx_element" || kind === "jsx_self_closing_element";
}

export function isJsxText({ kind, parent }: SyntaxNode): boolean {
  // The grammar takes a bare `&` in text for an error.
  if (kind === "ERROR") return parent?.kind === "jsx_element";
  return kind === "jsx_text" || kind === "html_character_reference";
}

const SPECIAL_ARGUMENT = /^spread_element$|_splat$|^(?:keyword|variadic)_argument$/;
const HAS_KEY =
  /^(?:pair|pair_pattern|method_definition|(?:public_)?field_definition|\w+_signature)$/;
const KEY = /property_identifier$|^(?:string|number|computed_property_name)$/;
const DECLARES =
  /^(?:(?:generator_)?function|class|abstract_class|enum|interface|type_alias)_declaration$|^(?:function_expression|formal_parameters|catch_clause|import_clause|namespace_import|(?:import|export)_specifier)$/;
const DECLARES_FIRST = /^(?:variable_declarator|(?:required|optional)_parameter|arrow_function)$/;
const JSX_TAG = /^jsx_(?:opening|closing|self_closing)_element$/;

function jsContextOf(node: SyntaxNode, parent: SyntaxNode): ContextKind {
  const { kind, previous } = node;
  if (parent.kind === "jsx_element")
    return JSX_TAG.test(kind) && !isJsxElement(node) ? "other" : "JSX child";
  if (parent.kind === "jsx_attribute")
    return previous ? "JSX value" : node.next ? "name" : "JSX attribute";
  if (JSX_TAG.test(parent.kind))
    return /^jsx_(?:attribute|expression)$/.test(kind) ? "JSX attribute" : "name";
  if (kind.startsWith("shorthand_property")) return "property";
  if (parent.kind === "member_expression" && previous)
    return JSX_TAG.test(parent.parent?.kind ?? "") ? "name" : "property name";
  const isKey = HAS_KEY.test(parent.kind) && KEY.test(kind) && !/^[:=]$/.test(previous?.kind ?? "");
  // A name alone in a class or an interface may be a hole for any number of members.
  if (isKey && node.next) return "property name";
  const isDeclared =
    (DECLARES.test(parent.kind) && previous?.kind !== "=") ||
    (DECLARES_FIRST.test(parent.kind) && parent.first === node);
  if (kind === "statement_identifier" || (isDeclared && kind.endsWith("identifier"))) return "name";
  if (isStatement(node) || isStatementKind(node)) return "statement";
  return isExpression(node) ? "expression" : isOperand(node) ? "type" : "other";
}

function otherContextOf(node: SyntaxNode): ContextKind {
  const { kind, parent, previous, next } = node;
  if (isStatementLike(node)) return "statement";
  if (/parameter|pair$|assignment|pattern|splat|^decorator$/.test(kind)) return "other";
  if (!kind.endsWith("identifier")) return "expression";
  if (previous?.kind === "." && !/^(?:dotted_name|relative_import)$/.test(parent?.kind ?? ""))
    return "property name";
  const isKeyword = parent?.kind === "keyword_argument" && next?.kind === "=";
  const declares = /_definition$|parameters$|^dotted_name$|^(?:function|method)_declaration$/;
  return isKeyword || declares.test(parent?.kind ?? "") ? "name" : "expression";
}
