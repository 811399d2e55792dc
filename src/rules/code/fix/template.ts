import { applyEdits, type Span } from "../../../text/edits.js";
import { isExpression, isType } from "../js/shape.js";
import {
  BARE,
  EXPRESSION,
  type Fragment,
  framesOf,
  parseFragment,
  PROPERTY,
  topNodes,
  TYPE,
} from "../syntax/fragments.js";
import { type Grammar, JAVASCRIPT } from "../syntax/grammars.js";
import { contains, covering, type Node, sameSpan } from "../syntax/node.js";
import type { Replacement } from "./holes.js";
import { indentUnitOf, LITERALS } from "./page.js";

/** What a match or a capture is, as far as that changes how a replacement parses. */
export type Role = "expression" | "type" | "statement" | "block" | "jsx child" | "other";

export interface Token {
  readonly text: string;
  /** The text between it and the token before. */
  readonly space: string;
  /** The capture that takes its place. */
  readonly hole?: string;
  /** The node that is exactly this token. A hole in a word, a string or a comment has none. */
  readonly node: Node | undefined;
  /** The string or comment that it is a part of. */
  readonly within: Node | undefined;
  /** Nothing may be put before it. */
  readonly attached: boolean;
}

/** A replacement, parsed for one kind of place. */
export interface Template {
  readonly tokens: readonly Token[];
  /** A line comment at its very end, with the space before it. */
  readonly trailer: string;
  /** Its node, when it is one expression or one type. */
  readonly root: Node | undefined;
  /** Its nodes, when it is one or more statements. */
  readonly statements: readonly Node[] | undefined;
  readonly isValid: boolean;
  readonly indentUnit: string | undefined;
}

export function parseTemplate(
  grammar: Grammar,
  { text, holes }: Replacement,
  place: Role,
  roleOf: (name: string) => Role,
): Template {
  const standIns = holes.map((hole) => {
    const role = grammar.family === "js" ? roleOf(hole.name) : "other";
    const name = "z".repeat(hole.end - hole.start);
    if (role === "block") return { ...hole, text: `{${name.slice(2)}}` };
    const ends = role === "statement" && text[hole.end] !== ";";
    return { ...hole, text: ends ? `${name.slice(1)};` : name };
  });
  const parsed = applyEdits(text, standIns);
  let fragment = bestFragment(grammar, parsed, text, place);
  // The TypeScript grammars fail on some comparisons, taking their `<` for type arguments.
  if (!fragment.isValid && grammar.family === "js")
    fragment = bestFragment(JAVASCRIPT, parsed, text, place);
  const top = topNodes(fragment);
  const [only] = top.length === 1 && fragment.isValid ? top : [];
  const isStatements = fragment.isValid && /^$|\{\n$/.test(fragment.frame[0]);
  const tokens = tokensOf(fragment, holes);
  const last = tokens.at(-1);
  const trails = tokens.length > 1 && last?.node?.isComment && /^(?:\/\/|#)/.test(last.text);
  const trailer = trails && !last.space.includes("\n") ? last.space + last.text : "";
  return {
    tokens: trailer ? tokens.slice(0, -1) : tokens,
    trailer,
    root:
      only && grammar.family === "js" && (isExpression(only) || isType(only)) ? only : undefined,
    statements: isStatements ? top : undefined,
    isValid: fragment.isValid,
    indentUnit: indentUnitOf(text),
  };
}

function bestFragment(grammar: Grammar, parsed: string, shown: string, place: Role): Fragment {
  const frames = [...framesOf(grammar)];
  if (grammar.family === "js" && place !== "statement") {
    if (place === "other") frames.unshift(PROPERTY);
    if (place === "jsx child") frames.unshift(["<_>", "</_>"]);
    frames.unshift(place === "type" ? TYPE : EXPRESSION);
  }
  let first: Fragment | undefined;
  for (const frame of frames) {
    const fragment = parseFragment(grammar, frame, parsed, shown);
    // `a) + (b` parses in a frame, but only by breaking out of it.
    const inside = topNodes(fragment).every(
      ({ parent }) => !parent?.parent || contains(parent, fragment),
    );
    const placed = fragment.strayCaptures.every(({ parent }) => /body$/.test(parent?.kind ?? ""));
    if (fragment.isValid && inside && placed) return fragment;
    first ??= { ...fragment, isValid: false };
  }
  return first ?? parseFragment(grammar, BARE, parsed, shown);
}

function literalAround(node: Node): Node | undefined {
  for (let above: Node | undefined = node; above; above = above.parent) {
    if (/substitution$|interpolation$|^template_type$/.test(above.kind)) return undefined;
    if (above.isComment || (LITERALS.includes(above.kind) && above.isNamed)) return above;
  }
  return undefined;
}

function tokensOf(fragment: Fragment, holes: Replacement["holes"]): Token[] {
  const { root, start: offset } = fragment;
  const placed = holes.map(({ name, start, end }) => ({
    name,
    start: start + offset,
    end: end + offset,
  }));
  const leaves = fragment.nodes.filter((node) => node.children.length === 0);
  const cuts = [...leaves, ...placed, fragment]
    .flatMap(({ start, end }) => [start, end])
    .filter((cut) => !placed.some(({ start, end }) => start < cut && cut < end));
  const sorted = [...new Set(cuts)].sort((a, b) => a - b);
  const tokens: Token[] = [];
  let done = offset;
  for (const [index, start] of sorted.entries()) {
    const span: Span = { start, end: sorted[index + 1] ?? start };
    const text = root.source.slice(span.start, span.end);
    const node = covering(root, span);
    const within = literalAround(node);
    if (text === "" || (!within && text.trim() === "")) continue;
    const hole = placed.find((candidate) => candidate.start === start)?.name;
    const exact = sameSpan(node, span) && (!within || within === node);
    tokens.push({
      text,
      space: root.source.slice(done, start),
      ...(hole === undefined ? {} : { hole }),
      node: exact ? node : undefined,
      within,
      attached: within ? within.start < start : node.start < start && node.children.length === 0,
    });
    done = span.end;
  }
  return tokens;
}
