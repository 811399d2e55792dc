// Conversions of code that stays code.
import type { SyntaxNode } from "../../syntax/node.js";
import { wrapInBraces } from "../fit/fit-to-js.js";
import { markAsOperand } from "../fit/operands.js";
import { needsParentheses, wouldStartStatement } from "../fit/parentheses.js";
import { fitsPythonTarget } from "../fit/python.js";
import { isAssignable, isAssignedTo, isDirectivePosition } from "../js/positions.js";
import { isChainLink, isMisparsed, isOperand, isTypeSuffix, PRECEDENCE } from "../js/precedence.js";
import { continuesChain, isOptionalChain, takeSameOperand } from "../js/shape.js";
import { needsBraces, outermostStartingWith, shapeOfStatements } from "../js/statements.js";
import { FixDeclined, type NewCode } from "../model/fix.js";
import { isListItem, isStatementLike } from "../model/node-kinds.js";
import { createRope } from "../model/rope.js";
import {
  type CaptureMove,
  captureOf,
  codeFrom,
  decline,
  isJs,
  primaryFrom,
  unwrap,
} from "./move.js";

/** Adds the parentheses or braces that keep code together in its hole. */
export function keepTogether(move: CaptureMove, code: NewCode): NewCode {
  const { layout } = move.context;
  const { node: hole } = move.token;
  if (!hole || layout.grammar.family === "data") return code;
  const [source] = move.capture.nodes;
  if (layout.grammar.name === "python" && source && !fitsPythonTarget(source, move.site))
    return decline(move, "cannot be assigned to");
  const items = move.capture.nodes.filter(({ isNamed }) => isNamed);
  if (items.length > 1 && /^spread_element$|_splat$/.test(hole.parent?.kind ?? ""))
    return spreadEach(move, items);
  if (!isJs(move)) return fitOutsideJs(move, code);
  const { shape } = code;
  const isLoose = shape && shape.kind !== "list" && shape.precedence < PRECEDENCE.member;
  // If the replacement does not parse, only parentheses are sure to keep an expression together.
  if (isLoose && !move.template.isValid) return { rope: createRope(layout, ["(", code.rope, ")"]) };
  if (code.statements) return fitAsStatements(move, hole, code);
  return isOperand(hole) ? fitAsOperand(move, hole, code) : code;
}

/** In `...$$$A`, every item is spread. */
function spreadEach(move: CaptureMove, items: readonly SyntaxNode[]): NewCode {
  if (items.some(({ isComment }) => isComment))
    return decline(move, "holds a comment, and is spread");
  const operator = move.token.node?.previous?.text ?? "";
  const pieces = items.flatMap((item, index) => {
    const capture = captureOf(item);
    const { rope } = keepTogether({ ...move, capture }, move.read(capture));
    return index === 0 ? [rope] : [`, ${operator}`, rope];
  });
  return codeFrom(move, ...pieces);
}

export function statementToExpression(move: CaptureMove, code: NewCode): NewCode {
  const [node, ...others] = move.capture.nodes;
  if (!node || !isJs(move) || move.capture.role === "block") return keepTogether(move, code);
  if (others.length === 0 && /(?:function|class)_declaration$/.test(node.kind))
    return keepTogether(move, primaryFrom(move, "function_expression", code.rope));
  if (others.length > 0 || node.kind !== "expression_statement")
    return decline(move, "is a statement, and its place takes a value");
  return keepTogether(...unwrap(move, node));
}

/** What is written the same as a value and as a type. */
const VALUE_AND_TYPE =
  /identifier$|^(?:member_expression|generic_type|instantiation_expression|literal_type|string|number|true|false|null|undefined|this|this_type|template_string|unary_expression|array|object)$/;

export function betweenValueAndType(move: CaptureMove, code: NewCode): NewCode {
  // For a match such as a parameter, `a: B` may have been parsed as a property with a value.
  const isUnsure = move.context.place.kind === "other";
  if (
    isUnsure ||
    move.capture.nodes.every(({ kind, isNamed }) => !isNamed || VALUE_AND_TYPE.test(kind))
  )
    return keepTogether(move, code);
  return decline(
    move,
    move.to.kind === "type" ? "is a value, not a type" : "is a type, not a value",
  );
}

/** A spread or a keyword argument can only move to a list that reads it in the same way. */
export function toListItem(move: CaptureMove, code: NewCode): NewCode {
  const { site, token, capture, template } = move;
  const isVariadic = token.text.startsWith("$$$");
  const isArgument = /^argument/.test(site.parent?.kind ?? "");
  const following = site.next?.next?.isNamed ? site.next.next : undefined;
  const isPositional = following && !/^(?:keyword_argument|dictionary_splat)$/.test(following.kind);
  const fitsList = isListItem(site) || /^(?:tuple|expression_list)$/.test(site.parent?.kind ?? "");
  const isKeyword = capture.nodes.some(({ kind }) => /^keyword_|^dictionary_/.test(kind));
  const staysKeyword = isArgument
    ? !isPositional
    : site.parent?.kind === capture.nodes[0]?.parent?.kind;
  // `$A` stands for one argument, so a spread in its place would shift the arguments after it.
  const shifts = !isVariadic && (template.tokens.length === 1 || (isArgument && isPositional));
  if (!template.isValid || (fitsList && !shifts && (!isKeyword || staysKeyword)))
    return { ...code, shape: undefined };
  if (isJs(move)) return decline(move, "is a spread, which stands for any number of values");
  return decline(move, "is an argument that cannot stand as a value there");
}

