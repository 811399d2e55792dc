import type { Span } from "../../text/edits.js";
import { stringReference } from "../reference.js";
import type { Reference } from "../reference.js";
import { SPECIFIER_CALL } from "./path-calls.js";
import { findInComments } from "./script-comments.js";

// A string cannot pass the end of its line, so a stray quote in JSX or a regex spoils only that.
const TOKEN =
  /\/\/.*|\/\*[\s\S]*?\*\/|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\]*(?:\\[\s\S][^`\\]*)*`|[\w$.]+|\S/g;

/** Finds specifiers by the words around each string, in code that no parser accepts. */
export function scanScript(text: string): Reference[] {
  const comments: Span[] = [];
  const tokens: RegExpExecArray[] = [];
  for (const token of text.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token[0])) comments.push(spanOf(token));
    else tokens.push(token);
  }
  const references = tokens.flatMap((token, index) => {
    if (!/^["'`]./s.test(token[0]) || /^`.*\$\{/s.test(token[0])) return [];
    const word = (offset: number): string => tokens[index + offset]?.[0] ?? "";
    const isArgument = word(-1) === "(" && /^[,)]$/.test(word(1));
    if (isArgument && word(-2) === "URL" && word(2) === "import.meta.url") {
      return [stringReference(text, spanOf(token), "url", true)];
    }
    const isSpecifier = isArgument
      ? SPECIFIER_CALL.test(word(-2).replace(/^\.\.\./, ""))
      : /^(?:from|import|module)$/.test(word(-1));
    return isSpecifier ? [stringReference(text, spanOf(token), "module")] : [];
  });
  return [...references, ...findInComments(text, comments)];
}

function spanOf(token: RegExpExecArray): Span {
  return { start: token.index, end: token.index + token[0].length };
}
