import type { Span } from "../../../../text/edits.js";
import { contains } from "../../syntax/node.js";
import { isChainLink } from "../js/precedence.js";
import { type OperandShape, shapeOf } from "../js/shape.js";
import {
  CONTINUES_STATEMENT,
  isControlBody,
  lacksSemicolon,
  outermostStartingWith,
  shapeOfStatements,
  type StatementsShape,
} from "../js/statements.js";
import { FixDeclined, type NewCode } from "../model/fix.js";
import { isLineComment } from "../model/node-kinds.js";
import { createRope, lastCharOf, type Rope, type RopePiece, wouldMerge } from "../model/rope.js";
import type { SourceLayout } from "../model/source-layout.js";
import type { MatchContext } from "../parse/split-match.js";
import type { CodeTemplate, TemplateToken } from "../parse/template.js";
import { dropEmptyCaptures, readCapture } from "./captures.js";
import { fitCapture } from "./fit-capture.js";
import { carryOverSpacing } from "./spacing.js";

/** Puts a match's captures, comments and line breaks into the replacement. */
export function fillTemplate(context: MatchContext, template: CodeTemplate): NewCode {
  const { layout, parts, match } = context;
  const { family } = layout.grammar;
  const tokens = dropEmptyCaptures(context, template.tokens);
  // If both the source and the replacement end in a semicolon, the source's is the one that stays.
  const dropsSemicolon =
    parts.hasSemicolonAfter && tokens.length > 1 && tokens.at(-1)?.text === ";";
  if (dropsSemicolon) tokens.pop();
  const spacing = carryOverSpacing(layout, parts.items, tokens);
  if (!spacing) throw new FixDeclined("a comment in it would have no place to go");

  const pieces: RopePiece[] = [];
  const matchIndent = layout.indentAt(match.start);
  // The indentation of the template's current line, and of the line that is really being written.
  // They differ after a capture or a comment that has line breaks of its own.
  let templateIndent = matchIndent;
  let outputIndent = matchIndent;
  const breakLine = (indent: string): void => {
    pieces.push({ indent });
    outputIndent = templateIndent = indent;
  };
  const write = (text: string, isVerbatim: boolean): void => {
    const lines = text.split("\n");
    for (const [index, line] of lines.entries()) {
      const indent = index === 0 || isVerbatim ? "" : (/^[ \t]*/.exec(line)?.[0] ?? "");
      const isBlank = line === indent && index < lines.length - 1;
      if (index > 0 && (isVerbatim || isBlank)) pieces.push(layout.lineEnding);
      else if (index > 0) breakLine(matchIndent + convertIndent(layout, template, indent));
      pieces.push(line.slice(indent.length));
    }
  };
  const reindent = (rope: Rope, source: Span, from: string, to: string): Rope => {
    if (layout.lineStart(source.end) <= source.start) return rope;
    const lastIndent = layout.indentAt(source.end);
    outputIndent = lastIndent.startsWith(from) ? to + lastIndent.slice(from.length) : lastIndent;
    return from === to ? rope : { ...rope, reindent: { from, to } };
  };
  const writeSpaceBefore = (index: number): void => {
    for (const piece of spacing.get(index) ?? [tokens[index]?.spaceBefore ?? ""]) {
      if (typeof piece === "string") write(piece, false);
      else pieces.push(reindent(createRope(layout, [piece]), piece, matchIndent, templateIndent));
    }
  };
  const fillHole = (token: TemplateToken): NewCode | undefined => {
    const capture = token.hole === undefined ? undefined : parts.captures.get(token.hole);
    if (!capture) return undefined;
    const code = readCapture(layout, capture, context.fixes);
    const [oldIndent, indent] = [layout.indentAt(capture.start), outputIndent];
    const rope = token.literal ? code.rope : reindent(code.rope, capture, oldIndent, indent);
    return fitCapture({ context, template, token, capture, indent }, { ...code, rope });
  };

  const filled = new Map<TemplateToken, NewCode>();
  /** The code that filled the previous token, if that was a hole. */
  let previous: NewCode | undefined;
  for (const [index, token] of tokens.entries()) {
    const isSeparated = token.spaceBefore.includes("\n") || spacing.has(index);
    if (token.text === ";" && previous?.statements?.lacksSemicolon === false) continue;
    if (previous?.endsInComment && !isSeparated) breakLine(templateIndent);
    else {
      const runsOn = previous?.statements?.lacksSemicolon && !isSeparated;
      if (runsOn && !/^[;}]$/.test(token.text)) pieces.push(";");
      writeSpaceBefore(index);
    }
    const code = fillHole(token);
    const head = code?.rope.head ?? token.text;
    if (
      family === "js" &&
      CONTINUES_STATEMENT.test(head) &&
      startsAfterOpenStatement(token, previous)
    )
      pieces.push(";");
    const mayMerge = token.node && !token.isAttached && (code ?? previous) && family !== "data";
    if (mayMerge && wouldMerge(lastCharOf(layout, pieces), head)) pieces.push(" ");
    if (code) {
      filled.set(token, code);
      pieces.push(code.rope);
    } else write(token.text, token.literal !== undefined && !token.literal.isComment);
    previous = code;
  }
  writeSpaceBefore(tokens.length);

  return {
    rope: createRope(layout, pieces),
    shape: shapeAfterFilling(template, tokens, filled),
    statements: statementsAfterFilling(template, filled, dropsSemicolon),
    endsInComment: previous?.endsInComment === true || isLineComment(tokens.at(-1)?.literal),
    trailingComment: template.trailingComment,
  };
}

