import type { SgNode } from "@ast-grep/napi";
import type { Metavariable, SyntaxNode } from "../syntax/node.js";
import { findOnlyArgument } from "./generator-arguments.js";
import type { CodeQuery } from "./query.js";

const CLAUSE = /^(?:else|elif|except|catch|finally)_clause$/;

/** A part of a match: a token of the pattern, a capture, or extra code that ast-grep passed over. */
export type AlignedPart =
  | { readonly type: "token" | "extra"; readonly node: SyntaxNode }
  | ({ readonly type: "capture"; readonly nodes: readonly SyntaxNode[] } & Metavariable);

/**
 * Pairs the parts of a match with those of its pattern. ast-grep does not say what it passed over,
 * such as an `else` or a comment, and a fix must know. Returns undefined if no pattern fits.
 */
export function alignMatch(
  query: CodeQuery,
  node: SyntaxNode,
  match: SgNode,
): AlignedPart[] | undefined {
  let best: AlignedPart[] | undefined;
  let fewestExtras = Infinity;
  for (const tree of query.patterns.flatMap((pattern) => pattern.spellings())) {
    const parts = alignNode(tree, node);
    if (!parts || (query.patterns.length > 1 && parts.some(isUnbound))) continue;
    const extras = parts.filter(({ type }) => type === "extra").length;
    if (extras === 0) return parts;
    if (extras < fewestExtras) [best, fewestExtras] = [parts, extras];
  }
  return best;

  function isUnbound(part: AlignedPart): boolean {
    if (part.type !== "capture" || part.name === undefined || part.isVariadic) return false;
    return match.getMatch(part.name) === null;
  }
}

export function alignNode(pattern: SyntaxNode, node: SyntaxNode): AlignedPart[] | undefined {
  const { metavariable } = pattern;
  if (metavariable) {
    const fits = node.isNamed || pattern.text.startsWith("$$");
    return fits ? [{ type: "capture", ...metavariable, nodes: [node] }] : undefined;
  }
  const onlyArgument = node.kind === "generator_expression" && findOnlyArgument(pattern);
  if (onlyArgument) return alignNode(onlyArgument, node);
  if (pattern.kind !== node.kind && pattern.kind !== "ERROR") return undefined;
  if (pattern.children.length === 0) {
    return !pattern.isNamed || pattern.text === node.text ? [{ type: "token", node }] : undefined;
  }
  const patterns = pattern.children.filter(({ start, end }) => start < end);
  return alignList(patterns, node.children, 0, true);
}

function alignList(
  patterns: readonly SyntaxNode[],
  nodes: readonly SyntaxNode[],
  from: number,
  maySkip: boolean,
): AlignedPart[] | undefined {
  const [pattern, ...rest] = patterns;
  if (!pattern) return nodes.slice(from).map((node) => ({ type: "extra", node }));
  const { metavariable } = pattern;
  if (metavariable?.isVariadic) {
    // ast-grep lets a variadic that stands for a body run on over the `else` that follows it.
    const clause = nodes.findIndex((node, at) => at > from && CLAUSE.test(node.kind));
    const bodyEnd = clause === -1 || CLAUSE.test(nodes[from]?.kind ?? "") ? nodes.length : clause;
    for (let to = rest.length === 0 ? bodyEnd : from; to <= nodes.length; to++) {
      const restParts =
        alignList(rest, nodes, to, false) ??
        (to === from && rest[0]?.kind === ","
          ? alignList(rest.slice(1), nodes, to, true)
          : undefined);
      if (restParts)
        return [{ type: "capture", ...metavariable, nodes: nodes.slice(from, to) }, ...restParts];
    }
    return undefined;
  }
  const skipped: AlignedPart[] = [];
  for (let at = from, node = nodes[at]; node; node = nodes[++at]) {
    const parts = node.isComment && !pattern.isComment ? undefined : alignNode(pattern, node);
    const restParts = parts && alignList(rest, nodes, at + 1, true);
    if (parts && restParts) return [...skipped, ...parts, ...restParts];
    if (!maySkip || (node.isNamed && !node.isComment && node.kind !== "ERROR")) break;
    skipped.push({ type: "extra", node });
  }
  return undefined;
}
