import { memoizeOverChain, type SyntaxNode } from "../../syntax/node.js";
import {
  hasQuestionDot,
  isChainLink,
  isTypeSuffix,
  PRECEDENCE,
  OPERATOR_PRECEDENCE,
  operatorOf,
  shapeOf,
} from "./shape.js";

const ACCEPTS_ANY_EXPRESSION = new Set([
  "expression_statement",
  "for_statement",
  "parenthesized_expression",
  "return_statement",
  "sequence_expression",
  "switch_case",
  "template_substitution",
  "throw_statement",
]);

/** The lowest precedence that code can have in this node's position without parentheses. */
export function precedenceNeededAt(node: SyntaxNode): number {
  const { parent } = node;
  if (!parent || ACCEPTS_ANY_EXPRESSION.has(parent.kind)) return PRECEDENCE.sequence;
  const isFirst = parent.first === node;
  if (isChainLink(parent)) return isFirst ? PRECEDENCE.member : PRECEDENCE.sequence;
  switch (parent.kind) {
    case "binary_expression": {
      const operator = operatorOf(parent) ?? "";
      const precedence = OPERATOR_PRECEDENCE.get(operator) ?? PRECEDENCE.or;
      if (operator === "**") return isFirst ? PRECEDENCE.update : precedence;
      // `a && (b && c)` and `a && b && c` behave the same.
      return isFirst || ["&&", "||", "??"].includes(operator) ? precedence : precedence + 1;
    }
    case "ternary_expression":
      return isFirst ? PRECEDENCE.or : PRECEDENCE.assignment;
    case "as_expression":
    case "satisfies_expression":
      return isFirst ? precedenceForCast(parent) : PRECEDENCE.assignment;
    case "unary_expression":
    case "await_expression":
    case "type_assertion":
    case "index_type_query":
    case "readonly_type":
      return PRECEDENCE.unary;
    case "assignment_expression":
    case "augmented_assignment_expression":
    case "lookup_type":
      return isFirst ? PRECEDENCE.member : PRECEDENCE.assignment;
    case "for_in_statement":
      return node.previous?.kind === "in" ? PRECEDENCE.sequence : PRECEDENCE.assignment;
    case "update_expression":
    case "new_expression":
    case "instantiation_expression":
    case "decorator":
    case "array_type":
    case "optional_type":
      return PRECEDENCE.member;
    case "class_heritage":
    case "extends_clause":
      return PRECEDENCE.bareNew;
    case "union_type":
      return PRECEDENCE.bitOr;
    case "intersection_type":
      return PRECEDENCE.bitAnd;
    case "conditional_type":
      return isFirst || node.previous?.kind === "extends"
        ? PRECEDENCE.bitOr
        : PRECEDENCE.assignment;
    default:
      return PRECEDENCE.assignment;
  }
}

/** `a as T * 2` is `a * 2` once its type is erased, so `a` must bind as tightly as `*` too. */
function precedenceForCast(cast: SyntaxNode): number {
  let outer = cast;
  while (outer.parent && isTypeSuffix(outer.parent)) outer = outer.parent;
  const isLeftOperand = outer.parent?.kind === "binary_expression" && outer.parent.first === outer;
  return Math.max(PRECEDENCE.relational, isLeftOperand ? precedenceNeededAt(outer) : 0);
}

/** True if a `?.` in this node would also short-circuit the call or access that follows it. */
export function continuesChain(node: SyntaxNode): boolean {
  let link = node;
  while (link.parent?.kind === "non_null_expression") link = link.parent;
  const { parent } = link;
  return parent?.first === link && isChainLink(parent) && !hasQuestionDot(parent);
}

/** True for a node that the grammar sees but the language does not, like `a + b` in `a + b!`. */
export function isMisparsed(node: SyntaxNode): boolean {
  const precedence = shapeOf(node)?.precedence ?? PRECEDENCE.primary;
  return precedence < precedenceNeededAt(node) && node.parent?.kind !== "readonly_type";
}

export function isAssignedTo(node: SyntaxNode): boolean {
  const { parent } = node;
  if (parent?.kind === "update_expression") return true;
  if (parent?.kind === "for_in_statement") return /^(?:in|of)$/.test(node.next?.kind ?? "");
  return /assignment_expression$/.test(parent?.kind ?? "") && parent?.first === node;
}

/** The outermost expression that starts with this node. */
export const outermostStartingWith = memoizeOverChain<SyntaxNode>(
  (node) =>
    node.parent?.first === node && /_expression$/.test(node.parent.kind) ? node.parent : undefined,
  (node, outer) => outer ?? node,
);

/** The `new` expression whose constructor starts with this node. */
export const findEnclosingNew = memoizeOverChain<SyntaxNode | undefined>(
  (node) => (node.parent?.first === node && isChainLink(node.parent) ? node.parent : undefined),
  (node, outer) => outer ?? (node.previous?.kind === "new" ? node.parent : undefined),
);

/** These have no brackets around their children, so a `for` would see an `in` among them. */
export const EXPOSES_IN =
  /^(?:(?:binary|ternary|sequence|yield|as|satisfies|(?:augmented_)?assignment)_expression|arrow_function|variable_declarator|(?:variable|lexical)_declaration|expression_statement)$/;

/** The `for` whose first clause holds this node outside any brackets. */
export const findEnclosingFor = memoizeOverChain<SyntaxNode | undefined>(
  (node) => (node.parent && EXPOSES_IN.test(node.parent.kind) ? node.parent : undefined),
  ({ parent, previous }, outer) =>
    outer ?? (parent?.kind === "for_statement" && previous?.kind === "(" ? parent : undefined),
);
