import type { Span } from "../../../text/edits.js";
import { needsParentheses } from "../js/parentheses.js";
import { shapeOf } from "../js/shape.js";
import { leadOf } from "../js/slot.js";
import { CONTINUES, isBody, isOpen, isStatement, needsBraces } from "../js/statements.js";
import { type Node, sameSpan } from "../syntax/node.js";
import { braced } from "./braces.js";
import { isListItem, onlySpaceBetween, withSeparator, withSpace } from "./deletion.js";
import { type Draft, draftOf, type Part, textOf, wouldFuse } from "./draft.js";
import { type Fix, isDeletion } from "./fix.js";
import type { Page } from "./page.js";

/** A stretch of source, and what a fix puts there. */
export interface Patch extends Span {
  readonly fix: Fix;
  readonly draft: Draft;
}

export interface Placed {
  readonly patches: readonly Patch[];
  /** Whether the statement that now ends at an offset lacks its semicolon, where a fix decides that. */
  readonly openAt: ReadonlyMap<number, boolean>;
}

/** The capture that fixes lie in. What surrounds it in the source will not surround it after. */
export interface Bounds extends Span {
  readonly floor: Node | undefined;
  /** The fix that is all of the capture, which whoever moves the capture will fit. */
  readonly whole: Fix | undefined;
}

interface Job extends Placed {
  readonly page: Page;
  readonly bounds: Bounds;
  readonly patches: Patch[];
  readonly openAt: Map<number, boolean>;
  readonly starts: ReadonlyMap<number, Fix>;
}

/** Fits disjoint fixes, given in order, to the code around them. */
export function place(page: Page, fixes: readonly Fix[], within?: Bounds): Placed {
  const bounds = within ?? { start: 0, end: page.text.length, floor: undefined, whole: undefined };
  const starts = new Map(fixes.map((fix) => [fix.node.start, fix]));
  const job: Job = { page, bounds, patches: [], openAt: new Map(), starts };
  let run: Span | undefined;
  for (const [index, fix] of fixes.entries()) {
    if (!isDeletion(fix)) {
      replace(job, fix);
      continue;
    }
    // Deletions that share a line go together, so that the line goes too.
    const span = withSeparator(page, fix, fix.node);
    run = { start: run?.start ?? span.start, end: span.end };
    const next = fixes[index + 1];
    const filler = fillerFor(job, fix, span);
    if (filler === "" && next && isDeletion(next) && onlySpaceBetween(page, span.end, next.start))
      continue;
    if (isListItem(fix.node) && span.end === fix.end) dropLastComma(job, fix);
    add(job, fix, filler === "" ? withSpace(page, run) : run, [filler]);
    run = undefined;
  }
  return job;
}

function add({ page, bounds, patches }: Job, fix: Fix, span: Span, parts: readonly Part[]): void {
  const start = Math.max(span.start, bounds.start, patches.at(-1)?.end ?? 0);
  const end = Math.max(start, Math.min(span.end, bounds.end));
  patches.push({ start, end, fix, draft: draftOf(page, parts) });
}

function isDeleted({ starts }: Job, node: Node | undefined): boolean {
  const fix = node && starts.get(node.start);
  return fix !== undefined && isDeletion(fix) && sameSpan(fix.node, node ?? fix.node);
}

/** The last items of a list are gone, so the comma before them goes too. */
function dropLastComma(job: Job, fix: Fix): void {
  const { page, patches, bounds } = job;
  let comma = fix.node.previous;
  while (comma?.kind === "," && isDeleted(job, comma.previous)) comma = comma.previous?.previous;
  if (comma?.kind !== "," || comma.start < bounds.start) return;
  const { start, end } = comma;
  const index = patches.findLastIndex((patch) => patch.start < start) + 1;
  patches.splice(index, 0, { start, end, fix, draft: draftOf(page, []) });
}

function followsOpen({ openAt, bounds }: Job, statement: Node): boolean {
  const { previous } = statement;
  if (!previous || previous.start < bounds.start || isBody(statement)) return false;
  return openAt.get(previous.end) ?? isOpen(previous);
}

/** What must stay where a statement is deleted. */
function fillerFor(job: Job, fix: Fix, span: Span): string {
  const { node } = fix;
  const { grammar } = job.page;
  if (fix === job.bounds.whole) return "";
  if (grammar.name === "python" && node.parent?.kind === "block" && !node.next) {
    return node.parent.children.every((other) => other.isComment || isDeleted(job, other))
      ? "pass"
      : "";
  }
  if (grammar.family !== "js" || !isStatement(node)) return "";
  if (isBody(node)) return "{}";
  const keepsSemicolon = node.last?.text === ";" && span.end < node.end;
  const open = followsOpen(job, node) && !keepsSemicolon;
  const needed = open && runsInto(job, node);
  job.openAt.set(node.end, open && !needed);
  return needed ? ";" : "";
}

