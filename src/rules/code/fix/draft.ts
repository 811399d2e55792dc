import type { Span, TextEdit } from "../../../text/edits.js";
import type { LineEnding } from "../../../text/lines.js";

/** A new line, with its indentation. */
interface Break {
  readonly indent: string;
}

/** New text, a stretch of the source, a line break, or more of the same. */
export type Part = string | Span | Break | Draft;

/** Lines that start with `from` are to start with `to`. */
export interface Shift {
  readonly from: string;
  readonly to: string;
}

/**
 * New code that refers to the source instead of copying it. A fix can thus hold the fixes nested in
 * it at no cost, and what it leaves in place stays out of its edits.
 */
export interface Draft {
  readonly parts: readonly Part[];
  /** Its first few characters. */
  readonly head: string;
  /** Its last character. */
  readonly last: string;
  readonly shift?: Shift;
  /** For a capture, where it was. */
  readonly origin?: Span;
  readonly group?: Group;
}

/** Code that must parse as one node, in a language where only parsing it can tell. */
export interface Group {
  readonly owner: object;
  parenthesized: boolean;
}

/** The source that drafts refer to. */
export interface Source {
  readonly text: string;
  readonly ending: LineEnding;
  /** False in a literal whose value holds its line breaks. */
  mayIndent(offset: number): boolean;
}

const HEAD = 24;

export function headOf({ text }: Source, part: Part): string {
  if (typeof part === "string") return part.slice(0, HEAD);
  if ("indent" in part) return "\n";
  return "parts" in part
    ? part.head
    : text.slice(part.start, Math.min(part.end, part.start + HEAD));
}

export function lastOf({ text }: Source, part: Part): string {
  if (typeof part === "string") return part.slice(-1);
  if ("indent" in part) return "\n";
  return "parts" in part ? part.last : text.slice(Math.max(part.start, part.end - 1), part.end);
}

export function draftOf(source: Source, parts: readonly Part[]): Draft {
  let head = "";
  for (const part of parts) if ((head += headOf(source, part)).length >= HEAD) break;
  const last = parts.findLast((part) => lastOf(source, part) !== "");
  return { parts, head: head.slice(0, HEAD), last: lastOf(source, last ?? "") };
}

/** True when two characters, side by side, would join tokens or open a comment. */
export function wouldFuse(left: string, right: string): boolean {
  return left !== "" && /^(?:[\p{ID_Continue}$]{2}|\+\+|--|\/[/*]|<<|<!|[!>]=)/u.test(left + right);
}

interface Visitor {
  text(text: string): void;
  source(span: Span): void;
  group?(group: Group, edge: "start" | "end"): void;
}

interface Shifts extends Shift {
  readonly outer: Shifts | undefined;
}

function shifted(indent: string, shifts: Shifts | undefined): string {
  let result = indent;
  for (let shift = shifts; shift; shift = shift.outer) {
    if (result.startsWith(shift.from)) result = shift.to + result.slice(shift.from.length);
  }
  return result;
}

/** Goes through a draft in order, with a stack of its own, as drafts nest without limit. */
export function visit(source: Source, root: Part, visitor: Visitor): void {
  const pending: [Part | { closes: Group }, Shifts | undefined][] = [[root, undefined]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [part, shifts] = next;
    if (typeof part === "string") visitor.text(part);
    else if ("indent" in part) visitor.text(source.ending + shifted(part.indent, shifts));
    else if ("closes" in part) {
      if (part.closes.parenthesized) visitor.text(")");
      visitor.group?.(part.closes, "end");
    } else if ("parts" in part) {
      if (part.group) {
        visitor.group?.(part.group, "start");
        if (part.group.parenthesized) visitor.text("(");
        pending.push([{ closes: part.group }, shifts]);
      }
      const inner = part.shift ? { ...part.shift, outer: shifts } : shifts;
      for (const child of part.parts.toReversed()) pending.push([child, inner]);
    } else if (shifts) visitShifted(source, part, shifts, visitor);
    else visitor.source(part);
  }
}

function visitShifted(source: Source, span: Span, shifts: Shifts, visitor: Visitor): void {
  let start = span.start;
  for (const line of source.text.slice(span.start, span.end).matchAll(/\n([ \t]*)(?![ \t\r\n])/g)) {
    const at = span.start + line.index + 1;
    const indent = line[1] ?? "";
    const wanted = shifted(indent, shifts);
    if (wanted === indent || !source.mayIndent(at)) continue;
    visitor.source({ start, end: at });
    visitor.text(wanted);
    start = at + indent.length;
  }
  visitor.source({ start, end: span.end });
}

export function textOf(source: Source, part: Part): string {
  const texts: string[] = [];
  visit(source, part, {
    text: (text) => texts.push(text),
    source: ({ start, end }) => texts.push(source.text.slice(start, end)),
  });
  return texts.join("");
}

/** The edits that turn a span into a draft. They go around the source that keeps its order. */
export function editsFor(source: Source, span: Span, draft: Draft): TextEdit[] {
  const slice = ({ start, end }: Span): string => source.text.slice(start, end);
  const kept: (Span & { before: string })[] = [];
  let before = "";
  visit(source, draft, {
    text: (text) => (before += text),
    source(piece) {
      // Of two pieces that changed places, the longer stays.
      let displaced = kept.length;
      let room = piece.start < span.start || piece.end > span.end ? 0 : piece.end - piece.start;
      for (let rival = kept.at(-1); rival && rival.end > piece.start && room > 0;) {
        room -= rival.end - rival.start;
        rival = kept[--displaced - 1];
      }
      if (room <= 0) return void (before += slice(piece));
      const moved = kept.splice(displaced).map((rival) => rival.before + slice(rival));
      kept.push({ start: piece.start, end: piece.end, before: moved.join("") + before });
      before = "";
    },
  });
  const edits: TextEdit[] = [];
  let start = span.start;
  for (const piece of [...kept, { start: span.end, end: span.end, before }]) {
    const edit = { start, end: piece.start, text: piece.before };
    if (edit.text !== slice(edit)) edits.push(edit);
    start = piece.end;
  }
  return edits;
}

/** True when a draft spells a span as it stands, the fixes in its captures aside. */
export function spells(source: Source, draft: Draft, span: Span): boolean {
  const { text } = source;
  let at = span.start;
  const follows = (part: Part): boolean => {
    if (typeof part === "object" && "parts" in part) {
      return part.origin ? !part.shift && follows(part.origin) : part.parts.every(follows);
    }
    const inPlace = typeof part === "object" && "start" in part && part.start === at;
    const expected = inPlace ? "" : textOf(source, part);
    if (!text.startsWith(expected, at)) return false;
    at = inPlace ? part.end : at + expected.length;
    return true;
  };
  return follows(draft) && at === span.end;
}
