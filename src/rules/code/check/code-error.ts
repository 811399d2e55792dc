import type { Span } from "../../../text/edits.js";
import type { SyntaxNode } from "../syntax/node.js";
import { type Script, toFileOffsets } from "../syntax/script.js";

export interface CodeError {
  /** An error in one of ast-grep's trees has none. */
  readonly message?: string | undefined;
  /** In order. A redeclaration has two. */
  readonly places: readonly Span[];
}

/** A check of one node, which returns the errors that the node's children make together. */
export type NodeCheck = (node: SyntaxNode) => CodeError[];

export function errorIf(isWrong: unknown, place: Span, message: string): CodeError[] {
  return isWrong ? [{ message, places: [place] }] : [];
}

/** In oxc's words, so that all languages report it alike. */
function redeclaration(name: string, places: readonly Span[]): CodeError {
  return { message: `Identifier \`${name}\` has already been declared`, places };
}

export function findRepeatedNames(names: readonly (Span & { text: string })[]): CodeError[] {
  const firsts = new Map<string, Span>();
  return names.flatMap((name) => {
    const first = firsts.get(name.text);
    if (first) return redeclaration(name.text, [first, name]);
    firsts.set(name.text, name);
    return [];
  });
}

/** Moves an error from the offsets of a script to those of its file. */
export function inFile(script: Script, { message, places }: CodeError): CodeError {
  return { message, places: places.map(({ start, end }) => toFileOffsets(script, { start, end })) };
}
