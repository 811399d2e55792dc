import { createStringReference, type Reference } from "../../syntax/reference/reference.js";
import { anyLiteralRegex, isInFilterFolder, type CandidateFilter } from "./candidates.js";

// The lookahead lets every quote open a string, so a quote in a comment or regex cannot hide one.
const QUOTED = /(["'`])(?![\s;,)])(?=((?:(?!\1)[^\\\n]|\\\r?[^]){1,999})\1)/g;
const DOTS_OR_ESCAPE = /^[./]+$|\\/;

type StringSearch = (path: string, text: string) => Iterable<Reference>;

/**
 * Creates a search for the strings of a script that pass the filter, each as the references that it
 * could be. It finds too many, but never too few. Parsing only the scripts in which one of them
 * matters halves the time to move effect's `internal/errors.ts` or eslint's `string-utils.js`.
 */
export function createStringSearch(filter: CandidateFilter): StringSearch {
  const anyLiteral = anyLiteralRegex(filter.literals);
  return function* (path, text) {
    const required = isInFilterFolder(filter, path) ? undefined : anyLiteral;
    const hasUrls = /import\s*\.\s*meta|__filename|(?:template|style)Url/.test(text);
    const hasDirectives = text.includes("<reference");
    for (const { index, 2: content = "" } of text.matchAll(QUOTED)) {
      if (required && !required.test(content) && !DOTS_OR_ESCAPE.test(content)) continue;
      const span = { start: index, end: index + content.length + 2 };
      yield createStringReference(text, span, "module");
      if (hasUrls) yield createStringReference(text, span, "url", true);
      if (hasDirectives) yield createStringReference(text, span, "entry");
    }
  };
}
