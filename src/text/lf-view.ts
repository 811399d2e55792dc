import { countAtMost } from "./lines.js";

/** A text as a pattern sees it, with the way back to the real offsets. */
export interface TextView {
  readonly text: string;
  /** An offset at a line feed gives that of its carriage return, so no match splits the pair. */
  readonly toReal: (offset: number) => number;
}

export function rawView(text: string): TextView {
  return { text, toReal: (offset) => offset };
}

/** The text with every CRLF as LF, so that `\n` and `$` mean the same in every file. */
export function lfView(text: string): TextView {
  const dropped: number[] = [];
  for (let at = text.indexOf("\r\n"); at !== -1; at = text.indexOf("\r\n", at + 2)) {
    dropped.push(at - dropped.length);
  }
  if (dropped.length === 0) return rawView(text);
  return {
    text: text.replaceAll("\r\n", "\n"),
    toReal: (offset) => offset + countAtMost(dropped, offset - 1),
  };
}
