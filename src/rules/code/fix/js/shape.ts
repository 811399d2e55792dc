import { memoizeOverChain, type SyntaxNode } from "../../syntax/node.js";

/** Higher binds tighter. A type operator has the precedence of the operator that it looks like. */
export const PRECEDENCE = {
  sequence: 0,
  assignment: 1,
  conditional: 2,
  or: 3,
  bitOr: 5,
  bitAnd: 7,
  relational: 9,
  unary: 14,
  update: 15,
  bareNew: 16,
  member: 17,
  primary: 18,
} as const;

function kindsAt(precedence: number, kinds: string): [string, number][] {
  return kinds.split(/\s+/).map((kind) => [kind, precedence]);
}

export const OPERATOR_PRECEDENCE: ReadonlyMap<string, number> = new Map(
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
  ].flatMap((operators, index) => kindsAt(PRECEDENCE.or + index, operators)),
);

const EXPRESSIONS = new Map([
  ...kindsAt(PRECEDENCE.sequence, "sequence_expression"),
  ...kindsAt(
    PRECEDENCE.assignment,
    "assignment_expression augmented_assignment_expression arrow_function yield_expression",
  ),
  ...kindsAt(PRECEDENCE.conditional, "ternary_expression"),
  ...kindsAt(PRECEDENCE.relational, "binary_expression as_expression satisfies_expression"),
  ...kindsAt(PRECEDENCE.unary, "unary_expression await_expression type_assertion"),
  ...kindsAt(PRECEDENCE.update, "update_expression"),
  ...kindsAt(PRECEDENCE.bareNew, "instantiation_expression"),
  ...kindsAt(
    PRECEDENCE.member,
    "call_expression member_expression subscript_expression non_null_expression new_expression",
  ),
  ...kindsAt(
    PRECEDENCE.primary,
    `identifier this super null undefined true false number string template_string regex array object
     function_expression generator_function class parenthesized_expression meta_property
     jsx_element jsx_self_closing_element`,
  ),
]);

const TYPES = new Map([
  ...kindsAt(PRECEDENCE.assignment, "function_type constructor_type conditional_type"),
  ...kindsAt(PRECEDENCE.bitOr, "union_type"),
  ...kindsAt(PRECEDENCE.bitAnd, "intersection_type"),
  ...kindsAt(PRECEDENCE.unary, "index_type_query readonly_type infer_type"),
  ...kindsAt(PRECEDENCE.member, "array_type lookup_type type_query"),
  ...kindsAt(
    PRECEDENCE.primary,
    `type_identifier nested_type_identifier generic_type predefined_type literal_type object_type
     tuple_type parenthesized_type template_literal_type this_type`,
  ),
]);

/** What decides whether an expression or a type needs parentheses. */
export interface OperandShape {
  readonly kind: string;
  readonly precedence: number;
  readonly operator?: string | undefined;
  /** It is a chain with a `?.`, which would also short-circuit whatever is chained onto it. */
  readonly isOptional: boolean;
  /** It ends in `as T`, so an `&`, `|`, `<` or `?` after it would continue the type. */
  readonly endsInType: boolean;
}

export function isExpression(node: SyntaxNode): boolean {
  // `class` is also the kind of its keyword, and `string` and `number` of two type names.
  return EXPRESSIONS.has(node.kind) && node.isNamed;
}

export function isType(node: SyntaxNode): boolean {
  return TYPES.has(node.kind);
}

/** True for `a()`, `a.b`, `a[b]` and `a!`. */
export function isChainLink({ kind }: Pick<SyntaxNode, "kind">): boolean {
  return /^(?:call|member|subscript|non_null)_expression$/.test(kind);
}

/** True for `a as T`, `a satisfies T` and `a!`. */
export function isTypeSuffix({ kind }: Pick<SyntaxNode, "kind">): boolean {
  return /^(?:as|satisfies|non_null)_expression$/.test(kind);
}

/** True if, after the same code, both operators would take the same part of it as their operand. */
export function takeSameOperand(a: Pick<SyntaxNode, "kind">, b: Pick<SyntaxNode, "kind">): boolean {
  return isChainLink(a) ? isChainLink(b) : isTypeSuffix(a) && isTypeSuffix(b) && !isChainLink(b);
}

export function operatorOf(node: SyntaxNode): string | undefined {
  return node.kind === "binary_expression" ? node.first?.next?.kind : undefined;
}

function ownPrecedence(node: SyntaxNode): number {
  if (node.kind === "new_expression" && node.last?.kind !== "arguments") return PRECEDENCE.bareNew;
  const operator = OPERATOR_PRECEDENCE.get(operatorOf(node) ?? "");
  return operator ?? EXPRESSIONS.get(node.kind) ?? TYPES.get(node.kind) ?? PRECEDENCE.primary;
}

// The grammar misparses `a + b!` as `(a + b)!`, and `readonly A[] | B` as `readonly (A[] | B)`. So
// the real precedence of a node is the lowest among itself and such operands.
const findLoosestNode = memoizeOverChain<SyntaxNode>(
  (node) => {
    if (node.kind === "readonly_type") return node.last;
    const operand = EXPRESSIONS.has(node.kind) ? node.first : undefined;
    return operand && EXPRESSIONS.has(operand.kind) ? operand : undefined;
  },
  (node, inner) => (inner && ownPrecedence(inner) < ownPrecedence(node) ? inner : node),
);

const isOptionalChain = memoizeOverChain<boolean>(
  (node) => (isChainLink(node) ? node.first : undefined),
  (node, left) => isChainLink(node) && (left === true || hasQuestionDot(node)),
);

export function hasQuestionDot(link: SyntaxNode): boolean {
  const kind = link.first?.next?.kind;
  return kind === "optional_chain" || kind === "?.";
}

const endsInType = memoizeOverChain<boolean>(
  (node) => (EXPRESSIONS.has(node.kind) ? node.last : undefined),
  (node, right) => right === true || /^(?:as|satisfies)_expression$/.test(node.kind),
);

export function shapeOf(node: SyntaxNode): OperandShape | undefined {
  if (!isExpression(node) && !isType(node)) return undefined;
  const loosest = findLoosestNode(node);
  return {
    kind: node.kind === "number" && /^[\d_]+$/.test(node.text) ? "integer" : node.kind,
    precedence: ownPrecedence(loosest),
    operator: operatorOf(loosest),
    isOptional: isOptionalChain(node),
    endsInType: endsInType(node),
  };
}

export function simpleShape(kind: string, precedence: number): OperandShape {
  return { kind, precedence, isOptional: false, endsInType: false };
}
