import type { Span } from "../../text/edits.js";
import {
  groupSpan,
  shiftReferences,
  stringReference,
  type Reference,
} from "../reference/reference.js";

const DIRECTIVE =
  /^\/\/\/\s*<reference\s[^>]*?\b(?:path\s*=\s*(".*?"|'.*?')|types\s*=\s*(".*?"|'.*?'))/d;

// A type stands in braces after a tag; an import in an @example is prose.
const DOC_TYPE = /@(?!example\b)\w+\s*\{[^@]*(?:(?<=["'/])@[^@]*)*/g;
const TYPE_IMPORT = /\bimport\s*\(\s*(".*?"|'.*?')/dg;
const DOC_IMPORT = /@import\s[^@"']*?\bfrom[\s*]*(".*?"|'.*?')/dg;

/** Finds `/// <reference>` directives and JSDoc's import types. */
export function findInComments(text: string, comments: readonly Span[]): Reference[] {
  return comments.flatMap(({ start, end }) => {
    const comment = text.slice(start, end);
    const references = comment.startsWith("/**") ? inDocComment(comment) : inDirective(comment);
    return references.length === 0 ? [] : shiftReferences({ references }, start).references;
  });
}

function inDirective(comment: string): Reference[] {
  const match = DIRECTIVE.exec(comment);
  const span = match && groupSpan(match, 1, 2);
  return span ? [stringReference(comment, span, match[1] ? "entry" : "module")] : [];
}

function inDocComment(comment: string): Reference[] {
  if (!/\bimport\s*\(|@import/.test(comment)) return [];
  const inPart = (pattern: RegExp, from: number, part: string): Reference[] => {
    const references = [...part.matchAll(pattern)].flatMap((match) => {
      const span = groupSpan(match, 1);
      return span ? [stringReference(part, span, "module")] : [];
    });
    return [...shiftReferences({ references }, from).references];
  };
  return [
    ...inPart(DOC_IMPORT, 0, comment),
    ...[...comment.matchAll(DOC_TYPE)].flatMap((type) => inPart(TYPE_IMPORT, type.index, type[0])),
  ];
}
