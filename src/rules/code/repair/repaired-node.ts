// The tree of a respelled script, with the respelling taken out again.
import type { NapiConfig, SgNode } from "@ast-grep/napi";
import type { Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { type Grammar, kindRules } from "../syntax/grammars.js";
import { isSameSpan, parseSnippet, spanOf } from "../syntax/node.js";
import { unwrap } from "../syntax/patterns.js";
import type { Captures, MatchableNode } from "./match-pattern.js";
import { findAllByRule } from "./match-rule.js";
import { listPossibleKinds } from "./possible-kinds.js";
import { type Respelling, withoutAdded } from "./respell.js";

interface RepairedTree extends Respelling {
  readonly grammar: Grammar;
  /** The whole script, before it was respelled. */
  readonly source: string;
  /** Where `text` starts in `source`. It is not 0 for an expression that was cut out. */
  readonly offset: number;
}

/** Offers the part of ast-grep's `SgNode` that code rules use, so that it can take its place. */
class RepairedNode implements MatchableNode {
  readonly type: string;
  start: number;
  readonly end: number;
  parent: RepairedNode | undefined;
  #parts: RepairedNode[] | undefined;
  readonly #isNamed: boolean;
  /** The node that had this one's place in its parent, such as the parentheses that were added. */
  #outer: SgNode | undefined;

  /** With no native node, it is a token that was blanked out, and the span is in the source. */
  constructor(
    readonly tree: RepairedTree,
    readonly native: SgNode | undefined,
    readonly parsedSpan = native ? spanOf(native) : { start: 0, end: 0 },
  ) {
    const { start, end } = native ? this.#toSource(parsedSpan) : parsedSpan;
    this.start = start;
    this.end = end;
    this.#isNamed = native?.isNamed() ?? false;
    // A token may have been masked as another. One that the parser made up has no text.
    this.type = (this.#isNamed ? "" : this.code) || String(native?.kind());
    this.#outer = native;
  }

  #toSource(parsed: Span): Span {
    const { added, offset } = this.tree;
    const { start, end } = withoutAdded(added, parsed);
    return { start: offset + start, end: offset + end };
  }

  get grammar(): Grammar {
    return this.tree.grammar;
  }

  get code(): string {
    return this.tree.source.slice(this.start, this.end);
  }

  get isCutOut(): boolean {
    return this.tree.offset !== 0;
  }

  get isRespelled(): boolean {
    const { text } = this.tree;
    const parsed = text.slice(this.parsedSpan.start, this.parsedSpan.end);
    return !this.native || this.isCutOut || parsed !== this.code;
  }

  get parts(): readonly RepairedNode[] {
    if (this.#parts) return this.#parts;
    const parts: RepairedNode[] = [];
    let end = this.start;
    for (const native of this.native?.children() ?? []) {
      const parsed = new RepairedNode(this.tree, native);
      const blanked = [...this.tree.source.slice(end, parsed.start).matchAll(/\w+|\S/g)].map(
        ({ index, 0: word }) => ({ start: end + index, end: end + index + word.length }),
      );
      // The modifiers of a member belong to that member.
      if (blanked[0] && this.type === "class_body") parsed.start = blanked[0].start;
      else for (const span of blanked) parts.push(new RepairedNode(this.tree, undefined, span));
      end = parsed.end;
      const wasAdded = parsed.start === end && parsed.parsedSpan.start < parsed.parsedSpan.end;
      if (wasAdded) continue;
      const part = parsed.#parseIfCutOut() ?? parsed.#skipAddedParentheses();
      part.#outer = native;
      parts.push(part);
    }
    for (const part of parts) part.parent = this;
    return (this.#parts = parts);
  }

  #parseIfCutOut(): RepairedNode | undefined {
    const { cutOut, grammar } = this.tree;
    const cut = cutOut[countAtMost(cutOut, this.start, ({ start }) => start) - 1];
    if (!cut || !isSameSpan(cut, this) || !this.type.endsWith("identifier")) return undefined;
    const text = this.code;
    const tree = { ...this.tree, text, offset: this.start, added: [], cutOut: [] };
    return new RepairedNode(tree, unwrap(parseSnippet(grammar, text)).native);
  }

  #skipAddedParentheses(): RepairedNode {
    const { added } = this.tree;
    const { start } = this.parsedSpan;
    const wereAdded =
      this.type.startsWith("parenthesized_") && added[countAtMost(added, start) - 1] === start;
    return (wereAdded && this.parts[0]) || this;
  }

  isField(name: string): boolean {
    const natives = this.parent?.native?.fieldChildren(name) ?? [];
    return natives.some((native) => native.id() === this.#outer?.id());
  }

  kind(): string {
    return this.type;
  }

  text(): string {
    return this.code;
  }

  isNamed(): boolean {
    return this.#isNamed;
  }

  range(): Record<"start" | "end", { index: number }> {
    return { start: { index: this.start }, end: { index: this.end } };
  }

  children(): readonly RepairedNode[] {
    return this.parts;
  }

  field(name: string): RepairedNode | null {
    return this.parts.find((part) => part.isField(name)) ?? null;
  }

  findAll(config: NapiConfig): object[] {
    // To wrap every node is slow, so the search enters only those around a node of the right kind.
    const kinds = listPossibleKinds(this.grammar, config.rule);
    const any = kindRules(this.grammar, kinds ?? []);
    const natives = any.length > 0 ? this.native?.findAll({ rule: { any } }) : undefined;
    const { cutOut } = this.tree;
    const starts = [...(natives ?? []).map((native) => this.#toSource(spanOf(native))), ...cutOut]
      .map(({ start }) => start)
      .sort((a, b) => a - b);
    const enters = (node: MatchableNode): boolean =>
      !natives ||
      node.isCutOut ||
      countAtMost(starts, node.end) > countAtMost(starts, node.start - 1);
    return findAllByRule(this, config, enters).map(([node, captures]) => toMatch(node, captures));
  }
}

function toMatch(node: MatchableNode, captures: Captures): object {
  return {
    kind: () => node.type,
    text: () => node.code,
    parent: () => node.parent ?? null,
    range: () => ({ start: { index: node.start }, end: { index: node.end } }),
    getMatch: (name: string) => captures.get(name)?.[0] ?? null,
    getMultipleMatches: (name: string) => captures.get(`$$$${name}`) ?? [],
  };
}

export function createRepairedRoot(tree: Omit<RepairedTree, "offset">, root: SgNode): SgNode {
  return new RepairedNode({ ...tree, offset: 0 }, root) as unknown as SgNode;
}
