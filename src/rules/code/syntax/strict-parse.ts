import { findSyntaxErrors } from "../../../syntax/script/parse.js";
import type { Span } from "../../../text/edits.js";
import { JAVASCRIPT, TSX } from "./grammars.js";
import type { Script } from "./script.js";

/**
 * Checks JS with oxc, because ast-grep's grammars accept some code that JS forbids, and lack some
 * that it allows. Returns where in the file the first error is, or "unknown" for code that is in
 * another language or past oxc's limits.
 */
export async function parseStrictly(
  scripts: readonly Script[],
): Promise<Span | "valid" | "unknown"> {
  if (scripts.some(({ grammar }) => grammar.family !== "js")) return "unknown";
  for (const { grammar, text, offset } of scripts) {
    const lang = grammar === JAVASCRIPT ? "jsx" : grammar === TSX ? "tsx" : "ts";
    const errors = await findSyntaxErrors(text, lang);
    if (!errors) return "unknown";
    // CommonJS allows `return` outside a function.
    const error = errors.find(({ message }) => !message.includes("'return' statement"));
    const start = offset + (error?.labels[0]?.start ?? 0);
    if (error) return { start, end: start };
  }
  return "valid";
}
