import { isSameSpan } from "../../syntax/node.js";
import { placeFixes } from "../fit/place-fixes.js";
import { isExpression, PRECEDENCE } from "../js/precedence.js";
import { shapeOf, simpleShape } from "../js/shape.js";
import { isControlBody, shapeOfStatements } from "../js/statements.js";
import { findFixesWithin, FixDeclined, type MatchFix, type NewCode } from "../model/fix.js";
import { isLineComment } from "../model/node-kinds.js";
import { createRope, type RopePiece } from "../model/rope.js";
import type { SourceLayout } from "../model/source-layout.js";
import type { MatchCapture, MatchContext } from "../parse/split-match.js";
import type { TemplateToken } from "../parse/tokens.js";

/** Returns a capture's code, after those of `allFixes` that lie inside it have been applied. */
export function readCapture(
  layout: SourceLayout,
  capture: MatchCapture,
  allFixes: readonly MatchFix[],
): NewCode {
  const { nodes, start, end, role } = capture;
  const fixes = findFixesWithin(allFixes, capture);
  const [firstFix, lastFix] = [fixes[0], fixes.at(-1)];
  const onlyNode = nodes.length === 1 ? nodes[0] : undefined;
  const wholeFix =
    onlyNode && firstFix && isSameSpan(firstFix.node, onlyNode) ? firstFix : undefined;
  const bounds = { start, end, oldParent: nodes[0]?.parent, wholeFix };
  const { placed, lacksSemicolonAt } = placeFixes(layout, fixes, bounds);
  const pieces: RopePiece[] = [];
  let copiedUpTo = start;
  for (const fix of placed) {
    pieces.push({ start: copiedUpTo, end: fix.start }, fix.rope);
    copiedUpTo = fix.end;
  }
  pieces.push({ start: copiedUpTo, end });
  const rope = { ...createRope(layout, pieces), capturedFrom: { start, end } };

  // An expression never ends in a comment, but a statement with no semicolon may.
  let lastLeaf = role === "expression" ? undefined : nodes.at(-1);
  while (lastLeaf?.end === end && lastLeaf.children.length > 0) lastLeaf = lastLeaf.children.at(-1);
  const endsInComment = isLineComment(lastLeaf);
  if (layout.grammar.family !== "js") return { rope, endsInComment, isReplaced: !!wholeFix };
  if (role === "statement" || role === "block") {
    const statements = { ...(wholeFix?.code.statements ?? shapeOfStatements(nodes)) };
    const codeEnd = nodes.findLast(({ isComment }) => !isComment)?.end ?? end;
    statements.lacksSemicolon = lacksSemicolonAt.get(codeEnd) ?? statements.lacksSemicolon;
    statements.endsInOpenIf ||=
      lastFix?.node.end === end && !!lastFix.code.statements?.endsInOpenIf;
    return { rope, statements, endsInComment };
  }
  if (wholeFix) {
    const { shape, unwrapped } = wholeFix.code;
    return { rope, shape, unwrapped, isReplaced: true };
  }
  if (!onlyNode) {
    const shape = role === "expression" ? simpleShape("list", PRECEDENCE.sequence) : undefined;
    return { rope, endsInComment, shape };
  }
  const shape = shapeOf(onlyNode);
  const endsInType =
    lastFix?.end === end && lastFix.code.shape?.endsInType && rope.lastChar !== ")";
  return { rope, endsInComment, shape: shape && endsInType ? { ...shape, endsInType } : shape };
}

const NEEDS_OPERAND = /^(?!jsx_).*_expression$|^(?:arrow_function|pair|variable_declarator)$/;

/** Removes the hole of each empty `$$$` capture, with the comma or semicolon that goes with it. */
export function dropEmptyCaptures(
  { layout, match, parts }: MatchContext,
  tokens: readonly TemplateToken[],
): TemplateToken[] {
  const isJs = layout.grammar.family === "js";
  const kept: TemplateToken[] = [];
  /** Replaces the space before the next token that is kept. */
  let spaceBefore: string | undefined;
  for (let index = 0, token = tokens[0]; token; token = tokens[++index]) {
    const { node, hole } = token;
    const capture = hole === undefined ? undefined : parts.captures.get(hole);
    if (hole && !capture) throw new FixDeclined(`$${hole} captured nothing in this match`);
    const parentKind = node?.parent?.kind ?? "";
    const statement = node?.kind === "identifier" ? node.parent : node;
    // The empty body of an `if` or a loop stays, and becomes `{}`.
    const isEmptyList = capture?.nodes.length === 0 && !capture.emptyText;
    if (!isEmptyList || !node || (isJs && statement && isControlBody(statement))) {
      kept.push(spaceBefore === undefined ? token : { ...token, spaceBefore });
      spaceBefore = undefined;
      continue;
    }
    const isRequired =
      (isExpression(node) && NEEDS_OPERAND.test(parentKind)) ||
      /^(?:JSX value|property name)$/.test(token.place?.context.kind ?? "") ||
      (parentKind === "jsx_expression" && node.parent?.parent?.kind === "jsx_attribute");
    if (isJs && tokens.length > 1 && isRequired)
      throw new FixDeclined(`$$$${hole} is empty, and the replacement needs a value there`);
    if (
      layout.grammar.name === "python" &&
      parentKind === "set" &&
      !/dict/i.test(match.text) &&
      node.parent?.children.length === 3
    )
      throw new FixDeclined(`$$$${hole} is empty, and {} is a dictionary, not a set`);
    const [previous, next] = [kept.at(-1)?.text ?? "", tokens[index + 1]?.text ?? ""];
    if (next === "," || (next === ";" && parentKind === "expression_statement")) {
      index++;
      if (!/^[)\]}]$/.test(tokens[index + 1]?.text ?? "")) spaceBefore ??= token.spaceBefore;
    } else if (previous === ",") kept.pop();
    else if (!previous || (/^[([{]$/.test(previous) && /^[)\]}]$/.test(next))) spaceBefore = "";
  }
  return kept;
}
