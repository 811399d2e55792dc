// The fallback for code that no parser accepts. `readTokens` cannot serve here: it stops at the first
// unmatched bracket or quote, and does not report comments.
import type { Span } from "../../text/edits.js";
import { shiftReference, createStringReference, type Reference } from "../reference/reference.js";
import { findInComments } from "./imports-in-comments.js";
import { SPECIFIER_CALL } from "./path-calls.js";

// A string must end on its line, so an unpaired quote in JSX or in a regex spoils only that line.
const TOKEN =
  /\/\/.*|\/\*|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\]*(?:\\[\s\S][^`\\]*)*`|[\w$.]+|\\?\S/g;

/** How many tokens on either side of a string decide whether it is a specifier. */
const CONTEXT = 2;
const WINDOW = 2 * CONTEXT + 1;

/** Finds specifiers by the words around each string. `start` is the text's offset in its file. */
export function scanForReferences(text: string, start = 0): Reference[] {
  const references: Reference[] = [];
  // A ring buffer, since the file may be too large for a list of all its tokens.
  const recent: (RegExpExecArray | undefined)[] = [];
  let count = 0;
  const tokenAt = (offset: number): RegExpExecArray | undefined =>
    recent[(count - 1 - CONTEXT + offset) % WINDOW];
  const textAt = (offset: number): string => tokenAt(offset)?.[0] ?? "";
  const advance = (next?: RegExpExecArray): void => {
    recent[count++ % WINDOW] = next;
    const token = count > CONTEXT ? tokenAt(0) : undefined;
    if (!token || token[0].length < 2 || !"\"'`".includes(token[0].charAt(0))) return;
    if (/^`.*\$\{/s.test(token[0])) return;
    const isArgument = textAt(-1) === "(" && /^[,)]$/.test(textAt(1));
    if (isArgument && textAt(-2) === "URL" && textAt(2) === "import.meta.url") {
      references.push(createStringReference(text, spanOfToken(token), "url", true));
      return;
    }
    const isSpecifier = isArgument
      ? SPECIFIER_CALL.test(textAt(-2).replace(/^\.\.\./, ""))
      : /^(?:from|import|module)$/.test(textAt(-1));
    if (isSpecifier) references.push(createStringReference(text, spanOfToken(token), "module"));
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

function spanOfToken(token: RegExpExecArray): Span {
  return { start: token.index, end: token.index + token[0].length };
}
