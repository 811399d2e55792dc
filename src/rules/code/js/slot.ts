import { along, type Node } from "../syntax/node.js";
import {
  hasOwnQuestionDot,
  isChainLink,
  isSuffix,
  LEVEL,
  OPERATOR_LEVEL,
  operatorOf,
  shapeOf,
} from "./shape.js";

const ANY_EXPRESSION = new Set([
  "expression_statement",
  "for_statement",
  "parenthesized_expression",
  "return_statement",
  "sequence_expression",
  "switch_case",
  "template_substitution",
  "throw_statement",
]);

/** The loosest level that can stand, without parentheses, where this node stands. */
export function levelAt(node: Node): number {
  const { parent } = node;
  if (!parent || ANY_EXPRESSION.has(parent.kind)) return LEVEL.sequence;
  const isFirst = parent.first === node;
  if (isChainLink(parent)) return isFirst ? LEVEL.member : LEVEL.sequence;
  switch (parent.kind) {
    case "binary_expression": {
      const operator = operatorOf(parent) ?? "";
      const level = OPERATOR_LEVEL.get(operator) ?? LEVEL.or;
      if (operator === "**") return isFirst ? LEVEL.update : level;
      // `a && (b && c)` and `a && b && c` run alike.
      return isFirst || ["&&", "||", "??"].includes(operator) ? level : level + 1;
    }
    case "ternary_expression":
      return isFirst ? LEVEL.or : LEVEL.assignment;
    case "as_expression":
    case "satisfies_expression":
      return isFirst ? Math.max(LEVEL.relational, levelAfterCast(parent)) : LEVEL.assignment;
    case "unary_expression":
    case "await_expression":
    case "type_assertion":
    case "index_type_query":
    case "readonly_type":
      return LEVEL.unary;
    case "assignment_expression":
    case "augmented_assignment_expression":
    case "lookup_type":
      return isFirst ? LEVEL.member : LEVEL.assignment;
    case "for_in_statement":
      return node.previous?.kind === "in" ? LEVEL.sequence : LEVEL.assignment;
    case "update_expression":
    case "new_expression":
    case "instantiation_expression":
    case "decorator":
    case "array_type":
    case "optional_type":
      return LEVEL.member;
    case "class_heritage":
    case "extends_clause":
      return LEVEL.bareNew;
    case "union_type":
      return LEVEL.bitOr;
    case "intersection_type":
      return LEVEL.bitAnd;
    case "conditional_type":
      return isFirst || node.previous?.kind === "extends" ? LEVEL.bitOr : LEVEL.assignment;
    default:
      return LEVEL.assignment;
  }
}

/** `a as T * 2` is `a * 2` once its type is erased, so `a` must hold against the `*` too. */
function levelAfterCast(cast: Node): number {
  let last = cast;
  while (last.parent && isSuffix(last.parent)) last = last.parent;
  return last.parent?.kind === "binary_expression" && last.parent.first === last
    ? levelAt(last)
    : 0;
}

/** True when a `?.` in this node would also cut short what its parent does. */
export function continuesChain(node: Node): boolean {
  let link = node;
  while (link.parent?.kind === "non_null_expression") link = link.parent;
  const { parent } = link;
  return parent?.first === link && isChainLink(parent) && !hasOwnQuestionDot(parent);
}

/** True where the grammar has grouped code in a way that the language does not. */
export function isMisread(node: Node): boolean {
  return (
    (shapeOf(node)?.level ?? LEVEL.primary) < levelAt(node) && node.parent?.kind !== "readonly_type"
  );
}

export function isAssignedTo(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind === "update_expression") return true;
  if (parent?.kind === "for_in_statement") return /^(?:in|of)$/.test(node.next?.kind ?? "");
  return /assignment_expression$/.test(parent?.kind ?? "") && parent?.first === node;
}

/** The outermost expression that starts with this node. */
export const leadOf = along<Node>(
  (node) =>
    node.parent?.first === node && /_expression$/.test(node.parent.kind) ? node.parent : undefined,
  (node, outer) => outer ?? node,
);

/** The `new` whose constructor starts with this node. */
export const newAround = along<Node | undefined>(
  (node) => (node.parent?.first === node && isChainLink(node.parent) ? node.parent : undefined),
  (node, outer) => outer ?? (node.previous?.kind === "new" ? node.parent : undefined),
);

const OPEN_TO_IN =
  /^(?:(?:binary|ternary|sequence|yield|as|satisfies|(?:augmented_)?assignment)_expression|arrow_function|variable_declarator|(?:variable|lexical)_declaration|expression_statement)$/;

export function isOpenToIn(node: Node): boolean {
  return OPEN_TO_IN.test(node.kind);
}

/** The `for` whose first clause holds this node outside any brackets. */
export const forAround = along<Node | undefined>(
  (node) => (node.parent && isOpenToIn(node.parent) ? node.parent : undefined),
  (node, outer) =>
    outer ??
    (node.parent?.kind === "for_statement" && node.previous?.kind === "("
      ? node.parent
      : undefined),
);
