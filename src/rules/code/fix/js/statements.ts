import { memoizeOverChain, type SyntaxNode } from "../../syntax/node.js";

export interface StatementsShape {
  readonly count: number;
  /** The last one lacks its semicolon, so what follows may continue it. */
  readonly lacksSemicolon: boolean;
  /** They end in an `if` without an `else`, so a following `else` would attach to it. */
  readonly endsInOpenIf: boolean;
  /** They declare a name, which the body of an `if` cannot do without braces. */
  readonly declaresName: boolean;
}

const STATEMENT_LISTS = /^(?:program|statement_block|switch_case|switch_default)$/;
const WITH_BODY = /^(?:(?:if|for|for_in|while|with|labeled)_statement|else_clause)$/;
const TAKES_SEMICOLON =
  /^(?:(?:expression|return|throw|break|continue|debugger|import|export|do)_statement|(?:variable|lexical|type_alias)_declaration)$/;

/** A line that starts like this continues a previous statement that has no semicolon. */
export const CONTINUES_STATEMENT = /^(?:[([`<]|\+(?!\+)|-(?!-)|\/(?![/*]))/;

export function isStatement(node: SyntaxNode): boolean {
  if (!isStatementKind(node)) return false;
  return STATEMENT_LISTS.test(node.parent?.kind ?? "") || isControlBody(node);
}

export function isStatementKind({ kind }: SyntaxNode): boolean {
  return /(?:_statement|_declaration|^statement_block)$/.test(kind);
}

export function isControlBody(node: SyntaxNode): boolean {
  const { parent, next } = node;
  if (!parent || !isStatementKind(node)) return false;
  if (parent.kind === "do_statement") return true;
  return WITH_BODY.test(parent.kind) && (!next || next.kind === "else_clause");
}

export const outermostStartingWith = memoizeOverChain<SyntaxNode>(
  (node) =>
    node.parent?.first === node && /_expression$/.test(node.parent.kind) ? node.parent : undefined,
  (node, outer) => outer ?? node,
);

const lastInnerStatement = (node: SyntaxNode): SyntaxNode | undefined => {
  const isExported = node.kind === "export_statement" && node.last && isStatementKind(node.last);
  return WITH_BODY.test(node.kind) || isExported ? node.last : undefined;
};

export const lacksSemicolon = memoizeOverChain<boolean>(
  lastInnerStatement,
  (node, inner) => inner ?? (TAKES_SEMICOLON.test(node.kind) && node.last?.text !== ";"),
);

const endsInOpenIf = memoizeOverChain<boolean>(
  lastInnerStatement,
  (node, inner) =>
    inner === true || (node.kind === "if_statement" && node.last?.kind !== "else_clause"),
);

const isBeforeElse = memoizeOverChain<boolean>(
  (node) => (node.parent && lastInnerStatement(node.parent) === node ? node.parent : undefined),
  (node, outer) => outer === true || node.next?.kind === "else_clause",
);

export function shapeOfStatements(nodes: readonly SyntaxNode[]): StatementsShape {
  const code = nodes.filter((node) => !node.isComment);
  const last = code.at(-1);
  return {
    count: code.length,
    lacksSemicolon: last !== undefined && lacksSemicolon(last),
    endsInOpenIf: last !== undefined && endsInOpenIf(last),
    declaresName: code.some(({ kind }) => /^(?!variable_).*_declaration$/.test(kind)),
  };
}

export function needsBraces(shape: StatementsShape, target: SyntaxNode): boolean {
  if (!isControlBody(target)) return false;
  return shape.count !== 1 || shape.declaresName || (shape.endsInOpenIf && isBeforeElse(target));
}
