import { memoizeOverChain, type SyntaxNode } from "../../syntax/node.js";
import { EXPRESSIONS, isChainLink, isOperand, isTypeSuffix, precedenceOf } from "./precedence.js";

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

/** True if, after the same code, both operators would take the same part of it as their operand. */
export function takeSameOperand(a: Pick<SyntaxNode, "kind">, b: Pick<SyntaxNode, "kind">): boolean {
  return isChainLink(a) ? isChainLink(b) : isTypeSuffix(a) && isTypeSuffix(b) && !isChainLink(b);
}

export const isOptionalChain = memoizeOverChain<boolean>(
  (node) => (isChainLink(node) ? node.first : undefined),
  (node, left) => isChainLink(node) && (left === true || hasQuestionDot(node)),
);

function hasQuestionDot(link: SyntaxNode): boolean {
  const kind = link.first?.next?.kind;
  return kind === "optional_chain" || kind === "?.";
}

/** True if a `?.` in this node would also short-circuit the call or access that follows it. */
export function continuesChain(node: SyntaxNode): boolean {
  let link = node;
  while (link.parent?.kind === "non_null_expression") link = link.parent;
  const { parent } = link;
  return parent?.first === link && isChainLink(parent) && !hasQuestionDot(parent);
}

const endsInType = memoizeOverChain<boolean>(
  (node) => (EXPRESSIONS.has(node.kind) ? node.last : undefined),
  (node, right) => right === true || /^(?:as|satisfies)_expression$/.test(node.kind),
);

export function shapeOf(node: SyntaxNode): OperandShape | undefined {
  if (!isOperand(node)) return undefined;
  const { precedence, operator } = precedenceOf(node);
  const kind = node.kind === "number" && /^[\d_]+$/.test(node.text) ? "integer" : node.kind;
  const isOptional = isOptionalChain(node);
  return { kind, precedence, operator, isOptional, endsInType: endsInType(node) };
}

export function simpleShape(kind: string, precedence: number): OperandShape {
  return { kind, precedence, isOptional: false, endsInType: false };
}
