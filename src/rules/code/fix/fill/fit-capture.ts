import type { SyntaxNode } from "../../syntax/node.js";
import { wrapInBraces } from "../fit/fit-to-js.js";
import { markAsOperand } from "../fit/operands.js";
import { needsParentheses, wouldStartStatement } from "../fit/parentheses.js";
import { isChainLink, isMisparsed, isOperand, isTypeSuffix, PRECEDENCE } from "../js/precedence.js";
import { continuesChain, isOptionalChain, simpleShape, takeSameOperand } from "../js/shape.js";
import { needsBraces, outermostStartingWith, shapeOfStatements } from "../js/statements.js";
import { FixDeclined, type NewCode } from "../model/fix.js";
import { isLineComment, isListItem, isStatementLike } from "../model/node-kinds.js";
import { createRope, renderRope } from "../model/rope.js";
import type { MatchCapture, MatchContext } from "../parse/split-match.js";
import type { CodeTemplate, TemplateToken } from "../parse/template.js";

/** A capture, and the hole that it is about to fill. */
interface CaptureMove {
  readonly context: MatchContext;
  readonly template: CodeTemplate;
  readonly token: TemplateToken;
  readonly capture: MatchCapture;
  /** The indentation of the line that the capture moves to. */
  readonly indent: string;
}

/**
 * Adapts a capture's code so that it means in its hole what it meant in the source, or declines the
 * fix. Each kind of destination has a function of its own below.
 */
export function fitCapture(move: CaptureMove, code: NewCode): NewCode {
  const { layout } = move.context;
  const { node: hole, literal } = move.token;
  if (!hole) return literal ? fitIntoLiteral(move, literal, code) : code;
  if (layout.grammar.family === "program") return fitOutsideJs(move, hole, code);
  if (layout.grammar.family !== "js") return code;
  const { shape } = code;
  const isLoose = shape && shape.kind !== "list" && shape.precedence < PRECEDENCE.member;
  // If the replacement does not parse, only parentheses are sure to keep an expression together.
  if (isLoose && !move.template.isValid) return { rope: createRope(layout, ["(", code.rope, ")"]) };
  if (code.statements) return fitAsStatements(move, hole, code);
  return isOperand(hole) ? fitAsOperand(move, hole, code) : code;
}

function fitOutsideJs(move: CaptureMove, hole: SyntaxNode, code: NewCode): NewCode {
  const { context, template, token, capture } = move;
  const [node] = capture.nodes;
  if (!node || capture.nodes.length > 1 || isStatementLike(node)) return code;
  if (template.tokens.length === 1 || !template.isValid) return code;
  if (/splat|_argument$/.test(node.kind) && !isListItem(hole))
    throw new FixDeclined(`$${token.hole} is an argument that cannot stand as a value`);
  return markAsOperand(context, code);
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
  if (capture.nodes.some(({ kind }) => kind === "spread_element")) {
    // `$A` stands for one argument, so a spread in its place would shift the arguments after it.
    const shifts =
      parent?.kind === "arguments" && hole.next?.next?.isNamed && token.text[2] !== "$";
    if (!(isRoot && isListItem(match)) && (!isListItem(hole) || shifts))
      throw new FixDeclined(`${name} is a spread, which stands for any number of values`);
    return { ...code, shape: undefined };
  }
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
  if (isRoot) return code;
  const isInChain = isOptionalChain(source) && continuesChain(source);
  if (isInChain && !(parent?.first === hole && isChainLink(parent)))
    throw new FixDeclined(`the ?. in ${name} would no longer guard what follows it`);
  const isUnsafeBare =
    needsParentheses(layout, { rope, shape, isInChain }, hole) ||
    (isOutermost && root && wouldStartStatement(outermostStartingWith(match), rope.head));
  if (!isUnsafeBare) return code;
  return {
    rope: createRope(layout, ["(", rope, ")"]),
    shape: simpleShape("parenthesized_expression", PRECEDENCE.primary),
  };
}

/** For a hole inside a string or a comment. */
function fitIntoLiteral(move: CaptureMove, literal: SyntaxNode, code: NewCode): NewCode {
  const { layout } = move.context;
  const text = renderRope(layout, code.rope);
  const quote = /["'`]/.exec(literal.text)?.[0] ?? "";
  const canEscape = layout.grammar.family === "js" && literal.parent?.kind !== "jsx_attribute";
  if (literal.isComment || !canEscape) {
    const endsLiteral = literal.isComment
      ? (isLineComment(literal) ? /\n/ : /\*\/|-->/).test(text)
      : quote !== "" && text.replace(/\\[^]/g, "").includes(quote);
    if (!endsLiteral) return code;
    throw new FixDeclined(`$${move.token.hole} would end the string or comment that it is put in`);
  }
  // Text that was captured inside a string is already escaped, so its backslashes stay as they are.
  const isEscaped = /^(?:string|template_string)$/.test(move.capture.nodes[0]?.parent?.kind ?? "");
  const specials = isEscaped ? /\\[^]|["'`]|\$\{|\r?\n/g : /[\\"'`]|\$\{|\r?\n/g;
  const escaped = text.replace(specials, (special) => {
    if (special.startsWith("\\")) return isEscaped ? special : "\\\\";
    if (special.endsWith("\n")) return quote === "`" ? special : "\\n";
    return special === quote || (special === "${" && quote === "`") ? `\\${special}` : special;
  });
  return { rope: createRope(layout, [escaped]) };
}
