// Checks JS with oxc, because ast-grep's grammars accept some code that JS forbids, and lack some
// that it allows.
import type { ParserOptions } from "oxc-parser";
import { isSurelyValid, parseWithinLimits } from "../../../syntax/script/parse.js";
import type { Span } from "../../../text/edits.js";
import { type Grammar, JAVASCRIPT, TSX } from "./grammars.js";
import type { Script } from "./script.js";

/** The first error's place in the file, or "unknown" for another language or past oxc's limits. */
type StrictVerdict = Span | "valid" | "unknown";

export async function parseStrictly(scripts: readonly Script[]): Promise<StrictVerdict> {
  if (scripts.some(({ grammar }) => grammar.family !== "js")) return "unknown";
  for (const { grammar, text, offset } of scripts) {
    const parsed = await parseWithinLimits(text, optionsFor(grammar), true);
    if ("refused" in parsed) return "unknown";
    // CommonJS allows `return` outside a function.
    const error = parsed.errors.find(({ message }) => !message.includes("'return' statement"));
    const start = offset + (error?.labels[0]?.start ?? 0);
    if (error) return { start, end: start };
  }
  return "valid";
}

/** If this is true, `parseStrictly` would return "valid". It needs little time and memory. */
export async function areSurelyValid(scripts: readonly Script[]): Promise<boolean> {
  for (const { grammar, text } of scripts)
    if (grammar.family !== "js" || !(await isSurelyValid(text, optionsFor(grammar)))) return false;
  return true;
}

function optionsFor(grammar: Grammar): ParserOptions {
  const lang = grammar === JAVASCRIPT ? "jsx" : grammar === TSX ? "tsx" : "ts";
  return { lang, sourceType: "unambiguous" };
}
