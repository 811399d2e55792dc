import { parse } from "csv-parse/sync";
import { messageOf } from "../../../base/errors.js";
import { type HeaderGuess, isOnlyFirstRowCapitalised, guessHeader } from "./header.js";

export type RejectMap = (problem: string, hint?: string) => never;

export interface MapContents {
  readonly entries: [string, unknown][];
  /** Set if the first entry may be a header or a title. Call it if that entry matches in a file. */
  readonly refuseFirstPair?: (path: string) => never;
  readonly notice?: string;
}

interface TableRow {
  readonly line: number;
  readonly cells: readonly string[];
}

interface MapTable {
  readonly header?: TableRow & HeaderGuess;
  /** The rows below the header, or all rows. */
  readonly rows: readonly TableRow[];
  readonly error?: string;
}

/** How many rows of titles and notes may come before a header. */
const MAX_TITLE_ROWS = 10;

const HEADER_HINT =
  "If that row is a header or a title, make it old,new (or new,old). If it is a pair, put a row old,new above it.";

const SEPARATORS: Readonly<Record<string, string>> = {
  "\t": "tab",
  ";": "semicolon",
  ",": "comma",
};

/** Reads the pairs in a CSV or TSV file. It tries each separator to see which one gives pairs. */
export function parseTable(text: string, extension: string, fail: RejectMap): MapContents {
  // Excel may open the file with a line that names the separator.
  const declared = /^"?sep=(.)"?(?=[\r\n])/i.exec(text);
  const body = text.slice(declared?.[0].length ?? 0).replace(/\r\n?/g, "\n");
  const attempts = (declared?.[1] ? [declared[1]] : Object.keys(SEPARATORS)).map((separator) => ({
    separator,
    ...readTable(body, separator),
  }));
  const valid = attempts.filter(({ rows, error }) => !error && rows.every(isPair));
  const chosen =
    valid.find(({ header }) => header) ??
    valid.find(({ separator }) => separator === "\t" && extension === ".tsv") ??
    (valid.length === 1 || valid[0]?.rows.length === 0 ? valid[0] : undefined);
  if (chosen) {
    const warnings = chosen.header ? {} : checkForMissedHeader(chosen.rows, fail);
    return { entries: toPairs(chosen, fail), ...warnings };
  }
  if (valid.length > 1) {
    const names = valid.map(({ separator }) => SEPARATORS[separator]).join(" or by ");
    const hint = "Add a header row, old,new, with the separator you mean.";
    fail(`could be separated by ${names}`, hint);
  }
  const score = ({ header, rows }: MapTable): number =>
    header ? Infinity : rows.filter(({ cells }) => cells.length > 1).length;
  const best = attempts.reduce((a, b) => (score(b) >= score(a) ? b : a));
  const badRow = best.rows.find((row) => !isPair(row));
  if (!badRow) return fail(`is not valid: ${best.error}`);
  return fail(
    `has ${badRow.cells.length === 1 ? "one column" : `${badRow.cells.length} columns`} on line ${badRow.line}: ${badRow.cells.join(best.separator)}`,
    !best.header && badRow === best.rows[0]
      ? "Each row holds the old text and the new. A title, or more columns, need a header row that starts with old,new."
      : "Each row holds the old text and the new. Put quotes around a text that holds the separator.",
  );
}

function readTable(body: string, delimiter: string): MapTable {
  const all: TableRow[] = [];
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
  const firstWideRow = all.findIndex(({ cells }) => cells.filter(Boolean).length > 1);
  const titles = all.slice(0, firstWideRow > MAX_TITLE_ROWS ? 0 : Math.max(firstWideRow, 0));
  const [first, ...rows] = dropEmptyColumns(all.slice(titles.length));
  const guess = first && guessHeader(first.cells);
  if (!first || !guess) return { rows: trimLeftColumns(all) };

  // Only a table with a header may have a title or a third column, so either confirms it. A title
  // that a spreadsheet padded with a separator does not: it may be a pair that removes a text.
  const isHeader = guess.isCertain || (rows.length > 0 && ![...titles, first].every(isPair));
  if (!isHeader) return { rows: trimLeftColumns(all) };
  // Ignore any further columns that the header names, such as remarks.
  const width = first.cells.findLastIndex(Boolean) + 1;
  return {
    header: { ...first, ...guess, cells: first.cells.slice(0, 2) },
    rows: rows.map(({ line, cells }) => ({ line, cells: cells.toSpliced(2, width - 2) })),
  };
}

