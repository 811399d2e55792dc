import type { TextEdit } from "../../../text/edits.js";

/** Maps an offset back to the text before the sorted edits. Within an edit, it gives that one's start. */
export function offsetBeforeEdits(edits: readonly TextEdit[], offset: number): number {
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (offset < start + growth) break;
    if (offset < start + growth + text.length) return start;
    growth += text.length - (end - start);
  }
  return offset - growth;
}

/** Maps an offset that is within none of the sorted edits to the text after them. */
export function offsetAfterEdits(edits: readonly TextEdit[], offset: number): number {
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (end > offset) break;
    growth += text.length - (end - start);
  }
  return offset + growth;
}
