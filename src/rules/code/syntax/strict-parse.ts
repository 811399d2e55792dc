import { JAVASCRIPT, TSX } from "./grammars.js";
import type { Script } from "./script.js";

// oxc recurses on the native stack, where an overflow cannot be caught.
const DEEPEST = 500;

/**
 * A second opinion on JS, from a parser that knows the whole language: the offset in the file of
 * the first syntax error, "valid", or "unknown".
 */
export async function strictVerdict(
  scripts: readonly Script[],
): Promise<number | "valid" | "unknown"> {
  if (scripts.some(({ grammar, text }) => grammar.family !== "js" || nestsDeeply(text)))
    return "unknown";
  const { parseSync } = await import("oxc-parser");
  for (const { grammar, text, offset } of scripts) {
    const lang = grammar === JAVASCRIPT ? "jsx" : grammar === TSX ? "tsx" : "ts";
    const [error] = parseSync("script", text, { lang, sourceType: "unambiguous" }).errors;
    if (error) return offset + (error.labels[0]?.start ?? 0);
  }
  return "valid";
}

function nestsDeeply(text: string): boolean {
  let depth = 0;
  for (const [bracket] of text.matchAll(/[()[\]{}]/g)) {
    depth = "([{".includes(bracket) ? depth + 1 : Math.max(0, depth - 1);
    if (depth > DEEPEST) return true;
  }
  return false;
}
