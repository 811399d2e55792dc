import { along, type Node } from "../syntax/node.js";

/** How tightly code holds together. Types use the levels of the operators that they look like. */
export const LEVEL = {
  sequence: 0,
  assignment: 1,
  conditional: 2,
  or: 3,
  bitOr: 5,
  bitAnd: 7,
  relational: 9,
  exponent: 13,
  unary: 14,
  update: 15,
  bareNew: 16,
  member: 17,
  primary: 18,
} as const;

export const OPERATOR_LEVEL: ReadonlyMap<string, number> = new Map(
  [
    "|| ??",
    "&&",
    "|",
    "^",
    "&",
    "== != === !==",
    "< > <= >= in instanceof",
    "<< >> >>>",
    "+ -",
    "* / %",
    "**",
  ].flatMap((row, index) => row.split(" ").map((operator) => [operator, LEVEL.or + index])),
);

function kindsAt(level: number, kinds: string): [string, number][] {
  return kinds.split(/\s+/).map((kind) => [kind, level]);
}

const EXPRESSIONS = new Map([
  ...kindsAt(LEVEL.sequence, "sequence_expression"),
  ...kindsAt(
    LEVEL.assignment,
    "assignment_expression augmented_assignment_expression arrow_function yield_expression",
  ),
  ...kindsAt(LEVEL.conditional, "ternary_expression"),
  ...kindsAt(LEVEL.relational, "binary_expression as_expression satisfies_expression"),
  ...kindsAt(LEVEL.unary, "unary_expression await_expression type_assertion"),
  ...kindsAt(LEVEL.update, "update_expression"),
  ...kindsAt(LEVEL.bareNew, "instantiation_expression"),
  ...kindsAt(
    LEVEL.member,
    "call_expression member_expression subscript_expression non_null_expression new_expression",
  ),
  ...kindsAt(
    LEVEL.primary,
    `identifier this super null undefined true false number string template_string regex array object
     function_expression generator_function class parenthesized_expression meta_property
     jsx_element jsx_self_closing_element`,
  ),
]);

const TYPES = new Map([
  ...kindsAt(LEVEL.assignment, "function_type constructor_type conditional_type"),
  ...kindsAt(LEVEL.bitOr, "union_type"),
  ...kindsAt(LEVEL.bitAnd, "intersection_type"),
  ...kindsAt(LEVEL.unary, "index_type_query readonly_type infer_type"),
  ...kindsAt(LEVEL.member, "array_type lookup_type type_query"),
  ...kindsAt(
    LEVEL.primary,
    `type_identifier nested_type_identifier generic_type predefined_type literal_type object_type
     tuple_type parenthesized_type template_literal_type this_type`,
  ),
]);

const LINKS = /^(?:call|member|subscript|non_null)_expression$/;

/** What decides whether an expression or a type needs parentheses. */
export interface Shape {
  readonly kind: string;
  readonly level: number;
  readonly operator?: string | undefined;
  /** It is a chain with a `?.`, which would also cut short whatever is chained onto it. */
  readonly optional: boolean;
  /** It ends in `as T`, so an `&`, `|`, `<` or `?` after it would continue the type. */
  readonly endsInType: boolean;
}

export function isExpression(node: Node): boolean {
  // `class` is also the kind of its keyword, and `string` and `number` of two type names.
  return EXPRESSIONS.has(node.kind) && node.isNamed;
}

export function isType(node: Node): boolean {
  return TYPES.has(node.kind);
}

export function isChainLink(node: Pick<Node, "kind">): boolean {
  return LINKS.test(node.kind);
}

/** An operand, and after it something that only concerns its type. */
export function isSuffix({ kind }: Pick<Node, "kind">): boolean {
  return /^(?:as|satisfies|non_null)_expression$/.test(kind);
}

/** True for two operators that take the same code for their left operand. */
export function bindAlike(one: Pick<Node, "kind">, other: Pick<Node, "kind">): boolean {
  return isChainLink(one)
    ? isChainLink(other)
    : isSuffix(one) && isSuffix(other) && !isChainLink(other);
}

export function operatorOf(node: Node): string | undefined {
  return node.kind === "binary_expression" ? node.first?.next?.kind : undefined;
}

function ownLevel(node: Node): number {
  if (node.kind === "new_expression" && node.last?.kind !== "arguments") return LEVEL.bareNew;
  const operator = OPERATOR_LEVEL.get(operatorOf(node) ?? "");
  return operator ?? EXPRESSIONS.get(node.kind) ?? TYPES.get(node.kind) ?? LEVEL.primary;
}

// The grammar reads `a + b!` as `(a + b)!` and `readonly A[] | B` as `readonly (A[] | B)`, so a
// node is as loose as the loosest that it has swallowed.
const loosest = along<Node>(
  (node) => {
    if (node.kind === "readonly_type") return node.last;
    return EXPRESSIONS.has(node.kind) && EXPRESSIONS.has(node.first?.kind ?? "")
      ? node.first
      : undefined;
  },
  (node, left) => (left && ownLevel(left) < ownLevel(node) ? left : node),
);

const isOptional = along<boolean>(
  (node) => (isChainLink(node) ? node.first : undefined),
  (node, left) => isChainLink(node) && (left === true || hasOwnQuestionDot(node)),
);

export function hasOwnQuestionDot(link: Node): boolean {
  const kind = link.first?.next?.kind;
  return kind === "optional_chain" || kind === "?.";
}

const endsInType = along<boolean>(
  (node) => (EXPRESSIONS.has(node.kind) ? node.last : undefined),
  (node, right) => right === true || /^(?:as|satisfies)_expression$/.test(node.kind),
);

export function shapeOf(node: Node): Shape | undefined {
  if (!isExpression(node) && !isType(node)) return undefined;
  const loose = loosest(node);
  return {
    kind: node.kind === "number" && /^[\d_]+$/.test(node.text) ? "integer" : node.kind,
    level: ownLevel(loose),
    operator: operatorOf(loose),
    optional: isOptional(node),
    endsInType: endsInType(node),
  };
}

export function plainShape(kind: string, level: number): Shape {
  return { kind, level, optional: false, endsInType: false };
}
