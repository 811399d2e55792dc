import { JAVASCRIPT } from "../../syntax/grammars.js";
import { descendants, memoizeOverChain, parseSnippet, type SyntaxNode } from "../../syntax/node.js";
import { isChainLink, operatorOf, PRECEDENCE, precedenceNeededAt } from "../js/precedence.js";
import { continuesChain, isOptionalChain, type OperandShape } from "../js/shape.js";
import { outermostStartingWith } from "../js/statements.js";
import { renderRope, type Rope } from "../model/rope.js";
import type { SourceLayout } from "../model/source-layout.js";

/** Code that is about to take the place of a node. */
interface IncomingCode {
  readonly rope: Rope;
  readonly shape: OperandShape;
  /** A `?.` already short-circuits what follows it in the source, and must go on doing so. */
  readonly isInChain: boolean;
}

/** Skips white space and comments, and captures the start of the code after them. */
const FOLLOWING_CODE = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*([^]{0,10})/y;

/**
 * Whether code needs parentheses to keep its meaning in the place of `node`. Ancestors from
 * `oldParent` up are ignored, because the capture that holds `node` is about to move out of them.
 */
export function needsParentheses(
  layout: SourceLayout,
  { rope, shape, isInChain }: IncomingCode,
  node: SyntaxNode,
  oldParent?: SyntaxNode,
): boolean {
  const { precedence, operator } = shape;
  const stays = (ancestor?: SyntaxNode): boolean =>
    !!ancestor && ancestor.depth > (oldParent?.depth ?? -1);
  FOLLOWING_CODE.lastIndex = node.end;
  const [following = "", after = ""] = FOLLOWING_CODE.exec(node.source) ?? [];
  const isSameLine = !following.slice(0, following.length - after.length).includes("\n");
  const outerOperator = operatorOf(node.parent ?? node);

  if (precedence < precedenceNeededAt(node)) return true;
  // The grammar puts `!` and `as` too high in the tree, so look for them in the text instead.
  if (isSameLine && /^!(?!=)/.test(after) && precedence < PRECEDENCE.member) return true;
  if (isSameLine && /^(?:as|satisfies)\b/.test(after) && precedence < PRECEDENCE.relational)
    return true;
  if (mixesNullish(outerOperator, operator) || mixesNullish(operator, outerOperator)) return true;
  // TypeScript reads `a < b > (c)` as a call with a type argument.
  if (outerOperator === ">" && operator === "<") return true;
  if (precedence < PRECEDENCE.unary && mayFormTypeArguments(layout, rope, node)) return true;
  const decorated = findEnclosingDecorator(node);
  if (stays(decorated) && !fitsDecorator(parseExpression(layout, rope), node)) return true;
  if (shape.endsInType && /^(?:\|(?!\|)|&(?!&)|<(?!=)|\?(?![?.]))/.test(after)) return true;
  if (shape.kind === "integer" && following.startsWith(".")) return true;
  if (shape.isOptional && !isInChain && continuesChain(node)) return true;
  const outermost = outermostStartingWith(node);
  // A line break in or after a leading comment would end a `return`, `throw` or `yield` early.
  if (/^\/[/*]/.test(rope.head) && /^(?:return|throw|yield)$/.test(outermost.previous?.kind ?? ""))
    return stays(outermost.parent);
  if (stays(outermost.parent) && wouldStartStatement(outermost, rope.head)) return true;
  // `new a().b()` constructs `a`, and in `for (x = a in b; ; )` the `in` belongs to the `for`.
  if (stays(findEnclosingNew(node)) && isChainLink(shape))
    return shape.isOptional || containsCall(parseExpression(layout, rope));
  const mayContainIn = stays(findEnclosingFor(node)) && precedence <= PRECEDENCE.relational;
  return mayContainIn && listBareOperators(parseExpression(layout, rope)).includes("in");
}

const CLOSES_TYPE_ARGUMENTS = /(?<!=)>[ \t]*[(`\r\n]/;

/** TypeScript reads `f(a < b, c > (d))` as one argument: a call of `a` with two type arguments. */
function mayFormTypeArguments(layout: SourceLayout, rope: Rope, node: SyntaxNode): boolean {
  if (layout.grammar === JAVASCRIPT) return false;
  const item = findEnclosingItem(node);
  const list = item.parent;
  if (!list || (item.next?.kind !== "," && item.previous?.kind !== "," && item === node))
    return false;
  const slice = (start: number, end: number): string => node.source.slice(start, end);
  const opensBefore = /<|\$[A-Z_$]/.test(
    slice(Math.max(list.start, node.start - REACH), node.start),
  );
  const closesAfter = CLOSES_TYPE_ARGUMENTS.test(
    slice(node.end, Math.min(list.end, node.end + REACH)),
  );
  if (!opensBefore && !closesAfter) return false;
  const text = renderRope(layout, rope);
  const [opens, closes] = [
    closesAfter && text.includes("<"),
    opensBefore && CLOSES_TYPE_ARGUMENTS.test(text),
  ];
  if (!opens && !closes) return false;
  return listBareOperators(parseExpression(layout, rope)).some(
    (operator) => (opens && /^<<?$/.test(operator)) || (closes && /^>+$/.test(operator)),
  );
}

/** How far apart the brackets of type arguments are looked for. */
const REACH = 500;

/** The outermost expression that holds this node with no brackets between them. */
const findEnclosingItem = memoizeOverChain<SyntaxNode>(
  (node) => (node.parent?.kind === "binary_expression" ? node.parent : undefined),
  (node, outer) => outer ?? node,
);

/** The decorator whose expression starts with this node. */
const findEnclosingDecorator = memoizeOverChain<SyntaxNode | undefined>(
  (node) => (node.parent?.first === node && isChainLink(node.parent) ? node.parent : undefined),
  ({ parent }, outer) => outer ?? (parent?.kind === "decorator" ? parent : undefined),
);

/** Without parentheses, a decorator is a name or a path of names, with at most one call at its end. */
function fitsDecorator(expression: SyntaxNode | undefined, place: SyntaxNode): boolean {
  const isWhole = place.parent?.kind === "decorator";
  const isCall = expression?.kind === "call_expression" && expression.last?.kind === "arguments";
  let link = isWhole && isCall && !isOptionalChain(expression) ? expression.first : expression;
  while (link?.kind === "member_expression" && !isOptionalChain(link)) link = link.first;
  return (
    link?.kind === "identifier" ||
    (link === expression && link?.kind === "parenthesized_expression")
  );
}

function mixesNullish(a: string | undefined, b: string | undefined): boolean {
  return a === "??" && (b === "||" || b === "&&");
}

const DECLARATION = /^(?:function|class|async\s+function)(?![\w$])/;

/** True if code starting with `head` would parse as a block or declaration in a node's place. */
export function wouldStartStatement({ parent, previous }: SyntaxNode, head: string): boolean {
  if (previous?.kind === "=>" && parent?.kind === "arrow_function") return head.startsWith("{");
  if (previous?.kind === "default") return DECLARATION.test(head);
  return (
    parent?.kind === "expression_statement" && (head.startsWith("{") || DECLARATION.test(head))
  );
}

/** The `new` expression whose constructor starts with this node. */
const findEnclosingNew = memoizeOverChain<SyntaxNode | undefined>(
  (node) => (node.parent?.first === node && isChainLink(node.parent) ? node.parent : undefined),
  (node, outer) => outer ?? (node.previous?.kind === "new" ? node.parent : undefined),
);

/** These have no brackets around their children, so a `for` would see an `in` among them. */
const EXPOSES_IN =
  /^(?:(?:binary|ternary|sequence|yield|as|satisfies|(?:augmented_)?assignment)_expression|arrow_function|variable_declarator|(?:variable|lexical)_declaration|expression_statement)$/;

/** The `for` whose first clause holds this node outside any brackets. */
const findEnclosingFor = memoizeOverChain<SyntaxNode | undefined>(
  (node) => (node.parent && EXPOSES_IN.test(node.parent.kind) ? node.parent : undefined),
  ({ parent, previous }, outer) =>
    outer ?? (parent?.kind === "for_statement" && previous?.kind === "(" ? parent : undefined),
);

function parseExpression(layout: SourceLayout, rope: Rope): SyntaxNode | undefined {
  return parseSnippet(layout.grammar, `(${renderRope(layout, rope)}\n)`).first?.first?.first?.next;
}

function containsCall(chain: SyntaxNode | undefined): boolean {
  for (let link = chain; link && isChainLink(link); link = link.first) {
    if (link.kind === "call_expression" && link.last?.kind === "arguments") return true;
  }
  return false;
}

/** The binary operators of an expression that are outside all brackets. */
function listBareOperators(expression: SyntaxNode | undefined): string[] {
  const exposed = expression ? descendants(expression, ({ kind }) => EXPOSES_IN.test(kind)) : [];
  return exposed.flatMap((node) => operatorOf(node) ?? []);
}
