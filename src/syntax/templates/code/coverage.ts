import type { Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { type MappedText, sliceMapped } from "./mapped-text.js";
import type { CodeWriter } from "./writer.js";

/**
 * Checks a reader's own work. `names` are where the framework's parser saw names in `template`.
 * Each that the generated code neither holds nor knows to be left out is recorded as unread.
 */
export function recordUncovered(
  code: CodeWriter,
  template: MappedText,
  names: readonly Span[],
): void {
  const copied = code.segments.map(
    ({ site, sourceStart, start, end }) =>
      site ?? { start: sourceStart, end: sourceStart + end - start },
  );
  const spans = [...copied, ...code.unread].sort((a, b) => a.start - b.start);
  const starts = spans.map(({ start }) => start);
  let furthest = 0;
  const ends = spans.map(({ end }) => (furthest = Math.max(furthest, end)));
  for (const name of names) {
    // The `$` of a store is no part of the name.
    const offset =
      template.offsetOf(name.start) + Number(/^\$./.test(sliceMapped(template, name).text));
    if ((ends[countAtMost(starts, offset) - 1] ?? 0) <= offset)
      code.recordUnread(sliceMapped(template, name), "that syntax is not supported");
  }
}
