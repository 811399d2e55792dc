import { along, type Node } from "../syntax/node.js";

/** What decides whether statements need braces or a semicolon. */
export interface Statements {
  readonly count: number;
  /** The last one lacks its semicolon, so what follows may continue it. */
  readonly open: boolean;
  /** They end in an `if` that would take the next `else`. */
  readonly takesElse: boolean;
  /** They declare a name, which the body of an `if` cannot do without braces. */
  readonly declares: boolean;
}

const LISTS = /^(?:program|statement_block|switch_case|switch_default)$/;
const WITH_BODY = /^(?:(?:if|for|for_in|while|with|labeled)_statement|else_clause)$/;
const TERMINATED =
  /^(?:(?:expression|return|throw|break|continue|debugger|import|export|do)_statement|(?:variable|lexical|type_alias)_declaration)$/;

/** At the start of a line, these continue the statement before. */
export const CONTINUES = /^(?:[([`<]|\+(?!\+)|-(?!-)|\/(?![/*]))/;

export function isStatement(node: Node): boolean {
  return isBody(node) || (LISTS.test(node.parent?.kind ?? "") && isStatementKind(node));
}

export function isStatementKind({ kind }: Node): boolean {
  return /(?:_statement|_declaration|^statement_block)$/.test(kind);
}

/** True for the one statement that an `if`, an `else`, a loop or a label governs. */
export function isBody(node: Node): boolean {
  const { parent, next } = node;
  if (!parent || !isStatementKind(node)) return false;
  if (parent.kind === "do_statement") return true;
  return WITH_BODY.test(parent.kind) && (!next || next.kind === "else_clause");
}

const lastInside = (node: Node): Node | undefined => {
  const exported = node.kind === "export_statement" && node.last && isStatementKind(node.last);
  return WITH_BODY.test(node.kind) || exported ? node.last : undefined;
};

export const isOpen = along<boolean>(
  lastInside,
  (node, inner) => inner ?? (TERMINATED.test(node.kind) && node.last?.text !== ";"),
);

const takesElse = along<boolean>(
  lastInside,
  (node, inner) =>
    inner === true || (node.kind === "if_statement" && node.last?.kind !== "else_clause"),
);

const isBeforeElse = along<boolean>(
  (node) => (node.parent && lastInside(node.parent) === node ? node.parent : undefined),
  (node, outer) => outer === true || node.next?.kind === "else_clause",
);

export function statementsOf(nodes: readonly Node[]): Statements {
  const code = nodes.filter((node) => !node.isComment);
  const last = code.at(-1);
  return {
    count: code.length,
    open: last !== undefined && isOpen(last),
    takesElse: last !== undefined && takesElse(last),
    declares: code.some(({ kind }) => /^(?!variable_).*_declaration$/.test(kind)),
  };
}

export function needsBraces(statements: Statements, place: Node): boolean {
  if (!isBody(place)) return false;
  return (
    statements.count !== 1 || statements.declares || (statements.takesElse && isBeforeElse(place))
  );
}
