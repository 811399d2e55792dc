import type { Span } from "../../../../text/edits.js";
import type { Fragment } from "../../syntax/fragments.js";
import { type Grammar, HTML } from "../../syntax/grammars.js";
import { findCoveringNode, isSameSpan, type SyntaxNode } from "../../syntax/node.js";
import { type CodeContext, contextOfPlace, isLiteral } from "../model/context.js";
import { isSubstitution, readLiteral } from "../text/literals.js";
import { leadingJsxText, type Neighbours, trailingJsxText } from "../text/spell.js";
import type { Hole, ReplacementText } from "./holes.js";

export interface TemplateToken {
  readonly text: string;
  /** The token in the form of `MatchItem.key`. */
  readonly key: string;
  readonly spaceBefore: string;
  /** If the token is a hole, the name of its capture. */
  readonly hole: string | undefined;
  /** The node that is exactly this token. A hole in a word, a string or a comment has none. */
  readonly node: SyntaxNode | undefined;
  /** The string or comment that the token is a part of. */
  readonly literal: SyntaxNode | undefined;
  /** It continues a word, a string or a comment, so nothing may be inserted before it. */
  readonly isAttached: boolean;
  /** For a hole, where it lies. */
  readonly place?: HolePlace | undefined;
}

export interface HolePlace {
  readonly context: CodeContext;
  /** The innermost node around the hole. */
  readonly site: SyntaxNode;
  /** In a literal or in JSX text, the text beside the hole, as far as the next code or hole. */
  readonly neighbours: Neighbours;
  /** The text before it goes back to another hole. */
  readonly followsHole: boolean;
}

function findEnclosingLiteral(inner: SyntaxNode): SyntaxNode | undefined {
  for (let node: SyntaxNode | undefined = inner; node; node = node.parent) {
    if (isSubstitution(node)) return undefined;
    if (node.isComment || isLiteral(node)) return node;
  }
  return undefined;
}

/** Cuts a fragment at the edges of its leaves and holes. Each hole becomes exactly one token. */
export function tokenize(
  grammar: Grammar,
  fragment: Fragment,
  holesInText: readonly Hole[],
): TemplateToken[] {
  const { root, start: offset } = fragment;
  const holes = holesInText.map((at) => ({
    ...at,
    start: at.start + offset,
    end: at.end + offset,
  }));
  const leaves = fragment.nodes.filter((node) => node.children.length === 0);
  const edges = [...leaves, ...holes, fragment]
    .flatMap(({ start, end }) => [start, end])
    .filter((edge) => !holes.some(({ start, end }) => start < edge && edge < end));
  const cuts = [...new Set(edges)].sort((a, b) => a - b);
  const tokens: TemplateToken[] = [];
  let previousEnd = offset;
  for (const [index, start] of cuts.entries()) {
    const span: Span = { start, end: cuts[index + 1] ?? start };
    const text = root.source.slice(span.start, span.end);
    const node = findCoveringNode(root, span);
    const at = holes.findIndex((hole) => hole.start === start);
    const hole = holes[at]?.name;
    const literal =
      hole && isSameSpan(node, span) && isLiteral(node) ? undefined : findEnclosingLiteral(node);
    if (text === "" || (!literal && text.trim() === "")) continue;
    const spaceBefore = root.source.slice(previousEnd, start);
    const isAfterJsxSpace =
      /^[ \t]+$/.test(spaceBefore) &&
      findCoveringNode(root, { start: previousEnd, end: start }).kind === "jsx_text";
    const room = { start: holes[at - 1]?.end ?? offset, end: holes[at + 1]?.start ?? fragment.end };
    tokens.push({
      text,
      key: hole === undefined ? text : `$${hole}`,
      spaceBefore,
      hole,
      node: isSameSpan(node, span) && (!literal || literal === node) ? node : undefined,
      literal,
      isAttached:
        isAfterJsxSpace ||
        (literal ? literal.start < start : node.start < start && !node.children.length),
      place: hole
        ? locateHole(contextOfHole(grammar, node, literal, span), node, span, room, at > 0)
        : undefined,
    });
    previousEnd = span.end;
  }
  return tokens;
}

function contextOfHole(
  grammar: Grammar,
  node: SyntaxNode,
  literal: SyntaxNode | undefined,
  span: Span,
): CodeContext {
  if (literal) return { kind: "text", literal: readLiteral(grammar, literal) };
  const isWhole = isSameSpan(node, span) || node.kind === (grammar === HTML ? "text" : "jsx_text");
  if (isWhole) return contextOfPlace(grammar, node);
  return { kind: node.kind.endsWith("identifier") && grammar.family !== "data" ? "word" : "other" };
}

/** `room` reaches to the holes on either side, or else to the ends of the replacement. */
function locateHole(
  context: CodeContext,
  site: SyntaxNode,
  hole: Span,
  room: Span,
  hasHoleBefore: boolean,
): HolePlace {
  const { literal } = context;
  const code = literal?.node.children.filter(isSubstitution) ?? [];
  const start = code.findLast(({ end }) => end <= hole.start)?.end ?? literal?.start ?? 0;
  const end = code.find(({ start }) => start >= hole.end)?.start ?? literal?.end ?? Infinity;
  const before = site.source.slice(Math.max(start, room.start), hole.start);
  const after = site.source.slice(hole.end, Math.min(end, room.end));
  const neighbours = literal
    ? { before, after }
    : { before: trailingJsxText(before), after: leadingJsxText(after) };
  const isText = literal !== undefined || context.kind === "JSX child";
  const followsHole =
    isText && hasHoleBefore && hole.start - neighbours.before.length === room.start;
  return { context, site, neighbours, followsHole };
}

/** Cuts up the replacement of a match that lies inside a literal. It is text, and not code. */
export function tokenizeText(
  { text, holes }: ReplacementText,
  context: CodeContext,
  site: SyntaxNode,
): TemplateToken[] {
  const common = { spaceBefore: "", node: undefined, literal: site, isAttached: true };
  const textAt = (index: number): string =>
    text.slice(holes[index - 1]?.end ?? 0, holes[index]?.start);
  const plain = (part: string): TemplateToken[] =>
    part === "" ? [] : [{ ...common, text: part, key: part, hole: undefined }];
  const tokens = holes.flatMap(({ name, start, end }, index) => {
    const neighbours = { before: textAt(index), after: textAt(index + 1) };
    const place = { context, site, neighbours, followsHole: index > 0 };
    const hole = { ...common, text: text.slice(start, end), key: `$${name}`, hole: name, place };
    return [...plain(neighbours.before), hole];
  });
  return [...tokens, ...plain(textAt(holes.length))];
}
