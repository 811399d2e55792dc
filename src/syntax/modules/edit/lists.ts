// Adds to and removes from a comma-separated list, keeping its layout and its comments.
import type { Span } from "../../../text/edits.js";
import { withoutDirectives } from "./directives.js";

export interface ListItem {
  /** The white space and comments between the previous comma and the item. */
  readonly before: string;
  readonly text: string;
  /** Those between the item and its comma. */
  readonly after: string;
}

export interface CommaList {
  readonly items: readonly ListItem[];
  readonly hasTrailingComma: boolean;
  /** The white space and comments before the closing bracket. */
  readonly tail: string;
}

const UP_TO_COMMA = /^((?:\s|\/\/.*|\/\*[^]*?\*\/)*),/;

/** `inside` is the span between the brackets, and `spans` are those of the items. */
export function readList(text: string, inside: Span, spans: readonly Span[]): CommaList {
  let gap = text.slice(inside.start, spans[0]?.start ?? inside.end);
  let hasTrailingComma = false;
  const items = spans.map(({ start, end }, index) => {
    const before = gap;
    gap = text.slice(end, spans[index + 1]?.start ?? inside.end);
    const after = UP_TO_COMMA.exec(gap)?.[1];
    hasTrailingComma = after !== undefined;
    if (after !== undefined) gap = gap.slice(after.length + 1);
    return { before, text: text.slice(start, end), after: after ?? "" };
  });
  return { items, hasTrailingComma, tail: gap };
}

export function renderList({ items, hasTrailingComma, tail }: CommaList): string {
  const rendered = items.map(({ before, text, after }) => before + text + after);
  return rendered.join(",") + (hasTrailingComma && items.length > 0 ? "," : "") + tail;
}

export function insertItem(list: CommaList, index: number, text: string): CommaList {
  const { items } = list;
  const next = items[index];
  // The new item is set off from its neighbour as the last one is from its own.
  const lineBreak = /\r?\n[ \t]*(?![^]*\n)/.exec(items.at(-1)?.before ?? "")?.[0];
  const separator = lineBreak ?? (items.length > 1 && items.at(-1)?.before === "" ? "" : " ");
  const gap = next?.before ?? list.tail;
  // A comment at the end of a line belongs to the item before it.
  const endOfLine = /^.*(?=\r?\n)/.exec(gap)?.[0];
  let [before, rest] = [separator, gap];
  if (endOfLine !== undefined) {
    before = endOfLine + (lineBreak ?? (endOfLine.trim() ? /\r?\n[ \t]*/.exec(gap)?.[0] : " "));
    rest = gap.slice(endOfLine.length);
  } else if (index === 0) {
    before = /^\s*/.exec(gap)?.[0] ?? "";
    if (next) rest = separator + gap.trimStart();
  }
  const item = { before, text, after: "" };
  if (!next) return { ...list, items: [...items, item], tail: rest };
  return { ...list, items: items.toSpliced(index, 1, item, { ...next, before: rest }) };
}

export function removeItem(list: CommaList, index: number): CommaList {
  const { items } = list;
  const [removed, next] = [items[index], items[index + 1]];
  if (!removed) return list;
  const gap = next?.before ?? list.tail;
  const sharesLine = next !== undefined && !(removed.after + gap).includes("\n");
  const own =
    (sharesLine ? removed.before : withoutDirectives(removed.before)) + removed.after.trimStart();
  // What follows on the item's line takes its place, so that the line keeps its indentation.
  const takesItsPlace = next
    ? index === 0 || own.includes("\n")
    : own.includes("\n") && (own + gap).trim() !== "";
  const merged =
    takesItsPlace && !/^[ \t]*\r?\n/.test(gap) && !own.endsWith("*/")
      ? own + gap.trimStart()
      : own.trimEnd() + gap;
  if (next) return { ...list, items: items.toSpliced(index, 2, { ...next, before: merged }) };
  // Where commas start their lines, the line of the last comma goes too, unless it ends a comment.
  const kept = items.slice(0, -1).map((item, at) => {
    const losesComma = at === index - 1 && !list.hasTrailingComma;
    const canJoin = !item.after.includes("//") || /^\r?\n/.test(merged);
    return losesComma && canJoin ? { ...item, after: item.after.trimEnd() } : item;
  });
  return { ...list, items: kept, tail: merged };
}

/** Where `name` goes: in order if the names are sorted, with or without regard to case, or else last. */
export function findSortedIndex(names: readonly string[], name: string): number {
  for (const keyOf of [(text: string) => text.toLowerCase(), (text: string) => text]) {
    const keys = names.map(keyOf);
    if (keys.every((key, index) => (keys[index - 1] ?? "") <= key))
      return keys.filter((key) => key <= keyOf(name)).length;
  }
  return names.length;
}
