import { parseWithinLimits } from "../../../syntax/script/parse.js";
import { JAVASCRIPT, TSX } from "./grammars.js";
import type { Script } from "./script.js";

/** The offset in the file of the first syntax error, or that there is none, or that nobody knows. */
type Verdict = number | "valid" | "unknown";

/**
 * Checks JS with a parser that knows the whole language. ast-grep's grammars accept some code that
 * JS forbids, and lack some that it allows.
 */
export async function strictVerdict(scripts: readonly Script[]): Promise<Verdict> {
  if (scripts.some(({ grammar }) => grammar.family !== "js")) return "unknown";
  for (const { grammar, text, offset } of scripts) {
    const lang = grammar === JAVASCRIPT ? "jsx" : grammar === TSX ? "tsx" : "ts";
    const parsed = await parseWithinLimits(text, { lang, sourceType: "unambiguous" }, true);
    if ("refused" in parsed) return "unknown";
    // CommonJS allows `return` outside a function.
    const error = parsed.errors.find(({ message }) => !message.includes("'return' statement"));
    if (error) return offset + (error.labels[0]?.start ?? 0);
  }
  return "valid";
}
