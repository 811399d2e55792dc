import type { Span } from "../../text/edits.js";
import { stringReference, type Reference } from "../reference/reference.js";
import { findInComments } from "./imports-in-comments.js";
import { SPECIFIER_CALL } from "./path-calls.js";

// A string cannot pass the end of its line, so a stray quote in JSX or a regex spoils only that.
const TOKEN =
  /\/\/.*|\/\*|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\]*(?:\\[\s\S][^`\\]*)*`|[\w$.]+|\\?\S/g;

/** The tokens that decide what a string is: two before it, and two after. */
const REACH = 2;
const WINDOW = 2 * REACH + 1;

/** Finds specifiers by the words around each string, in code that no parser accepts. */
export function scanScript(text: string): Reference[] {
  const references: Reference[] = [];
  // The file may be too large for a list of all its tokens.
  const recent: (RegExpExecArray | undefined)[] = [];
  let count = 0;
  const tokenAt = (offset: number): RegExpExecArray | undefined =>
    recent[(count - 1 - REACH + offset) % WINDOW];
  const word = (offset: number): string => tokenAt(offset)?.[0] ?? "";
  const advance = (next?: RegExpExecArray): void => {
    recent[count++ % WINDOW] = next;
    const token = count > REACH ? tokenAt(0) : undefined;
    if (!token || token[0].length < 2 || !"\"'`".includes(token[0].charAt(0))) return;
    if (/^`.*\$\{/s.test(token[0])) return;
    const isArgument = word(-1) === "(" && /^[,)]$/.test(word(1));
    if (isArgument && word(-2) === "URL" && word(2) === "import.meta.url") {
      references.push(stringReference(text, spanOf(token), "url", true));
      return;
    }
    const isSpecifier = isArgument
      ? SPECIFIER_CALL.test(word(-2).replace(/^\.\.\./, ""))
      : /^(?:from|import|module)$/.test(word(-1));
    if (isSpecifier) references.push(stringReference(text, spanOf(token), "module"));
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
  for (let left = REACH; left > 0; left--) advance();
  return [...references, ...findInComments(text, comments)];
}

function spanOf(token: RegExpExecArray): Span {
  return { start: token.index, end: token.index + token[0].length };
}
