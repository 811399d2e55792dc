/** Both count from 1; columns are UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Counts the sorted `values` that are at most `limit`, by binary search. */
export function countAtMost<T = number>(
  values: ArrayLike<T>,
  limit: number,
  keyOf: (value: T) => number = Number,
): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyOf(values[middle] as T) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The offset at which each line starts, as far as the line that holds `upTo`. */
export function findLineStarts(text: string, upTo: number = text.length): number[] {
  const starts = [0];
  for (let at = text.indexOf("\n"); at !== -1 && at < upTo; at = text.indexOf("\n", at + 1)) {
    starts.push(at + 1);
  }
  return starts;
}

export function positionAt(starts: readonly number[], offset: number): Position {
  const line = countAtMost(starts, offset);
  return { line, column: offset - (starts[line - 1] ?? 0) + 1 };
}

/** `path:line:column`, for a message. */
export function formatLocation(path: string, text: string, offset: number): string {
  const { line, column } = positionAt(findLineStarts(text, offset), offset);
  return `${path}:${line}:${column}`;
}

/** The lines of a text, each with its ending. */
export function splitLines(text: string): string[] {
  const starts = findLineStarts(text);
  if (starts.at(-1) === text.length) starts.pop();
  return starts.map((start, index) => text.slice(start, starts[index + 1]));
}

export type LineEnding = "\n" | "\r\n";

/** The ending that most lines have. */
export function lineEndingOf(text: string): LineEnding {
  if (!text.includes("\r\n")) return "\n";
  let balance = 0;
  for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) {
    balance += text.charCodeAt(at - 1) === 13 ? 1 : -1;
  }
  return balance >= 0 ? "\r\n" : "\n";
}

/** The ending of a match's own lines, which its replacement keeps in a file of mixed endings. */
export function lineEndingWithin(match: string): LineEnding | undefined {
  return match.includes("\n") ? lineEndingOf(match) : undefined;
}

export function withLineEnding(text: string, ending: LineEnding): string {
  return ending === "\n" ? text : text.replace(/(?<!\r)\n/g, ending);
}

export function stripEnding(line: string): string {
  return line.endsWith("\n") ? line.slice(0, line.endsWith("\r\n") ? -2 : -1) : line;
}