/** Removes the empty columns that a spreadsheet writes to the left of the data. */
function trimLeftColumns(rows: readonly TableRow[]): TableRow[] {
  let empty = 0;
  while (rows.length > 0 && rows.every(({ cells }) => cells[empty] === "")) empty++;
  return rows.map(({ line, cells }) => ({ line, cells: cells.slice(empty) }));
}

function dropEmptyColumns(rows: readonly TableRow[]): TableRow[] {
  const used = new Set(rows.flatMap(({ cells }) => cells.flatMap((cell, at) => (cell ? at : []))));
  return rows.map(({ line, cells }) => ({ line, cells: cells.filter((_, at) => used.has(at)) }));
}

function isPair({ cells }: TableRow): boolean {
  return cells.length >= 2 && !cells.slice(2).some(Boolean);
}

/** For a table read without a header: fails if it seems to have one, and warns if it may have. */
function checkForMissedHeader(
  rows: readonly TableRow[],
  fail: RejectMap,
): Omit<MapContents, "entries"> {
  const [first, second] = rows;
  if (!first || !second) return {};
  const show = (row: TableRow): string => `on line ${row.line} (${row.cells.slice(0, 2).join()})`;
  const followsBlankLine = (index: number): boolean =>
    rows[index]?.line !== (rows[index - 1]?.line ?? 0) + 1;
  const isProse = ({ cells }: TableRow): boolean =>
    cells[1] === "" || /\w \w|:$/.test(cells[0] ?? "");
  const candidates = rows.slice(0, Math.min(MAX_TITLE_ROWS, rows.length - 1));
  const laterHeader = candidates.find((row, index) => {
    const guess = index > 0 && guessHeader(row.cells);
    if (!guess) return false;
    if (!guess.isCertain) return index === 1 && (first.cells[1] === "" || followsBlankLine(1));
    // Among other pairs, a row such as old,new is just another pair.
    const mayBePair = /^(old,new|from,to|new,old|to,from)$/i.test(row.cells.slice(0, 2).join());
    return !mayBePair || followsBlankLine(index) || rows.slice(0, index).every(isProse);
  });
  if (laterHeader) {
    const hint =
      "Remove the rows above the header. If they are pairs, put a row old,new at the top.";
    fail(`has a row above its header ${show(laterHeader)}`, hint);
  }

  // If the first cell occurs again further down, as in a swap or in another casing, it is data.
  const old = first.cells[0]?.toLowerCase();
  const others = rows.filter(({ cells }) => cells.join() !== first.cells.join());
  if (others.some(({ cells }) => cells.some((cell) => cell.toLowerCase() === old))) return {};
  const guess = guessHeader(first.cells);
  if (guess?.isReversed)
    fail(`may have a header, with the new text first, ${show(first)}`, HEADER_HINT);
  if (guess || (first.cells[1] === "" && followsBlankLine(1))) {
    const problem = `may have a ${guess ? "header" : "title"} ${show(first)}, which as a pair would change`;
    return { refuseFirstPair: (path) => fail(`${problem} ${path}`, HEADER_HINT) };
  }
  return isOnlyFirstRowCapitalised(rows.map(({ cells }) => cells))
    ? { notice: `has no known header, so the row ${show(first)} is read as a pair. ${HEADER_HINT}` }
    : {};
}

function toPairs({ header, rows }: MapTable, fail: RejectMap): [string, string][] {
  const pairs = new Map<string, string>();
  for (const { line, cells } of rows) {
    if (header && cells.slice(0, 2).join() === header.cells.join()) continue;
    const [from = "", to = ""] = header?.isReversed ? [cells[1], cells[0]] : cells;
    if (from === "") fail(`has no old text on line ${line}`);
    if ((pairs.get(from) ?? to) !== to)
      fail(`gives "${from}" a second new text on line ${line}`, "Keep one of the two rows.");
    pairs.set(from, to);
  }
  return [...pairs];
}
