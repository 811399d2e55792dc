import type { SyntaxNode } from "../syntax/node.js";

export interface Metavariable {
  /** Undefined for a wildcard that captures nothing, such as `$_`. */
  readonly name: string | undefined;
  readonly isVariadic: boolean;
}

const METAVARIABLE = /^(?:(\$\$\$)([A-Z_][A-Z0-9_]*)?|\$\$?([A-Z_][A-Z0-9_]*))$/;

export function metavariableOf(node: SyntaxNode): Metavariable | undefined {
  const match = node.source[node.start] === "$" ? METAVARIABLE.exec(node.text) : null;
  if (!match) return undefined;
  const name = match[2] ?? match[3];
  return { name: name?.startsWith("_") ? undefined : name, isVariadic: match[1] !== undefined };
}
