import { applyEdits } from "../../../../text/edits.js";
import {
  type Fragment,
  FRAME,
  type Frame,
  framesOf,
  parseFragment,
} from "../../syntax/fragments.js";
import { type Grammar, JAVASCRIPT } from "../../syntax/grammars.js";
import { contains, findCoveringNode, isSameSpan, type SyntaxNode } from "../../syntax/node.js";
import { isOperand } from "../js/precedence.js";
import { type CodeContext, contextOf, isJsxElement, isJsxText } from "../model/context.js";
import { isLineComment } from "../model/node-kinds.js";
import { detectIndentUnit } from "../model/source-layout.js";
import type { Hole, ReplacementText } from "./holes.js";
import { type MatchContext, syntaxRoleOf } from "./split-match.js";
import { type TemplateToken, tokenize, tokenizeText } from "./tokens.js";

/** A replacement, parsed for one combination of grammar, kind of match and capture roles. */
export interface CodeTemplate {
  /** The replacement, less any JSX braces that have no meaning in the place of the match. */
  readonly text: string;
  readonly tokens: readonly TemplateToken[];
  /** A line comment at its very end, with the space before it. It is not among `tokens`. */
  readonly trailingComment: string;
  /** The context in which it was written. */
  readonly context: CodeContext;
  /** Its node, if it is one JS expression or type. */
  readonly root?: SyntaxNode | undefined;
  /** Its nodes, if it is one or more statements. */
  readonly statements?: readonly SyntaxNode[] | undefined;
  readonly isValid: boolean;
  readonly indentUnit?: string | undefined;
}

const STATEMENT_KEYWORD = /^(?:return|throw|if|for|while|switch|break|continue)(?![\w$])/;
const GO_KEYWORD = /^(?:return|if|for|switch|select|go|defer|break|continue|var)\b/;

const JSX_CHILDREN: Frame = ["<_>", "</_>"];
const JSX_ATTRIBUTE: Frame = ["<_ ", "\n/>"];
const JSX_VALUE: Frame = ["<_ _=", "\n/>"];

