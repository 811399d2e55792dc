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

type PrecedenceName = keyof typeof PRECEDENCE;

/** Maps kinds of node to their precedence. Each entry lists its kinds with spaces between them. */
function mapKinds(table: Partial<Record<PrecedenceName, string>>): ReadonlyMap<string, number> {
  return new Map(
    Object.entries(table).flatMap(([name, kinds]) =>
      kinds.split(/\s+/).map((kind) => [kind, PRECEDENCE[name as PrecedenceName]] as const),
    ),
  );
}

const OPERATORS = new Map(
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
  ].flatMap((row, index) => row.split(" ").map((operator) => [operator, PRECEDENCE.or + index])),
);

export const EXPRESSIONS = mapKinds({
  sequence: "sequence_expression",
  assignment:
    "assignment_expression augmented_assignment_expression arrow_function yield_expression",
  conditional: "ternary_expression",
  relational: "binary_expression as_expression satisfies_expression",
  unary: "unary_expression await_expression type_assertion",
  update: "update_expression",
  bareNew: "instantiation_expression",
  member:
    "call_expression member_expression subscript_expression non_null_expression new_expression",
  primary: `identifier this super null undefined true false number string template_string regex
    array object function_expression generator_function class parenthesized_expression
    meta_property jsx_element jsx_self_closing_element`,
});

const TYPES = mapKinds({
  assignment: "function_type constructor_type conditional_type",
  bitOr: "union_type",
  bitAnd: "intersection_type",
  unary: "index_type_query readonly_type infer_type",
  member: "array_type lookup_type type_query",
  primary: `type_identifier nested_type_identifier generic_type predefined_type literal_type
    object_type tuple_type parenthesized_type template_literal_type this_type`,
});

/** The kinds of node that need the same precedence of all their operands. */
const NEEDED_INSIDE = mapKinds({
  sequence: `expression_statement for_statement parenthesized_expression return_statement
    sequence_expression switch_case template_substitution throw_statement`,
  bitOr: "union_type",
  bitAnd: "intersection_type",
  unary: "unary_expression await_expression type_assertion index_type_query readonly_type",
  bareNew: "class_heritage extends_clause",
  member: `update_expression new_expression instantiation_expression decorator array_type
    optional_type`,
});

export function isExpression(node: SyntaxNode): boolean {
  // `class` is also the kind of its keyword, and `string` and `number` of two type names.
  return EXPRESSIONS.has(node.kind) && node.isNamed;
}

/** True for an expression or a type. */
export function isOperand(node: SyntaxNode): boolean {
  return isExpression(node) || TYPES.has(node.kind);
}

/** True for `a()`, `a.b`, `a[b]` and `a!`. */
export function isChainLink({ kind }: Pick<SyntaxNode, "kind">): boolean {
  return /^(?:call|member|subscript|non_null)_expression$/.test(kind);
}

/** True for `a as T`, `a satisfies T` and `a!`. */
export function isTypeSuffix({ kind }: Pick<SyntaxNode, "kind">): boolean {
  return /^(?:as|satisfies|non_null)_expression$/.test(kind);
}

export function operatorOf(node: SyntaxNode): string | undefined {
  return node.kind === "binary_expression" ? node.first?.next?.kind : undefined;
}

function ownPrecedence(node: SyntaxNode): number {
  if (node.kind === "new_expression" && node.last?.kind !== "arguments") return PRECEDENCE.bareNew;
  // The constraint of `infer U extends A` takes in all the type that follows it.
  if (node.kind === "infer_type" && node.children.length > 2) return PRECEDENCE.assignment;
  const operator = OPERATORS.get(operatorOf(node) ?? "");
  return operator ?? EXPRESSIONS.get(node.kind) ?? TYPES.get(node.kind) ?? PRECEDENCE.primary;
}

// The grammar misparses `a + b!` as `(a + b)!`, and `readonly A[] | B` as `readonly (A[] | B)`. So
// the real precedence of a node is the lowest among itself and such operands.
export const precedenceOf = memoizeOverChain<{ precedence: number; operator: string | undefined }>(
  (node) => {
    if (node.kind === "readonly_type") return node.last;
    const operand = EXPRESSIONS.has(node.kind) ? node.first : undefined;
    return operand && EXPRESSIONS.has(operand.kind) ? operand : undefined;
  },
  (node, inner) => {
    const own = { precedence: ownPrecedence(node), operator: operatorOf(node) };
    return inner && inner.precedence < own.precedence ? inner : own;
  },
);

/** The lowest precedence that code can have in this node's position without parentheses. */
export function precedenceNeededAt(node: SyntaxNode): number {
  const { parent } = node;
  if (!parent) return PRECEDENCE.sequence;
  const needed = NEEDED_INSIDE.get(parent.kind);
  if (needed !== undefined) return needed;
  const isFirst = parent.first === node;
  if (isChainLink(parent)) return isFirst ? PRECEDENCE.member : PRECEDENCE.sequence;
  switch (parent.kind) {
    case "binary_expression": {
      const operator = operatorOf(parent) ?? "";
      const precedence = OPERATORS.get(operator) ?? PRECEDENCE.or;
      if (operator === "**") return isFirst ? PRECEDENCE.update : precedence;
      // `a && (b && c)` and `a && b && c` behave the same.
      return isFirst || ["&&", "||", "??"].includes(operator) ? precedence : precedence + 1;
    }
    case "ternary_expression":
      return isFirst ? PRECEDENCE.or : PRECEDENCE.assignment;
    case "as_expression":
    case "satisfies_expression":
      return isFirst ? precedenceForCast(parent) : PRECEDENCE.assignment;
    case "assignment_expression":
    case "augmented_assignment_expression":
    case "lookup_type":
      return isFirst ? PRECEDENCE.member : PRECEDENCE.assignment;
    case "for_in_statement":
      return node.previous?.kind === "in" ? PRECEDENCE.sequence : PRECEDENCE.assignment;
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

/** True for a node that the grammar sees but the language does not, like `a + b` in `a + b!`. */
export function isMisparsed(node: SyntaxNode): boolean {
  const { precedence } = precedenceOf(node);
  return precedence < precedenceNeededAt(node) && node.parent?.kind !== "readonly_type";
}
