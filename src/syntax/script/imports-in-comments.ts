import { shortcutsEnabled } from "../../base/debug.js";
import type { Span } from "../../text/edits.js";
import {
  groupSpan,
  shiftReference,
  createStringReference,
  type Reference,
} from "../reference/reference.js";

const TRIPLE_SLASH_DIRECTIVE =
  /^\/\/\/\s*<reference\s[^>]*?\b(?:path\s*=\s*(".*?"|'.*?')|types\s*=\s*(".*?"|'.*?'))/d;

/** A JSDoc tag with a type in braces. An import in an `@example` is only prose. */
const DOC_TYPE = /@(?!example\b)\w+\s*\{[^@]*(?:(?<=["'/])@[^@]*)*/g;
const TYPE_IMPORT = /\bimport\s*\(\s*(".*?"|'.*?')/dg;
const DOC_IMPORT = /@import\s[^@"']*?\bfrom[\s*]*(".*?"|'.*?')/dg;

/** Finds `/// <reference>` directives and JSDoc's import types, which oxc leaves as plain text. */
export function findInComments(text: string, comments: readonly Span[]): Reference[] {
  return comments.flatMap(({ start, end }) => {
    const comment = text.slice(start, end);
    if (comment.startsWith("/**")) return findInDocComment(comment, start);
    const match = TRIPLE_SLASH_DIRECTIVE.exec(comment);
    const span = match && groupSpan(match, 1, 2);
    if (!span) return [];
    return [
      shiftReference(createStringReference(comment, span, match[1] ? "entry" : "module"), start),
    ];
  });
}

function findInDocComment(comment: string, start: number): Reference[] {
  if (shortcutsEnabled() && !comment.includes("import")) return [];
  const findSpecifiers = (pattern: RegExp, part: string, offset: number): Reference[] =>
    [...part.matchAll(pattern)].flatMap((match) => {
      const span = groupSpan(match, 1);
      return span
        ? [shiftReference(createStringReference(part, span, "module"), start + offset)]
        : [];
    });
  return [
    ...findSpecifiers(DOC_IMPORT, comment, 0),
    ...[...comment.matchAll(DOC_TYPE)].flatMap((type) =>
      findSpecifiers(TYPE_IMPORT, type[0], type.index),
    ),
  ];
}
