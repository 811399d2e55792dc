// The fallback for code that no parser accepts. `readTokens` cannot serve here: it stops at the first
// unmatched bracket or quote, and does not report comments.
import type { Span } from "../../text/edits.js";
import { shiftReference, createStringReference, type Reference } from "../reference/reference.js";
import { findInComments } from "./imports-in-comments.js";
import { loaderOfCall, SPECIFIER_CALL } from "./path-calls.js";

// A string must end on its line, so an unpaired quote in JSX or in a regex spoils only that line.
const TOKEN =
  /\/\/.*|\/\*|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\]*(?:\\[\s\S][^`\\]*)*`|[\w$.]+|\\?\S/g;

/** How many tokens on either side of a string decide whether it is a specifier. */
const CONTEXT = 2;

/** Finds specifiers by the words around each string. `start` is the text's offset in its file. */
export function scanForReferences(text: string, start = 0): Reference[] {
  const references: Reference[] = [];
  // Only the last few tokens are kept, since the file may be too large for a list of them all.
  const recent = new Array<RegExpExecArray | undefined>(2 * CONTEXT + 1).fill(undefined);
  const textAt = (offset: number): string => recent[CONTEXT + offset]?.[0] ?? "";
  const advance = (next?: RegExpExecArray): void => {
    recent.shift();
    recent.push(next);
    const token = recent[CONTEXT];
    if (!token || token[0].length < 2 || !"\"'`".includes(token[0].charAt(0))) return;
    if (/^`.*\$\{/s.test(token[0])) return;
    const isArgument = textAt(-1) === "(" && /^[,)]$/.test(textAt(1));
    const isUrl = isArgument && textAt(-2) === "URL" && textAt(2) === "import.meta.url";
    const isSpecifier = isArgument
      ? SPECIFIER_CALL.test(textAt(-2).replace(/^\.\.\./, ""))
      : /^(?:from|import|module)$/.test(textAt(-1));
    if (!isUrl && !isSpecifier) return;
    const span = { start: token.index, end: token.index + token[0].length };
    const reference = createStringReference(text, span, isUrl ? "url" : "module", isUrl);
    references.push({ ...reference, loader: isArgument ? loaderOfCall(textAt(-2)) : undefined });
  };
  const comments: Span[] = [];
  const lastCommentEnd = text.lastIndexOf("*/");
  const tokens = new RegExp(TOKEN);
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    if (token[0] === "/*" && tokens.lastIndex <= lastCommentEnd) {
      tokens.lastIndex = text.indexOf("*/", tokens.lastIndex) + 2;
    } else if (!token[0].startsWith("//")) {
      advance(token);
      continue;
    }
    const comment = { start: token.index, end: tokens.lastIndex };
    if (/import|<reference/.test(text.slice(comment.start, comment.end))) comments.push(comment);
  }
  for (let remaining = CONTEXT; remaining > 0; remaining--) advance();
  return [...references, ...findInComments(text, comments)].map((reference) =>
    shiftReference(reference, start),
  );
}
