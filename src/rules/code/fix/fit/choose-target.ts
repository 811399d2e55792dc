import { findEnclosingError } from "../../syntax/errors.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { isAssignable, isAssignedTo } from "../js/positions.js";
import { isExpression, isMisparsed, isOperand, PRECEDENCE } from "../js/precedence.js";
import { continuesChain, shapeOf, simpleShape, takeSameOperand } from "../js/shape.js";
import { isStatement } from "../js/statements.js";
import { isJsxElement } from "../model/context.js";
import { FixDeclined, isDeletion, type MatchFix, type NewCode } from "../model/fix.js";
import { isListItem, isStatementLike, widenToStatement } from "../model/node-kinds.js";
import type { MatchContext } from "../parse/split-match.js";
import type { CodeTemplate } from "../parse/template.js";
import { markAsOperand } from "./operands.js";
import { fitsPythonTarget } from "./python.js";

type FixTarget = Pick<MatchFix, "node" | "code">;

/** Decides whether new code replaces the match or its whole statement, or declines the fix. */
export function chooseTarget(
  context: MatchContext,
  template: CodeTemplate,
  code: NewCode,
): FixTarget {
  const { layout, match } = context;
  const statement = widenToStatement(match);
  const isBesideError = [match.previous, match.next].some((node) => node?.kind === "ERROR");
  // Such an element may be a child or a value, and its fix depends on which.
  const isStrayElement = isJsxElement(match) && match.parent?.kind === "ERROR";
  if (findEnclosingError(match) || isStrayElement || (isBesideError && isExpression(match)))
    throw new FixDeclined("it lies in code that does not parse");
  if (isDeletion({ code })) {
    if (keepsSpaceInJsx(match))
      throw new FixDeclined("without it, JSX would drop the space beside it");
    if (statement !== match || mayBeDeleted(context)) return { node: statement, code };
    throw new FixDeclined("deleting it would leave the code around it incomplete");
  }
  if (layout.grammar.family === "js") return chooseJsTarget(context, template, code);
  if (layout.grammar.family === "data" || !template.isValid || context.place.literal)
    return { node: match, code };
  const expression = layout.grammar.name === "python" ? template.statements?.[0]?.first : undefined;
  if (expression && !fitsPythonTarget(expression, match))
    throw new FixDeclined("it is assigned to, and its replacement cannot be");
  if (/name$/.test(context.place.kind)) return { node: match, code };
  if (!isStatementLike(statement)) return { node: match, code: markAsOperand(context, code) };
  const indentEnd = layout.lineStart(match.start) + layout.indentAt(match.start).length;
  const isMultiline = template.tokens.some(({ spaceBefore }) => spaceBefore.includes("\n"));
  if (layout.grammar.name === "python" && isMultiline && match.start !== indentEnd)
    throw new FixDeclined("its replacement takes several lines, and it does not start a line");
  const isCompound = template.statements?.some(
    ({ last }) => last?.kind === "block" || last?.kind.endsWith("_clause"),
  );
  const sharesLine =
    match.start !== indentEnd || (statement.next?.kind === ";" && !!statement.next.next);
  if (layout.grammar.name === "python" && isCompound && sharesLine)
    throw new FixDeclined("its replacement has a body, and it shares its line with other code");
  return { node: match, code };
}

/** JSX drops a space at the edge of a line, unless more text follows on the next or went before. */
function keepsSpaceInJsx({ parent, source, start, end }: SyntaxNode): boolean {
  if (parent?.kind !== "jsx_element") return false;
  const before = source.slice(Math.max(parent.start, start - 200), start);
  const after = source.slice(end, end + 200);
  return (
    (/\S +$/.test(before) && /^ *\r?\n\s*(?:<(?!\/)|\{)/.test(after)) ||
    (/^ +\S/.test(after) &&
      /[>}] *\r?\n[ \t\r\n]*$/.test(before) &&
      start - before.length + before.trimEnd().length > (parent.first?.end ?? 0))
  );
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

function chooseJsTarget(
  { match, place }: MatchContext,
  template: CodeTemplate,
  code: NewCode,
): FixTarget {
  const { shape } = code;
  const isHeritage = /^(?:extends_type|implements)_clause$/.test(match.parent?.kind ?? "");
  if (isHeritage && shape && !/identifier$|^generic_type$|^member_expression$/.test(shape.kind))
    throw new FixDeclined("only a named type can be extended or implemented");
  const oldShape = isExpression(match) && shapeOf(match);
  if (!oldShape) return { node: match, code };
  if (place.kind.startsWith("JSX")) return { node: match, code };
  if (code.statements) return { node: widenToStatement(match), code };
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
  if (isAssignedTo(match) && !isAssignable(shape))
    throw new FixDeclined("it is assigned to, and its replacement cannot be");
  if (match.previous?.kind === "delete" && !/^(?:member|subscript)_expression$/.test(shape.kind))
    throw new FixDeclined("it is deleted, and its replacement is not a property");
  if (oldShape.isOptional && !shape.isOptional && continuesChain(match))
    throw new FixDeclined("its ?. would no longer guard what follows it");
  return { node: match, code };
}
