import { applyEdits, type Span } from "../../../../text/edits.js";
import { type Fragment, FRAME, framesOf, parseFragment } from "../../syntax/fragments.js";
import { type Grammar, JAVASCRIPT } from "../../syntax/grammars.js";
import { contains, findCoveringNode, type SyntaxNode, isSameSpan } from "../../syntax/node.js";
import { isOperand } from "../js/precedence.js";
import { isLineComment, LITERAL_KINDS } from "../model/node-kinds.js";
import { detectIndentUnit } from "../model/source-layout.js";
import type { Hole, ReplacementText } from "./holes.js";
import { type MatchContext, type SyntaxRole, syntaxRoleOf } from "./split-match.js";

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
}

/** A replacement, parsed for one combination of grammar, match role and capture roles. */
export interface CodeTemplate {
  readonly tokens: readonly TemplateToken[];
  /** A line comment at its very end, with the space before it. It is not among `tokens`. */
  readonly trailingComment: string;
  /** Its node, if it is one JS expression or type. */
  readonly root: SyntaxNode | undefined;
  /** Its nodes, if it is one or more statements. */
  readonly statements: readonly SyntaxNode[] | undefined;
  readonly isValid: boolean;
  readonly indentUnit: string | undefined;
}

export function parseCodeTemplate(
  { text, holes }: ReplacementText,
  { layout, match, parts }: MatchContext,
): CodeTemplate {
  const { grammar } = layout;
  const matchRole = syntaxRoleOf(match);
  const isJs = grammar.family === "js";
  // The parser sees each hole as a placeholder of the same length, in the role of its capture.
  const placeholders = holes.map((hole) => {
    const role = isJs ? parts.captures.get(hole.name)?.role : undefined;
    const name = "z".repeat(hole.end - hole.start);
    if (role === "block") return { ...hole, text: `{${name.slice(2)}}` };
    const needsSemicolon = role === "statement" && text[hole.end] !== ";";
    return { ...hole, text: needsSemicolon ? `${name.slice(1)};` : name };
  });
  const parsable = applyEdits(text, placeholders);
  let fragment = parseInRole(grammar, parsable, text, matchRole);
  // The TypeScript grammars fail on some comparisons, taking their `<` for type arguments.
  if (!fragment.isValid && isJs) fragment = parseInRole(JAVASCRIPT, parsable, text, matchRole);
  const nodes = fragment.topNodes;
  const [only] = isJs && nodes.length === 1 && fragment.isValid ? nodes : [];
  const isStatements = fragment.isValid && /^$|\{\n$/.test(fragment.frame[0]);
  const tokens = tokenize(fragment, holes);
  const last = tokens.length > 1 ? tokens.at(-1) : undefined;
  const isTrailing = last && isLineComment(last.node) && !last.spaceBefore.includes("\n");
  return {
    tokens: isTrailing ? tokens.slice(0, -1) : tokens,
    trailingComment: isTrailing ? last.spaceBefore + last.text : "",
    root: only && isOperand(only) ? only : undefined,
    statements: isStatements ? nodes : undefined,
    isValid: fragment.isValid,
    indentUnit: detectIndentUnit(text),
  };
}

/** Parses code in each frame (such as `(…)` or `class _ {…}`) until it is valid in one. */
function parseInRole(grammar: Grammar, parsed: string, shown: string, role: SyntaxRole): Fragment {
  const frames = [...framesOf(grammar)];
  if (grammar.family === "js" && role !== "statement") {
    if (role === "other") frames.unshift(FRAME.property);
    if (role === "jsx child") frames.unshift(["<_>", "</_>"]);
    frames.unshift(role === "type" ? FRAME.type : FRAME.expression);
  }
  let firstFailure: Fragment | undefined;
  for (const frame of frames) {
    const fragment = parseFragment(grammar, frame, parsed, shown);
    // `a) + (b` parses in a frame, but only by breaking out of it.
    const staysInFrame = fragment.topNodes.every(
      ({ parent }) => !parent?.parent || contains(parent, fragment),
    );
    const holesFit = fragment.unplacedCaptures.every(({ parent }) =>
      /body$/.test(parent?.kind ?? ""),
    );
    if (fragment.isValid && staysInFrame && holesFit) return fragment;
    firstFailure ??= { ...fragment, isValid: false };
  }
  return firstFailure ?? parseFragment(grammar, FRAME.bare, parsed, shown);
}

function findEnclosingLiteral(inner: SyntaxNode): SyntaxNode | undefined {
  for (let node: SyntaxNode | undefined = inner; node; node = node.parent) {
    if (/substitution$|interpolation$|^template_type$/.test(node.kind)) return undefined;
    if (node.isComment || (LITERAL_KINDS.includes(node.kind) && node.isNamed)) return node;
  }
  return undefined;
}

/** Cuts a fragment at the edges of its leaves and holes. Each hole becomes exactly one token. */
function tokenize(fragment: Fragment, holesInText: readonly Hole[]): TemplateToken[] {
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
    const literal = findEnclosingLiteral(node);
    if (text === "" || (!literal && text.trim() === "")) continue;
    const hole = holes.find((at) => at.start === start)?.name;
    tokens.push({
      text,
      key: hole === undefined ? text : `$${hole}`,
      spaceBefore: root.source.slice(previousEnd, start),
      hole,
      node: isSameSpan(node, span) && (!literal || literal === node) ? node : undefined,
      literal,
      isAttached: literal ? literal.start < start : node.start < start && !node.children.length,
    });
    previousEnd = span.end;
  }
  return tokens;
}
