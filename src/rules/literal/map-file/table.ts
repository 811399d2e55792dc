import { parse } from "csv-parse/sync";
import { messageOf } from "../../base/errors.js";
import { type HeaderReading, isCapitalisedAlone, readHeader } from "./map-header.js";

export type Fail = (problem: string, hint?: string) => never;

export interface MapContents {
  readonly entries: [string, unknown][];
  /** Present when the first entry may be a header or a title. To be called if it matches in a file. */
  readonly refuseFirstPair?: (path: string) => never;
  readonly notice?: string;
}

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

interface Table {
  readonly header?: Row & HeaderReading;
  /** The rows below the header, or all rows. */
  readonly rows: readonly Row[];
  readonly error?: string;
}

/** How many rows of titles and notes may stand above a header. */
const MOST_TITLE_ROWS = 10;

const SAY_WHICH =
  "If that row is a header or a title, make it old,new (or new,old). If it is a pair, put a row old,new above it.";

const SEPARATORS: Readonly<Record<string, string>> = {
  "\t": "tab",
  ";": "semicolon",
  ",": "comma",
};

/** The pairs in a CSV or TSV file, whose separator and header are found by trying each. */
export function parseTable(text: string, extension: string, fail: Fail): MapContents {
  // Excel may open the file with a line that names the separator.
  const declared = /^"?sep=(.)"?(?=[\r\n])/i.exec(text);
  const body = text.slice(declared?.[0].length ?? 0).replace(/\r\n?/g, "\n");
  const readings = (declared?.[1] ? [declared[1]] : Object.keys(SEPARATORS)).map((separator) => ({
    separator,
    ...readTable(body, separator),
  }));
  const fitting = readings.filter(({ rows, error }) => !error && rows.every(isPair));
  const chosen =
    fitting.find(({ header }) => header) ??
    fitting.find(({ separator }) => separator === "\t" && extension === ".tsv") ??
    (fitting.length === 1 || fitting[0]?.rows.length === 0 ? fitting[0] : undefined);
  if (chosen) {
    const doubts = chosen.header ? {} : checkForUnreadHeader(chosen.rows, fail);
    return { entries: toPairs(chosen, fail), ...doubts };
  }
  if (fitting.length > 1) {
    const names = fitting.map(({ separator }) => SEPARATORS[separator]).join(" or by ");
    fail(
      `could be separated by ${names}`,
      "Add a header row, old,new, with the separator you mean.",
    );
  }
  const score = ({ header, rows }: Table): number =>
    header ? Infinity : rows.filter(({ cells }) => cells.length > 1).length;
  const best = readings.reduce((a, b) => (score(b) >= score(a) ? b : a));
  const bad = best.rows.find((row) => !isPair(row));
  if (!bad) return fail(`is not valid: ${best.error}`);
  return fail(
    `has ${bad.cells.length === 1 ? "one column" : `${bad.cells.length} columns`} on line ${bad.line}: ${bad.cells.join(best.separator)}`,
    !best.header && bad === best.rows[0]
      ? "Each row holds the old text and the new. A title, or more columns, need a header row that starts with old,new."
      : "Each row holds the old text and the new. Put quotes around a text that holds the separator.",
  );
}

function readTable(body: string, delimiter: string): Table {
  const all: Row[] = [];
  try {
    parse(body, {
      delimiter,
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record: (cells: string[], { lines }) => {
        if (cells.some(Boolean)) all.push({ line: lines, cells });
        return null;
      },
    });
  } catch (error) {
    return { rows: all, error: messageOf(error) };
  }
  const firstWide = all.findIndex(({ cells }) => cells.filter(Boolean).length > 1);
  const titles = all.slice(0, firstWide > MOST_TITLE_ROWS ? 0 : Math.max(firstWide, 0));
  const [first, ...rows] = withoutEmptyColumns(all.slice(titles.length));
  const reading = first && readHeader(first.cells);
  if (!first || !reading) return { rows: withoutIndent(all) };

  // A title or a third column can only go with a header. But a title that a spreadsheet has padded
  // with a separator proves nothing, since it may be a pair that removes a text.
  const isHeader = reading.certain || (rows.length > 0 && ![...titles, first].every(isPair));
  if (!isHeader) return { rows: withoutIndent(all) };
  // Further columns that a header names, such as remarks, are not ours.
  const width = first.cells.findLastIndex(Boolean) + 1;
  return {
    header: { ...first, ...reading, cells: first.cells.slice(0, 2) },
    rows: rows.map(({ line, cells }) => ({ line, cells: cells.toSpliced(2, width - 2) })),
  };
}