/** True when the unchanged code after a statement would continue it, were it left open. */
function runsInto({ page, bounds, starts }: Job, statement: Node): boolean {
  let last = statement;
  while (!last.next && last.parent && last.parent.end === last.end) last = last.parent;
  const { next } = last;
  if (!next || next.kind === "}" || next.start >= bounds.end) return false;
  if (page.lineStart(next.start) <= statement.end) return true;
  return !starts.has(next.start) && CONTINUES.test(page.text.slice(next.start, next.start + 2));
}

function replace(job: Job, fix: Fix): void {
  const { page, bounds } = job;
  const { text } = page;
  const isJs = page.grammar.family === "js";
  let { parts, end } = isJs
    ? fitToJs(job, fix)
    : { parts: [fix.code.draft] as Part[], end: fix.end };
  const { head, last } = draftOf(page, parts);
  const first = text[fix.start] ?? "";
  const before = fix.start > bounds.start ? (text[fix.start - 1] ?? "") : "";
  const after = end < bounds.end ? (text[end] ?? "") : "";
  if (page.grammar.family !== "data") {
    if (wouldFuse(before, head) && !wouldFuse(before, first)) parts = [" ", ...parts];
    if (wouldFuse(last, after) && !wouldFuse(text[end - 1] ?? "", after)) parts = [...parts, " "];
  }
  const { trailer, endsInComment } = fix.code;
  if (trailer || endsInComment) {
    const punctuation = trailer && /^[;,]/.test(after) ? after : "";
    end += punctuation.length;
    parts = [...parts, punctuation, trailer ?? ""];
    const endsLine =
      end < bounds.end ? /^[ \t]*\r?\n/.test(text.slice(end, end + 80)) : end === text.length;
    if (!endsLine) parts = [...parts, { indent: page.indentAt(fix.start) }];
  }
  add(job, fix, { start: fix.start, end }, parts);
}

function fitToJs(job: Job, fix: Fix): { parts: Part[]; end: number } {
  const { page, bounds } = job;
  const { node, code } = fix;
  const fitted = code.statements && isStatement(node) ? fitStatements(job, fix) : undefined;
  let parts: Part[] = fitted?.parts ?? [code.draft];
  if (code.shape && fix !== bounds.whole) {
    const incoming = {
      shape: code.shape,
      head: code.draft.head,
      inChain: shapeOf(node)?.optional ?? false,
      text: () => textOf(page, code.draft),
    };
    if (node.parent?.kind === "jsx_element") {
      if (!/^[<{]/.test(incoming.head)) parts = ["{", code.draft, "}"];
    } else if (needsParentheses(page.grammar, incoming, node, bounds.floor)) {
      parts = ["(", code.draft, ")"];
    }
    // `a++` ends its statement before a line that starts with `(`; `next(a)` would not.
    const statement = openStatementEndingWith(page, node);
    if (statement && runsInto(job, statement)) {
      parts.push(";");
      job.openAt.set(statement.end, false);
    }
  }
  const statement = isStatement(node) ? node : leadOf(node).parent;
  const startsOne = statement?.start === node.start && isStatement(statement);
  if (startsOne && CONTINUES.test(draftOf(page, parts).head) && followsOpen(job, statement)) {
    parts.unshift(";");
  }
  return { parts, end: fitted?.end ?? fix.end };
}

function openStatementEndingWith({ text }: Page, node: Node): Node | undefined {
  if (!/^[ \t]*(?:\r?\n|\/[/*])/.test(text.slice(node.end, node.end + 80))) return undefined;
  let last = node;
  while (last.parent && !last.next && !isStatement(last)) last = last.parent;
  return last !== node && isStatement(last) && isOpen(last) ? last : undefined;
}

function fitStatements(job: Job, fix: Fix): { parts: Part[]; end: number } | undefined {
  const { page, bounds } = job;
  const { node, code } = fix;
  const { statements, draft } = code;
  if (!statements) return undefined;
  const semicolon = node.last?.text === ";" && node.last.start >= fix.end ? node.last : undefined;
  const adjoins = semicolon?.start === fix.end;
  const end = adjoins ? semicolon.end : fix.end;
  const own = adjoins && statements.open ? ";" : "";
  if (fix !== bounds.whole && needsBraces(statements, node)) {
    job.openAt.set(node.end, false);
    // A semicolon left after the braces would part an `if` from its `else`.
    const rest = semicolon && !adjoins ? { start: fix.end, end: semicolon.end } : own;
    const inside = draftOf(page, [draft, rest]);
    return { parts: braced(page, inside, page.indentAt(node.start)), end: semicolon?.end ?? end };
  }
  const open = statements.open && !semicolon;
  const closes = open && !code.endsInComment && runsInto(job, node);
  job.openAt.set(node.end, open && !closes);
  if (adjoins && statements.open) return { parts: [draft], end: fix.end };
  return { parts: [draft, closes ? ";" : ""], end };
}
