import { memoizeWeakly } from "../../../base/memoize.js";
import { astGrep, type Grammar, HTML } from "./grammars.js";
import { descendants, parseSnippet, type SyntaxNode } from "./node.js";

export interface PatternSource {
  readonly context: string;
  readonly selector?: string | undefined;
  readonly strictness?: string | undefined;
}

/** The parsed context of each pattern. A misread one is replaced when it has been repaired. */
export const patternRootsOf = memoizeWeakly<Grammar, Map<string, SyntaxNode>>(() => new Map());

/** Returns a pattern as the grammar must see it. The offsets stay. */
export function withCaptureSigils({ captureSigil }: Grammar, text: string): string {
  return text.replace(/\$\$\$|\$+(?=[A-Z_])/g, (run) => captureSigil.repeat(run.length));
}

export function patternTreeOf(grammar: Grammar, { context, selector }: PatternSource): SyntaxNode {
  const roots = patternRootsOf(grammar);
  const root =
    roots.get(context) ?? parseSnippet(grammar, withCaptureSigils(grammar, context), context);
  roots.set(context, root);
  if (selector === undefined) return unwrap(root);
  const tree = descendants(root).find(({ kind, parent }) => parent && kind === selector);
  if (!tree) throw new Error(`its context holds no ${selector}`);
  return tree;
}

/** Returns the innermost node that is all of `top`. */
export function unwrap(top: SyntaxNode): SyntaxNode {
  let node = top;
  for (;;) {
    const [only, ...others] = node.children.filter((child) => child.start < child.end);
    if (!only?.isNamed || others.length > 0) return node;
    node = only;
  }
}

/** Tests text that is no node with ast-grep's own regex engine. HTML makes one node of any script. */
export function matchesAsText(text: string, regex: string): boolean {
  const tag = /<\/script/i.test(text) ? "style" : "script";
  const root = astGrep.parse(HTML.name, `<${tag}>${text}</${tag}>`).root();
  return root.find({ rule: { regex, kind: "raw_text" } }) !== null;
}
