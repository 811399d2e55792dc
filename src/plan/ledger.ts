import { compareNames } from "../base/paths.js";
import type { Rule } from "../rules/contract/rule.js";
import type { Span } from "../text/edits.js";
import { countAtMost, lineStarts, positionAt } from "../text/lines.js";
import { type ChangedRange, mapSpanToEdited } from "../text/ranges.js";
import type { Draft } from "./draft.js";
import type { OverlayFile } from "./overlay.js";
import type { Excerpt, Violation } from "./types/plan.js";

/** A violation as a rule meets it. */
export interface Met {
  readonly rule: Rule;
  readonly pass: number;
  readonly message: string;
  /** "refused" is a fix that the user turned down. */
  readonly outcome: "fixed" | "refused" | "unfixable";
  /** In the draft's present text. Absent for a violation by a path. */
  readonly place?: { readonly draft: Draft; readonly span: Span } | undefined;
}

interface Open {
  readonly violation: Violation;
  readonly rule: Rule;
  span: Span | undefined;
}

interface Page {
  readonly found: Violation[];
  /** The spans of the original that each rule has reported, and in which pass. */
  readonly reported: Map<Rule, { pass: number; earlier: Span[]; latest: Span[]; byPath: boolean }>;
  /** What the last look by each rule left unfixed. */
  open: Open[];
}

/** Past this many in one file, violations go without an excerpt. */
const EXCERPTS_PER_FILE = 200;

/** Keeps the violations: where they lie in the files as they are, and which of them would remain. */
export class Ledger {
  readonly #pages = new Map<OverlayFile, Page>();
  readonly #violations: Violation[][] = [];
  readonly #remaining: Violation[][] = [];
  /** How many violations have been added. */
  size = 0;

  add(file: OverlayFile, met: Met): void {
    this.size++;
    const page = this.#pageOf(file);
    const { rule, place } = met;
    const origin = place?.draft.spanInOriginal(place.span);
    const where =
      place && origin
        ? locate(
            place.draft.original.text,
            place.draft.originalLines(origin.end),
            origin,
            page.found.length,
          )
        : NOWHERE;
    const violation: Violation = {
      rule: rule.id,
      severity: rule.severity,
      message: met.message,
      path: file.firstPath,
      line: where.line,
      column: where.column,
      endLine: where.endLine,
      endColumn: where.endColumn,
      fixable: met.outcome !== "unfixable",
      excerpt: where.excerpt,
    };
    if (isNews(page, met, origin)) page.found.push(violation);
    if (met.outcome !== "fixed") page.open.push({ violation, rule, span: place?.span });
  }

  /** Forgets what rules left unfixed, as they are about to look again. */
  reopen(file: OverlayFile, rules: readonly Rule[], about: "text" | "path"): void {
    const page = this.#pages.get(file);
    if (!page?.open.length) return;
    page.open = page.open.filter(
      ({ rule, span }) => !rules.includes(rule) || (span ? "text" : "path") !== about,
    );
  }

  /** Keeps what is unfixed in step with an edit. */
  shift(file: OverlayFile, ranges: readonly ChangedRange[]): void {
    for (const open of this.#pages.get(file)?.open ?? []) {
      open.span &&= mapSpanToEdited(ranges, open.span);
    }
  }

  /** No rule will touch the file again. */
  close(file: OverlayFile): void {
    const page = this.#pages.get(file);
    if (!page) return;
    this.#pages.delete(file);
    this.#violations.push(page.found.sort(byPlace));
    if (file.deleted || page.open.length === 0) return;
    const text = file.draft?.ranges.length ? file.draft.text : undefined;
    const starts = lineStarts(text ?? "");
    const left = page.open.map(({ violation, span }, index) => {
      if (text === undefined && file.path === violation.path) return violation;
      const moved = span && text !== undefined ? locate(text, starts, span, index) : {};
      return { ...violation, path: file.path, ...moved };
    });
    this.#remaining.push(left.sort(byPlace));
  }

  results(): { violations: Violation[]; remaining: Violation[] } {
    for (const file of this.#pages.keys()) this.close(file);
    const inOrder = (groups: Violation[][]): Violation[] =>
      groups.sort((a, b) => compareNames(a[0]?.path ?? "", b[0]?.path ?? "")).flat();
    return { violations: inOrder(this.#violations), remaining: inOrder(this.#remaining) };
  }

  #pageOf(file: OverlayFile): Page {
    const page = this.#pages.get(file) ?? { found: [], reported: new Map(), open: [] };
    this.#pages.set(file, page);
    return page;
  }
}

/** A later pass meets the same fault again, or what its own fix left: that is no new violation. */
function isNews(page: Page, { rule, pass }: Met, origin: Span | undefined): boolean {
  const seen = page.reported.get(rule) ?? { pass, earlier: [], latest: [], byPath: false };
  page.reported.set(rule, seen);
  if (!origin) return !seen.byPath && (seen.byPath = true);
  if (seen.pass !== pass) {
    // Each span ends as far as any before it, so that one search finds an overlap.
    let end = 0;
    seen.earlier = [...seen.earlier, ...seen.latest]
      .sort((a, b) => a.start - b.start)
      .map((span) => ({ start: span.start, end: (end = Math.max(end, span.end)) }));
    Object.assign(seen, { pass, latest: [] });
  }
  const before = seen.earlier[countAtMost(seen.earlier, origin.end, ({ start }) => start) - 1];
  if (before && before.end >= origin.start) return false;
  seen.latest.push(origin);
  return true;
}

function byPlace(a: Violation, b: Violation): number {
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}

type Where = Pick<Violation, "line" | "column" | "endLine" | "endColumn" | "excerpt">;

const NOWHERE: Where = { line: null, column: null, endLine: null, endColumn: null };

function locate(text: string, starts: readonly number[], span: Span, count: number): Where {
  const { line, column } = positionAt(starts, span.start);
  const end = positionAt(starts, span.end);
  const excerpt = count < EXCERPTS_PER_FILE ? excerptOf(text, span, column - 1) : undefined;
  return { line, column, endLine: end.line, endColumn: end.column, excerpt };
}

function excerptOf(text: string, span: Span, indent: number): Excerpt {
  const lead = indent > 100 ? 40 : indent;
  const window = text.slice(span.start - lead, span.start - lead + 160);
  const lineEnd = window.indexOf("\n", lead);
  const line = lineEnd === -1 ? window : window.slice(0, lineEnd).replace(/\r$/, "");
  const open = lead < indent ? "…" : "";
  const close = lineEnd === -1 && span.start - lead + 160 < text.length ? "…" : "";
  const start = open.length + lead;
  const end = open.length + Math.min(line.length, lead + span.end - span.start);
  return { text: detached(open + line + close), start, end };
}

/** A copy that does not keep alive the whole file that it was sliced from. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}
