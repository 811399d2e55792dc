import type { SgNode } from "@ast-grep/napi";
import type { Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { astGrep, type Grammar } from "./grammars.js";

/** A placeholder in a pattern, such as `$A` or `$$$REST`. */
export interface Metavariable {
  /** Undefined for a wildcard that captures nothing, such as `$_`. */
  readonly name?: string | undefined;
  readonly isVariadic: boolean;
}

const METAVARIABLE = /^(?:(\$\$\$)([A-Z_][A-Z0-9_]*)?|\$\$?([A-Z_][A-Z0-9_]*))$/;

/**
 * Wraps one of ast-grep's nodes, and caches what it reads from it. Each read is a call into native
 * code, and ast-grep finds a node's parent by searching down from the root.
 */
export class SyntaxNode implements Span {
  readonly kind: string;
  readonly start: number;
  readonly end: number;
  readonly depth: number;
  #children: readonly SyntaxNode[] | undefined;
  #isNamed: boolean | undefined;

  constructor(
    readonly native: SgNode,
    readonly source: string,
    readonly parent?: SyntaxNode,
    readonly index = 0,
  ) {
    const { start, end } = native.range();
    this.kind = String(native.kind());
    this.start = parent ? start.index : 0;
    this.end = parent ? end.index : source.length;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get children(): readonly SyntaxNode[] {
    return (this.#children ??= this.native
      .children()
      .map((child, index) => new SyntaxNode(child, this.source, this, index)));
  }

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  get isNamed(): boolean {
    return (this.#isNamed ??= this.native.isNamed());
  }

  get isComment(): boolean {
    return this.kind.endsWith("comment");
  }

  /** Only meaningful for a node of a pattern. */
  get metavariable(): Metavariable | undefined {
    const match = this.source[this.start] === "$" ? METAVARIABLE.exec(this.text) : null;
    if (!match) return undefined;
    const name = match[2] ?? match[3];
    return { name: name?.startsWith("_") ? undefined : name, isVariadic: match[1] !== undefined };
  }

  // These four pass over comments.
  get first(): SyntaxNode | undefined {
    return firstNonComment(this.children, 0, 1);
  }

  get last(): SyntaxNode | undefined {
    return firstNonComment(this.children, this.children.length - 1, -1);
  }

  get previous(): SyntaxNode | undefined {
    return firstNonComment(this.parent?.children ?? [], this.index - 1, -1);
  }

  get next(): SyntaxNode | undefined {
    return firstNonComment(this.parent?.children ?? [], this.index + 1, 1);
  }
}

function firstNonComment(
  nodes: readonly SyntaxNode[],
  from: number,
  step: number,
): SyntaxNode | undefined {
  let at = from;
  while (nodes[at]?.isComment) at += step;
  return nodes[at];
}

/** Parses a short text. Its nodes take their text from `shown`, which has the same offsets. */
export function parseSnippet(grammar: Grammar, text: string, shown: string = text): SyntaxNode {
  return new SyntaxNode(astGrep.parse(grammar.name, text).root(), shown);
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function isSameSpan(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end;
}

/** Returns, in order, the spans that overlap none that starts earlier, or as early and is longer. */
export function keepOutermost<T extends Span>(spans: readonly T[]): T[] {
  const kept: T[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start || b.end - a.end))
    if (span.start >= (kept.at(-1)?.end ?? 0)) kept.push(span);
  return kept;
}

export function spanOf(native: SgNode): Span {
  const { start, end } = native.range();
  return { start: start.index, end: end.index };
}

/** Returns the innermost node that holds a span. The search starts at `near`, any node of the tree. */
export function findCoveringNode(near: SyntaxNode, span: Span): SyntaxNode {
  let node = near;
  while (node.parent && !contains(node, span)) node = node.parent;
  for (;;) {
    const child = node.children[countAtMost(node.children, span.start, ({ start }) => start) - 1];
    if (!child || !contains(child, span)) return node;
    node = child;
  }
}

/** Finds the wrapper of a native node, which may come from another parse with the same offsets. */
export function findNodeFor(near: SyntaxNode, native: SgNode): SyntaxNode {
  const span = spanOf(native);
  const kind = native.kind();
  let node = findCoveringNode(near, span);
  while (node.kind !== kind && node.parent && isSameSpan(node, span)) node = node.parent;
  return node;
}

/** Returns a node and all below it, in source order. It looks only into nodes that pass `enters`. */
export function descendants(
  root: SyntaxNode,
  enters?: (node: SyntaxNode) => boolean,
): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    if (enters && !enters(node)) continue;
    for (const child of node.children.toReversed()) pending.push(child);
  }
  return nodes;
}

/**
 * Memoizes a function whose value for a node depends on its value for the node that `link` returns.
 * It does not recurse, so the chain of links may have any length.
 */
export function memoizeOverChain<T>(
  link: (node: SyntaxNode) => SyntaxNode | undefined,
  compute: (node: SyntaxNode, linked: T | undefined) => T,
): (node: SyntaxNode) => T {
  const cache = new WeakMap<SyntaxNode, T>();
  return (start) => {
    const path: SyntaxNode[] = [];
    let node: SyntaxNode | undefined = start;
    for (; node && !cache.has(node); node = link(node)) path.push(node);
    let value = node && cache.get(node);
    for (const step of path.reverse()) cache.set(step, (value = compute(step, value)));
    return value as T;
  };
}
