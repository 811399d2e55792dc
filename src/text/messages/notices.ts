import { findLineStarts, positionAt } from "../lines.js";
import { truncateList } from "./wording.js";

/** Something that a person should know or look at. Its place is from before the run's changes. */
export interface Notice {
  readonly message: string;
  /** From the root, with `/`. */
  readonly path?: string;
  readonly line?: number;
}

/** One printed sentence, which may cut a list short, and every notice that it stands for. */
export interface NoticeGroup {
  readonly summary: string;
  readonly notices: readonly Notice[];
}

/** A file, or a position in one. */
export interface Place {
  readonly path: string;
  readonly line?: number;
  readonly column?: number;
}

export function placeAt(path: string, text: string, offset: number): Place {
  return { path, ...positionAt(findLineStarts(text, offset), offset) };
}

/** `path:line:column`, as far as those are known. */
export function formatPlace({ path, line, column }: Place): string {
  return [path, line, column].filter((part) => part !== undefined).join(":");
}

/** A notice that has no place. */
export function plainNotice(message: string): NoticeGroup {
  return { summary: message, notices: [{ message }] };
}

/**
 * Says one thing about several places. `describe` makes a sentence of a list of them, of which the
 * summary shows at most `max`. Returns no group if there are no places.
 */
export function noticeForPlaces(
  places: readonly Place[],
  describe: (list: string) => string,
  max?: number,
): NoticeGroup[] {
  const byText = new Map(places.map((place) => [formatPlace(place), place]));
  if (byText.size === 0) return [];
  const summary = describe(truncateList([...byText.keys()], max).join(", "));
  const notices = [...byText].map(([text, { path, line }]) => ({
    message: describe(text),
    path,
    ...(line !== undefined && { line }),
  }));
  return [{ summary, notices }];
}

export function noticeForFiles(
  paths: readonly string[],
  describe: (list: string) => string,
  max?: number,
): NoticeGroup[] {
  return noticeForPlaces(
    paths.map((path) => ({ path })),
    describe,
    max,
  );
}
