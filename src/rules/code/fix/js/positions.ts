// Places in which only some expressions may stand.
import type { SyntaxNode } from "../../syntax/node.js";
import { isTypeSuffix } from "./precedence.js";
import type { OperandShape } from "./shape.js";

const ASSIGNABLE =
  /^(?:identifier|array|object|(?:member|subscript|non_null|parenthesized|as)_expression)$/;

export function isAssignable({ kind, isOptional }: OperandShape): boolean {
  return !isOptional && ASSIGNABLE.test(kind);
}

export function isAssignedTo(inner: SyntaxNode): boolean {
  let node = inner;
  while (node.parent && wrapsOperand(node.parent, node)) node = node.parent;
  const { parent, previous, next } = node;
  const kind = parent?.kind ?? "";
  if (/^(?:update_expression|array_pattern|rest_pattern)$/.test(kind)) return true;
  if (kind === "pair_pattern") return previous?.kind === ":";
  if (kind === "for_in_statement") return /^(?:in|of)$/.test(next?.kind ?? "");
  return /assignment(?:_expression|_pattern)?$/.test(kind) && parent?.first === node;
}

function wrapsOperand(parent: SyntaxNode, node: SyntaxNode): boolean {
  if (parent.kind === "parenthesized_expression") return true;
  return isTypeSuffix(parent) && parent.first === node;
}

export function isCalled(node: SyntaxNode): boolean {
  const { parent, previous } = node;
  if (/^(?:new|extends|instanceof|@)$/.test(previous?.kind ?? "")) return true;
  return /^call(?:_expression)?$/.test(parent?.kind ?? "") && parent?.first === node;
}

/** True if a string in this place would be a directive, such as `"use strict"`. */
export function isDirectivePosition({ parent: statement }: SyntaxNode): boolean {
  if (statement?.kind !== "expression_statement") return false;
  let { previous } = statement;
  while (previous?.kind === "expression_statement" && previous.first?.kind === "string")
    previous = previous.previous;
  return !previous || /^(?:\{|hash_bang_line)$/.test(previous.kind);
}
