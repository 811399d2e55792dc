// Edits one import statement, keeping its layout and its comments.
import type { ImportItem, PythonImport } from "../../../syntax/python/outline.js";
import type { TextEdit } from "../../../text/edits.js";
import { lineEndingOf } from "../../../text/lines.js";

/** An item as it has to be written: `from source import text`, or `import text` if `source` is "". */
export interface NewItem {
  readonly source: string;
  readonly text: string;
}

/** Items that need another source than the rest go into statements of their own. */
export function editStatement(
  text: string,
  statement: PythonImport,
  newItems: ReadonlyMap<ImportItem, NewItem>,
): TextEdit[] {
  const { from, items, lineEnd } = statement;
  const oldSource = from ? text.slice(from.start, from.end) : "";
  const planned = items.map((item) => ({
    item,
    ...(newItems.get(item) ?? { source: oldSource, text: text.slice(item.start, item.end) }),
  }));
  const sources = [...new Set(planned.map(({ source }) => source))];
  const kept = sources.includes(oldSource)
    ? oldSource
    : sources.find((source) => !!source === !!from);
  const others = sources
    .filter((source) => source !== kept)
    .map((source) => {
      const list = planned.filter((one) => one.source === source).map((one) => one.text);
      return `${source && `from ${source} `}import ${list.join(", ")}`;
    });
  const indent = /[ \t]*$/.exec(
    text.slice(text.lastIndexOf("\n", statement.start) + 1, statement.start),
  )?.[0];
  const separator = lineEnd === undefined ? "; " : lineEndingOf(text) + (indent ?? "");
  if (kept === undefined) {
    const comments = text.slice(statement.start, statement.end).match(/#[^\r\n]*/g) ?? [];
    const trailing =
      lineEnd === undefined ? "" : comments.map((comment) => `  ${comment}`).join("");
    return [
      { start: statement.start, end: statement.end, text: others.join(separator) + trailing },
    ];
  }

  const edits: TextEdit[] = [];
  if (from && kept !== oldSource) {
    // `from.a import b` and `from .import a` are valid.
    const pad = (at: number): string => (/\s/.test(text.charAt(at)) ? "" : " ");
    edits.push({
      start: from.start,
      end: from.end,
      text: pad(from.start - 1) + kept + pad(from.end),
    });
  }
  const lastKept = planned.findLastIndex(({ source }) => source === kept);
  for (const [index, { item, source, text: written }] of planned.entries()) {
    if (source !== kept) edits.push(removeItem(text, statement, index, index > lastKept));
    else if (newItems.has(item)) edits.push({ start: item.start, end: item.end, text: written });
  }
  if (others.length > 0) {
    // The order of imports can matter, so the first item stays the first.
    const isFirst = planned[0]?.source !== kept;
    const at = isFirst ? statement.start : (lineEnd ?? statement.end);
    const added = others.map((other) => (isFirst ? other + separator : separator + other)).join("");
    edits.push({ start: at, end: at, text: added });
  }
  return edits.filter((edit) => edit.text !== text.slice(edit.start, edit.end));
}

/** `isAtEnd` says that no item after this one stays. */
function removeItem(
  text: string,
  statement: PythonImport,
  index: number,
  isAtEnd: boolean,
): TextEdit {
  const { items } = statement;
  const { start = 0, end = 0 } = items[index] ?? {};
  const list = text.slice(items[0]?.start, statement.end);
  if (!list.endsWith(")") || !list.includes("\n")) {
    const [from, to] = isAtEnd ? [items[index - 1]?.end, end] : [start, items[index + 1]?.start];
    return { start: from ?? start, end: to ?? end, text: "" };
  }
  // A list in brackets may end in a comma, so the item takes its own, and any comment stays.
  const after = text.slice(end, statement.end);
  const lineStart = text.lastIndexOf("\n", start) + 1;
  const restOfLine = /^[ \t]*,[ \t]*\r?\n/.exec(after)?.[0];
  if (restOfLine && text.slice(lineStart, start).trim() === "")
    return { start: lineStart, end: end + restOfLine.length, text: "" };
  const [comma = "", between = ""] = /^((?:\s|#[^\n]*\n)*),[ \t]*/.exec(after) ?? [];
  return { start, end: end + comma.length, text: between };
}
