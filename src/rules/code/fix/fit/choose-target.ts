import { findEnclosingError } from "../../syntax/errors.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { isExpression, isMisparsed, isOperand, PRECEDENCE } from "../js/precedence.js";
import { continuesChain, shapeOf, simpleShape, takeSameOperand } from "../js/shape.js";
import { isStatement } from "../js/statements.js";
import { FixDeclined, isDeletion, type MatchFix, type NewCode } from "../model/fix.js";
import { isListItem, isStatementLike, widenToStatement } from "../model/node-kinds.js";
import type { MatchContext } from "../parse/split-match.js";
import type { CodeTemplate } from "../parse/template.js";
import { markAsOperand } from "./operands.js";

type FixTarget = Pick<MatchFix, "node" | "code">;

const ASSIGNABLE =
  /^(?:identifier|array|object|(?:member|subscript|non_null|parenthesized|as)_expression)$/;

/** Statements to decline inside an expression. Any other is reported later, as a syntax error. */
const DECLINED_STATEMENTS =
  /^(?:expression_statement|statement_block)$|_declaration$(?<!(?:lexical|variable)_declaration)/;

/** Decides whether new code replaces the match or its whole statement, or declines the fix. */
export function chooseTarget(
  context: MatchContext,
  template: CodeTemplate,
  code: NewCode,
): FixTarget {
  const { layout, match } = context;
  const statement = widenToStatement(match);
  const isBesideError = [match.previous, match.next].some((node) => node?.kind === "ERROR");
  if (findEnclosingError(match) || (isBesideError && isExpression(match)))
    throw new FixDeclined("it lies in code that does not parse");
  if (isDeletion({ code })) {
    if (statement !== match || mayBeDeleted(context)) return { node: statement, code };
    throw new FixDeclined("deleting it would leave the code around it incomplete");
  }
  if (layout.grammar.family === "js") return chooseJsTarget(context, template, code);
  if (layout.grammar.family === "data" || !template.isValid) return { node: match, code };
  if (!isStatementLike(statement)) return { node: match, code: markAsOperand(context, code) };
  const indentEnd = layout.lineStart(match.start) + layout.indentAt(match.start).length;
  const isMultiline = template.tokens.some(({ spaceBefore }) => spaceBefore.includes("\n"));
  if (layout.grammar.name === "python" && isMultiline && match.start !== indentEnd)
    throw new FixDeclined("its replacement takes several lines, and it does not start a line");
  return { node: match, code };
}

function mayBeDeleted({ layout, match }: MatchContext): boolean {
  const { family } = layout.grammar;
  const parentKind = match.parent?.kind ?? "";
  if (isListItem(match) || match.isComment || family === "data") return true;
  if (family === "program") return isStatementLike(match) || match.kind === "decorator";
  if (isStatement(match) || parentKind === "jsx_element") return true;
  const isRequiredPart = /^(?:export_statement|for_statement)$|_declaration$/.test(parentKind);
  return !isOperand(match) && !isRequiredPart;
}

function chooseJsTarget({ match }: MatchContext, template: CodeTemplate, code: NewCode): FixTarget {
  const { shape } = code;
  const isHeritage = /^(?:extends_type|implements)_clause$/.test(match.parent?.kind ?? "");
  if (isHeritage && shape && !/identifier$|^generic_type$|^member_expression$/.test(shape.kind))
    throw new FixDeclined("only a named type can be extended or implemented");
  const oldShape = isExpression(match) && shapeOf(match);
  if (!oldShape) return { node: match, code };
  if (code.statements && match.parent?.kind !== "jsx_element") {
    const node = widenToStatement(match);
    if (node === match && DECLINED_STATEMENTS.test(template.statements?.[0]?.kind ?? ""))
      throw new FixDeclined("its replacement is a statement, and it is part of an expression");
    return { node, code };
  }
  // A replacement that no grammar can parse may still be valid. Assume a low precedence for it.
  if (!template.isValid)
    return { node: match, code: { ...code, shape: simpleShape("unknown", PRECEDENCE.assignment) } };
  if (!shape) return { node: match, code };
  // The grammar takes `a + b!` for the object of `a + b!.c`. If the replacement starts with that
  // capture too, it must be written as it is, with no parentheses added.
  const keepsMisparsedStart =
    oldShape.precedence < shape.precedence &&
    takeSameOperand(match, shape) &&
    template.tokens[0]?.hole !== undefined &&
    isMisparsed(match.first ?? match);
  if (keepsMisparsedStart) return { node: match, code: { ...code, shape: undefined } };
  if (isMisparsed(match))
    throw new FixDeclined("the parser cannot tell where it ends; put it in parentheses");
  if (isAssignedTo(match) && (shape.isOptional || !ASSIGNABLE.test(shape.kind)))
    throw new FixDeclined("it is assigned to, and its replacement cannot be");
  if (oldShape.isOptional && !shape.isOptional && continuesChain(match))
    throw new FixDeclined("its ?. would no longer guard what follows it");
  return { node: match, code };
}

function isAssignedTo(node: SyntaxNode): boolean {
  const { parent } = node;
  if (parent?.kind === "update_expression") return true;
  if (parent?.kind === "for_in_statement") return /^(?:in|of)$/.test(node.next?.kind ?? "");
  return /assignment_expression$/.test(parent?.kind ?? "") && parent?.first === node;
}