/** Converts the replacement's indentation to tabs or spaces, whichever the file uses. */
function convertIndent(layout: SourceLayout, { indentUnit }: CodeTemplate, indent: string): string {
  if (indent === "" || indentUnit === undefined) return indent;
  const unit = layout.indentUnit() ?? indentUnit;
  return (unit === "\t") === (indentUnit === "\t") ? indent : indent.replaceAll(indentUnit, unit);
}

/** True for a token that starts a statement after one that has no semicolon. */
function startsAfterOpenStatement(
  { node, spaceBefore }: TemplateToken,
  previous?: NewCode,
): boolean {
  if (previous?.statements) return previous.statements.lacksSemicolon && spaceBefore.includes("\n");
  const statement = node && outermostStartingWith(node).parent;
  if (statement?.kind !== "expression_statement" || statement.start !== node?.start) return false;
  return !isControlBody(statement) && !!statement.previous && lacksSemicolon(statement.previous);
}

/** A capture at the start or the end of an expression passes some of its shape on to the whole. */
function shapeAfterFilling(
  { root }: CodeTemplate,
  tokens: readonly TemplateToken[],
  filled: ReadonlyMap<TemplateToken, NewCode>,
): OperandShape | undefined {
  const shape = root && shapeOf(root);
  if (!shape) return undefined;
  const code = tokens.filter(({ literal }) => !literal?.isComment);
  const [first, last] = [code[0], code.at(-1)].map((token) => token?.node && filled.get(token));
  if (first && code.length === 1) return first.shape;
  return {
    ...shape,
    isOptional: shape.isOptional || (isChainLink(shape) && first?.shape?.isOptional === true),
    endsInType: shape.endsInType || last?.shape?.endsInType === true,
  };
}

/** A hole counts as one statement in the template, but its capture may be any number of them. */
function statementsAfterFilling(
  { statements: nodes }: CodeTemplate,
  filled: ReadonlyMap<TemplateToken, NewCode>,
  dropsSemicolon: boolean,
): StatementsShape | undefined {
  if (!nodes) return undefined;
  const shape = { ...shapeOfStatements(nodes) };
  shape.lacksSemicolon ||= dropsSemicolon;
  const last = nodes.at(-1);
  for (const [token, { statements: captured }] of filled) {
    const statement = token.node?.kind === "identifier" ? token.node.parent : token.node;
    if (!captured || !statement) continue;
    if (nodes.includes(statement)) {
      shape.count += captured.count - 1;
      shape.declaresName ||= captured.declaresName;
    }
    if (last && contains(last, statement) && statement.end === last.end) {
      const templateAddsSemicolon = token.node !== statement && !dropsSemicolon;
      shape.lacksSemicolon = captured.lacksSemicolon && !templateAddsSemicolon;
      shape.endsInOpenIf ||= captured.endsInOpenIf;
      break;
    }
  }
  return shape;
}
