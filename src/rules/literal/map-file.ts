import { extname } from "node:path";
import { parse } from "csv-parse/sync";
import { messageOf } from "../../errors.js";

type Fail = (problem: string, hint?: string) => never;

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

const SEPARATORS: Readonly<Record<string, string>> = {
  "\t": "tab",
  ";": "semicolon",
  ",": "comma",
};

/** The pairs in a map file's text. */
export async function parseMapFile(
  name: string,
  text: string,
  fail: Fail,
): Promise<[string, unknown][]> {
  const extension = extname(name).toLowerCase();
  if ([".csv", ".tsv", ".txt"].includes(extension)) return parseTable(text, extension, fail);
  if (![".json", ".yaml", ".yml"].includes(extension)) {
    fail("is not a kind of map file", "Name it .json, .yaml, .csv or .tsv.");
  }
  const yaml = await import("yaml");
  let value: unknown;
  try {
    // JSON is YAML too, and this parser refuses a key given twice. In YAML, `no` and `007` are text.
    const schema = extension === ".json" ? "json" : "failsafe";
    value = yaml.parse(text.replace(/\r\n?/g, "\n"), { schema, mapAsMap: true, logLevel: "error" });
  } catch (error) {
    fail(`is not valid: ${messageOf(error).split("\n")[0]?.replace(/:$/, "")}`);
  }
  if (value instanceof Map) return [...value].map(([from, to]) => [String(from), to]);
  return fail("is not an object of old and new texts", 'Write it as { "old": "new" }.');
}

function parseTable(text: string, extension: string, fail: Fail): [string, string][] {
  // Excel may open the file with a line that names the separator.
  const declared = /^"?sep=(.)"?(?=[\r\n])/i.exec(text);
  const body = text.slice(declared?.[0].length ?? 0).replace(/\r\n?/g, "\n");
  const readings = (declared?.[1] ? [declared[1]] : Object.keys(SEPARATORS)).map((separator) => ({
    separator,
    ...readRows(body, separator),
  }));
  const fitting = readings.filter(({ rows, error }) => !error && rows.every(isPair));
  const chosen =
    fitting.find(({ rows }) => isHeader(rows[0])) ??
    fitting.find(({ separator }) => separator === "\t" && extension === ".tsv") ??
    (fitting.length === 1 || fitting[0]?.rows.length === 0 ? fitting[0] : undefined);
  if (chosen) return toPairs(chosen.rows, fail);
  if (fitting.length > 1) {
    const names = fitting.map(({ separator }) => SEPARATORS[separator]).join(" or by ");
    fail(
      `could be separated by ${names}`,
      "Add a header row, old,new, with the separator you mean.",
    );
  }
  const score = ({ rows }: { rows: Row[] }): number =>
    rows.filter(({ cells }) => cells.length > 1).length;
  const best = readings.reduce((a, b) => (score(b) >= score(a) ? b : a));
  const bad = best.rows.find((row) => !isPair(row));
  if (!bad) return fail(`is not valid: ${best.error}`);
  return fail(
    `has ${bad.cells.length === 1 ? "one column" : `${bad.cells.length} columns`} on line ${bad.line}: ${bad.cells.join(best.separator)}`,
    "Each row holds the old text and the new. Put quotes around a text that holds the separator.",
  );
}

function readRows(body: string, delimiter: string): { rows: Row[]; error?: string } {
  const rows: Row[] = [];
  try {
    parse(body, {
      delimiter,
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record: (cells: string[], { lines }) => {
        if (cells.some(Boolean)) rows.push({ line: lines, cells });
        return null;
      },
    });
  } catch (error) {
    return { rows, error: messageOf(error) };
  }
  // Spreadsheets write empty columns on both sides of the data.
  let indent = 0;
  while (rows.length > 0 && rows.every(({ cells }) => cells[indent] === "")) indent++;
  const data = rows.map(({ line, cells }) => ({ line, cells: cells.slice(indent) }));
  // Further columns that a header names, such as remarks, are not ours.
  const width = isHeader(data[0]) ? (data[0]?.cells.findLastIndex(Boolean) ?? 0) + 1 : 2;
  return { rows: data.map(({ line, cells }) => ({ line, cells: cells.toSpliced(2, width - 2) })) };
}

function isPair({ cells }: Row): boolean {
  return cells.length >= 2 && !cells.slice(2).some(Boolean);
}

function isHeader(row: Row | undefined): boolean {
  return /^(old,new|from,to|new,old|to,from)$/i.test(row?.cells.slice(0, 2).join() ?? "");
}

function toPairs(rows: readonly Row[], fail: Fail): [string, string][] {
  const header = isHeader(rows[0]) ? rows[0] : undefined;
  const reversed = /^(new|to)$/i.test(header?.cells[0] ?? "");
  // A title above the header would otherwise be read as a pair that deletes its words.
  if (!header && rows[0]?.cells[1] === "" && rows.some(isHeader)) {
    fail(`has a row above its header, on line ${rows[0].line}`, "Remove the title row.");
  }
  const pairs = new Map<string, string>();
  for (const { line, cells } of rows.slice(header ? 1 : 0)) {
    if (header && cells.join() === header.cells.join()) continue;
    const [from = "", to = ""] = reversed ? [cells[1], cells[0]] : cells;
    if (from === "") fail(`has no old text on line ${line}`);
    if ((pairs.get(from) ?? to) !== to) {
      fail(`gives "${from}" a second new text on line ${line}`, "Keep one of the two rows.");
    }
    pairs.set(from, to);
  }
  return [...pairs];
}