function fitOutsideJs(move: CaptureMove, code: NewCode): NewCode {
  const { context, template, capture, site } = move;
  const [node, ...others] = capture.nodes;
  // A generator that is the only argument shares the parentheses of its call.
  const sharedParentheses =
    node?.kind === "generator_expression" &&
    node.parent?.kind === "call" &&
    capture.start === node.start;
  if (
    sharedParentheses &&
    site.parent?.kind === "argument_list" &&
    site.parent.children.length === 3
  )
    return move.read({ ...capture, start: node.start + 1, end: node.end - 1, nodes: [] });
  const isAloneInBrackets = site.parent?.children.length === 3;
  if (sharedParentheses && isAloneInBrackets && /^(?:list|set)$/.test(site.parent.kind))
    return decline(move, "is a generator, which could mean a comprehension or one item there");
  const isOneItem = others.length === 0 && move.token.text.startsWith("$$$");
  const mayMeanTuple = context.layout.grammar.name === "python" && node && isListItem(node);
  if (isOneItem && mayMeanTuple && site.parent?.kind === "parenthesized_expression")
    return decline(move, "is one item, and parentheses alone would not make it a tuple");
  const isOneOperand = node && others.length === 0 && !isStatementLike(node);
  return isOneOperand && template.isValid ? markAsOperand(context, code) : code;
}

function fitAsStatements(
  { context, token, indent }: CaptureMove,
  hole: SyntaxNode,
  code: NewCode,
): NewCode {
  if (hole.kind === "object") throw new FixDeclined(`$${token.hole} is a block, not a value`);
  const statement = hole.kind === "identifier" ? hole.parent : hole;
  if (!statement || !code.statements || !needsBraces(code.statements, statement)) return code;
  const rope = createRope(context.layout, wrapInBraces(context.layout, code.rope, indent));
  return { rope, statements: { ...shapeOfStatements([]), count: 1 } };
}

function fitAsOperand(move: CaptureMove, hole: SyntaxNode, code: NewCode): NewCode {
  const { template, token, capture } = move;
  const { layout, match, isOutermost } = move.context;
  const [source] = capture.nodes;
  const { parent } = hole;
  const name = `$${token.hole}`;
  const isRoot = hole === template.root;
  /** The replacement's expression, if that starts with this hole. */
  const root = hole.start === template.root?.start ? template.root : undefined;
  if (!source) return code;
  const { shape, rope } = code;
  if (!shape || (shape.kind === "list" && isListItem(isRoot ? match : hole)))
    return { ...code, shape: undefined };
  if (capture.nodes.length === 1 && isMisparsed(source)) {
    // In `a + b!.c` the grammar takes `a + b!` for the object. Such a capture is only safe if it
    // stays at the start, before the same kind of operator.
    if (root && source.start === match.start) {
      if (isRoot && isTypeSuffix(match)) return { ...code, shape: undefined };
      if (takeSameOperand(root, match) && parent && takeSameOperand(parent, match)) return code;
    }
    throw new FixDeclined(`the parser cannot tell where ${name} starts; put it in parentheses`);
  }
  if (parent?.kind === "type_query" && !/identifier$|^(?:this|member_expression)$/.test(shape.kind))
    throw new FixDeclined(`${name} is not a name, which typeof needs in a type`);
  if (
    isAssignedTo(hole) &&
    move.to.kind === "expression" &&
    !isAssignable(shape) &&
    !isListItem(hole)
  )
    throw new FixDeclined(`${name} cannot be assigned to`);
  const becomesDirective =
    shape.kind === "string" &&
    rope.head.startsWith("use ", 1) &&
    isDirectivePosition(move.site) &&
    !isDirectivePosition(source);
  if (isRoot && !becomesDirective) return code;
  const isInChain = isOptionalChain(source) && continuesChain(source);
  if (isInChain && !(parent?.first === hole && isChainLink(parent)))
    throw new FixDeclined(`the ?. in ${name} would no longer guard what follows it`);
  const isUnsafeBare =
    becomesDirective ||
    needsParentheses(layout, { rope, shape, isInChain }, hole) ||
    (isOutermost && root && wouldStartStatement(outermostStartingWith(match), rope.head));
  return isUnsafeBare ? primaryFrom(move, "parenthesized_expression", "(", rope, ")") : code;
}