/** Spreadsheets write empty columns on both sides of the data. */
function withoutIndent(rows: readonly Row[]): Row[] {
  let indent = 0;
  while (rows.length > 0 && rows.every(({ cells }) => cells[indent] === "")) indent++;
  return rows.map(({ line, cells }) => ({ line, cells: cells.slice(indent) }));
}

function withoutEmptyColumns(rows: readonly Row[]): Row[] {
  const used = new Set(rows.flatMap(({ cells }) => cells.flatMap((cell, at) => (cell ? at : []))));
  return rows.map(({ line, cells }) => ({ line, cells: cells.filter((_, at) => used.has(at)) }));
}

function isPair({ cells }: Row): boolean {
  return cells.length >= 2 && !cells.slice(2).some(Boolean);
}

/** Refuses a table with no header that seems to have one after all, or says that its first row may be one. */
function checkForUnreadHeader(rows: readonly Row[], fail: Fail): Omit<MapContents, "entries"> {
  const [first, second] = rows;
  if (!first || !second) return {};
  const show = ({ line, cells }: Row): string => `on line ${line} (${cells.slice(0, 2).join()})`;
  const isSetApart = (index: number): boolean =>
    rows[index]?.line !== (rows[index - 1]?.line ?? 0) + 1;
  const isProse = ({ cells }: Row): boolean => cells[1] === "" || /\w \w|:$/.test(cells[0] ?? "");
  const lower = rows.slice(0, Math.min(MOST_TITLE_ROWS, rows.length - 1)).find((row, index) => {
    const reading = index > 0 && readHeader(row.cells);
    if (!reading) return false;
    if (!reading.certain) return index === 1 && (first.cells[1] === "" || isSetApart(1));
    // In the midst of other pairs, old,new is one more.
    const mayBePair = /^(old,new|from,to|new,old|to,from)$/i.test(row.cells.slice(0, 2).join());
    return !mayBePair || isSetApart(index) || rows.slice(0, index).every(isProse);
  });
  if (lower) {
    fail(
      `has a row above its header ${show(lower)}`,
      "Remove the rows above the header. If they are pairs, put a row old,new at the top.",
    );
  }

  // Words that come again further down, as in a swap or another casing, are data.
  const old = first.cells[0]?.toLowerCase();
  const others = rows.filter(({ cells }) => cells.join() !== first.cells.join());
  if (others.some(({ cells }) => cells.some((cell) => cell.toLowerCase() === old))) return {};
  const reading = readHeader(first.cells);
  if (reading?.reversed)
    fail(`may have a header, with the new text first, ${show(first)}`, SAY_WHICH);
  if (reading || (first.cells[1] === "" && isSetApart(1))) {
    const doubt = `may have a ${reading ? "header" : "title"} ${show(first)}`;
    return {
      refuseFirstPair: (path) => fail(`${doubt}, which as a pair would change ${path}`, SAY_WHICH),
    };
  }
  return isCapitalisedAlone(rows.map(({ cells }) => cells))
    ? { notice: `has no known header, so the row ${show(first)} is read as a pair. ${SAY_WHICH}` }
    : {};
}

function toPairs({ header, rows }: Table, fail: Fail): [string, string][] {
  const pairs = new Map<string, string>();
  for (const { line, cells } of rows) {
    if (header && cells.slice(0, 2).join() === header.cells.join()) continue;
    const [from = "", to = ""] = header?.reversed ? [cells[1], cells[0]] : cells;
    if (from === "") fail(`has no old text on line ${line}`);
    if ((pairs.get(from) ?? to) !== to) {
      fail(`gives "${from}" a second new text on line ${line}`, "Keep one of the two rows.");
    }
    pairs.set(from, to);
  }
  return [...pairs];
}