export function parseCodeTemplate(
  replacement: ReplacementText,
  context: MatchContext,
): CodeTemplate {
  const { layout, match, place } = context;
  const { grammar } = layout;
  if (place.kind === "text") {
    const tokens = tokenizeText(replacement, place, match);
    return { text: replacement.text, tokens, trailingComment: "", context: place, isValid: true };
  }
  const fragment = parseWithPlaceholders(replacement, context);
  const nodes = fragment.topNodes;
  const [only] = grammar.family === "js" && nodes.length === 1 && fragment.isValid ? nodes : [];
  // An element's replacement may be written for its place among children: `{a && b}`.
  if (only?.kind === "jsx_expression" && /^(?:expression|statement)$/.test(place.kind))
    return parseCodeTemplate(withoutBraces(replacement), context);
  const isStatements = fragment.isValid && /^$|\{\n$/.test(fragment.frame[0]);
  const tokens = tokenize(grammar, fragment, replacement.holes);
  const last = tokens.length > 1 ? tokens.at(-1) : undefined;
  const isTrailing = last && isLineComment(last.node) && !last.spaceBefore.includes("\n");
  const template = {
    text: replacement.text,
    tokens: isTrailing ? tokens.slice(0, -1) : tokens,
    trailingComment: isTrailing ? last.spaceBefore + last.text : "",
    context: contextOfFragment(grammar, fragment),
    root: only && isOperand(only) ? only : undefined,
    statements: isStatements ? nodes : undefined,
    isValid: fragment.isValid,
    indentUnit: detectIndentUnit(replacement.text),
  };
  return adoptPlace(template, nodes, context);
}

function withoutBraces({ text, holes }: ReplacementText): ReplacementText {
  const inner = text.slice(1, -1).trimStart();
  const shift = text.length - 1 - inner.length;
  const shifted = holes.map((at) => ({ ...at, start: at.start - shift, end: at.end - shift }));
  return { text: inner.trimEnd(), holes: shifted };
}

function contextOfFragment(grammar: Grammar, { isValid, topNodes }: Fragment): CodeContext {
  const [first] = topNodes;
  if (!isValid || !first) return { kind: "other" };
  if (grammar.family === "js") return contextOf(grammar, topNodes);
  if (grammar.name === "go" && GO_KEYWORD.test(first.text)) return { kind: "statement" };
  if (grammar.name !== "python") return { kind: "other" };
  const inner = topNodes.length === 1 && first.kind === "expression_statement" && first.first;
  if (!inner || inner.kind === "augmented_assignment") return { kind: "statement" };
  return { kind: /^assignment$|_splat$/.test(inner.kind) ? "special argument" : "expression" };
}

/** A hole with no code around it parses in any frame, so only the match can give it a context. */
function adoptPlace(
  template: CodeTemplate,
  topNodes: readonly SyntaxNode[],
  { match, place }: MatchContext,
): CodeTemplate {
  const { tokens, isValid } = template;
  const isValue = /^(?:expression|statement|type|special argument)$/.test(place.kind);
  const isOneHole = tokens.length === 1 && tokens[0]?.hole !== undefined;
  if (isValid && (isValue || match.kind.startsWith("shorthand_"))) return template;
  const contextFor = ({ node, literal }: TemplateToken): CodeContext | undefined => {
    if (literal) return undefined;
    if (isOneHole) return place;
    const isTop = topNodes.some((top) => node && isSameSpan(top, node));
    return !isValid || (isTop && place.kind === "other") ? { kind: "other" } : undefined;
  };
  const adopted = tokens.map((token) => {
    const context = contextFor(token);
    return token.place && context ? { ...token, place: { ...token.place, context } } : token;
  });
  return { ...template, tokens: adopted, context: isOneHole ? place : template.context };
}

/** The parser sees each hole as a placeholder of the same length, in the role of its capture. */
function parseWithPlaceholders({ text, holes }: ReplacementText, context: MatchContext): Fragment {
  const { grammar } = context.layout;
  const isJs = grammar.family === "js";
  const frames = [...(isJs ? likelyFrames({ text, holes }, context) : []), ...framesOf(grammar)];
  const roleOf = ({ name }: Hole): string | undefined =>
    isJs ? context.parts.captures.get(name)?.role : undefined;
  const parse = (asValues: readonly Hole[], quotesValues = false): Fragment => {
    const placeholders = holes.map((hole) => {
      const role = asValues.includes(hole) ? undefined : roleOf(hole);
      const name = "z".repeat(hole.end - hole.start);
      if (quotesValues && /[\w-]=$/.test(text.slice(0, hole.start)))
        return { ...hole, text: `"${name.slice(2)}"` };
      if (role === "block") return { ...hole, text: `{${name.slice(2)}}` };
      const needsSemicolon = role === "statement" && text[hole.end] !== ";";
      return { ...hole, text: needsSemicolon ? `${name.slice(1)};` : name };
    });
    const parsable = applyEdits(text, placeholders);
    const fragment = parseInFrames(grammar, frames, parsable, text);
    // The TypeScript grammars fail on some comparisons, taking their `<` for type arguments.
    return fragment.isValid || !isJs ? fragment : parseInFrames(JAVASCRIPT, frames, parsable, text);
  };
  // The value of a JSX attribute cannot be a bare name.
  const quoted = isJs && /[\w-]=\$/.test(text) ? parse([], true) : undefined;
  const isValue = ({ kind, parent, text }: SyntaxNode): boolean =>
    kind === "string" && text.startsWith("$") && parent?.kind === "jsx_attribute";
  if (quoted?.isValid && quoted.nodes.some(isValue)) return quoted;
  const fragment = parse([]);
  const misplaced = holes.filter((hole) => {
    if (roleOf(hole) !== "statement") return false;
    const start = fragment.start + hole.start;
    const node = findCoveringNode(fragment.root, { start, end: start + 1 });
    return !fragment.isValid || node.parent?.kind !== "expression_statement";
  });
  const retried = misplaced.length > 0 ? parse(misplaced) : undefined;
  return retried?.isValid ? retried : fragment;
}

/** The frames that suit the place of a match in JavaScript, to be tried before all others. */
function likelyFrames({ text, holes }: ReplacementText, { match, place }: MatchContext): Frame[] {
  const role = syntaxRoleOf(match);
  // In an expression, the grammar would read `return (a)` as a call.
  if (role === "statement" || (role === "expression" && STATEMENT_KEYWORD.test(text))) return [];
  if (role === "type") return [FRAME.type];
  const ownText = applyEdits(
    text,
    holes.map((hole) => ({ ...hole, text: "" })),
  );
  const hasBraces = /^\{(?!\s*\.\.\.)/.test(text);
  if (place.kind === "JSX child") {
    const isText = text.startsWith("{") || (isJsxText(match) ? /^[^(]*$/ : /^\s*$/).test(ownText);
    return isText ? [JSX_CHILDREN, FRAME.expression] : [FRAME.expression, JSX_CHILDREN];
  }
  if (place.kind === "JSX attribute") return [JSX_ATTRIBUTE];
  if (place.kind === "JSX value") return [JSX_VALUE, FRAME.expression];
  if (isJsxElement(match))
    return hasBraces
      ? [JSX_CHILDREN, FRAME.expression]
      : [FRAME.expression, FRAME.bare, JSX_CHILDREN];
  if (role !== "other") return [FRAME.expression];
  if (match.kind === "jsx_opening_element") return [["", "</_>"]];
  if (!match.kind.endsWith("identifier") && !match.kind.startsWith("shorthand_"))
    return [FRAME.property];
  const isProperty = /^(?:[\w$]+|"[^"]*"|'[^']*'|\[.*\])\s*[:,]/.test(text);
  return isProperty ? [FRAME.property] : [FRAME.expression, FRAME.property];
}

/** Parses code in each frame (such as `(…)` or `class _ {…}`) until it is valid in one. */
function parseInFrames(
  grammar: Grammar,
  frames: readonly Frame[],
  parsed: string,
  shown: string,
): Fragment {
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
