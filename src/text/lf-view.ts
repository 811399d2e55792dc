import { countAtMost } from "./lines.js";

export interface TextView {
  readonly text: string;
  /** Maps an offset to the file. A line feed maps to its carriage return, so no match splits a CRLF. */
  readonly toFileOffset: (offset: number) => number;
}

export function createRawView(text: string): TextView {
  return { text, toFileOffset: (offset) => offset };
}

/** The text with every CRLF as LF, so that `\n` and `$` mean the same in every file. */
export function createLfView(text: string): TextView {
  const removedCrs: number[] = [];
  for (let at = text.indexOf("\r\n"); at !== -1; at = text.indexOf("\r\n", at + 2)) {
    removedCrs.push(at - removedCrs.length);
  }
  if (removedCrs.length === 0) return createRawView(text);
  return {
    text: text.replaceAll("\r\n", "\n"),
    toFileOffset: (offset) => offset + countAtMost(removedCrs, offset - 1),
  };
}
