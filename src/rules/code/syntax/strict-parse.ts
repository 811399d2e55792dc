import { loadOxcParser } from "../../../native-modules.js";
import { JAVASCRIPT, TSX } from "./grammars.js";
import type { Script } from "./script.js";

/** The offset in the file of the first syntax error, or that there is none, or that nobody knows. */
type Verdict = number | "valid" | "unknown";

/**
 * Checks JS with a parser that knows the whole language. ast-grep's grammars accept some code that
 * JS forbids, and lack some that it allows.
 */
export async function strictVerdict(scripts: readonly Script[]): Promise<Verdict> {
  if (scripts.some(({ grammar, text }) => grammar.family !== "js" || mayBeDeep(text)))
    return "unknown";
  const { parse } = await loadOxcParser();
  for (const { grammar, text, offset } of scripts) {
    const lang = grammar === JAVASCRIPT ? "jsx" : grammar === TSX ? "tsx" : "ts";
    const { errors } = await parse("script", text, { lang, sourceType: "unambiguous" });
    // CommonJS allows `return` outside a function.
    const error = errors.find(({ message }) => !message.includes("'return' statement"));
    if (error) return offset + (error.labels[0]?.start ?? 0);
  }
  return "valid";
}

// oxc recurses on the native stack, where an overflow cannot be caught. It takes 5,000 levels.
const DEEPEST = 2500;
const STEPS =
  /([([{])|([)\]}])|(,|;(?!\s*else\b)|\n\s*(?:const|let|return|import|export)\b)|[-+*/%=!~?<.&|^`]|\belse\b/g;

/** Estimates, on the high side, whether a script's tree is too deep: every operator may nest. */
function mayBeDeep(text: string): boolean {
  const floors: number[] = [];
  let depth = 0;
  for (const [, opens, closes, restarts] of text.matchAll(STEPS)) {
    if (opens) floors.push(++depth);
    else if (closes) depth = floors.pop() ?? 0;
    else depth = restarts ? (floors.at(-1) ?? 0) : depth + 1;
    if (depth > DEEPEST) return true;
  }
  return false;
}
