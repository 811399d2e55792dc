import { countAtMost } from "../../../text/lines.js";
import type { Segment, Translation } from "./translation.js";

function countStarted({ segments }: Translation, offset: number): number {
  return countAtMost(segments, offset, ({ start }) => start);
}

/** Returns undefined for code that comes from no place in the user's files. */
export function findSegment(translation: Translation, offset: number): Segment | undefined {
  const segment = translation.segments[countStarted(translation, offset) - 1];
  return segment && offset < segment.end ? segment : undefined;
}

export function sourceOffsetIn(segment: Segment, offset: number): number {
  return segment.sourceStart + (segment.site ? 0 : offset - segment.start);
}

/** Code that comes from nowhere counts as the user's next code on its line, or else as the last before it. */
export function findNearestSource(
  translation: Translation,
  offset: number,
): { readonly path: string; readonly offset: number } | undefined {
  const { segments, text } = translation;
  const count = countStarted(translation, offset);
  const [before, after] = [segments[count - 1], segments[count]];
  const isOutside = !before || offset > before.end;
  if (after && isOutside && !text.slice(offset, after.start).includes("\n"))
    return { path: after.path, offset: after.sourceStart };
  if (!before) return undefined;
  const end = before.site?.end ?? sourceOffsetIn(before, before.end);
  return { path: before.path, offset: offset < before.end ? sourceOffsetIn(before, offset) : end };
}

export function findGeneratedOffset(
  { segments }: Translation,
  path: string,
  offset: number,
): number | undefined {
  const copy = segments.find(
    (each) =>
      !each.site &&
      each.path === path &&
      each.sourceStart <= offset &&
      offset < sourceOffsetIn(each, each.end),
  );
  return copy && copy.start + offset - copy.sourceStart;
}

export function isInTemplate({ templates }: Translation, offset: number): boolean {
  return templates.some(({ start, end }) => start <= offset && offset < end);
}
