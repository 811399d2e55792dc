import type { Span } from "../../../../text/edits.js";
import { contains } from "../../syntax/node.js";
import { convertCapture } from "../convert/table.js";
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
import {
  createRope,
  lastCharOf,
  renderRope,
  type Rope,
  type RopePiece,
  wouldMerge,
} from "../model/rope.js";
import type { SourceLayout } from "../model/source-layout.js";
import { contextOfCapture, type MatchCapture, type MatchContext } from "../parse/split-match.js";
import type { CodeTemplate } from "../parse/template.js";
import type { TemplateToken } from "../parse/tokens.js";
import { trailingJsxText } from "../text/spell.js";
import { dropEmptyCaptures, readCapture } from "./captures.js";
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
  /** The previous hole's code, and the text before it. */
  let lastFilled: { before: string; rope: Rope } | undefined;
  const fillHole = (token: TemplateToken, index: number): NewCode | undefined => {
    const capture = token.hole === undefined ? undefined : parts.captures.get(token.hole);
    if (!capture || !token.place) return undefined;
    const indent = outputIndent;
    const read = (part: MatchCapture): NewCode => {
      const code = readCapture(layout, part, context.fixes);
      if (token.literal) return code;
      return { ...code, rope: reindent(code.rope, part, layout.indentAt(part.start), indent) };
    };
    const { context: to, followsHole } = token.place;
    let { before, after } = token.place.neighbours;
    if (followsHole && lastFilled)
      before = lastFilled.before + renderRope(layout, lastFilled.rope) + before;
    if (to.kind === "JSX child") {
      before = trailingJsxText(before) + (spacing.has(index) ? "\n" : "");
      after = (spacing.has(index + 1) ? "\n" : "") + after;
    }
    const move = {
      ...{ context, template, token, capture, indent, read, to },
      name: `$${token.hole}`,
      from: contextOfCapture(layout, capture),
      site: template.tokens.length === 1 ? match : token.place.site,
      neighbours: { before, after },
    };
    const code = convertCapture(move, read(capture));
    lastFilled = { before, rope: code.rope };
    return code;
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
    const code = fillHole(token, index);
    if (code?.replacesDot) pieces.splice(pieces.lastIndexOf("."), 1);
    const head = code?.rope.head ?? token.text;
    if (
      family === "js" &&
      CONTINUES_STATEMENT.test(head) &&
      startsAfterOpenStatement(token, previous)
    )
      pieces.push(";");
    const mayMerge = token.node && !token.isAttached && (code ?? previous) && family !== "data";
    if (
      mayMerge &&
      !isInText(token) &&
      !isInText(tokens[index - 1]) &&
      wouldMerge(lastCharOf(layout, pieces), head)
    )
      pieces.push(" ");
    if (code) {
      filled.set(token, code);
      pieces.push(code.rope);
    } else write(token.text, token.literal !== undefined && !token.literal.isComment);
    previous = code;
  }
  // A statement that became the last expression of another statement leaves its semicolon there.
  const lastCapture = parts.captures.get(tokens.at(-1)?.hole ?? "");
  const regainsSemicolon =
    lastCapture?.role === "statement" &&
    !!previous?.shape &&
    context.place.kind === "statement" &&
    !parts.hasSemicolonAfter &&
    layout.text[lastCapture.end - 1] === ";";
  if (regainsSemicolon) pieces.push(";");
  writeSpaceBefore(tokens.length);
  const statements = statementsAfterFilling(template, filled, dropsSemicolon);

  return {
    rope: createRope(layout, pieces),
    shape: shapeAfterFilling(template, tokens, filled),
    statements:
      statements && regainsSemicolon ? { ...statements, lacksSemicolon: false } : statements,
    isText:
      template.context.kind === "text" ||
      (template.context.kind === "JSX child" && template.tokens.length > 0),
    unwrapped: tokens.length === 1 ? previous?.unwrapped : undefined,
    endsInComment: previous?.endsInComment === true || isLineComment(tokens.at(-1)?.literal),
    trailingComment: template.trailingComment,
  };
}

/** True for a hole beside which a space would be part of some text. */
function isInText(token: TemplateToken | undefined): boolean {
  return /^(?:text|JSX child)$/.test(token?.place?.context.kind ?? "");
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
