import { isChainLink, type Shape, shapeOf } from "../js/shape.js";
import { leadOf } from "../js/slot.js";
import { CONTINUES, isBody, isOpen, type Statements, statementsOf } from "../js/statements.js";
import { contains, type Node } from "../syntax/node.js";
import type { Anatomy } from "./anatomy.js";
import { capturedCode } from "./captured.js";
import { type Draft, draftOf, headOf, lastOf, type Part, wouldFuse } from "./draft.js";
import { fitCapture } from "./fit-capture.js";
import { type Code, Declined, type Fix } from "./fix.js";
import { liveTokens } from "./live-tokens.js";
import type { Page } from "./page.js";
import { carrySpacing } from "./spacing.js";
import type { Template, Token } from "./template.js";

interface FillJob {
  readonly page: Page;
  readonly template: Template;
  readonly anatomy: Anatomy;
  readonly match: Node;
  readonly nested: readonly Fix[];
  /** No other match lies around this one. */
  readonly isOutermost: boolean;
  /** The source's own semicolon follows. */
  readonly terminated: boolean;
}

/** Puts a match's captures, comments and line breaks into a replacement. */
export function fill(job: FillJob): Code {
  const { page, template, anatomy, match } = job;
  const tokens = liveTokens(template.tokens, anatomy.captures, page.grammar.family === "js");
  const shares = job.terminated && tokens.length > 1 && tokens.at(-1)?.text === ";";
  if (shares) tokens.pop();
  const spacing = carrySpacing(page, anatomy.items, tokens);
  if (!spacing) throw new Declined("a comment in it would have no place to go");

  const base = page.indentAt(match.start);
  const parts: Part[] = [];
  const filled = new Map<Token, Code>();
  /** The indentation of the replacement's current line, and of the line really being written. */
  let margin = base;
  let indent = base;
  const write = (text: string, verbatim: boolean): void => {
    const lines = text.split("\n");
    for (const [index, line] of lines.entries()) {
      const own = index === 0 || verbatim ? "" : (/^[ \t]*/.exec(line)?.[0] ?? "");
      const isBlank = line === own && index < lines.length - 1;
      if (index > 0 && (verbatim || isBlank)) parts.push(page.ending);
      else if (index > 0)
        parts.push({ indent: (indent = margin = base + inUnitOf(page, template, own)) });
      parts.push(line.slice(own.length));
    }
  };
  const move = (draft: Draft, from: string, to: string, end: number, start: number): Draft => {
    if (page.lineStart(end) <= start) return draft;
    const last = page.indentAt(end);
    indent = last.startsWith(from) ? to + last.slice(from.length) : last;
    return from === to ? draft : { ...draft, shift: { from, to } };
  };
  const writeSpace = (index: number, token: Token | undefined): void => {
    for (const piece of spacing.get(index) ?? [token?.space ?? ""]) {
      if (typeof piece === "string") write(piece, false);
      else parts.push(move(draftOf(page, [piece]), base, margin, piece.end, piece.start));
    }
  };

  let previous: Code | undefined;
  for (const [index, token] of tokens.entries()) {
    const breaks = token.space.includes("\n") || spacing.has(index);
    if (token.text === ";" && previous?.statements?.open === false) continue;
    if (previous?.endsInComment && !breaks) parts.push({ indent: (indent = margin) });
    else {
      if (previous?.statements?.open && !breaks && !/^[;}]$/.test(token.text)) parts.push(";");
      writeSpace(index, token);
    }
    const capture = token.hole === undefined ? undefined : anatomy.captures.get(token.hole);
    const before = previous;
    previous = undefined;
    if (capture) {
      const raw = capturedCode(page, capture, job.nested);
      const landing = indent;
      const draft = token.within
        ? raw.draft
        : move(raw.draft, page.indentAt(capture.start), landing, capture.end, capture.start);
      const site = job.isOutermost ? match : undefined;
      previous = fitCapture(
        { page, template, token, capture, indent: landing, site, owner: match },
        { ...raw, draft },
      );
      filled.set(token, previous);
    }
    const head = previous?.draft.head ?? token.text;
    if (page.grammar.family === "js" && CONTINUES.test(head) && followsOpen(token, before))
      parts.push(";");
    const apart = token.node && (previous ?? before) && page.grammar.family !== "data";
    const last = parts.findLast((part) => headOf(page, part) !== "") ?? "";
    if (apart && !token.attached && wouldFuse(lastOf(page, last), head)) parts.push(" ");
    if (previous) parts.push(previous.draft);
    else write(token.text, token.within !== undefined && !token.within.isComment);
  }
  writeSpace(tokens.length, undefined);

  const final = tokens.at(-1);
  const lineComment = final?.within?.isComment === true && /^(?:\/\/|#)/.test(final.within.text);
  return {
    draft: draftOf(page, parts),
    shape: shapeFilled(template, tokens, filled),
    statements: statementsFilled(template, filled, shares),
    endsInComment: previous?.endsInComment === true || lineComment,
    trailer: template.trailer,
  };
}

/** The replacement's own indentation, in tabs or spaces as the file has it. */
function inUnitOf(page: Page, { indentUnit }: Template, indent: string): string {
  if (indent === "" || indentUnit === undefined) return indent;
  const unit = page.indentUnit() ?? indentUnit;
  return (unit === "\t") === (indentUnit === "\t") ? indent : indent.replaceAll(indentUnit, unit);
}

/** True for a token that starts a statement after one that has no semicolon. */
function followsOpen({ node, space }: Token, before: Code | undefined): boolean {
  if (before?.statements) return before.statements.open && space.includes("\n");
  const statement = node && leadOf(node).parent;
  if (statement?.kind !== "expression_statement" || statement.start !== node?.start) return false;
  return !isBody(statement) && statement.previous !== undefined && isOpen(statement.previous);
}

function shapeFilled(
  { root }: Template,
  tokens: readonly Token[],
  filled: ReadonlyMap<Token, Code>,
): Shape | undefined {
  const own = root && shapeOf(root);
  if (!own) return undefined;
  const code = tokens.filter(({ within }) => !within?.isComment);
  const [first, last] = [code[0], code.at(-1)].map((token) => token?.node && filled.get(token));
  if (first && code.length === 1) return first.shape;
  return {
    ...own,
    optional: own.optional || (isChainLink(own) && first?.shape?.optional === true),
    endsInType: own.endsInType || last?.shape?.endsInType === true,
  };
}

function statementsFilled(
  { statements: nodes }: Template,
  filled: ReadonlyMap<Token, Code>,
  lostSemicolon: boolean,
): Statements | undefined {
  if (!nodes) return undefined;
  let result = statementsOf(nodes);
  const final = nodes.at(-1);
  for (const [token, { statements }] of filled) {
    const statement = token.node?.kind === "identifier" ? token.node.parent : token.node;
    if (!statements || !statement) continue;
    if (nodes.includes(statement)) {
      const count = result.count - 1 + statements.count;
      result = { ...result, count, declares: result.declares || statements.declares };
    }
    if (final && contains(final, statement) && statement.end === final.end) {
      const ownSemicolon = token.node !== statement && !lostSemicolon;
      return {
        ...result,
        open: statements.open && !ownSemicolon,
        takesElse: result.takesElse || statements.takesElse,
      };
    }
  }
  return lostSemicolon ? { ...result, open: true } : result;
}
