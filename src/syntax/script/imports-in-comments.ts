import { shortcutsEnabled } from "../../base/debug.js";
import type { Span } from "../../text/edits.js";
import {
  createStringReference,
  groupSpan,
  shiftReference,
  type Reference,
} from "../reference/reference.js";

const TRIPLE_SLASH_DIRECTIVE =
  /^\/\/\/\s*<reference\s[^>]*?\b(?:path\s*=\s*(?<path>".*?"|'.*?')|types\s*=\s*(".*?"|'.*?'))/dg;

/** A JSDoc tag with a type in braces. An import in an `@example` is only prose. */
const DOC_TYPE = /@(?!example\b)\w+\s*\{[^@]*(?:(?<=["'/])@[^@]*)*/g;
const TYPE_IMPORT = /\bimport\s*\(\s*(".*?"|'.*?')/dg;
const DOC_IMPORT = /@import\s[^@"']*?\bfrom[\s*]*(".*?"|'.*?')/dg;

/** Finds `/// <reference>` directives and JSDoc's import types, which oxc leaves as plain text. */
export function findInComments(text: string, comments: readonly Span[]): Reference[] {
  return comments.flatMap(({ start, end }) => {
    const comment = text.slice(start, end);
    if (!comment.startsWith("/**")) return findMatches(TRIPLE_SLASH_DIRECTIVE, comment, start);
    if (shortcutsEnabled() && !comment.includes("import")) return [];
    const inTypes = [...comment.matchAll(DOC_TYPE)].flatMap((type) =>
      findMatches(TYPE_IMPORT, type[0], start + type.index),
    );
    return [...findMatches(DOC_IMPORT, comment, start), ...inTypes];
  });
}

/** `part` starts at `offset` in its file. A string is a specifier, unless its group is `path`. */
function findMatches(pattern: RegExp, part: string, offset: number): Reference[] {
  return [...part.matchAll(pattern)].flatMap((match) => {
    const span = groupSpan(match, 1, 2);
    const lookup = match.groups?.path ? "entry" : "module";
    return span ? shiftReference(createStringReference(part, span, lookup), offset) : [];
  });
}
