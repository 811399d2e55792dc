import { bindAlike, isExpression, isType, LEVEL, plainShape, shapeOf } from "../js/shape.js";
import { continuesChain, isAssignedTo, isMisread } from "../js/slot.js";
import { isStatement } from "../js/statements.js";
import { errorAround } from "../syntax/errors.js";
import type { Node } from "../syntax/node.js";
import { isListItem } from "./deletion.js";
import { draftOf } from "./draft.js";
import { isWholeStatement } from "./fit-capture.js";
import { type Code, Declined } from "./fix.js";
import { type Site, statementOf } from "./replacer.js";
import type { Template } from "./template.js";

const ASSIGNABLE =
  /^(?:identifier|array|object|(?:member|subscript|non_null|parenthesized|as)_expression)$/;

/** Decides which node new code replaces. Throws `Declined` where it cannot stand. */
export function fitSite(site: Site, template: Template, code: Code): { node: Node; code: Code } {
  const { page, match } = site;
  const statement = statementOf(match);
  const besideError = [match.previous, match.next].some((node) => node?.kind === "ERROR");
  if (errorAround(match) || (besideError && isExpression(match))) {
    throw new Declined("it lies in code that does not parse");
  }
  if (code.draft.head === "") {
    if (statement === match && !mayBeDeleted(site)) {
      throw new Declined("deleting it would leave the code around it incomplete");
    }
    return { node: statement, code };
  }
  if (page.grammar.family === "js") return fitToJs(site, template, code);
  if (page.grammar.family === "data" || !template.isValid) return { node: match, code };
  if (!isWholeStatement(statement)) {
    const group = { owner: match, parenthesized: false };
    return { node: match, code: { ...code, draft: { ...draftOf(page, [code.draft]), group } } };
  }
  const startsLine =
    page.lineStart(match.start) + page.indentAt(match.start).length === match.start;
  if (
    page.grammar.name === "python" &&
    !startsLine &&
    template.tokens.some(({ space }) => space.includes("\n"))
  ) {
    throw new Declined("its replacement takes several lines, and it does not start a line");
  }
  return { node: match, code };
}

function mayBeDeleted({ page, match }: Site): boolean {
  if (isListItem(match) || match.isComment || page.grammar.family === "data") return true;
  if (page.grammar.family === "program")
    return isWholeStatement(match) || match.kind === "decorator";
  if (isStatement(match) || match.parent?.kind === "jsx_element") return true;
  return (
    !isExpression(match) &&
    !isType(match) &&
    !/^(?:export_statement|for_statement)$|_declaration$/.test(match.parent?.kind ?? "")
  );
}

function fitToJs({ match }: Site, template: Template, code: Code): { node: Node; code: Code } {
  const { shape } = code;
  const isHeritage = /^(?:extends_type|implements)_clause$/.test(match.parent?.kind ?? "");
  if (isHeritage && shape && !/identifier$|^generic_type$|^member_expression$/.test(shape.kind)) {
    throw new Declined("only a named type can be extended or implemented");
  }
  if (!isExpression(match)) return { node: match, code };
  if (code.statements && match.parent?.kind !== "jsx_element") {
    const node = statementOf(match);
    // Any other statement is a syntax error here, which is reported as one.
    if (
      node === match &&
      /^(?:expression_statement|statement_block)$|_declaration$(?<!(?:lexical|variable)_declaration)/.test(
        template.statements?.[0]?.kind ?? "",
      )
    ) {
      throw new Declined("its replacement is a statement, and it is part of an expression");
    }
    return { node, code };
  }
  // A replacement that no grammar reads may still be valid, and as loose as any expression.
  if (!template.isValid) {
    return { node: match, code: { ...code, shape: plainShape("unknown", LEVEL.assignment) } };
  }
  if (!shape) return { node: match, code };
  const old = shapeOf(match);
  const hidesOperator =
    old &&
    old.level < shape.level &&
    bindAlike(match, shape) &&
    template.tokens[0]?.hole !== undefined &&
    isMisread(match.first ?? match);
  // Code that the grammar has misread stays as it is written, with no parentheses added.
  if (hidesOperator) return { node: match, code: { ...code, shape: undefined } };
  if (isMisread(match))
    throw new Declined("the parser cannot tell where it ends; put it in parentheses");
  if (isAssignedTo(match) && (shape.optional || !ASSIGNABLE.test(shape.kind))) {
    throw new Declined("it is assigned to, and its replacement cannot be");
  }
  if (old?.optional && !shape.optional && continuesChain(match)) {
    throw new Declined("its ?. would no longer guard what follows it");
  }
  return { node: match, code };
}
